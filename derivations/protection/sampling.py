"""Random times, many at once."""

from __future__ import annotations

import numpy as np

from derivations.lifetimes.lifetime import Lifetime, Sampler, Times
from derivations.protection.lives import lives_of
from derivations.protection.model import Duration
from derivations.structures.system import TIME, System
from symbolic.diagrams.build import diagram_of
from symbolic.errors import InputError
from symbolic.evaluation.closed_forms import closed_form
from symbolic.evaluation.floats import as_function
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, ONE, ZERO, Term, free_names

# A law with no generator of its own is inverted through a table, which covers all but this of each tail.
_TAIL = 1e-9
_TABLE_POINTS = 8192
_OCTAVES = range(-80, 120)
_MAX_VALUES_HELD = 2**24


def as_float(value: Term) -> float:
    _require_numbers(value)
    return as_function(value)()


def _require_numbers(formula: Term) -> None:
    if names := sorted(free_names(formula) - {TIME.name}):
        raise InputError(
            f"a simulation needs a number for {names[0]}", mend=f'Give one, as in --at "{names[0]}=0.001".'
        )


def sampler(duration: Duration) -> Sampler:
    if not isinstance(duration, Lifetime):
        fixed = as_float(duration)
        return lambda _, size: np.full(size, fixed)
    if duration.survival is ONE:
        return lambda _, size: np.full(size, np.inf)
    return duration.sampler(*map(as_float, duration.values)) or _by_inversion(duration.survival)


def _by_inversion(curve: Term) -> Sampler:
    _require_numbers(curve)
    survival = as_function(closed_form(curve, {TIME.name: Range(ZERO, INFINITY)}), TIME.name)
    last = next((octave for octave in _OCTAVES if survival(2.0**octave) < _TAIL), _OCTAVES[-1])
    first = next((o for o in range(last, _OCTAVES[0], -1) if survival(2.0**o) > 1 - _TAIL), _OCTAVES[0])
    times = np.append(np.exp2(np.linspace(last, first, _TABLE_POINTS)), 0)
    chances = np.array([survival(time) for time in times])
    if np.isnan(chances).any():
        raise InputError(f"the survival function {curve} is not defined at all times")
    beyond = np.inf if chances[0] >= _TAIL else times[0]
    return lambda rng, size: np.interp(rng.random(size), chances, times, left=beyond)


def life_sampler(system: System) -> Sampler:
    """The moment at which the structure fails, from a life drawn for each component."""
    diagram = diagram_of(system.fails, system.components if system.network else None)
    lives = lives_of(system)
    samplers = {name: sampler(lives[name]) for name in diagram.variables if lives[name].survival is not ONE}
    most = max(1, _MAX_VALUES_HELD // (diagram.size + len(samplers) + 1))

    def draw(rng: np.random.Generator, size: int) -> Times:
        if size > most:
            return np.concatenate([draw(rng, min(most, size - done)) for done in range(0, size, most)])
        drawn = {name: one(rng, size) for name, one in samplers.items()}
        never, at_once = np.full(size, np.inf), np.zeros(size)

        def node(name: str, with_it: Times, without_it: Times) -> Times:
            if name not in drawn:
                return without_it
            later = drawn[name] if with_it is at_once else np.maximum(drawn[name], with_it)
            return later if without_it is never else np.minimum(later, without_it)

        return diagram.fold(never, at_once, node)

    return draw

"""A subsystem's two lives: to its hidden failure, and to its false trip."""

from derivations.lifetimes.laws import Exponential
from derivations.lifetimes.lifetime import Lifetime
from derivations.structures.logic.coherence import is_monotone, require_monotone
from derivations.structures.logic.cut_sets import cut_sets, smallest_first
from derivations.structures.logic.formulas import component_names, dual
from derivations.structures.probability.distributions import with_lives
from derivations.structures.system import Component, System
from derivations.validation import require_new
from symbolic.errors import InputError, LimitError, located
from symbolic.evaluation.exact import truth
from symbolic.language.terms import FALSE, INFINITY, ONE, TRUE, ZERO, Term, join, symbol, transform

MAX_SETS_WRITTEN = 10_000

_NEVER = Exponential(ZERO)


def hidden_failures(system: System) -> System:
    """The system, once it is known to have a life, and each of its components one too."""
    with located(system.place):
        require_monotone(system, "a time to a hidden failure")
    system, used = with_lives(system), set(component_names(system.fails))
    parts = {name: _with_life(part, system) for name, part in system.components.items() if name in used}
    others = {
        name: part._replace(life=_NEVER, unreliability=None) for name, part in system.components.items()
    }
    return system._replace(components=others | parts)


def _with_life(part: Component, system: System) -> Component:
    if part.life is None and part.unreliability is not ZERO:
        mend = f"{part.notation.for_a_life}. The rate is 0 if it cannot fail."
        raise InputError(
            f"the component {part.name} of {system.name} has no lifetime", part.place or system.place, mend
        )
    with located(part.place or system.place):
        for life in filter(None, (part.life, part.false_life)):
            require_new(life)
    return part._replace(life=part.life or _NEVER, unreliability=None)


def false_trips(system: System) -> System:
    """The system that fails when this one trips falsely. A component with no false rate never trips."""
    trips = system.trips or dual(system.fails)
    parts = {
        name: Component(name, life=part.false_life or _NEVER, place=part.place)
        for name, part in system.components.items()
    }
    tripping = System(
        system.name, trips, parts, network=None if system.trips else system.network, place=system.place
    )
    if not is_monotone(tripping):
        raise InputError(f"in the trip logic of {system.name}, one false trip can undo another", system.place)
    if not _holds(tripping, set()):
        return tripping
    if trips is dual(system.fails):
        # It works with no component at all, so no component's signal is what trips it.
        return tripping._replace(fails=FALSE)
    raise InputError(f"the trip logic of {system.name} holds when nothing has tripped", system.place)


def can_fail(system: System) -> bool:
    """Whether its life ends, once that of every component that can fail has."""
    mortal = {name for name, part in system.components.items() if part.life and part.life.survival is not ONE}
    return _holds(system, mortal)


def never_works(system: System) -> bool:
    return _holds(system, set())


def lives_of(system: System) -> dict[str, Lifetime]:
    return {name: part.life for name, part in system.components.items() if part.life}


def min_max(system: System, stem: str) -> Term:
    """Its life in those of its components, `stem_a` and so on: the first time that a cut set is complete."""
    family = cut_sets(system)
    if family.count() > MAX_SETS_WRITTEN:
        raise LimitError(f"{system.name} has {family.count():,} minimal cut sets, too many to write out")
    sets = smallest_first(family, system)
    latest = (join("max", (symbol(f"{stem}_{name}") for name in members), ZERO) for members in sets)
    return join("min", latest, INFINITY)


def _holds(system: System, failed: set[str]) -> bool:
    states = {symbol(name): TRUE if name in failed else FALSE for name in system.components}
    return truth(transform(system.fails, lambda term: states.get(term, term)))

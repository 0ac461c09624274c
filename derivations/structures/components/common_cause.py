"""Common-cause failures: each member of a group fails alone, or in an event that it shares with others."""

from collections.abc import Callable, Iterable, Sequence
from fractions import Fraction
from itertools import combinations
from math import comb
from typing import NamedTuple

from derivations.lifetimes import exponential, written
from derivations.structures.logic.building import component
from derivations.structures.logic.formulas import dual
from derivations.structures.system import Component, System
from symbolic.errors import InputError, did_you_mean, located
from symbolic.language.terms import FALSE, ONE, ZERO, Term, add, join, multiply, postorder, symbol

MAX_EVENTS = 20_000
# Published factors are rounded, so that their sum is seldom exactly 1.
_SUM_TOLERANCE = Fraction(1, 10_000)


class CommonCause(NamedTuple):
    """`factors` run upwards from the model's first level. Levels beyond the last have no events."""

    name: str
    model: str
    members: tuple[str, ...]
    factors: tuple[Term, ...]
    place: str = ""


def _beta_factor(size: int, factors: Sequence[Term]) -> dict[int, Term]:
    return {1: 1 - factors[0], size: factors[0]}


def _multiple_greek_letters(size: int, factors: Sequence[Term]) -> dict[int, Term]:
    return {
        level: multiply(*factors[: level - 1], 1 - further) / comb(size - 1, level - 1)
        for level, further in enumerate([*factors, ZERO], 1)
    }


def _alpha_factor(size: int, factors: Sequence[Term]) -> dict[int, Term]:
    """The form for tests that are not staggered."""
    total = add(*(level * alpha for level, alpha in enumerate(factors, 1)))
    if total is ZERO:
        raise InputError("the alpha factors cannot all be 0")
    return {
        level: Fraction(level, comb(size - 1, level - 1)) * alpha / total
        for level, alpha in enumerate(factors, 1)
    }


def _phi_factor(size: int, factors: Sequence[Term]) -> dict[int, Term]:
    total = add(*factors)
    if total.is_number and abs(total.value - 1) > _SUM_TOLERANCE:
        raise InputError(f"phi factors must sum to 1, and these sum to {total}")
    return dict(enumerate(factors, 1))


MODELS: dict[str, Callable[[int, Sequence[Term]], dict[int, Term]]] = {
    "beta-factor": _beta_factor,
    "MGL": _multiple_greek_letters,
    "alpha-factor": _alpha_factor,
    "phi-factor": _phi_factor,
}


def factor_levels(model: str, size: int) -> range:
    """The levels for which the model takes a factor, in a group of this size."""
    if model not in MODELS:
        raise InputError(f"there is no common-cause model named '{model}'", mend=did_you_mean(model, MODELS))
    if size < 2:
        raise InputError("a common-cause group needs at least two members")
    return range({"beta-factor": size, "MGL": 2}.get(model, 1), size + 1)


def shares(group: CommonCause) -> dict[int, Term]:
    """For each k, the part of a member's failures that one event of k particular members accounts for."""
    size = len(group.members)
    most = len(factor_levels(group.model, size))
    if len(set(group.members)) < size:
        raise InputError(f"the group '{group.name}' lists a member twice")
    if not 1 <= len(group.factors) <= most:
        wanted = "one factor" if most == 1 else f"1 to {most} factors"
        raise InputError(
            f"the {group.model} model of {size} members takes {wanted}, not {len(group.factors)}"
        )
    for factor in group.factors:
        if factor.is_number and not 0 <= factor.value <= 1:
            raise InputError(f"a common-cause factor must lie in [0, 1], but it is {factor}")
    levels = (1, size) if group.model == "beta-factor" else range(1, min(size, len(group.factors) + 1) + 1)
    if any(comb(size, level) > MAX_EVENTS for level in levels):
        mend = "Give fewer factors, or use the beta-factor model."
        raise InputError(f"a group may have at most {MAX_EVENTS:,} events of one size", mend=mend)
    return MODELS[group.model](size, group.factors)


def split(group: CommonCause, members: Sequence[Component]) -> tuple[dict[str, Term], list[Component]]:
    """When each member fails, and the independent events that this mentions.

    A member's own name passes to its failure alone; the event that a and b share is named `[a b]`.
    """
    causes: dict[str, list[Term]] = {name: [] for name in group.members}
    events = []
    with located(group.place):
        if len({(member.unreliability, member.life and member.life.survival) for member in members}) > 1:
            raise InputError(f"the members of the group '{group.name}' must all have the same failure data")
        for level, share in shares(group).items():
            for together in combinations(members, level):
                event = together[0]
                if level > 1:
                    name = f"[{' '.join(member.name for member in together)}]"
                    label = f"common cause in {group.name}"
                    event = Component(name, event.unreliability, event.life, label=label, place=group.place)
                events.append(_part_of(event, share))
                for member in together:
                    causes[member.name].append(symbol(event.name))
    return {name: join("|", parts, FALSE) for name, parts in causes.items()}, events


def _part_of(whole: Component, share: Term) -> Component:
    """A probability is divided among the events, and so is a lifetime's failure rate."""
    if whole.unreliability is not None:
        return whole._replace(unreliability=share * whole.unreliability)
    if whole.life is None:
        raise InputError("the members of a common-cause group need a probability or a lifetime")
    if whole.life.law == "exponential":
        return whole._replace(life=exponential(share * whole.life.parameters["rate"]))
    return whole._replace(life=written(whole.life.survival**share if share is not ZERO else ONE))


def note_on(group: CommonCause) -> str:
    first, second = group.members[:2]
    return (
        f"In the common-cause group {group.name} ({group.model}), {first} stands for that member failing"
        f" alone, and names such as [{first} {second}{' …' * (len(group.members) > 2)}] for shared failures."
    )


def with_common_causes(system: System, groups: Iterable[CommonCause]) -> System:
    """The system over independent events. Its trip logic stays that of its components."""
    causes: dict[str, Term] = {}
    events: dict[str, Component] = {}
    notes = []
    for group in groups:
        with located(group.place):
            members = [component(system, name) for name in group.members]
            if taken := [name for name in group.members if name in causes]:
                raise InputError(f"{taken[0]} is a member of two common-cause groups")
        new_causes, new_events = split(group, members)
        causes |= new_causes
        events |= {event.name: event for event in new_events}
        notes.append(note_on(group))
    if not causes:
        return system
    rebuilt: dict[Term, Term] = {}
    for term in postorder(system.fails, *system.gates):
        rebuilt[term] = (
            causes.get(term.name, term) if term.is_symbol else term.with_args(rebuilt[a] for a in term.args)
        )
    shared = {name: event for name, event in events.items() if name not in causes}
    return system._replace(
        fails=rebuilt[system.fails],
        components=shared | {name: events.get(name, old) for name, old in system.components.items()},
        trips=system.trips or dual(system.fails),
        network=None,
        gates={rebuilt[term]: name for term, name in system.gates.items()},
        notes=(*system.notes, *notes),
    )

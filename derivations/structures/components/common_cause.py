"""Common-cause failures: each member of a group fails alone, or in an event that it shares with others."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import combinations
from math import comb
from typing import NamedTuple

from derivations.ranges import POSITIVE, PROBABILITY
from derivations.requirements import Requirement, checked
from derivations.structures.logic.building import component
from derivations.structures.logic.formulas import dual
from derivations.structures.system import Component, System
from symbolic.errors import InputError, did_you_mean, located
from symbolic.language.domains import Range
from symbolic.language.parser import parse
from symbolic.language.terms import FALSE, ZERO, Term, add, join, multiply, postorder, symbol

MAX_EVENTS = 20_000
SPLITS = ("rate", "probability")


class CommonCause(NamedTuple):
    """`factors` run upwards from the model's first level. Levels beyond the last have no events.

    `split` is what they divide. By default that is the rate of members with a life, and else the probability.
    """

    name: str
    model: str
    members: tuple[str, ...]
    factors: tuple[Term, ...]
    place: str = ""
    split: str | None = None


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
    return {
        level: Fraction(level, comb(size - 1, level - 1)) * alpha / total
        for level, alpha in enumerate(factors, 1)
    }


def _phi_factor(size: int, factors: Sequence[Term]) -> dict[int, Term]:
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
    levels = (1, size) if group.model == "beta-factor" else range(1, min(size, len(group.factors) + 1) + 1)
    if any(comb(size, level) > MAX_EVENTS for level in levels):
        mend = "Give fewer factors, or use the beta-factor model."
        raise InputError(f"a group may have at most {MAX_EVENTS:,} events of one size", mend=mend)
    return MODELS[group.model](size, group.factors)


def _requirements(group: CommonCause) -> Iterator[Requirement]:
    yield from (Requirement("a common-cause factor", factor, PROBABILITY) for factor in group.factors)
    if group.model == "phi-factor":
        near_one = Range(parse("0.9999"), parse("1.0001"), "[]")  # published factors are rounded
        yield Requirement("the sum of the phi factors", add(*group.factors), near_one)
    if group.model == "alpha-factor":
        yield Requirement("the sum of the alpha factors", add(*group.factors), POSITIVE)


def split(group: CommonCause, members: Sequence[Component]) -> tuple[dict[str, Term], list[Component]]:
    """When each member fails, and the independent events that this mentions.

    A member's own name passes to its failure alone; the event that a and b share is named `[a b]`.
    """
    causes: dict[str, list[Term]] = {name: [] for name in group.members}
    events = []
    with located(group.place):
        if len({(member.unreliability, member.life and member.life.survival) for member in members}) > 1:
            raise InputError(f"the members of the group '{group.name}' must all have the same failure data")
        requirements, what = checked(_requirements(group)), _what_is_split(group, members[0])
        for level, share in shares(group).items():
            for together in combinations(members, level):
                event = together[0]
                if level > 1:
                    name = f"[{' '.join(member.name for member in together)}]"
                    label = f"common cause in {group.name}"
                    event = event._replace(
                        name=name, false_life=None, label=label, type="", exposure=None, place=group.place
                    )
                event = event._replace(requirements=(*event.requirements, *requirements))
                events.append(_part_of(event, share, what))
                for member in together:
                    causes[member.name].append(symbol(event.name))
    return {name: join("|", parts, FALSE) for name, parts in causes.items()}, events


def _what_is_split(group: CommonCause, member: Component) -> str:
    if member.life is None and member.unreliability is None:
        raise InputError("the members of a common-cause group need a probability or a lifetime")
    if member.life is None and group.split == "rate":
        mend = 'Give them a rate or a life, or write split = "probability".'
        raise InputError(f"the members of the group '{group.name}' have no failure rate to split", mend=mend)
    return group.split or ("rate" if member.life else "probability")


def _part_of(whole: Component, share: Term, what: str) -> Component:
    if whole.life is None:
        assert whole.unreliability is not None
        own = checked([Requirement("a probability", whole.unreliability, PROBABILITY)])
        part = whole._replace(unreliability=share * whole.unreliability)
    elif what == "rate":
        own, part = whole.life.requirements, whole._replace(life=whole.life.thinned(share))
    else:
        own = whole.life.requirements
        part = whole._replace(life=None, unreliability=share * (1 - whole.life.survival))
    # A share can lie in its range where the whole does not.
    return part._replace(requirements=(*whole.requirements, *own))


def note_on(group: CommonCause, member: Component) -> str:
    first, second = group.members[:2]
    shared = f"[{first} {second} …]" if len(group.members) > 2 else f"[{first} {second}]"
    divided = "failure rate" if _what_is_split(group, member) == "rate" else "probability of failure"
    return (
        f"In the common-cause group {group.name} ({group.model}), the factors split each member's {divided}. "
        f"{first} stands for that member failing alone, and names such as {shared} for shared failures."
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
        notes.append(note_on(group, members[0]))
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
        choices=(*system.choices, *notes),
    )

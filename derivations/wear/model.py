"""The immutable model of a layer: a curve, or a structure over other layers."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from derivations.structures.components.values import with_values as system_with_values
from derivations.structures.logic.building import with_subsystems
from derivations.structures.probability.closed_forms import failure_chances, outcome
from derivations.structures.system import TIME, System
from derivations.wear.curves import Ageing, checked
from symbolic.calculus.calculation import worked_out
from symbolic.errors import InputError, did_you_mean
from symbolic.language.terms import ONE, ZERO, Term, add, apply, free_names, substitute

SETTINGS = ("period", "shift", "renewal_cost", "horizon", "critical")


class Renewal(NamedTuple):
    """The layer is as new at `shift`, and whole periods before and after that."""

    period: Term
    shift: Term = ZERO
    cost: Term = ZERO


@dataclass(frozen=True)
class Layer:
    """A leaf has a `curve` in its age `TIME`. Any other layer has a `structure` over its `parts`.

    No leaf lies under two parts, so the parts fail independently. Renewing a layer renews all its parts.
    """

    name: str
    curve: Term = ZERO
    ageing: Ageing | None = None  # where the curve came from one of the models
    structure: System | None = None
    parts: Mapping[str, Layer] = field(default_factory=dict)
    scores: Mapping[str, Term] = field(default_factory=dict)
    renewal: Renewal | None = None
    horizon: Term | None = None
    critical: Term | None = None

    def walk(self) -> Iterator[Layer]:
        yield self
        for part in self.parts.values():
            yield from part.walk()

    @property
    def leaves(self) -> list[Layer]:
        return [layer for layer in self.walk() if layer.structure is None]

    @property
    def symbols(self) -> frozenset[str]:
        """Those that its failure probability depends on, besides the time."""
        terms = (
            term
            for layer in self.walk()
            for term in (layer.curve, *layer.scores.values(), *(layer.renewal or ())[:2])
        )
        return frozenset().union(*map(free_names, terms)) - {TIME.name}

    def failure(self, ages: Mapping[str, Term]) -> Term:
        """The failure probability when the leaves have these ages."""
        chances = {leaf.name: substitute(leaf.curve, {TIME.name: ages[leaf.name]}) for leaf in self.leaves}
        return self.from_leaves(chances)

    def from_leaves(self, chances: Mapping[str, Term]) -> Term:
        if self.structure is None:
            return chances[self.name]
        return self.combined({name: part.from_leaves(chances) for name, part in self.parts.items()})

    def combined(self, chances: Mapping[str, Term]) -> Term:
        """The failure probability of a structure, from those of its parts."""
        assert self.structure is not None
        return outcome(self.structure, {name: chances[name] ** self.power(name) for name in chances}).failed

    def at_age(self, age: Term = TIME) -> Term:
        """The curve of the layer when nothing in it is renewed."""
        return self.failure({leaf.name: age for leaf in self.leaves})

    def weight(self, part: str) -> Term:
        if not self.scores:
            return ONE / len(self.parts)
        return self.scores[part] / add(*self.scores.values())

    def power(self, part: str) -> Term:
        """The paper's alpha: a part that scores above the mean gets a power below 1, and so counts more."""
        exponent = ONE / len(self.parts) - self.weight(part)
        return ONE if exponent is ZERO else apply("exp", exponent)


def from_ageing(name: str, ageing: Ageing) -> Layer:
    return Layer(name, ageing.ageing + ageing.run_in, ageing)


def from_system(system: System) -> Layer:
    """The system's components become leaves, whose age is the time in their data."""
    parts = {name: Layer(name, chance) for name, chance in failure_chances(system).items()}
    return Layer(system.name, structure=system, parts=parts)


def from_structure(structure: System, known: Mapping[str, Layer | System]) -> Layer:
    """The structure's components are the names of layers or of systems."""
    parts = {}
    for name in structure.components:
        if name not in known:
            mend = did_you_mean(name, known)
            raise InputError(f"no layer or system named {name} is defined before this one", mend=mend)
        part = known[name]
        parts[name] = replace(from_system(part) if isinstance(part, System) else part, name=name)
    return _without_shared_leaves(structure, parts)


def _without_shared_leaves(structure: System, parts: Mapping[str, Layer]) -> Layer:
    """Parts that share a leaf are opened up into the structure, where it then counts once."""
    owners: dict[str, list[Layer]] = {}
    for part in parts.values():
        for leaf in part.leaves:
            owners.setdefault(leaf.name, []).append(part)
    shared = next((name for name, found in owners.items() if len(found) > 1), None)
    if shared is None:
        return Layer(structure.name, structure=structure, parts=parts)
    opened = max(owners[shared], key=lambda part: (_is_plain(part), len(part.leaves)))
    if opened.structure is None or not _is_plain(opened):
        raise InputError(
            f"{shared} lies in more than one part of {structure.name}, so those parts are not independent",
            mend="Parts may share a layer only if they have no period and no scores of their own.",
        )
    merged = {name: part for name, part in parts.items() if part is not opened}
    for name, inner in opened.parts.items():
        if merged.setdefault(name, inner) != inner:
            raise InputError(f"two different layers in {structure.name} are named {name}", mend="Rename one.")
    return _without_shared_leaves(with_subsystems(structure, {opened.name: opened.structure}), merged)


def _is_plain(part: Layer) -> bool:
    return part.structure is not None and part.renewal is None and not part.scores


def with_scores(layer: Layer, scores: Mapping[str, Term]) -> Layer:
    if layer.structure is None:
        raise InputError("scores weigh the parts of a structure, and this layer has none")
    if unknown := [name for name in scores if name not in layer.parts]:
        mend = did_you_mean(unknown[0], layer.parts)
        raise InputError(f"{layer.name} has no independent part named {unknown[0]}", mend=mend)
    if missing := [name for name in layer.parts if name not in scores]:
        raise InputError(f"{missing[0]} has no score", mend="Give every part one, or none.")
    if all(score is ZERO for score in scores.values()):
        raise InputError("the scores are all zero, so they give no weights", mend="Make one positive.")
    return replace(layer, scores=scores)


def with_settings(layer: Layer, given: Mapping[str, Term]) -> Layer:
    """The layer with new values under some of `SETTINGS`."""
    renewal = layer.renewal
    if changes := {key.removeprefix("renewal_"): given[key] for key in SETTINGS[:3] if key in given}:
        if renewal is None and "period" not in changes:
            raise InputError(f"a {next(iter(changes))} needs a period")
        renewal = (renewal or Renewal(ONE))._replace(**changes)
    horizon, critical = given.get("horizon", layer.horizon), given.get("critical", layer.critical)
    return replace(layer, renewal=renewal, horizon=horizon, critical=critical)


def with_values(layer: Layer, values: Mapping[str, Term]) -> Layer:
    """The layer with values for some of its symbols."""

    def put(term: Term) -> Term:
        return term if free_names(term).isdisjoint(values) else worked_out(substitute(term, values), {})

    own = (*(layer.renewal or [None] * 3), layer.horizon, layer.critical)
    settings = {key: checked(key, put(x), {}) for key, x in zip(SETTINGS, own, strict=True) if x is not None}
    layer = replace(
        with_settings(layer, settings),
        curve=put(layer.curve),
        ageing=layer.ageing and layer.ageing.with_each(put),
        parts={name: with_values(part, values) for name, part in layer.parts.items()},
    )
    scores = {name: checked("score", put(score), {}) for name, score in layer.scores.items()}
    return with_scores(layer, scores) if scores else layer


def check_values(layer: Layer, values: Mapping[str, Term]) -> None:
    """Refuse values that could not have been written in the symbols' places."""
    for part in layer.walk():
        for key, value in part.ageing.given if part.ageing else [("curve", part.curve)]:
            checked(key, substitute(value, values), {})
        if part.structure is not None:
            system_with_values(part.structure, values)
    with_values(layer, values)


def without_scores(layer: Layer) -> Layer:
    return replace(layer, scores={}, parts={name: without_scores(part) for name, part in layer.parts.items()})


def require_numbers(layer: Layer, what: str, symbols: frozenset[str]) -> None:
    if symbols:
        name = min(symbols)
        raise InputError(
            f"{what} of {layer.name} needs a number for {name}",
            mend=f"Give it one, as in layer_peak({layer.name}, {name}=2).",
        )

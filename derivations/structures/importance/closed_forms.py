"""The importance of one component, as a formula in the components' data."""

from __future__ import annotations

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from derivations.structures.importance.measures import MEASURES, Chances
from derivations.structures.logic.building import component
from derivations.structures.logic.cut_sets import cut_sets, failure_diagram
from derivations.structures.logic.factoring import factored, joined
from derivations.structures.logic.formulas import negated
from derivations.structures.probability.closed_forms import chance, complement
from derivations.structures.system import System
from symbolic.diagrams.budget import Budget
from symbolic.diagrams.probability import probability_and_slopes
from symbolic.diagrams.unions import Unions
from symbolic.errors import InputError
from symbolic.language.terms import (
    FALSE,
    INFINITY,
    ONE,
    TRUE,
    ZERO,
    Term,
    apply,
    as_term,
    free_names,
    multiply,
    number,
    substitute,
    symbol,
)
from symbolic.subterms import written_size

# Up to here it is cheap to factor the states in which a component decides, which is often shorter.
_MAX_COMPONENTS_REFACTORED = 8


def importance(system: System, name: str, measure: str, chances: Mapping[str, Term]) -> Term:
    """The measure as it is defined. `chances` holds each component's probability of being failed."""
    component(system, name)
    if measure == "structural":
        chances = _even(system)
    given = Chances(
        chances[name],
        chance(system.fails, chances),
        chance(system.fails, {**chances, name: ONE}),
        chance(system.fails, {**chances, name: ZERO}),
        chance(_failed_through(system, name), chances) if measure == "fussell_vesely" else None,
    )
    return _ratio(system, measure, given)


def factored_importance(system: System, name: str, measure: str, chances: Mapping[str, Term]) -> Term:
    """The same value, with Q1 - Q0 as the product that it is in a series-parallel structure."""
    if measure in ("birnbaum", "criticality"):
        own = chances[component(system, name).name]
        decides = _deciding_chance(factored(system.fails), name, chances)
        given = Chances(own, chance(system.fails, chances), decides, ZERO)
        value = decides if measure == "birnbaum" else _ratio(system, measure, given)
    else:
        value = importance(system, name, measure, chances)
    if value.op == "/" and value.args[0] in (ZERO, value.args[1]):
        return ZERO if value.args[0] is ZERO else ONE
    return value


def all_importances(system: System, measure: str, chances: Mapping[str, Term]) -> dict[str, Term]:
    """Every component's. With numbers for data, one pass over the decision diagram gives them all."""
    if measure == "structural":
        chances = _even(system)
    if not all(value.is_number for value in chances.values()):
        return {name: factored_importance(system, name, measure, chances) for name in system.components}

    def own(name: str) -> tuple[int, int]:
        return chances[name].value.as_integer_ratio()

    budget = Budget()
    whole, slopes = probability_and_slopes(failure_diagram(system), own, budget)
    through = (
        Unions(cut_sets(system), budget).probabilities(own, budget) if measure == "fussell_vesely" else {}
    )
    total, values = number(Fraction(*whole)), {}
    for name, failed in chances.items():
        slope, by_sets = (number(Fraction(*found.get(name, (0, 1)))) for found in (slopes, through))
        given = Chances(failed, total, total + (1 - failed) * slope, total - failed * slope, by_sets)
        values[name] = _ratio(system, measure, given)
    return values


def _even(system: System) -> dict[str, Term]:
    return dict.fromkeys(system.components, number(Fraction(1, 2)))


def _ratio(system: System, measure: str, chances: Chances) -> Term:
    above, below = map(as_term, MEASURES[measure].ratio(chances))
    if below is not ZERO:
        return above / below
    if chances.system is ZERO:
        raise InputError(
            f"{system.name} cannot fail, so its {MEASURES[measure].title} measure is not defined"
        )
    return INFINITY


def _deciding_chance(gate: Term, name: str, chances: Mapping[str, Term]) -> Term:
    """By the chain rule: on the way down to the component, every other input must leave the gate open."""
    factors: list[Term] = []
    while gate.op in ("&", "|") and name in free_names(gate):
        others = [part for part in gate.args if name not in free_names(part)]
        rest = chance(joined(gate.op, others), chances)
        factors.append(rest if gate.op == "&" else complement(rest))
        gate = next(part for part in gate.args if name in free_names(part))
    if name not in free_names(gate):
        return ZERO
    failed, working = (chance(gate, {**chances, name: state}) for state in (ONE, ZERO))
    forms = [failed - working]
    if len(free_names(gate)) <= _MAX_COMPONENTS_REFACTORED:
        down, up = (substitute(gate, {name: state}) for state in (TRUE, FALSE))
        fails_it, mends_it = (apply("&", one, negated(other)) for one, other in ((down, up), (up, down)))
        forms.append(chance(fails_it, chances) - chance(mends_it, chances))
    return multiply(*factors, min(forms, key=written_size))


class _Sets(NamedTuple):
    """When any set of a family has failed, and when one that holds the chosen component has."""

    any: Term
    holding: Term

    def __add__(self, other: _Sets) -> _Sets:  # type: ignore[override]
        return _Sets(joined("|", [self.any, other.any]), joined("|", [self.holding, other.holding]))

    def __mul__(self, other: _Sets) -> _Sets:  # type: ignore[override]
        holding = [joined("&", [self.holding, other.any]), joined("&", [self.any, other.holding])]
        return _Sets(joined("&", [self.any, other.any]), joined("|", holding))

    def __sub__(self, other: _Sets) -> _Sets:
        return _Sets(FALSE, FALSE)


def _failed_through(system: System, name: str) -> Term:
    def weight(member: str) -> _Sets:
        return _Sets(symbol(member), symbol(member) if member == name else FALSE)

    sets: _Sets = cut_sets(system).total(weight, one=_Sets(TRUE, FALSE))
    return sets.holding

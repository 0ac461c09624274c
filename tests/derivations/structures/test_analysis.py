"""The numeric analysis of random systems, against enumeration."""

from collections import Counter
from fractions import Fraction
from math import exp, prod

import pytest

from derivations.structures.analysis.numeric import Analysis
from derivations.structures.logic.building import system_from_fails
from derivations.structures.system import Component
from symbolic.diagrams.budget import Budget
from symbolic.language.parser import parse
from symbolic.language.terms import apply, number
from tests.derivations.enumeration import minimal, random_chances, random_sample

EVERYTHING = {"cut_sets", "false_cut_sets", "approximations", "importance", "fussell_vesely"}


def analysed(system, chances, **options):
    parts = [Component(name, unreliability=chance) for name, chance in chances.items()]
    return Analysis(system._replace(components={part.name: part for part in parts}), **options)


def close(figure, value):
    return float(figure.decimal) == pytest.approx(float(value), rel=1e-11, abs=1e-13)


@pytest.mark.parametrize("is_rational", [True, False])
@pytest.mark.parametrize("seed", range(16))
def test_every_figure_agrees_with_enumeration(seed, is_rational):
    sample = random_sample(seed)
    q = random_chances(seed, sample.names)
    terms = {name: number(value) if is_rational else apply("exp", -3 * value) for name, value in q.items()}
    q = q if is_rational else {name: exp(-3 * value) for name, value in q.items()}
    analysis = analysed(sample.system, terms, sets=100, wanted=EVERYTHING)
    whole, cuts = sample.chance(sample.failing, q), minimal(sample.failing)
    assert close(analysis.unreliability, whole)
    assert not is_rational or analysis.unreliability.exact.value == whole

    products = {cut: prod(q[name] for name in cut) for cut in cuts}
    assert analysis.cut_sets.by_order == Counter(map(len, cuts))
    listed = [products[frozenset(cut)] for cut in analysis.cut_sets.first]
    assert listed == pytest.approx(sorted(products.values(), reverse=True))
    assert all(map(close, analysis.cut_sets.probabilities, listed))
    assert close(analysis.approximations["rare_event"].value, sum(listed))
    assert close(analysis.approximations["min_cut_upper_bound"].value, 1 - prod(1 - p for p in listed))
    if not whole:
        return
    for value, error in analysis.approximations.values():
        assert float(error) == pytest.approx(float(value.decimal) / whole - 1, rel=6e-3, abs=1e-12)
    for name, measures in analysis.importance.items():
        failed, working = (sample.chance(sample.failing, q | {name: state}) for state in (1, 0))
        states = sample.failing | sample.working
        through = {state for state in states if any(name in cut and cut <= state for cut in cuts)}
        assert close(measures["birnbaum"], failed - working)
        assert close(measures["criticality"], q[name] * (failed - working) / whole)
        assert close(measures["diagnostic"], q[name] * failed / whole)
        assert close(measures["fussell_vesely"], sample.chance(through, q) / whole)
        assert close(measures["risk_achievement_worth"], failed / whole)
        reduction = measures["risk_reduction_worth"]
        assert close(reduction, whole / working) if working else reduction.decimal == "oo"


@pytest.mark.parametrize("scale", [Fraction(1, 1000), Fraction(1, 30), Fraction(1, 14)])
def test_the_min_cut_upper_bound_of_many_sets_has_all_its_digits(scale):
    q = {f"e{index}": index * scale for index in range(1, 14)}
    system = system_from_fails("S", parse(f"atleast(3, {', '.join(q)})"))
    analysis = analysed(system, {name: number(value) for name, value in q.items()}, digits=40, sets=1000)
    truth = 1 - prod(1 - prod(q[name] for name in cut) for cut in analysis.cut_sets.first)
    assert len(analysis.cut_sets.first) == 286
    found = Fraction(analysis.approximations["min_cut_upper_bound"].value.decimal)
    assert abs(found / truth - 1) < Fraction(5, 10**40)


def test_a_fraction_too_large_for_the_memory_still_gives_its_digits():
    class Frugal(Budget):
        def part(self, seconds=None, nodes=None):
            return self

        def reserve(self, size):
            super().reserve(size << 30 if size > 10**4 else 0)

    system = system_from_fails("S", parse(f"atleast(10, {', '.join(f'e{index}' for index in range(20))})"))
    chances = dict.fromkeys(system.components, number(Fraction(1, 3) + Fraction(1, 10**100)))
    exact, frugal = analysed(system, chances), analysed(system, chances, budget=Frugal())
    assert "memory limit" in frugal.cut_short["fraction"]
    assert frugal.unreliability == (None, exact.unreliability.decimal)


def test_a_difference_that_cancels_costs_only_its_own_digits():
    system = system_from_fails("S", parse("if(c, a, b)"))
    chances = dict.fromkeys("abc", parse("exp(-1)"))
    importance = analysed(system, chances).importance
    assert importance["c"]["birnbaum"].decimal is None
    assert close(importance["a"]["birnbaum"], exp(-1))

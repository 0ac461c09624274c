import random
from collections import defaultdict
from fractions import Fraction
from functools import cache
from itertools import product
from math import prod

import pytest

from derivations.quantities import Scope
from derivations.structures.logic.building import system_from_works, with_components
from derivations.structures.system import Component
from derivations.study.expansion import Expander
from derivations.survivability import hits, methods
from symbolic.errors import InputError
from symbolic.language.parser import parse
from symbolic.language.terms import INFINITY, add, number, symbol
from tests.derivations.enumeration import minimal, random_sample, value_at

N = symbol("n")


def works(formula):
    return system_from_works("S", parse(formula))


def exposed(system, exposures):
    return with_components(system, [Component(name, exposure=value) for name, value in exposures.items()])


def random_exposures(seed, names):
    rng = random.Random(seed)
    weights = [1] + [rng.choice([0, 1, 3]) for _ in names[1:]]
    return {name: Fraction(weight, sum(weights)) for name, weight in zip(names, weights, strict=True)}


def over_all_sequences(sample, exposures, count):
    sequences = product(sample.names, repeat=count)
    return sum(prod(map(exposures.get, each)) for each in sequences if frozenset(each) in sample.working)


def defined(formula):
    """The working with its own quantities put in, as the prover gets it."""
    return Expander(Scope(), closed=False).expand(formula).formula


@pytest.mark.parametrize("seed", range(14))
def test_equal_exposure_against_all_hit_sequences(seed):
    sample = random_sample(seed)
    system, even = sample.system, dict.fromkeys(sample.names, Fraction(1, len(sample.names)))
    assert hits.powers(system) == methods.dnf_powers(system) == methods.morgan_powers(system)
    routes = (hits.survivability, methods.dnf_working, methods.morgan_working, methods.multinomial_working)
    formulas = [defined(route(system, N)) for route in routes]
    for count in range(5):
        expected = over_all_sequences(sample, even, count)
        assert hits.survivability(system, number(count)) is number(expected)
        assert [value_at(formula, n=count) for formula in formulas] == [expected] * len(routes)


@pytest.mark.parametrize("seed", range(30, 48))
def test_unequal_exposure_against_all_hit_sequences(seed):
    sample = random_sample(seed)
    exposures = random_exposures(seed, sample.names)
    numeric = exposed(sample.system, {name: number(value) for name, value in exposures.items()})
    first, *others = sample.names
    symbols = {name: symbol(name) for name in others}
    symbolic = exposed(sample.system, {first: 1 - add(*symbols.values()), **symbols})
    formulas = [hits.survivability(numeric, N), hits.survivability(symbolic, N)]
    formulas.append(methods.multinomial_working(numeric, N))
    for count in range(4):
        expected = over_all_sequences(sample, exposures, count)
        assert [value_at(formula, n=count, **exposures) for formula in formulas] == [expected] * 3


@pytest.mark.parametrize("seed", range(50, 74))
def test_mean_and_distribution_against_the_markov_chain(seed):
    sample = random_sample(seed, monotone=True)
    exposures = random_exposures(seed, sample.names)
    system = exposed(sample.system, {name: number(value) for name, value in exposures.items()})
    reachable = frozenset(name for name, exposure in exposures.items() if exposure)

    @cache
    def mean_from(down):
        if down not in sample.working:
            return 0
        fresh = reachable - down
        return (1 + sum(exposures[n] * mean_from(down | {n}) for n in fresh)) / sum(map(exposures.get, fresh))

    assert hits.mean_hits(system) is (
        INFINITY if reachable in sample.working else number(mean_from(frozenset()))
    )
    states = {frozenset(): Fraction(1)}
    for count in range(5):
        ended = sum(chance for state, chance in states.items() if state not in sample.working)
        assert hits.hits_to_failure(system, number(count)) is number(ended)
        assert value_at(hits.hits_to_failure(system, N), n=count) == ended
        earlier, states = states, defaultdict(Fraction)
        for state, name in product(sample.working & earlier.keys(), sample.names):
            states[state | {name}] += earlier[state] * exposures[name]
    if sample.working and sample.failing:
        assert hits.d_index(system).value == min(map(len, minimal(sample.failing))) - 1
        assert hits.m_index(system).value == max(map(len, sample.working))


def test_the_bridge():
    bridge = works("a & d | b & e | a & c & e | b & c & d")
    assert str(hits.survivability(bridge, N)) == "(2*3^n + 2*2^n - 5 + 2*0^n)/5^n"
    assert value_at(hits.sum_of_powers(hits.after_a_hit(hits.powers(bridge)), N), n=0) == -1
    values = [str(hits.survivability(bridge, number(count))) for count in range(6)]
    assert values == ["1", "1", "21/25", "13/25", "189/625", "109/625"]
    indices = (hits.d_index, hits.m_index, hits.mean_hits, hits.hit_margin)
    assert [str(index(bridge)) for index in indices] == ["1", "3", "49/12", "37/12"]


def test_many_different_exposures_merge():
    system = works(" & ".join(f"(a{i} | b{i})" for i in range(20)))
    exposures = {name: Fraction(rank, 820) for rank, name in enumerate(system.components, 1)}
    system = exposed(system, {name: number(value) for name, value in exposures.items()})
    both = sum(2 * exposures[f"a{i}"] * exposures[f"b{i}"] for i in range(20))
    assert len(hits.powers(system)) <= 821
    assert hits.survivability(system, number(2)).value == 1 - both


def test_a_system_that_never_fails():
    system = works("a | true")
    assert hits.survivability(system, N) is number(1)
    assert hits.mean_hits(system) is hits.hit_margin(system) is hits.d_index(system) is INFINITY
    assert hits.m_index(system) is number(1)


def test_a_system_that_never_works():
    system = works("a & false")
    assert hits.survivability(system, N) is hits.mean_hits(system) is number(0)
    for index in (hits.hit_margin, hits.d_index, hits.m_index):
        with pytest.raises(InputError, match="never works"):
            index(system)


@pytest.mark.parametrize("index", [hits.mean_hits, hits.hit_margin, hits.d_index, hits.m_index])
def test_indices_need_a_monotone_structure(index):
    with pytest.raises(InputError, match="needs a monotone structure"):
        index(works("xor(a, b)"))


@pytest.mark.parametrize(
    ("exposures", "count", "cause"),
    [
        ({"a": "0.5", "b": "0.6"}, "1", "sum to 11/10"),
        ({"a": "x", "b": "y"}, "1", "1 minus the others"),
        ({"a": "1"}, "1", "b has no exposure"),
        ({}, "-1", "whole number"),
        ({}, "1.5", "whole number"),
    ],
)
def test_bad_exposures_and_counts(exposures, count, cause):
    system = exposed(works("a | b"), {name: parse(value) for name, value in exposures.items()})
    with pytest.raises(InputError, match=cause):
        hits.survivability(system, parse(count))


def test_weights_may_be_normalised_by_a_quotient():
    system = exposed(works("a | b"), {"a": parse("x/(x + y)"), "b": parse("y/(x + y)")})
    assert value_at(hits.survivability(system, N), n=2, x=1, y=3) == Fraction(5, 8)

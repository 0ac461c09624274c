"""Everything derived from a structure, against plain enumeration of random systems."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import permutations
from math import comb, prod

import pytest

from derivations.lifetimes.laws import Exponential
from derivations.structures.description.shared_parts import with_named_parts
from derivations.structures.importance.closed_forms import all_importances, factored_importance, importance
from derivations.structures.importance.measures import MEASURES
from derivations.structures.logic import coherence
from derivations.structures.logic.building import with_components
from derivations.structures.logic.cut_sets import cut_sets, false_cut_sets, path_sets
from derivations.structures.logic.orthogonal import implicant_shapes, implicants
from derivations.structures.probability import life, signatures
from derivations.structures.probability.closed_forms import reliability, unreliability
from derivations.structures.system import Component
from symbolic.language.terms import INFINITY, TRUE, number, substitute, symbol
from tests.derivations.enumeration import minimal, random_chances, random_sample, subsets, value_at

any_system = pytest.mark.parametrize("seed", range(24))
monotone_system = pytest.mark.parametrize("seed", range(100, 130))


@any_system
def test_closed_forms(seed):
    sample = random_sample(seed)
    failed = random_chances(seed, sample.names)
    expected = sample.chance(sample.working, failed)
    symbols = {name: symbol(name) for name in sample.names}
    point = {name: 1 - chance for name, chance in failed.items()}
    assert value_at(reliability(sample.system, symbols), **point) == expected
    assert value_at(unreliability(sample.system, symbols), **point) == 1 - expected
    assert reliability(sample.system, {name: number(p) for name, p in point.items()}).value == expected

    formula, parts = with_named_parts(reliability(sample.system, symbols))
    for name, part in parts:
        formula = substitute(formula, {name.name: part})
    assert value_at(formula, **point) == expected


@any_system
def test_polynomial_and_state_counts(seed):
    sample = random_sample(seed)
    counts = Counter(map(len, sample.working))
    assert signatures.working_counts(sample.system) == [counts[k] for k in range(len(sample.names) + 1)]
    p = Fraction(1000, 1009)
    expected = sample.chance(sample.working, dict.fromkeys(sample.names, 1 - p))
    assert sum(c * p**k for k, c in enumerate(signatures.reliability_polynomial(sample.system))) == expected
    assert value_at(reliability(sample.system, dict.fromkeys(sample.names, symbol("p"))), p=p) == expected


@any_system
def test_coherence(seed):
    sample = random_sample(seed)
    states, working = subsets(sample.names), sample.working
    is_monotone = all(state - {name} in working for state in working for name in state)
    irrelevant = [n for n in sample.names if all((s in working) == (s ^ {n} in working) for s in states)]
    assert coherence.is_monotone(sample.system) == is_monotone
    assert coherence.irrelevant_components(sample.system) == irrelevant
    assert coherence.is_coherent(sample.system) == (is_monotone and not irrelevant)


@any_system
def test_each_working_state_meets_exactly_one_implicant(seed):
    sample = random_sample(seed)
    listed = [() if x is TRUE else x.args if x.op == "&" else (x,) for x in implicants(sample.system)]
    cubes = [
        ({a.name for a in cube if a.is_symbol}, {a.args[0].name for a in cube if a.args}) for cube in listed
    ]
    for state in subsets(sample.names):
        assert sum(not up & state and down <= state for up, down in cubes) == (state in sample.working)
    assert implicant_shapes(sample.system) == Counter((len(up | down), len(down)) for up, down in cubes)


@any_system
def test_survival_signature(seed):
    sample = random_sample(seed)
    rng = random.Random(seed)
    system = with_components(
        sample.system, [Component(name, type=rng.choice("xyz")) for name in sample.names]
    )
    table = signatures.survival_signature(system)
    groups = [set(members) for members in table.types.values()]
    counts = Counter(tuple(len(group - state) for group in groups) for state in sample.working)
    assert len(table.chances) == prod(len(group) + 1 for group in groups)
    for row, chance in table.chances.items():
        assert chance == Fraction(counts[row], prod(map(comb, map(len, groups), row)))


@monotone_system
def test_minimal_sets(seed):
    sample = random_sample(seed, monotone=True)
    paths = minimal({frozenset(sample.names) - state for state in sample.working})
    assert set(map(frozenset, cut_sets(sample.system))) == minimal(sample.failing)
    assert set(map(frozenset, path_sets(sample.system))) == paths
    assert set(map(frozenset, false_cut_sets(sample.system))) == paths


@monotone_system
def test_signature_over_all_orders_of_failure(seed):
    sample = random_sample(seed, monotone=True)
    if not (sample.working and sample.failing):
        with pytest.raises(ValueError, match="no signature"):
            signatures.signature(sample.system)
        return
    fatal = Counter(
        next(i for i in range(1, len(order) + 1) if frozenset(order[:i]) not in sample.working)
        for order in permutations(sample.names)
    )
    expected = [Fraction(fatal[i], fatal.total()) for i in range(1, len(sample.names) + 1)]
    assert signatures.signature(sample.system) == expected


@monotone_system
def test_mttf_against_the_markov_chain(seed):
    sample = random_sample(seed, monotone=True)
    rates = random_chances(seed, sample.names)

    @cache
    def mean_from(down):
        alive = [name for name in sample.names if name not in down]
        if down not in sample.working:
            return 0
        return (1 + sum(rates[n] * mean_from(down | {n}) for n in alive)) / sum(rates[n] for n in alive)

    symbols = {f"rate_{name}": rate for name, rate in rates.items()}
    for rate_of in (lambda name: symbol(f"rate_{name}"), lambda name: number(rates[name])):
        system = with_components(sample.system, [Component(n, life=Exponential(rate_of(n))) for n in rates])
        mean = life.mttf(system, {})
        assert value_at(mean, **symbols) == mean_from(frozenset()) if sample.failing else mean is INFINITY


@pytest.mark.parametrize("seed", range(200, 224))
def test_importance(seed):
    sample = random_sample(seed, monotone=seed % 2)
    failed, failing = random_chances(seed, sample.names), sample.failing
    name = random.Random(seed).choice(sample.names)
    symbols = {each: symbol(each) for each in failed}
    if not failing:
        with pytest.raises(ValueError, match="cannot fail"):
            importance(sample.system, name, "diagnostic", symbols)
        return
    total, high, low = (sample.chance(failing, failed | given) for given in ({}, {name: 1}, {name: 0}))
    holding = [cut for cut in minimal(failing) if name in cut]
    through = [state for state in subsets(sample.names) if any(cut <= state for cut in holding)]
    decided = sum(1 if name in state else -1 for state in failing)
    expected = {
        "birnbaum": high - low,
        "structural": Fraction(decided, 2 ** (len(failed) - 1)),
        "criticality": (high - low) * failed[name] / total,
        "diagnostic": sample.chance([state for state in failing if name in state], failed) / total,
        "fussell_vesely": sample.chance(through, failed) / total,
        "risk_achievement_worth": high / total,
        "risk_reduction_worth": total / low if low else None,
    }
    numbers = {each: number(chance) for each, chance in failed.items()}
    for measure in MEASURES:
        assert value_at(all_importances(sample.system, measure, numbers)[name]) == expected[measure]
        for form in (importance, factored_importance):
            formula = form(sample.system, name, measure, symbols)
            assert value_at(formula, **failed) == expected[measure]
            assert (formula is INFINITY) == (expected[measure] is None)

"""A SymPy object means what it means in SymPy, and results come back in the caller's symbols."""

import json
from itertools import product

import pytest
import sympy
from sympy import Eq, FiniteSet, Gt, Ne, Product, Sum, Symbol

import relproof

k, m = sympy.symbols("k m", integer=True)
n = Symbol("n", integer=True, positive=True)
a, b, c, d = sympy.symbols("a b c d", real=True)


def test_a_sum_with_reversed_limits_is_sympys():
    assert relproof.prove(Eq(Sum(k, (k, 3, n)), n * (n + 1) / 2 - 3))
    assert relproof.prove("sum(k, k, 3, n) == n*(n + 1)/2 - 3", "n in integer [1, oo)").status == "refuted"


@pytest.mark.parametrize("kind", [Sum, Product])
@pytest.mark.parametrize("last", range(-2, 5))
def test_sums_and_products_have_sympys_value_either_way_round(kind, last):
    formula = kind(k**2 + 1, (k, 3, m))
    assert relproof.evaluate(formula, at={m: last}).exact == formula.subs(m, last).doit()


def test_an_empty_sum_is_still_empty_in_sympy():
    result = sympy.sympify(relproof.evaluate("sum(2^(k^2), k, 3, n)", "n in integer [0, oo)"))
    assert [result.subs("n", value).doit() for value in (0, 2, 3)] == [0, 0, 512]


@pytest.mark.parametrize(
    ("assumption", "claim"),
    [
        ({"nonzero": True}, lambda z: Gt(z**2, 0, evaluate=False)),
        ({"odd": True}, lambda z: Ne(z, 0, evaluate=False)),
        ({"even": True}, lambda z: Ne(z, 1, evaluate=False)),
        ({"integer": False, "real": True}, lambda z: Ne(z, 3, evaluate=False)),
        ({"negative": True, "integer": True}, lambda z: sympy.Le(z, -1, evaluate=False)),
        ({"prime": True}, lambda z: Ne(z, 4, evaluate=False)),
        ({"irrational": True}, lambda z: Ne(2 * z, 1, evaluate=False)),
    ],
)
def test_a_claim_that_holds_by_an_assumption_is_not_refuted(assumption, claim):
    verdict = relproof.prove(claim(Symbol("z", **assumption)))
    is_left_out = "was not used" in " ".join(verdict.notes)
    assert verdict.status == ("undecided" if is_left_out else "proved")
    assert is_left_out == bool(assumption.keys() & {"prime", "irrational"})
    assert relproof.prove(claim(Symbol("z"))).status == "refuted"


@pytest.mark.parametrize("assumption", [{"imaginary": True}, {"complex": True}, {"commutative": False}])
def test_a_symbol_that_need_not_be_real_is_refused(assumption):
    z = Symbol("z", **assumption)
    with pytest.raises(relproof.InputError, match="real"):
        relproof.prove(Ne(z**2, -1, evaluate=False))


def test_two_symbols_of_one_name_are_refused():
    with pytest.raises(relproof.InputError, match="two different SymPy symbols"):
        relproof.prove(Eq(Symbol("x"), Symbol("x", positive=True)))


def test_the_time_is_relproofs_or_the_one_that_was_passed_in():
    rate, t = sympy.symbols("lambda t", positive=True)
    unit = relproof.System("a", defaults={"rate": rate})
    assert sympy.diff(unit.reliability(), relproof.t) == -rate * sympy.exp(-rate * relproof.t)
    assert sympy.diff(unit.reliability(t=t), t) == -rate * sympy.exp(-rate * t)
    given = relproof.System("a", defaults={"reliability": sympy.exp(-rate * t)})
    assert sympy.diff(given.reliability(), t) == -rate * sympy.exp(-rate * t)


def test_a_witness_substitutes_and_is_still_a_dict_by_name():
    x = Symbol("x", positive=True)
    claim = x**2 >= x / n
    witness = relproof.prove(claim).witness
    assert claim.subs(witness) == claim.xreplace(witness) == sympy.false
    assert witness[x] == witness["x"]
    assert json.loads(json.dumps({name: str(value) for name, value in witness.items()})).keys() == {"x", "n"}


@pytest.fixture(scope="module")
def guard():
    return relproof.System(fails=a & b | c & (a | d), trips=a | b & d)


def test_a_structure_function_is_one_exactly_where_the_system_works(guard):
    for states in product((0, 1), repeat=4):
        failed = {part: not state for part, state in zip((a, b, c, d), states, strict=True)}
        working = dict(zip((a, b, c, d), states, strict=True))
        is_failed = bool((a & b | c & (a | d)).subs(failed))
        assert guard.structure_function().subs(working) == int(not is_failed)
        assert bool(guard.works.subs(working)) != is_failed
        assert bool(guard.failure_expression().subs(failed)) == is_failed


def test_cut_sets_are_sympy_sets_of_the_callers_symbols(guard):
    assert guard.cut_sets(as_sympy=True) == FiniteSet({a, b}, {a, c}, {c, d})
    assert guard.false_cut_sets(as_sympy=True) == FiniteSet({a}, {b, d})
    assert guard.failure_expression() == a & b | a & c | c & d


def test_each_of_them_gives_the_system_back(guard):
    hidden, false = guard.cut_sets(as_sympy=True), guard.false_cut_sets(as_sympy=True)
    rebuilt = [
        relproof.System(guard.structure_function(), trips=guard.trips),
        relproof.System(fails=guard.failure_expression(), trips=guard.trips),
        relproof.System.from_cut_sets(hidden, false_cut_sets=false),
    ]
    for system in rebuilt:
        assert (system.cut_sets(as_sympy=True), system.false_cut_sets(as_sympy=True)) == (hidden, false)
    assert relproof.prove(sympy.Equivalent(guard.fails, guard.failure_expression()))
    assert relproof.prove(sympy.Implies(guard.fails, a)).status == "refuted"


def test_a_polynomial_that_is_no_structure_function_is_refused():
    with pytest.raises(relproof.InputError, match="can be 2"):
        relproof.System(a + b)


def test_positive_symbols_do_not_turn_a_structure_into_true():
    u, v = sympy.symbols("u v", positive=True)
    with pytest.raises(relproof.InputError, match="already turned"):
        relproof.System(u & v)
    with pytest.warns(UserWarning, match="plain symbol"):
        assert relproof.System(u * v).works == Symbol("u") & Symbol("v")


@pytest.mark.parametrize("order", [1, 2])
def test_harmonic_numbers_have_sympys_values(order):
    j = Symbol("j", integer=True, nonnegative=True)
    assert relproof.evaluate(sympy.harmonic(j, order), at={j: 4}).exact == sympy.harmonic(4, order)

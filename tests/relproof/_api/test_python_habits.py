"""What a Python programmer does without reading the manual works, or raises InputError."""

import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction
from math import comb

import flint
import mpmath
import pytest
import sympy

import relproof

p = sympy.Symbol("p")


def test_a_fraction_of_more_than_4300_digits_prints():
    limit = sys.get_int_max_str_digits()
    value = relproof.acceptance_probability(2200, 22, 0.99)
    expected = Fraction(sum(comb(2200, k) * 99 ** (2200 - k) for k in range(23)), 100**2200)
    assert [int(flint.fmpz(part)) for part in str(value).split("/")] == list(expected.as_integer_ratio())
    assert sympy.latex(value).startswith(r"\frac{")
    assert {sympy.Rational(expected): "found"}[pickle.loads(pickle.dumps(value))] == "found"
    assert len(repr(relproof.evaluate("2000!").exact)) == 5736
    assert sys.get_int_max_str_digits() == limit


def test_threads_get_right_digits_and_leave_the_precision_alone():
    def digits_of_logarithm(digits):
        return relproof.evaluate(f"log({digits})", digits=digits).decimal

    asked = [7, 900, 23, 400] * 10
    before, interval = (flint.ctx.prec, mpmath.mp.prec), sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    try:
        with ThreadPoolExecutor(4) as pool:
            found = list(pool.map(digits_of_logarithm, asked))
    finally:
        sys.setswitchinterval(interval)
    assert (flint.ctx.prec, mpmath.mp.prec) == before
    with mpmath.workdps(1000):
        assert found == [mpmath.nstr(mpmath.log(digits), digits, strip_zeros=False) for digits in asked]


def test_where_takes_sympy_conditions():
    assert relproof.prove(p**2 <= p, p <= 1).witness[p] < 0
    assert relproof.prove(p**2 <= p, [p >= 0, p <= 1]).domain == {"p": "[0, 1]"}
    assert relproof.prove(p**2 <= 4, sympy.Abs(p) <= 2)


def test_a_study_may_be_a_dict():
    study = {"symbols": {"p": "[0, 1]"}, "claims": [{"id": "square", "statement": "p^2 <= p"}]}
    assert relproof.check(study, jobs=1).claims["square"]
    with pytest.raises(relproof.InputError, match="claims"):
        relproof.check({"claim": []})


def test_a_value_converts():
    value = relproof.evaluate("-7/2")
    assert (float(value), int(value), sympy.sympify(value)) == (-3.5, -3, sympy.Rational(-7, 2))
    assert round(relproof.evaluate("2/3"), 3) == 0.667
    assert relproof.evaluate(p * value, at={p: value}).exact == sympy.Rational(49, 4)
    assert float(relproof.evaluate("integral(t^t, t, 1, 2)", digits=3)) == pytest.approx(2.050446234534731)


@pytest.mark.parametrize(
    "call",
    [
        lambda: float(relproof.evaluate("2*x")),
        lambda: int(relproof.evaluate("oo")),
        lambda: relproof.prove(None),
        lambda: relproof.prove(p > 0, 3),
        lambda: relproof.evaluate(p, at=[1]),
        lambda: relproof.check(3),
        lambda: relproof.verify(None),
        lambda: relproof.series_lower(3, 0.9),
        lambda: relproof.lindstrom_madden([10, 1], 0.9),
        lambda: relproof.trials_needed(p > 1, 0.9),
        lambda: relproof.confidence_bounds([], gamma=0.9),
        lambda: relproof.System("a", defaults=p > 1),
        lambda: relproof.System("a").importance(None),
        lambda: relproof.Layer(None),
        lambda: relproof.System("a").describe(digits="3"),
    ],
)
def test_the_wrong_kind_of_argument_is_an_input_error(call):
    with pytest.raises(relproof.InputError):
        call()

"""Closed terms: their digits, their exact values, and what is refused."""

from decimal import Decimal
from fractions import Fraction

import pytest
from flint import acb, ctx, fmpq

from symbolic.errors import InputError, LimitError
from symbolic.evaluation.digits import decimal, sign
from symbolic.evaluation.exact import exact_value, truth
from symbolic.evaluation.quadrature import contour_integral
from symbolic.language.parser import parse
from symbolic.numerics.reals import simplest_between
from symbolic.numerics.rounding import round_fraction
from tests.symbolic.oracle import mp


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("1 - exp(-1e-30)", -mp.expm1(mp.mpf(10) ** -30 * -1)),
        ("1 - erf(100)", mp.erfc(100)),
        ("9^9^9", mp.mpf(9) ** 9**9),
        ("exp(-10^12)", mp.exp(-(10**12))),
        ("factorial(10^5)", mp.factorial(10**5)),
        ("binomial(10^12, 10^5)", mp.binomial(10**12, 10**5)),
        ("sin(10^50)", mp.sin(10**50)),
        ("Gamma(-5/2)", mp.gamma(-2.5)),
        ("sum(1/k^2, k, 1, oo)", mp.zeta(2)),
        ("sum(exp(-k^2), k, -oo, oo)", mp.jtheta(3, 0, mp.exp(-1))),
        ("sum(k^3*0.999^k, k, 0, oo)", mp.polylog(-3, mp.mpf(999) / 1000)),
        ("sum(1/k, k, 1, 5000)", mp.harmonic(5000)),
        ("sum(1/(k*factorial(k)), k, 1, oo)", mp.ei(1) - mp.euler),
        ("product(1 + 1/2^k, k, 1, oo)", mp.qp(-0.5, 0.5)),
        ("integral(exp(-x^3), x, 0, oo)", mp.gamma(mp.mpf(4) / 3)),
        ("integral(exp(-x)/x, x, 1, oo)", mp.e1(1)),
        ("integral(1/sqrt(x*(1 - x)), x, 0, 1)", +mp.pi),
        ("integral(x^x, x, 0, 1)", -mp.nsum(lambda n: (-n) ** -n, [1, 90])),
        ("integral(abs(sin(x)), x, 4, 0)", -3 - mp.cos(4)),
        ("integral(1/(1 + x^4), x, -oo, oo)", mp.pi / mp.sqrt(2)),
        ("integral(exp(-(1000*(x - 0.61))^2), x, 0, 1)", mp.sqrt(mp.pi) / 1000),
        ("root(cos(x) - x, x, 0, 1)", mp.findroot(lambda x: mp.cos(x) - x, 1)),
        ("root(integral(exp(-u^2), u, 0, x) - 1/2, x, 0, 1)", mp.erfinv(1 / mp.sqrt(mp.pi))),
        ("diff(x^x, x, at=2)", 4 + 4 * mp.log(2)),
        ("limit((1 + 1/n)^n, n, oo)", +mp.e),
    ],
)
def test_digits_against_mpmath(formula, expected):
    assert Decimal(decimal(parse(formula), 20)) == Decimal(mp.nstr(expected, 20))


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("0^0", 1),
        ("sqrt(2)*sqrt(8)", 4),
        ("(27/8)^(-2/3)", Fraction(4, 9)),
        ("ceil(log(0.729)/log(0.9))", 3),
        ("4*atan(1) - pi()", 0),
        ("Gamma(5/2)^2/pi()", Fraction(9, 16)),
        ("binomial(-3, 2) + binomial(1/2, 3) + binomial(2, 5) + binomial(2, -1)", Fraction(97, 16)),
        ("sum(binomial(2, k)*k^2, k, 0, 1)", 2),
        ("sum(k, k, 1, 10^9)", 500000000500000000),
        ("sum(k, k, 5, 1) + product(k, k, 5, 1)", 1),
        ("sum(1/(k*(k + 1)), k, 1, oo)", 1),
        ("product(1 - 1/k, k, 1, oo)", 0),
        ("integral(floor(x), x, 0, 10.5)", 50),
        ("integral(1 - min(t/4, 1), t, 0, oo)", 2),
        ("integral(integral(x*y, y, 0, x), x, 0, 1)", Fraction(1, 8)),
        ("limit(sin(x)/x, x, oo)", 0),
        ("limit((x + sin(x))/floor(x), x, oo)", 1),
        ("limit(x*sin(1/x), x, 0)", 0),
        ("diff(x*abs(x), x, at=0)", 0),
        ("root(x^2 - 4/9, x, 0, 1)", Fraction(2, 3)),
        ("least(0.9^n <= 0.729, n, 0)", 3),
        ("least(0.9999999^n <= 0.1, n, 0)", int(mp.ceil(mp.log(10) / -mp.log1p(-(mp.mpf(10) ** -7))))),
        ("least((n - 100000)^2 < 1, n, 0)", 100000),
        ("least(factorial(n) > 1000, n, 0)", 7),
        ("if(1 < 2, 3, 1/0)", 3),
        ("exp(1)", None),
        ("1/2 + exp(-1000)", None),
    ],
)
def test_exact_values(formula, expected):
    assert exact_value(parse(formula)) == expected


@pytest.mark.parametrize(
    ("formula", "expected"),
    [("sum(1/k, k, 1, oo)", "oo"), ("integral(-1/x, x, 0, 1)", "-oo"), ("limit(1/x^2, x, 0)", "oo")],
)
def test_infinite_values(formula, expected):
    assert decimal(parse(formula), 5) == expected


@pytest.mark.parametrize(
    ("formula", "message"),
    [
        ("1/(sqrt(2)^2 - 2)", "divides by zero"),
        ("0*log(0)", "only a positive number"),
        ("(-8)^(1/3)", "no real root"),
        ("oo - oo", "no value at infinity"),
        ("factorial(1/2)", "a whole number"),
        ("sum(k, k, 1, 2.5)", "not a whole number"),
        ("sum(1/(k - 3)^2, k, 1, oo)", "divides by zero"),
        ("integral(sqrt(x), x, -1, 1)", "no real root"),
        ("limit(abs(x)/x, x, 0)", "1 from above and -1 from below"),
        ("diff(abs(x), x, at=0)", "no one finite slope"),
        ("root(x^2 - 1, x, -2, 2)", "more than one root"),
        ("root(x^2 + 1, x, -2, 2)", "no root"),
    ],
)
def test_an_undefined_value_is_an_error(formula, message):
    with pytest.raises(InputError, match=message):
        decimal(parse(formula), 10)


@pytest.mark.parametrize(
    "formula",
    [
        "9^9^9^9",
        "exp(exp(exp(10)))",
        "exp(-exp(exp(10)))",
        "factorial(10^9)",
        "binomial(10^18, 10^9)",
        "sum(1/k, k, 1, 10^7)",
        "sum((-1)^k, k, 0, oo)",
        "integral(1/x, x, -1, 1)",
        "integral(sin(x), x, 0, oo)",
        "limit(sin(x), x, oo)",
        "least(n < 0, n, 0)",
    ],
)
def test_what_cannot_be_computed_is_refused(formula):
    with pytest.raises(LimitError):
        decimal(parse(formula), 10)


@pytest.mark.parametrize(
    ("formula", "down", "nearest", "up"),
    [
        ("0.125", "0.12", "0.12", "0.13"),
        ("-0.135", "-0.14", "-0.14", "-0.13"),
        ("sqrt(2)*sqrt(1/128)", "0.12", "0.12", "0.13"),
        ("0.125 + exp(-500)", "0.12", "0.13", "0.13"),
        ("1 - exp(-500)", "0.99", "1.0", "1.0"),
        ("exp(log(3))", "3", "3.0", "3"),
        ("1234", "1.2e+3", "1.2e+3", "1.3e+3"),
    ],
)
def test_rounding_at_the_edges(formula, down, nearest, up):
    assert [decimal(parse(formula), 2, way) for way in ("down", "nearest", "up")] == [down, nearest, up]


def test_more_digits_than_python_converts_by_default(cli):
    assert round_fraction(Fraction(1, 3), 5000) == "0." + "3" * 5000
    assert decimal(parse("10^5000 + 1"), 5001) == "1" + "0" * 4999 + "1"
    assert abs(Fraction(Decimal(decimal(parse("sqrt(2)"), 6000))) ** 2 - 2) < Fraction(2, 10**5999)
    assert cli("eval", "1/10^5000 + 1", "--json").json["exact"] == f"1{'0' * 4999}1/1{'0' * 5000}"


def test_close_comparisons():
    assert sign(parse("exp(pi()*sqrt(163)) - 262537412640768744")) == -1
    assert truth(
        parse("log(6) == log(2) + log(3) and rounds_to(0.665, 0.66) and not rounds_to(0.6651, 0.66)")
    )


def test_the_simplest_fraction_against_a_search():
    for lower in (Fraction(k, 97) for k in range(-150, 150, 7)):
        upper = lower + Fraction(1, 40)
        least = next(q for q in range(1, 100) if -(-lower * q // 1) <= upper * q)
        assert lower <= (found := simplest_between(lower, upper)) <= upper and found.denominator == least


def test_an_interruption_inside_a_quadrature_comes_out_as_it_is():
    def interrupted(z: acb, _: bool) -> acb:
        raise KeyboardInterrupt

    with ctx.workprec(64), pytest.raises(KeyboardInterrupt):
        contour_integral(interrupted, fmpq(0), fmpq(1), parse("x"), 64)


@pytest.mark.parametrize(
    ("formula", "digits"),
    [
        ("sum(1/(n*log(n)^2), n, 2, oo)", "2.10974280123689"),
        ("sum(1/n^1.01, n, 1, oo)", "100.577943338497"),  # mpmath's zeta(1.01)
        ("sum(1/(n*log(n)), n, 2, oo)", "oo"),
    ],
)
def test_series_whose_tails_are_never_negligible(formula, digits):
    assert decimal(parse(formula), 15) == digits

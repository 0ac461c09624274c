import pytest
import sympy

from symbolic.errors import InputError
from symbolic.evaluation.closed_forms import closed_form
from symbolic.language.parser import parse, parse_domain
from symbolic.language.terms import number, substitute
from symbolic.sympy_terms.reading import from_sympy
from symbolic.sympy_terms.writing import to_sympy


def closed(formula, where=""):
    return closed_form(parse(formula), parse_domain(where) if where else {})


@pytest.mark.parametrize(
    ("formula", "where", "expected"),
    [
        ("sum(k*binomial(n, k)*p^k*(1 - p)^(n - k), k, 0, n)", "n in integer [0, oo), p in [0, 1]", "n*p"),
        ("sum(k*x^(k - 1), k, 1, oo)", "x in [0, 1)", "1/(1 - x)^2"),
        ("sum(x^k/factorial(k), k, 0, oo)", "", "exp(x)"),
        ("sum(1/(k*(k + 1)), k, 1, n)", "n in integer [0, oo)", "n/(n + 1)"),
        ("sum(x^k, k, 0, oo)", "", "if(abs(x) < 1, 1/(1 - x), sum(x^k, k, 0, oo))"),
        ("product(k, k, 1, n)", "n in integer [0, oo)", "factorial(n)"),
        ("integral(exp(-a*t), t, 0, oo)", "", "if(a > 0, 1/a, integral(exp(-a*t), t, 0, oo))"),
        ("integral(exp(-(t/s)^k), t, 0, oo)", "s, k in (0, oo)", "s*Gamma(1 + 1/k)"),
        ("integral(x^a, x, 0, 1)", "", "if(1 + a > 0, 1/(1 + a), integral(x^a, x, 0, 1))"),
        ("integral(1/(1 + x^2), x, 0, oo)", "", "pi()/2"),
        ("integral((s/(s + t))^3, t, 0, oo)", "s in (0, oo)", "s/2"),
        ("limit((1 + x/n)^n, n, oo)", "", "exp(x)"),
        ("limit(x^n, n, oo)", "x in (0, 1)", "0"),
        ("limit_above(a*((1 + x)/x - 1/x)/b + x, x, 0)", "a, b in (0, oo)", "a/b"),
        ("limit((1 - cos(a*x))/x^2, x, 0)", "", "a^2/2"),
        ("limit(x^n, n, oo)", "x in [0, 1]", "if(x > 0, if(x < 1, 0, 1), 0)"),
        ("limit(exp(-a*x), x, oo)", "", "if(a > 0, 0, if(a < 0, oo, 1))"),
        ("integral(cos(x), x, 0, y)", "", "sin(y)"),
        ("diff(x^n, x)", "n in integer [0, oo)", "if(n == 0, 0, n*x^(n - 1))"),
        ("diff(integral(exp(-u^2), u, 0, x), x)", "", "exp(-x^2)"),
    ],
)
def test_closed_form(formula, where, expected):
    assert str(closed(formula, where)) == expected


@pytest.mark.parametrize(
    ("formula", "where"),
    [
        ("sqrt(x^2)", ""),
        ("0^x", ""),
        ("diff(abs(x), x)", ""),
        ("integral(1/x^2, x, -1, b)", "b in (0, oo)"),
    ],
)
def test_no_rule_is_used_where_it_fails_at_some_point(formula, where):
    assert closed(formula, where) is parse(formula)


def test_a_sum_of_few_terms_is_right_for_small_n():
    formula = closed("sum(binomial(2, k)*k^2, k, 0, n)", "n in integer [0, oo)")
    assert [closed_form(substitute(formula, {"n": n})) for n in range(4)] == list(map(number, (0, 2, 6, 6)))


def test_a_convolution_is_right_at_equal_rates():
    formula = closed("integral(exp((b - a)*u - b*t), u, 0, t)", "a, b, t in (0, oo)")
    assert str(formula) == "if(a == b, t*exp(-b*t), (exp(-a*t) - exp(-b*t))/(b - a))"


def test_an_undefined_constant_does_not_cancel_out():
    with pytest.raises(InputError, match="divides by zero"):
        closed("x + 0*(1/0)")


@pytest.mark.parametrize(("first", "second"), [("lambda", "t"), ("beta", "gamma"), ("S", "N"), ("E", "I")])
def test_sympys_own_names_are_plain_symbols(first, second):
    assert to_sympy(parse(f"{first}*{second}")) == sympy.Symbol(first) * sympy.Symbol(second)


@pytest.mark.parametrize(
    "formula",
    [
        "root(x^2 - y, x, 0, 1)",
        "forall(k in integer [0, n), k < n)",
        "limit_above(f(x), x, 0)",
        "integral(f(t), t, 0, oo)",
        "if(x < 1, x, y)",
        "9^387420489",
    ],
)
def test_a_formula_comes_back_from_sympy_as_it_was(formula):
    assert from_sympy(to_sympy(parse(formula))) is parse(formula)


def test_what_comes_from_sympy():
    assert from_sympy(sympy.Float(0.1)).value * 10 == 1
    x, y = sympy.symbols("x y")
    assert from_sympy(sympy.Mod(x, y) * sympy.erfc(x)) is parse("(x - y*floor(x/y))*(1 - erf(x))")
    assert from_sympy(x ^ y) is parse("xor(x, y)") and from_sympy(3) is number(3)
    for foreign in (sympy.I, sympy.nan, sympy.zeta(3), sympy.Integral(sympy.Symbol("x"))):
        with pytest.raises(InputError):
            from_sympy(foreign)

import re
from fractions import Fraction

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from reports.formulas import domain_latex, latex
from symbolic.language.parser import parse, parse_domain
from symbolic.language.terms import Term, number, symbol


def compact(source):
    return re.sub(r"\s|\\[,;!]|\\[bB]igg?[lr]?(?![a-z])", "", source)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("1 - (1 - p)^2", "1-(1-p)^{2}"),
        ("49/(60*lambda)", r"\frac{49}{60\lambda}"),
        ("x^(1/K)*2", r"x^{1/K}\cdot2"),
        ("2*(1/3)", r"2\cdot\frac{1}{3}"),
        ("(-2)^n - (a - b)", "(-2)^{n}-(a-b)"),
        ("0.10 + 2.5e-3*t + 90%", r"0.10+(2.5\times10^{-3})t+90\%"),
        ("exp(-lambda_1*t) + log(γ)", r"\mathrm{e}^{-\lambda_{1}t}+\ln(\gamma)"),
        ("sum(k, k, 1, n)*sum(k + 1, k, 0, oo)", r"(\sum_{k=1}^{n}k)\sum_{k=0}^{\infty}(k+1)"),
        ("integral(t, t, 0, T)^2", r"(\int_{0}^{T}t\mathrm{d}t)^{2}"),
        ("diff(f, x, 2)", r"\frac{\mathrm{d}^{2}}{\mathrm{d}{x}^{2}}f"),
        ("diff(f, x, at=0)", r"[\frac{\mathrm{d}}{\mathrm{d}{x}}f]_{x=0}"),
        ("limit_below(f, x, 1)", r"\lim_{x\to{1}^-}f"),
        ("0 < x <= 1 != y", r"0<x\le1\ney"),
        ("a < b and c < d", r"a<b\mathrel{\text{and}}c<d"),
        ("a & b | ~(c | d)", r"(a\wedgeb)\vee\neg(c\veed)"),
        ("(a implies b) implies c", r"(a\Longrightarrowb)\Longrightarrowc"),
        ("y == if(x < 0, 0, x)", r"y=\begin{cases}{0}&\text{if}x<0\\{x}&\text{otherwise}\end{cases}"),
        ("forall(k in integer [0, n], k >= 0)", r"\forallk\in\{0,\ldots,n\}\colonk\ge0"),
        ("exists(k in integer (0, n), k > 0)", r"\existsk\in\mathbb{Z}\cap(0,n)\colonk>0"),
        ("least(k > x, k, 1)", r"\min\{k\in\{1,2,\ldots\}:k>x\}"),
        ("factorial(n + 1)*binomial(n, k)", r"(n+1)!\binom{n}{k}"),
        ("mttf(bridge, Delta)", r"\operatorname{MTTF}(\mathit{bridge},\Delta)"),
        ("R_T + x1 + q_pump + R_hat_2", r"R_{T}+x_{1}+q_{\mathrm{pump}}+\hat{R}_{2}"),
        ("tau_prime^2", r"(\tau^{\prime})^{2}"),
        ("door*lock", r"\mathit{door}\cdot\mathit{lock}"),
        ("_x + pump_A_1", r"\_\mathit{x}+\mathit{pump}\_\mathit{A}\_\mathit{1}"),
        ("lambda + λ", r"\mathit{lambda}+\lambda"),
        ("x1 + x_1", r"\mathit{x1}+\mathit{x}\_\mathit{1}"),
    ],
)
def test_a_formula_is_set_as_it_was_written(formula, expected):
    assert compact(latex(parse(formula))) == expected


def test_symbols_with_one_range_share_it():
    domain = parse_domain("x, y in (0, 1], n in integer [1, oo), f(i) in (-oo, oo)")
    assert compact(domain_latex(domain)) == r"x,y\in(0,1],n\in\{1,2,\ldots\},f(\cdot)\in\mathbb{R}"


def test_more_digits_than_python_prints_are_set_and_far_more_are_counted():
    assert latex(number(10**5000)) == "1" + "0" * 5000
    assert "(19,961 digits)" in latex(number(10**20000))


VALUES = {"x": Fraction(3, 7), "y": Fraction(-5, 2)}
LEAVES = st.sampled_from([*map(symbol, VALUES), *map(number, (2, -3, Fraction(4, 5), Fraction(-1, 6)))])
TERMS = st.recursive(
    LEAVES,
    lambda terms: st.one_of(
        st.builds(Term, st.sampled_from("+*"), st.lists(terms, min_size=2, max_size=3).map(tuple)),
        st.builds(Term, st.just("/"), st.tuples(terms, terms)),
        st.builds(Term, st.just("-"), st.tuples(terms)),
        st.builds(Term, st.just("^"), st.tuples(terms, st.sampled_from([number(2), number(-1)]))),
    ),
    max_leaves=12,
)


def value_of(python):
    return eval(re.sub(r"\d+", r"Fraction(\g<0>)", python), {"Fraction": Fraction, **VALUES})


def as_a_reader_takes_it(source):
    """Python for printed arithmetic, translated sign by sign."""
    source = compact(source).replace(r"\cdot", "*")
    innermost = r"\\frac\{([^{}]*)\}\{([^{}]*)\}|\^\{([^{}]*)\}"
    while "{" in source:
        source = re.sub(innermost, lambda m: f"**({m[3]})" if m[3] else f"(({m[1]})/({m[2]}))", source)
    return re.sub(r"(?<=[\dxy)])(?=[xy(])", "*", source)


@settings(derandomize=True, deadline=None, max_examples=200)
@given(TERMS, st.booleans())
def test_printed_arithmetic_has_the_value_of_its_term(term, display):
    try:
        expected = value_of(str(term).replace("^", "**"))
    except ZeroDivisionError:
        assume(False)
    assert value_of(as_a_reader_takes_it(latex(term, display))) == expected

import pytest
import sympy
from sympy import Rational

import relproof
from derivations.binomial.quantities import QUANTITIES


def test_the_language_and_python_have_the_same_functions():
    missing = {quantity.name for quantity in QUANTITIES if not hasattr(relproof, quantity.name)}
    assert missing == {"plan_trials", "plan_failures"}  # smallest_plan gives both


def test_numbers_give_exact_results():
    assert relproof.trials_needed(0.9, 0.271) == 3
    assert relproof.stopped_coverage(10, "90%", 0.7) == Rational(9176457, 10**7)
    assert relproof.series_lower([3, 7], 0.271) == Rational(9, 10)
    assert relproof.producer_risk(2, 0, 0.5, units=2) == Rational(15, 16)
    assert relproof.smallest_plan(0.9, 0.9, good=0.98, alpha=0.05) == (65, 3)
    assert (relproof.accepts(38, 1, 0.9, 0.9), relproof.accepts(37, 1, 0.9, 0.9)) == (True, False)


@pytest.mark.parametrize(
    ("value", "digits"),
    [
        (lambda: relproof.clopper_pearson_lower(10, 1, 0.9), "0.663152276693275240952137715974"),
        (lambda: relproof.lindstrom_madden([(10, 0), (20, 2)], 0.9), "0.663152276693275240952137715974"),
        (lambda: relproof.truncated_upper(10, 0, 0.9), "0.980747937807383706267324441691"),
        (lambda: relproof.clopper_pearson_mean(10, 0.9, 0.9), "0.67060776139471702754"),
    ],
)
def test_sympy_gives_the_digits(value, digits):
    assert str(sympy.N(value(), len(digits) - 2)) == digits


def test_the_callers_symbols_come_back():
    k, gamma = sympy.Symbol("k", integer=True), sympy.Symbol("gamma", positive=True)
    bound = relproof.stopped_lower(k, gamma)
    assert bound.subs({k: 2, gamma: Rational(3, 4)}) == Rational(1, 2)
    assert bound.subs(k, 0) == 0


def test_the_bounds_show_themselves():
    shown = relproof.confidence_bounds(n=10, r=1, k=9, gamma=0.9, digits=6)
    assert "0.774264" in repr(shown)
    assert "0.774264" in shown._repr_html_()


def test_bad_input_is_an_input_error():
    with pytest.raises(relproof.InputError, match="90%"):
        relproof.clopper_pearson_lower(10, 1, 90)

from fractions import Fraction

import pytest

from derivations.binomial.quantities import QUANTITIES
from derivations.quantities import Scope
from derivations.study.expansion import Expander
from symbolic.errors import InputError
from symbolic.evaluation.digits import decimal
from symbolic.evaluation.exact import truth
from symbolic.language.parser import parse
from symbolic.language.terms import apply, substitute, symbol

VALUES = {
    "clopper_pearson_lower(10, 1, 0.9)": "0.66315227669",
    "clopper_pearson_lower(10, 0, 0.9)": "0.79432823472",
    "clopper_pearson_lower(10, 10, 0.9)": "0",
    "clopper_pearson_lower(0, 0, 0.9)": "0",
    "clopper_pearson_upper(10, 9, 0.9)": "0.33684772331",
    "clopper_pearson_upper(10, 0, 0.9)": "1",
    "clopper_pearson_upper(10, 10, 0.9)": "0.20567176528",
    "stopped_lower(9, 90%)": "0.77426368268",
    "stopped_lower(0, 0.9)": "0",
    "stopped_upper(10, 1, 0.81)": "0.9",
    "stopped_upper(10, 10, 0.9)": "1",
    "truncated_upper(10, 0, 0.9)": "0.98074793781",
    "series_lower(20, 9, 15, 0.9)": "0.77426368268",
    "series_lower(20, 0, 0.9)": "0",
    "lindstrom_madden(10, 0, 20, 2, 0.9)": "0.66315227669",
    "lindstrom_madden(10, 10, 20, 2, 0.9)": "0",
    "stopped_probability(3, 2, 1/2)": "0.125",
    "stopped_probability(3, 3, 0.9)": "0.729",
    "stopped_coverage(10, 0.9, 0.7)": "0.9176457",
    "stopped_coverage(10, 0.9, 0)": "1",
    "stopped_coverage(10, 0.9, 1)": "1",
    "clopper_pearson_coverage(10, 0.9, 0.7)": "0.9717524751",
    "stopped_mean(10, 0.9, 0.9)": "0.55247542078",
    "stopped_variance(10, 0.9, 0.9)": "0.080606266218",
    "clopper_pearson_mean(10, 0.9, 0.9)": "0.67060776139",
    "clopper_pearson_variance(10, 0.9, 0.9)": "0.012389453210",
    "stopped_crossover(10, 1, 0.9)": "6",
    "trials_needed(0.9, 0.271)": "3",
    "trials_needed(0.9, 0.9, 2)": "52",
    "acceptance_probability(3, 1, 1/2)": "0.5",
    "acceptance_probability(2, 1, 1/2, 2)": "0.3125",
    "consumer_risk(3, 0, 0.9)": "0.729",
    "producer_risk(3, 0, 0.9)": "0.271",
    "plan_trials(0.5, 0.8, 0.9, 0.1)": "5",
    "plan_failures(0.5, 0.8, 0.9, 0.1)": "1",
}
INFIMA = ["stopped_coverage_infimum(4, 0.9)", "clopper_pearson_coverage_infimum(4, 0.9)"]


def expand(term, closed):
    return Expander(Scope(), closed=closed).expand(term).formula


@pytest.mark.parametrize("closed", [True, False], ids=["closed form", "definition"])
@pytest.mark.parametrize("call", VALUES)
def test_values_are_the_same_for_numbers_and_for_symbols_replaced_later(call, closed):
    written = parse(call)
    point = {f"x{index}": value for index, value in enumerate(written.args)}
    general = expand(apply(written.op, *map(symbol, point)), closed)
    for formula in (expand(written, closed), substitute(general, point)):
        assert Fraction(decimal(formula, 11)) == Fraction(VALUES[call])


@pytest.mark.parametrize("call", INFIMA)
def test_the_infimum_by_its_definition_is_the_confidence(call):
    assert {Fraction(decimal(expand(parse(call), closed), 30)) for closed in (True, False)} == {
        Fraction("0.9")
    }


@pytest.mark.parametrize("closed", [True, False])
def test_acceptance_is_a_condition(closed):
    assert truth(expand(parse("accepts(38, 1, 0.9, 0.9) and not accepts(37, 1, 0.9, 0.9)"), closed))


def test_every_quantity_is_tested():
    assert {parse(call).op for call in (*VALUES, *INFIMA)} | {"accepts"} == {q.name for q in QUANTITIES}


def test_an_argument_named_like_an_index_is_not_captured():
    general = expand(parse("stopped_mean(10, k, r) - clopper_pearson_mean(10, r, k)"), closed=False)
    assert decimal(substitute(general, {"k": parse("0.9"), "r": parse("0.9")}), 8) == "-0.11813234"


@pytest.mark.parametrize(
    ("call", "message"),
    [
        ("clopper_pearson_lower(10, 11, 0.9)", "above the number of trials"),
        ("clopper_pearson_lower(10, 1, 90)", "Did you mean 90%"),
        ("clopper_pearson_upper(10.5, 1, 0.9)", "whole number"),
        ("stopped_lower(-1, 0.9)", "whole number"),
        ("stopped_lower(k, 1)", "strictly between"),
        ("stopped_coverage(10, 0.9, 1.5)", "between 0 and 1"),
        ("truncated_upper(10, 1, 0.9)", "exists only where"),
        ("lindstrom_madden(10, 1, 20, 0.9)", "cannot take 4"),
        ("lindstrom_madden(10, 1, 20, 21, 0.9)", "above the number of trials"),
        ("trials_needed(1, 0.9)", "strictly between"),
        ("producer_risk(10, 0, 0.9, 0)", "units"),
    ],
)
def test_impossible_arguments_are_refused(call, message):
    with pytest.raises(InputError, match=message):
        expand(parse(call), closed=True)

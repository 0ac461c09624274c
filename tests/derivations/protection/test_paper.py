"""Every value of the paper's example, and of ours."""

import pytest

from derivations.study.values import evaluate
from relproof._readers.study.papers import read_papers
from symbolic.language.parser import parse

VALUES = {
    "unavailability(example, 1)": "0.04774222786123918402332749",
    "unavailability(example, 2)": "0.01687696877253382918729576",
    "accident_probability(example)": "0.02675272011786004696046446",
    "time_to_accident_estimate(example)": "35682.55913367177105071166",
    "time_to_accident_estimate(both)": "35637.41119767132925536178",
    "exact(0.1, 1e-4, 100)": "11116.12404761975781249157",
    "estimate(0.1, 1e-4, 100)": "2006.672218515439446882562",
    "exact(1e-5, 1e-4, 100)": "20073383.85790042318713667",
    "estimate(1e-5, 1e-4, 100)": "20066722.18515439446882562",
    "limit_above(estimate(0.1, mu, 100)/exact(0.1, mu, 100), mu, 0)": "0.18000091",
    "pfd_avg(element, 8760, rate=1e-6)": "0.004367238360223395345291934",
    "pfd_avg(first, 8760, rate=1e-6)": "0.00002541182952243215903472342",
    "pfd_avg(vote, 8760, rate=1e-6)": "0.00007590288967772071428531666",
}
EXACT = {
    "mean_cycle(example)": "2864/3",
    "mean_run(example)": "20000/21",
    "mean_cycle(both)": "368503/285",
    "mean_cycle(even)/(attack_share(even, 1)/2)": "4",
    "mean_run(even) + 3*mean_cycle(even)": "7/2",
    "mean_run(plant)": "1/(lambda_1 + lambda_2 + 2*nu_1 + 2*nu_2)",
    "hidden_life(first)": "max(xi_a, xi_b)",
    "false_trip_life(first)": "min(phi_a, phi_b)",
    "false_trip_life(fire_both)": "max(phi_a, phi_b)",
    "pfd_leading_term(element, Delta, rate=mu)": "mu*Delta/2",
    "pfd_leading_term(first, Delta, rate=mu)": "mu^2*Delta^2/3",
    "pfd_leading_term(vote, Delta, rate=mu)": "mu^2*Delta^2",
}


@pytest.fixture(scope="module")
def names():
    return read_papers(["protection"])[0].names


@pytest.mark.parametrize(("formula", "figures"), VALUES.items())
def test_decimals(names, formula, figures):
    digits = len(figures.replace(".", "").lstrip("0"))
    assert evaluate(parse(formula), names, digits).decimal == figures


@pytest.mark.parametrize(("formula", "exact"), EXACT.items())
def test_closed_forms(names, formula, exact):
    assert str(evaluate(parse(formula), names, 15).exact) == exact


def test_only_the_estimate_is_labelled_as_one(names):
    assert evaluate(parse("estimate(0.1, 1e-4, 100)"), names, 5).is_estimate
    assert not evaluate(parse("exact(0.1, 1e-4, 100)"), names, 5).is_estimate

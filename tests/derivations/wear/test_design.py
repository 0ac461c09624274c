import math
from fractions import Fraction

import pytest
from scipy.optimize import brentq, minimize

from derivations.wear.describe_design import describe_design
from derivations.wear.design import optimise
from derivations.wear.model import with_settings
from derivations.wear.optimality import lower_bound
from derivations.wear.problem import DEFAULT_TOLERANCE, problem
from relproof._plain_text import render
from relproof._readers.study.declarations import read_names
from relproof._readers.study.study import read_study
from symbolic.errors import InputError
from symbolic.evaluation.floats import as_function
from symbolic.language.parser import parse, parse_domain

STUDY = """
[symbols]
tau = "(0, oo)"
s = "(-oo, oo)"
n = "integer [1, oo)"

[layers]
fixed = { model = "bathtub", a = 0.02, lambda = 0.5, b = 0.2, mu = 3, period = 2 }
one = { like = "fixed", period = "tau" }
counted = { like = "fixed", period = "12/n" }
risky = { like = "fixed", period = "s" }
shifted = { like = "fixed", shift = "s" }
pair = { works = "fixed | shifted" }
scored = { like = "pair", scores = { fixed = 1, shifted = 2 } }
costly = { curve = "(exp(t/2) - 1)/20", period = "tau", renewal_cost = 0.5 }
traded = { curve = "s*t/10 + exp(-t)/(50*s)", period = "tau", renewal_cost = 0.01 }
spiked = { curve = "s/100*exp(-(1000*(t - 0.61))^2) + (10 - s)/1000", period = 1 }
"""


@pytest.fixture
def posed(study):
    layers = read_names(study(STUDY)).models

    def pose(name, vary, critical=None):
        layer = with_settings(layers[name], {"critical": parse(critical)} if critical else {})
        return problem(layer, parse_domain(vary), DEFAULT_TOLERANCE, {})

    return pose


def solved(posed):
    outcome = optimise(posed)
    values = {name: float(value.value) for name, value in outcome.design.values.items()}
    return outcome, values, " ".join(render(describe_design(posed, outcome, 6)).split())


def test_the_best_period_is_found_and_proved(posed):
    outcome, values, text = solved(posed("one", "tau in [0.1, 20]"))
    assert values == {"tau": 2.396} and "proved optimal to within 0.01%" in text
    assert 0.04642555344 * (1 - 1.1e-4) < outcome.floor < 0.04642555344


def test_equal_layers_are_best_renewed_in_turn(posed):
    outcome, values, _ = solved(posed("pair", "s in [0, 2]", "0.01"))
    assert (values, outcome.design.is_feasible, outcome.is_proved) == ({"s": 1}, True, True)


def test_a_whole_number_stays_whole(posed):
    outcome, values, _ = solved(posed("counted", "n in integer [1, 30]"))
    assert (values, outcome.is_proved) == ({"n": 5}, True)


def test_a_constraint_that_binds_is_approached_from_below(posed):
    outcome, values, _ = solved(posed("costly", "tau in [0.1, 20]", "0.1"))
    edge = brentq(lambda t: math.expm1(t / 2) / 20 - 0.1, 1, 5)
    assert outcome.design.is_feasible and outcome.is_proved
    assert edge * (1 - 1e-5) < values["tau"] < edge


def test_a_parameter_and_a_period_together_against_scipy(posed):
    def objective(point):
        s, tau = point
        return s * tau / 20 - math.expm1(-tau) / (50 * s * tau) + 0.01 / tau

    best = minimize(objective, [0.5, 1], bounds=[(0.1, 1), (0.5, 5)], tol=1e-14).fun
    outcome, values, _ = solved(posed("traded", "s in [0.1, 1], tau in [0.5, 5]"))
    assert as_function(outcome.design.objective)() == pytest.approx(objective(values.values()), rel=1e-12)
    assert outcome.is_proved and outcome.floor <= best <= objective(values.values()) <= best * (1 + 1e-4)


def test_the_bound_never_passes_the_true_optimum(posed):
    too_high = Fraction(16541624387773399123, 10**22) * Fraction(1001, 1000)
    assert lower_bound(posed("pair", "s in [-0.3, 1.9]"), too_high, budget=200_000) < 0.00165416243878


def test_a_spike_between_the_sampled_times_is_not_missed(posed):
    # The mean falls as s grows, and the spike, of height s/100 + (10 - s)/1000, reaches 0.02 at s = 10/9.
    outcome, values, _ = solved(posed("spiked", "s in [0, 9]", "0.02"))
    assert outcome.design.is_feasible and 1.11 < values["s"] < 10 / 9


def test_without_a_closed_form_the_design_is_only_the_best_found(posed):
    outcome, _, text = solved(posed("scored", "s in [0, 2]", "0.01"))
    assert outcome.design.is_feasible and not outcome.is_proved and "is not proved optimal" in text


def test_an_infeasible_problem_says_where_and_by_how_much(posed):
    outcome, values, text = solved(posed("pair", "s in [0, 2]", "0.004"))
    assert (values, outcome.design.is_feasible, outcome.is_proved) == ({"s": 1}, False, True)
    assert "reaches about 0.00458637 at the start, which is too high by about 0.000586368" in text


def test_a_peak_equal_to_the_critical_level_is_not_below_it(posed):
    assert not optimise(posed("one", "tau in [1, 3]", "0.2")).design.is_feasible


def test_a_curve_that_is_no_probability_is_not_feasible(posed):
    outcome, _, text = solved(posed("one", "tau in [9, 20]"))
    assert outcome.is_proved and "the curve of one passes 1 at the time 7.86365" in text


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ('layer = "risky"\nvary = "s in [0, 2]"', "the period of risky, s, must be positive throughout"),
        ('layer = "one"\nvary = "tau in [0, 2]"', "reach outside its range"),
        ('layer = "one"\nvary = "tau in [1, oo)"', "must be a closed range of rationals"),
        ('layer = "one"\nvary = "tau in [3, 2]"', "is empty"),
        ('layer = "one"\nvary = "tau, s in [1, 2]"', "s is not a symbol of one"),
        ('layer = "traded"\nvary = "tau in [1, 2]"', "s has no bounds"),
        ('layer = "one"\nvary = "tau in [1, 2]"\ncritical = 0', "the critical level must be positive"),
        ('layer = "one"\nvary = "tau in [1, 2]"\ntolerance = 2', "the tolerance must be"),
        ('layer = "on"\nvary = "tau in [1, 2]"', "Did you mean 'one'"),
    ],
)
def test_a_faulty_design_is_refused_when_the_study_is_read(study, entry, message):
    with pytest.raises(InputError, match=message):
        read_study(study(f"{STUDY}\n[[layer_designs]]\n{entry}"))

from fractions import Fraction

import pytest


def plan(cli, words):
    return cli("plan", "--reliability", "0.9", *words.split(), "--json").json


@pytest.mark.parametrize(
    ("words", "trials", "failures"),
    [
        ("--confidence 90%", 22, 0),
        ("--confidence 0.271", 3, 0),
        ("--consumer-risk 0.729", 3, 0),
        ("--failures 2", 52, 2),
        ("--units 100", 22, 0),
        ("--trials 60", 60, 2),
        ("--good 0.98 --producer-risk 0.05", 65, 3),
    ],
)
def test_plans(cli, words, trials, failures):
    found = plan(cli, words)
    assert (found["trials"], found["failures"]) == (trials, failures)
    assert f"Run {trials} trials" in cli("plan", "-R", "0.9", *words.split()).out


def test_the_risks_are_exact(cli):
    found = plan(cli, "--units 3 --good 0.99 --at 0.5")
    assert Fraction(found["consumer_risk"]["exact"]) == Fraction("0.9") ** 22
    assert Fraction(found["producer_risk"]["exact"]) == 1 - Fraction("0.99") ** 66
    assert float(found["operating_characteristic"][0]["acceptance"]) == pytest.approx(
        0.5**66, rel=1e-14, abs=0
    )


@pytest.mark.parametrize(
    ("words", "is_accepted"),
    [
        ("--failures 1 --observed 1", True),
        ("--failures 1 --observed 2", False),
        ("--before-failure 22", True),
        ("--trials 50 --before-failure 21", False),
        ("--trials 21 --observed 0", False),
        ("--trials 50 --failures 0 --observed 1", False),
    ],
)
def test_decisions(cli, words, is_accepted):
    assert plan(cli, words)["decision"]["accepted"] is is_accepted
    assert ("Accept:" if is_accepted else "Reject:") in cli("plan", "-R", "0.9", *words.split()).out


def test_records_are_judged_as_a_series_system(cli, checkout):
    found = cli("plan", "-R", "0.9", "--results", checkout / "examples/test-records.csv", "--json").json
    assert (found["units"], found["decision"]["accepted"]) == (4, True)


def test_too_few_trials_get_a_warning(cli):
    assert "Warning: This plan does not show the requirement" in cli("plan", "-R", "0.9", "-n", 10).out


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-R 90", "Did you mean 90%?"),
        ("-R 1", "strictly between"),
        ("-R 0.9 --producer-risk 0.1", "good unit"),
        ("-R 0.9 --good 0.8 --producer-risk 0.1", "must be above"),
        ("-R 0.9 --good 0.99 --producer-risk 0.1 -r 1", "cannot be given too"),
        ("-R 0.9 -n 5 -r 6", "6 failures in 5 trials"),
        ("-R 0.9 --observed 23", "23 failures in 22 trials"),
        ("-R 0.9 -r 1 -k 40", "judged by their number"),
        ("-R 0.9 --units 0", "--units"),
    ],
)
def test_bad_input(cli, words, message):
    outcome = cli("plan", *words.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err

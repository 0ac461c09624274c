import pytest

STUDY = """
digits = 6

[let]
level = "90%"

[[test_results]]
confidence = "level"
units = { pump = { trials = 10, failures = 1, before_failure = 9 }, valve = { trials = 30, failures = 0 } }

[[test_comparisons]]
trials = 10
confidence = 0.9
at = 0.5

[[test_plans]]
reliability = 0.9
consumer_risk = 0.1
failures = 1
"""


def test_a_study_shows_bounds_comparisons_and_plans(cli, study, tmp_path):
    outcome = cli("check", study(STUDY), "-o", tmp_path)
    assert outcome.status == 0
    # A study rounds to nearest, where the command would give 0.774263.
    assert all(text in outcome.out for text in ("0.774264", "121/128", "Run 38 trials"))
    assert (tmp_path / "appendix.tex").read_text().count(r"\begin{tikzpicture}") == 3


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("failures = 1, before", "failures = 11, before", "test_results[1].units.pump"),
        ("confidence = 0.9", "confidence = 90", "Did you mean 90%?"),
        ("at = 0.5", "att = 0.5", "Did you mean 'at'?"),
        ("consumer_risk = 0.1", "consumer_risk = 0.1\nconfidence = 0.9", "exclude each other"),
        ("failures = 1\n", "failures = 1.5\n", "whole number"),
    ],
)
def test_bad_entries_are_named(cli, study, tmp_path, old, new, message):
    outcome = cli("check", study(STUDY.replace(old, new)), "-o", tmp_path / "out")
    assert outcome.status == 2
    assert message in outcome.err
    assert not (tmp_path / "out").exists()

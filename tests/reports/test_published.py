"""The audit and every example, from the study file to the certificates and the printed page."""

import re
from pathlib import Path

import pytest

CHECKOUT = Path(__file__).parents[2]
EXAMPLES = sorted((CHECKOUT / "examples").glob("*.toml"))
PATIENT = ("--timeout", 180)  # a slow or busy machine must reach the same verdicts

# From a separate calculation: how many results each paper has, and which of them have a false part.
RESULTS = {"A": 15, "B": 5, "C": 6, "D": 10, "E": 8}
WITH_A_FALSE_PART = {"A2", "A9", "D2", "D4", "D8", "D9", "D10", "E6"}


def results(claims):
    return {claim["id"].partition(".")[0] for claim in claims}


def assert_fit_to_publish(outcome, folder, cli, typeset):
    claims = outcome.json["claims"]
    assert {claim["id"]: claim["verdict"] for claim in claims} == {
        claim["id"]: claim["expected"] for claim in claims
    }
    assert outcome.status == 0
    values = [*outcome.json["values"], *outcome.json["values_in_tables"]]
    certified = [Path(value["certificate"]).stem for value in values if value["certified"]]
    if claims or certified:
        checked = {one["id"]: one for one in cli("verify", folder, "--json").json["certificates"]}
        assert {checked.pop(name)["verdict"] for name in certified} <= {"proved"}
        assert {name: (one["verdict"], one["statement"]) for name, one in checked.items()} == {
            claim["id"]: (claim["verdict"], claim["statement"]) for claim in claims
        }
    assert typeset({"report.tex": (folder / "report.tex").read_text("utf-8")}).faults == []


def test_the_audit(cli, typeset, tmp_path):
    """One test, because each process of a parallel run would make a fixture again."""
    outcome = cli("audit", "-o", tmp_path, "--json", *PATIENT)
    assert_fit_to_publish(outcome, tmp_path, cli, typeset)

    claims = outcome.json["claims"]
    refuted = [claim for claim in claims if claim["verdict"] == "refuted"]
    assert {claim["verdict"] for claim in claims} == {"proved", "refuted"}
    assert results(claims) == {f"{paper}{n + 1}" for paper, count in RESULTS.items() for n in range(count)}
    assert results(refuted) == WITH_A_FALSE_PART

    listed = re.findall(
        r"^\| ([A-E][\d.]+)", (CHECKOUT / "docs" / "errata.md").read_text("utf-8"), re.MULTILINE
    )
    assert {claim["id"] for claim in refuted if not claim["addition"]} <= set(listed)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda path: path.stem)
def test_an_example(example, cli, typeset, tmp_path):
    outcome = cli("check", example, "-o", tmp_path, "--json", *PATIENT)
    assert_fit_to_publish(outcome, tmp_path, cli, typeset)

import json
from contextlib import contextmanager
from fractions import Fraction

import pytest

from relproof._cli.printing import print_json

EXAMPLE = ("bounds", "--trials", 10, "--failures", 1, "--before-failure", 9)


def test_the_bounds_stand_side_by_side_with_their_plans_and_a_warning(cli):
    outcome = cli(*EXAMPLE, "--confidence", "90%", "--digits", 6)
    rows = [" ".join(line.split()) for line in outcome.out.splitlines()]
    assert outcome.status == 0
    assert "method success at least failure at most valid for" in rows
    assert "Clopper–Pearson 0.663152 0.336848 fixed-size tests only" in rows
    assert "stopped test 0.774263 0.225737 stopped or fixed-size tests" in rows
    assert all(text in outcome.out for text in ("0.111111", "rounded down", "voids"))


def test_json_rounds_outward(cli):
    (unit,) = cli(*EXAMPLE, "--digits", 2, "--json").json["units"]
    assert {key: (bound["success"], bound["failure"]) for key, bound in unit["bounds"].items()} == {
        "clopper_pearson_lower": ("0.66", "0.34"),
        "clopper_pearson_upper": ("0.99", "0.010"),
        "two_sided_lower": ("0.60", "0.40"),
        "two_sided_upper": ("1.0", "0.0051"),
        "stopped_lower": ("0.77", "0.23"),
        "stopped_upper": ("0.99", "0.010"),
    }
    assert unit["stopped_minus_clopper_pearson"] == {"lower": "0.11", "upper": "0"}


@pytest.mark.parametrize(
    ("words", "key", "value"),
    [
        ("-n 10 -r 0", "clopper_pearson_upper", "1"),
        ("-n 10 -r 10", "clopper_pearson_lower", "0"),
        ("-n 10 -r 3 -k 0", "stopped_lower", "0"),
        ("-n 10 -k 0", "truncated_upper", "0.9808"),
        ("-n 0 -r 0", "clopper_pearson_lower", "0"),
        ("-n 0 -r 0", "stopped_upper", "1"),
        ("-k 15", "stopped_lower", "0.8576"),
        ("-n 1e12 -r 5e11", "clopper_pearson_lower", "0.4999"),
    ],
)
def test_edge_cases(cli, words, key, value):
    arguments = ("bounds", *words.split(), "--digits", 4)
    assert cli(*arguments, "--json").json["units"][0]["bounds"][key]["success"] == value
    assert value in cli(*arguments).out


def test_a_stopped_test_gets_no_clopper_pearson_bound(cli):
    (unit,) = cli("bounds", "-n", 10, "-k", 4, "--json").json["units"]
    assert set(unit["bounds"]) == {"stopped_lower", "stopped_upper"}


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("-n 10 -r 11", "11 failures in 10 trials"),
        ("-n 10 -r 2 -k 9", "only 8 of the 10"),
        ("-n 10 -r 1 -c 90", "Did you mean 90%?"),
        ("-n 10 -r 1 -c 1", "--confidence: the confidence must lie strictly between 0 and 1"),
        ("-n 10 -r 1 -c 0,9", "with a point"),
        ("-n 10 -r -1", "--failures"),
        ("-n ten -r 1", "--trials"),
        ("-n 10", "no test result"),
        ("-n 0 --compare", "at least one trial"),
        ("records.csv -n 10", "not both"),
    ],
)
def test_bad_input(cli, words, message):
    outcome = cli("bounds", *words.split())
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


def test_the_comparison_has_exact_coverage(cli):
    comparison = cli("bounds", "-n", 10, "--at", "0.7", "--json").json["comparison"]
    assert comparison["at"][0]["stopped"]["coverage"]["exact"] == "9176457/10000000"
    assert comparison["coverage_infimum"] == "9/10"
    assert comparison["crossovers"][0] == {"failures": 1, "before_failure": 6}


def test_records_give_each_unit_and_the_series_system(cli, checkout, tmp_path):
    outcome = cli("bounds", checkout / "examples/test-records.csv", "--json", "-o", tmp_path)
    series = outcome.json["series"]
    assert [unit["unit"] for unit in outcome.json["units"]][-1] == "transfer switch"
    assert float(Fraction(series["stopped_lower"]["success"])) == pytest.approx(0.1 ** (1 / 24))
    assert series["lindstrom_madden"]["approximate"]
    assert "approximate" in (tmp_path / "report.tex").read_text()


def test_a_spreadsheets_file_gives_the_same_bounds(cli, tmp_path):
    (tmp_path / "plain.csv").write_text(
        "unit,trials,failures,before_failure\npump,1200,2,700\nvalve,90,,45\n"
    )
    header = "Name; N ;Failed;Successes before first failure"
    text = "\r\n".join(["Bench results", "", header, "pump;1 200;2;700", "valve;90;;45"])
    (tmp_path / "saved.csv").write_bytes(text.encode("utf-16"))
    plain, saved = (cli("bounds", tmp_path / name, "--json").json for name in ("plain.csv", "saved.csv"))
    assert plain == saved
    assert list(plain["series"]) == ["stopped_lower"]


@pytest.mark.parametrize(
    ("row", "message"), [("b,5,6", "6 failures in 5"), ("a,5,1", "already"), ("b,5,", "missing")]
)
def test_a_bad_record_is_named_by_its_line(cli, tmp_path, row, message):
    (tmp_path / "records.csv").write_text(f"unit,trials,failures\na,10,1\n{row}\n")
    outcome = cli("bounds", tmp_path / "records.csv")
    assert outcome.status == 2
    assert "line 3" in outcome.err
    assert message in outcome.err


@pytest.mark.parametrize("name", ["fenced.csv", "units-row.csv"])
def test_a_decorated_file_is_read_as_the_clean_one(cli, save, models, name):
    clean = cli("bounds", save("unit,trials,failures\npump,40,1\n", "clean.csv"), "--confidence", 0.9)
    assert clean.status == 0
    assert cli("bounds", models / name, "--confidence", 0.9).out == clean.out


@pytest.mark.parametrize(
    ("claim", "status"),
    [
        ("rounds_to(clopper_pearson_lower(100000, 1000, 0.9), 0.98958463)", 0),
        ("rounds_to(clopper_pearson_lower(100000, 1000, 0.9), 0.98958464)", 1),
        ("rounds_to(acceptance_probability(199999, 99999, 0.4999), 0.4643650813520205199889815)", 0),
    ],
)
def test_a_claim_about_very_many_trials_is_settled(cli, claim, status):
    assert cli("prove", claim).status == status


def test_json_is_written_as_the_standard_library_writes_it(capsys):
    shared = {"é\n": [1, 2.5, None, True, Fraction(1, 3)], "empty": ({}, [])}
    document = {"a": shared, "b": [shared, shared], 3: "x"}
    print_json(document)
    assert capsys.readouterr().out == json.dumps(document, indent=2, default=str) + "\n"


def test_a_long_table_shows_its_progress(cli, save, monkeypatch):
    seen = []

    @contextmanager
    def progress(total, unit):
        yield lambda: seen.append(total)

    monkeypatch.setattr("relproof._cli.bounds.progress", progress)
    assert cli("bounds", save("trials,failures\n9,1\n9,1\n8,0\n", "three.csv")).status == 0
    assert seen == [3, 3, 3]

"""What `--trace` shows, and that an undecided claim's obstacle reaches every reader."""

import relproof

LOGARITHM = ("log(1 + x) >= x - x^2/2", "--where", "x in [0, oo)")
NO_CLOSED_FORM = "integral(t^t, t, 1, 2) <= 2.0505"
STUDY = f"""
[symbols]
p = "[0, 1]"
[[claims]]
id = "cube"
statement = "3*p^2 - 2*p^3 <= 1"
[[claims]]
id = "open"
statement = "{NO_CLOSED_FORM}"
"""


def test_the_trace_nests_attempts_and_the_statistics_account_for_all_the_work(cli):
    found = cli("prove", *LOGARITHM, "--trace", "--json").json
    outermost = [(a["method"], a["outcome"]) for a in found["trace"] if a["depth"] == 0]
    assert outermost[-1] == ("the signs of derivatives", "succeeded")
    assert any(attempt["depth"] > 0 for attempt in found["trace"])
    assert sum(row["work"] for row in found["statistics"]) == found["work"]
    assert all(row["succeeded"] <= row["tried"] for row in found["statistics"])


def test_tracing_changes_nothing_else(cli):
    plain, traced = (cli("prove", *LOGARITHM, "--json", *flag).json for flag in ([], ["--trace"]))
    assert traced.keys() - plain.keys() == {"work", "trace", "statistics"}
    assert plain == {key: traced[key] for key in plain}
    assert plain["obstacle"] is None


def test_a_study_is_traced_claim_by_claim_with_statistics_for_all(cli, study):
    out = cli("check", study(STUDY), "--trace").out
    assert out.index("Trace of cube") < out.index("Trace of open") < out.index("Statistics")
    found = cli("check", study(STUDY), "--trace", "--json").json
    assert sum(row["work"] for row in found["statistics"]) == sum(claim["work"] for claim in found["claims"])


def test_the_obstacle_is_in_the_terminal_the_json_the_report_and_python(cli, study, tmp_path):
    result = cli("check", study(STUDY), "-o", tmp_path / "out")
    assert (result.status, "The search gave up at integral(t^t, t, 1, 2)" in result.out) == (3, True)
    assert "The search gave up at" in (tmp_path / "out" / "appendix.tex").read_text()

    found = cli("prove", NO_CLOSED_FORM, "--json").json
    assert (found["stuck_at"], found["out_of_time"]) == ("integral(t^t, t, 1, 2)", False)
    assert relproof.prove(NO_CLOSED_FORM).obstacle == found["obstacle"]

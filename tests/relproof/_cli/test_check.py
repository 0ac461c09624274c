import json
from fractions import Fraction

import pytest

STUDY = """
title = "A bridge and its sensors"

[symbols]
p = "[0, 1]"
lambda = "(0, oo)"

[let]
"odds(x)" = "x / (1 - x)"

[systems.bridge]
works = "a & d | b & e | a & c & e | b & c & d"

[[derive]]
id = "half"
formula = "reliability(bridge, 1/3)"

[[claims]]
id = "mttf"
statement = "mttf(bridge, lambda) == 49 / (60 * lambda)"

[[claims]]
id = "always-better"
statement = "reliability(bridge, p) >= p"
expect = "refuted"

[[claims]]
id = "by-hand"
steps = ["1 - (1 - p)^2", "== 2*p - p^2", ">= p"]
"""


def claims(*entries):
    tables = (f"[[claims]]\nid = {json.dumps(id)}\n{body}" for id, body in entries)
    return "\n".join(['[symbols]\np = "[0, 1]"', *tables])


def contents(folder):
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_a_study_gives_verdicts_values_a_report_and_certificates(cli, study, tmp_path):
    result = cli("check", study(STUDY), "-o", tmp_path / "out", "--json", "--jobs", 1)
    assert result.status == 0
    mttf, better, by_hand = result.json["claims"]
    assert [claim["verdict"] for claim in (mttf, better, by_hand)] == ["proved", "refuted", "proved"]
    assert any("independent" in fact for fact in mttf["rests_on"])
    assert (by_hand["rests_on"], by_hand["witness"], by_hand["failed_step"]) == ([], None, None)
    p = Fraction(better["witness"]["p"])
    assert 0 <= p <= 1 and 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5 < p
    assert {value["id"]: value["exact"] for value in result.json["values"]}["half"] == "59/243"

    assert {"report.tex", "appendix.tex"} <= {path.name for path in contents(tmp_path / "out")}
    verified = cli("verify", *(claim["certificate"] for claim in result.json["claims"]), "--json")
    assert verified.status == 0
    assert verified.json["certificates"][0]["statement"] == "mttf(bridge, lambda) == 49/(60*lambda)"


def test_the_same_study_gives_the_same_bytes_with_any_number_of_jobs(cli, study, tmp_path):
    for jobs in (1, 2):
        assert cli("check", study(STUDY), "-o", tmp_path / str(jobs), "--jobs", jobs).status == 0
    assert contents(tmp_path / "1") == contents(tmp_path / "2")


def test_the_first_wrong_line_of_a_derivation_is_named(cli, study):
    steps = 'steps = ["(1 - p)^2", "== 1 - 2*p + p^2", "== 1 - p*(2 + p)", "== 7"]'
    result = cli("check", study(claims(("slip", steps))), "--json")
    (claim,) = result.json["claims"]
    assert (result.status, claim["verdict"], claim["failed_step"]) == (1, "refuted", 2)
    assert Fraction(claim["witness"]["p"]) != 0


UNDECIDED = 'statement = "1/p > 0"'  # undefined at 0


@pytest.mark.parametrize(
    ("bodies", "status"),
    [
        ([], 0),
        (['statement = "p > 0"'], 1),
        (['statement = "p > 0"\nexpect = "refuted"'], 0),
        (['statement = "p >= 0"\nexpect = "refuted"'], 1),
        ([UNDECIDED], 3),
        ([UNDECIDED + '\nexpect = "refuted"'], 3),
        ([UNDECIDED, 'statement = "p > 0"'], 1),
    ],
)
def test_the_exit_status_compares_verdicts_with_expectations(bodies, status, cli, study):
    assert cli("check", study(claims(*zip("ab", bodies, strict=False))), "--jobs", 1).status == status


def test_bad_input_leaves_earlier_output_as_it_was(cli, study, tmp_path):
    out = tmp_path / "out"
    cli("check", study(claims(("a", 'statement = "p >= 0"'))), "-o", out)
    before = contents(out)
    for ending in ('statement = "p >= q"', 'statement = "p <= 1"\n[[derive]]\nformula = "1/0"'):
        assert cli("check", study(claims(("b", ending))), "-o", out).status == 2
        assert contents(out) == before


def test_stale_certificates_go_and_other_files_stay(cli, study, tmp_path):
    out, true = tmp_path / "out", 'statement = "p >= 0"'
    cli("check", study(claims(("dropped", true), ("doubtful", true))), "-o", out, "--jobs", 1)
    (out / "certificates" / "notes.json").write_text('{"mine": true}')
    cli("check", study(claims(("new", true), ("doubtful", UNDECIDED))), "-o", out, "--jobs", 1)
    assert sorted(path.name for path in (out / "certificates").iterdir()) == ["new.json", "notes.json"]


def test_any_id_gets_its_own_certificate_inside_the_folder(cli, study, tmp_path):
    ids = ["../up", "a/b", "a_b", "A_B", "50% & more", "x" * 300, "con", "..."]
    source = claims(*((id, 'statement = "p >= 0"') for id in ids))
    found = cli("check", study(source), "-o", tmp_path / "out", "--json", "--jobs", 1).json["claims"]
    files = sorted((tmp_path / "out" / "certificates").iterdir())
    assert sorted(claim["certificate"] for claim in found) == sorted(map(str, files))
    assert sorted(json.loads(file.read_text())["id"] for file in files) == sorted(ids)


def test_without_tex_the_latex_is_still_written(cli, study, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    result = cli("check", study(claims(("a", 'statement = "p >= 0"'))), "-o", tmp_path / "out", "--pdf")
    assert (result.status, "a: proved" in result.out, "Install TeX" in result.err) == (2, True, True)
    assert (tmp_path / "out" / "report.tex").is_file()


def test_a_folder_that_is_a_file_is_refused(cli, study):
    path = study(STUDY)
    assert cli("check", path, "-o", path).status == 2
    assert path.read_text() == STUDY


def test_the_starter_study_checks_and_is_never_overwritten(cli, tmp_path):
    path = tmp_path / "mine.toml"
    assert cli("new", path).status == 0
    assert "3 claims: 2 proved, 1 refuted as expected." in cli("check", path, "--jobs", 1).out
    path.write_text("my work")
    assert (cli("new", path).status, path.read_text()) == (2, "my work")

import csv
import subprocess
import sys
from fractions import Fraction

import pytest

TWO_TOPS = """<opsa-mef><define-fault-tree name="plant">
<define-gate name="both"><label>50% &amp; more</label><and><event name="pump"/><event name="=valve"/></and>
</define-gate>
<define-gate name="either"><or><event name="pump"/><event name="=valve"/></or></define-gate>
<define-basic-event name="pump"><exponential><parameter name="rate"/><system-mission-time/></exponential>
</define-basic-event>
<define-basic-event name="=valve"><uniform-deviate><float value="0"/><float value="0.2"/></uniform-deviate>
</define-basic-event>
<define-parameter name="rate"><float value="1e-4"/></define-parameter>
</define-fault-tree></opsa-mef>"""


@pytest.fixture
def tree(study):
    def write(fails, q="0.1", more=""):
        return study(f'[systems.S]\nfails = "{fails}"\ndefaults = {{ unreliability = {q} }}\n{more}')

    return write


@pytest.fixture
def analysis(cli):
    def run(*words):
        outcome = cli("analyze", *words, "--json")
        assert outcome.status == 0, outcome.err
        return outcome.json

    return run


@pytest.mark.parametrize(
    ("fails", "q", "exact", "sets"),
    [
        ("(a | b) & (a | c)", "0.1", "109/1000", [["a"], ["b", "c"]]),
        ("atleast(2, a, b, c)", "0.2", "13/125", [["a", "b"], ["a", "c"], ["b", "c"]]),
        ("a | true", "0.1", "1", [[]]),
        ("a & ~a", "0.1", "0", []),
        ("a & ~b | b & c", "0.1", "1/10", [["a"], ["b", "c"]]),
    ],
)
def test_probability_and_cut_sets(analysis, tree, fails, q, exact, sets):
    found = analysis(tree(fails, q))
    assert found["unreliability"]["exact"] == exact
    assert (found["cut_sets"]["count"], found["cut_sets"]["sets"]) == (len(sets), sets)


def test_a_tree_that_is_not_coherent_names_its_notion_of_cut_set(cli, analysis, tree):
    path = tree("a & ~b | b & c")
    assert "not the prime implicants" in " ".join(cli("analyze", path).out.split())
    assert "not the prime implicants" in analysis(path)["notes"][0]
    assert analysis(tree("a & ~b | b"))["notes"] == []  # a negation that changes nothing


@pytest.mark.parametrize(
    ("fails", "name", "expected"),
    [
        ("a", "a", {"birnbaum": "1", "risk_achievement_worth": "10", "risk_reduction_worth": "oo"}),
        ("a & (b | c)", "a", {"risk_reduction_worth": "oo"}),
        ("a | b & c", "b", {"fussell_vesely": "10/109", "diagnostic": "19/109", "criticality": "9/109"}),
    ],
)
def test_importance_at_its_edges(analysis, tree, fails, name, expected):
    measures = analysis(tree(fails))["importance"][name]
    assert {key: measures[key]["exact"] for key in expected} == expected


def test_cut_sets_are_counted_without_being_listed(analysis, tree):
    found = analysis(tree(" & ".join(f"(a{i} | b{i})" for i in range(50))), "--sets", 3, "--importance")
    assert Fraction(found["unreliability"]["exact"]) == Fraction(19, 100) ** 50
    assert (found["cut_sets"]["count"], found["cut_sets"]["by_order"]) == (2**50, {"50": 2**50})
    assert len(found["cut_sets"]["sets"]) == 3
    assert Fraction(found["approximations"]["rare_event"]["exact"]) == Fraction(2, 10) ** 50
    assert found["importance"]["b7"]["criticality"]["decimal"] == "0.473684210526316"  # 9/19


def test_the_pressure_tank_of_the_fault_tree_handbook(analysis, tree):
    chances = {"tank": "5e-6", "k2": "3e-5", "s1": "3e-5", "k1": "5e-6"}
    more = "".join(f"components.{name}.unreliability = {q}\n" for name, q in chances.items())
    found = analysis(tree("tank | k2 | s & (s1 | k1 | r)", "1e-4", more))
    assert found["unreliability"]["decimal"] == "0.0000350133491625163"
    assert found["cut_sets"]["sets"] == [["k2"], ["tank"], ["r", "s"], ["s", "s1"], ["k1", "s"]]


def test_the_bridge(analysis, study):
    found = analysis(study('[systems.bridge]\nworks = "a & d | b & e | a & c & e | b & c & d"'))
    assert found["cut_sets"]["by_order"] == found["false_cut_sets"]["by_order"] == {"2": 2, "3": 2}
    assert found["signature"] == ["0", "1/5", "3/5", "1/5", "0"]
    assert found["unreliability"]["decimal"] is None


def test_false_cut_sets_follow_the_trip_logic(analysis, study):
    found = analysis(study('[systems.S]\nworks = "a | b"\ntrips = "a & b"'))
    assert (found["false_cut_sets"]["sets"], found["path_sets"]["sets"]) == ([["a", "b"]], [["a"], ["b"]])


def test_a_tiny_probability_keeps_its_digits(analysis, save):
    found = analysis(save("toplevel a; a lambda=1e-30;", "a.dft"), "--time", 1, "--digits", 32)
    assert found["unreliability"]["decimal"] == "9.9999999999999999999999999999950e-31"


def test_an_exact_value_of_more_than_4300_digits_prints(cli, analysis, tree):
    path = tree("a & b & c", "1e-2000")
    assert analysis(path)["unreliability"]["exact"] == "1/1" + "0" * 6000
    assert "0" * 6000 in cli("analyze", path, "--exact").out


def test_every_top_event_is_given_with_the_time_that_was_used(cli, analysis, save):
    path = save(TWO_TOPS)
    assert [(each["system"], each["time"]) for each in analysis(path)["systems"]] == [
        ("both", "8760"),
        ("either", "8760"),
    ]
    found = analysis(path, "--top", "both", "--time", 10_000)
    assert found["unreliability"]["decimal"] == "0.0632120558828558"
    out = cli("analyze", path, "--time", 720).out
    assert out.count("Mission time: t = 720.") == out.count("Random deviates are taken at their means") == 2


def test_a_parameter_and_the_time_can_stay_symbols(cli, analysis, save):
    options = save(TWO_TOPS), "--top", "both", "--symbolic", "rate"
    formula = analysis(*options, "--time", "t")["unreliability"]["exact"]
    expected = "0.0632120558828558"
    assert cli("eval", formula, "--at", "rate=1/2, t=2", "--json").json["decimal"] == expected
    assert analysis(*options, "--at", "rate=1/8760")["unreliability"]["decimal"] == expected


@pytest.mark.parametrize(("content", "time"), [(TWO_TOPS, "8760"), ("toplevel a; a lambda=1;", None)])
def test_a_file_without_an_ending_is_known_by_its_looks(analysis, save, content, time):
    assert analysis(save(content, "model"))["time"] == time


def test_every_cut_set_goes_to_csv(analysis, tree, save, tmp_path):
    analysis(tree("a | atleast(2, b, c, d)"), "--sets", 0, "--csv", (path := tmp_path / "sets.csv"))
    header, *rows = csv.reader(path.read_text("utf-8-sig").splitlines())
    assert header == ["order", "probability", "event 1", "event 2"]
    assert sorted(rows) == [["1", "0.1", "a", ""], *(["2", "0.01", *pair] for pair in ("bc", "bd", "cd"))]
    analysis(save(TWO_TOPS), "--top", "both", "--csv", path)
    assert '"\'=valve"' in path.read_text()


def test_a_report_is_written(cli, save, tmp_path):
    assert cli("analyze", save(TWO_TOPS), "-o", tmp_path / "out").status == 0
    appendix = (tmp_path / "out" / "appendix.tex").read_text()
    assert r"50\% \& more" in appendix
    assert "Minimal cut sets: 2" in appendix


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--top", "eithre"], "Did you mean 'either'?"),
        (["--time", "-1"], "at least 0"),
        (["--symbolic", "rates"], "Did you mean 'rate'?"),
        (["--at", "x=1"], "no component's data mention x"),
        (["--symbolic", "rate", "--at", "rate=-1"], "pump"),
        (["--symbolic", "rate", "--approximations"], "need a number for every component"),
        (["--csv", "sets.csv"], "Choose one with --top: both, either."),
        (["--pdf"], "Add -o DIR."),
    ],
)
def test_a_bad_option_is_refused(cli, save, options, message):
    outcome = cli("analyze", save(TWO_TOPS), *options)
    assert (outcome.status, outcome.out) == (2, "")
    assert message in outcome.err


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ('<or><event name="pump"/>', '<or><event name="either"/>', "line 4: 'either' is defined in terms"),
        ('<or><event name="pump"/>', '<or><event name="pumps"/>', "line 4: the event 'pumps' is not defined"),
        ('gate name="either"', 'gate name="pump"', "line 5: 'pump' is defined twice"),
        ("</or>", "</and>", "line 4, column 76: malformed XML"),
        ("</opsa-mef>", '<define-event-tree name="E"/></opsa-mef>', "line 10: the event tree 'E'"),
    ],
)
def test_a_faulty_model_exits_with_2_and_its_place(cli, save, old, new, message):
    path = save(TWO_TOPS.replace(old, new))
    outcome = cli("analyze", path)
    assert outcome.status == 2
    assert f"{path}, {message}" in outcome.err


@pytest.mark.parametrize(("value", "unused"), [('<float value="0.1"/>', "flint"), (None, "jinja2")])
def test_a_numeric_analysis_loads_no_heavy_package(save, value, unused):
    law = '<exponential><parameter name="rate"/><system-mission-time/></exponential>'
    command = [sys.executable, "-X", "importtime", "-m", "relproof", "analyze"]
    path = save(TWO_TOPS.replace(law, value or law))
    done = subprocess.run([*command, path], capture_output=True, text=True, check=True)
    loaded = {line.rpartition(" ")[2] for line in done.stderr.splitlines()}
    assert "fractions" in loaded
    assert loaded.isdisjoint({"sympy", "numpy", "mpmath", unused})

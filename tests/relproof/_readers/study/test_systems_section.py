import pytest

from derivations.study.contents import Request
from relproof._plain_text import render
from relproof._readers.study.study import read_study

TREE = """<opsa-mef><define-fault-tree name="T">
<define-gate name="top"><and><basic-event name="a"/><basic-event name="b"/></and></define-gate>
<define-gate name="other"><or><basic-event name="a"/><basic-event name="b"/></or></define-gate>
<define-basic-event name="a"><float value="0.1"/></define-basic-event>
<define-basic-event name="b"><float value="0.2"/></define-basic-event>
</define-fault-tree></opsa-mef>"""
PAIR = '[systems.S]\nworks = "a | b"\n'
RING = '[systems.S]\nedges = { a = ["s", "u"], b = ["u", "t"], c = ["s", "t"] }\n'


@pytest.mark.parametrize(
    ("text", "formula", "exact"),
    [
        (RING + 'terminals = ["s", "t"]', "reliability(S, 1/2)", "5/8"),
        (RING + 'terminals = "all"', "reliability(S, 1/2)", "1/2"),
        (RING + 'terminals = ["s", "t"]\nfailing_nodes = "all"', "reliability(S, 1/2)", "9/64"),
        (
            "[systems.S]\nlinks = [[1, 2], [2, 3]]\nterminals = [1, 3]\nfailing_nodes = [2]",
            "birnbaum(S, 2)",
            "1",
        ),
        (PAIR + "defaults.rate = 1\ncomponents.b.reliability = 0", "mttf(S)", "1"),
        (PAIR + "defaults.reliability = 0.5\ncomponents.b.label = 'B'", "reliability(S)", "3/4"),
        (
            PAIR + "defaults.rate = 9\ngroups.g = { members = ['a', 'b'], rate = 1 }\ncomponents.b.rate = 2",
            "mttf(S)",
            "7/6",
        ),
        (
            "[systems.S]\nworks = 'a & (b | c)'\ndefaults.type = 'pump'\ncomponents.a.type = 'valve'",
            "survival_signature(S, 1, 1) - survival_signature(S, 2, 0)",
            "1",
        ),
        (
            PAIR + "defaults.unreliability = 0.1\n"
            "common_causes.both = { model = 'beta-factor', members = ['a', 'b'], factors = 0.1 }",
            "unreliability(S) / (0.01 + 0.99 * 0.09^2)",
            "1",
        ),
        (
            PAIR
            + "defaults.reliability = 0.5\n[systems.T]\nworks = 'S & (a | c)'\ndefaults.reliability = 0.2",
            "reliability(T)",
            "11/20",
        ),
        (PAIR + "[systems.T]\nfails = 'S | c'", "reliability(T, 1/2)", "3/8"),
        (PAIR + "trips = 'a & b'\n[systems.T]\nworks = 'S | c'", "false_cut_sets(T)", "c | a & b"),
        ("[systems.a]\nworks = 'a & b'\n[systems.b]\nworks = 'a | b'", "reliability(b, 1/2)", "3/4"),
        ("[systems.S]\nfile = 'tree.xml'\ntop = 'top'", "unreliability(S)", "1/50"),
        (
            "[systems.S]\nfile = 'tree.xml'\ntop = 'top'\ncomponents.a.unreliability = 1",
            "unreliability(S)",
            "1/5",
        ),
    ],
)
def test_what_the_keys_mean(cli, study, text, formula, exact):
    study(TREE, "tree.xml")
    assert cli("eval", formula, "--in", study(text), "--json").json["exact"] == exact


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("[systems.S]\nwork = 'a'", 2, "Did you mean 'works'"),
        ("[systems.S]\nlabel = 'x'", 1, "one of these keys is needed"),
        ("[systems.S]\nworks = 'a &'", 2, "expected a value"),
        ("[systems.S]\nworks = 'a + b'", 2, "not a component or a structure"),
        (PAIR + "fails = 'a'", 3, "exclude each other"),
        (PAIR + "terminals = ['s']", 3, "goes with 'edges'"),
        (PAIR + "trips = 'a & c'", 3, "no component named c"),
        (PAIR + "components.A.rate = 1", 3, "Did you mean 'a'"),
        (PAIR + "components.a.rat = 1", 3, "Did you mean 'rate'"),
        (PAIR + "components.a = 0.9", 3, "says what the value is"),
        (PAIR + "components.a.reliability = 1.5", 3, "must lie in [0, 1]"),
        (PAIR + "components.a.unreliability = -0.1", 3, "must lie in [0, 1]"),
        (PAIR + "components.a.reliability = '1 + x'\n[symbols]\nx = '(0, 1)'", 3, "must lie in [0, 1]"),
        (PAIR + "components.a.rate = -1", 3, "at least 0"),
        (PAIR + "components.a.rate = 'lamda'\n[symbols]\nlambda = '(0, oo)'", 3, "Did you mean 'lambda'"),
        (PAIR + "components.a = { rate = 1, reliability = 1 }", 3, "exclude each other"),
        (PAIR + "components.a.life = '1 - exp(-t)'", 3, "Write cdf(...)"),
        (PAIR + "components.a.life = 'weibul(2, 900)'", 3, "Did you mean 'weibull'"),
        (PAIR + "groups.x.members = ['a']\ngroups.y.members = ['a']", 4, "already in the group x"),
        (PAIR + "defaults.exposure = 0.4", 1, "sum to 4/5"),
        (RING, 1, "'terminals' is missing"),
        (RING + "terminals = ['s', 'T']", 1, "Did you mean 't'"),
        (RING + "terminals = ['s']", 1, "two different terminals"),
        ("[systems.S]\nterminals = 'all'\nedges.a = ['s']", 3, "the two nodes"),
        ("[systems.S]\nfile = 'tree.xml'", 2, "2 top events"),
        ("[systems.S]\nfile = 'missing.xml'", 2, "missing.xml"),
        (PAIR + "[[show]]\nmodel = 'S'\nparts = ['signatur']", 5, "Did you mean 'signature'"),
        (PAIR + "[[survivability]]\nsystems = ['T']", 4, "no system named T"),
        (PAIR + "[[survivability]]\nsystems = 'S'\nhits = 0", 5, "from 1 to"),
        (
            "[systems.S]\nworks = 'a'\ndefaults.rate = 1\n[systems.T]\nworks = 'a'\ndefaults.rate = 2\n"
            "[systems.U]\nworks = 'S | T'",
            8,
            "different data to a",
        ),
    ],
)
def test_a_mistake_is_told_with_its_place(cli, study, tmp_path, text, line, cause):
    study(TREE, "tree.xml")
    outcome = cli("check", study(text), "-o", tmp_path / "out")
    assert outcome.status == 2
    assert f"study.toml, line {line}," in outcome.err
    assert cause in outcome.err


def shown(path):
    requests = (item for item in read_study(path).contents if isinstance(item, Request))
    return " ".join(render(*(request.derive() for request in requests)).split())


@pytest.mark.parametrize(
    ("text", "present", "absent"),
    [
        (PAIR + "defaults.rate = 2", ["It is coherent", "{a, b}", "MTTF = 3/4", "signature is (0, 1)"], []),
        (PAIR + "defaults.reliability = 0.9", ["Q = 1/100", "Fussell–Vesely: the probability"], ["MTTF"]),
        (PAIR + "trips = 'a & b'", ["false cut sets 1"], ["are the path sets"]),
        (PAIR + "components.a.type = 'x'", ["survival signature"], []),
        ("[systems.S]\nworks = 'a | a & b'", ["b is irrelevant"], []),
        (
            "[systems.S]\nworks = 'xor(a, b)'\ndefaults.rate = 1",
            ["not monotone", "R(t)"],
            ["MTTF", "signature"],
        ),
        ("[systems.S]\nworks = 'a | true'\ndefaults.rate = 1", ["MTTF = oo"], []),
        ("[systems.S]\nworks = 'false'", ["R = 0"], []),
        (
            f"[systems.S]\nworks = '{' & '.join(f'(a{i} | b{i})' for i in range(200))}'",
            ["400 components", "on request"],
            ["importance of"],
        ),
        (
            "[systems.S]\nworks = 'a & d | b & e | a & c & e | b & c & d'\n[[survivability]]\nsystems = 'S'",
            ["(2*3^n + 2*2^n - 5)/5^n for n >= 1", "Method 1", "5*L(n, 1) + 8*L(n, 2)", "omega = 49/12"],
            [],
        ),
        (
            PAIR + "[systems.T]\nworks = 'xor(a, b)'\n[[survivability]]\nsystems = ['S', 'T']\nhits = 2",
            ["omega 3 –", "R(2) 0.5 0.5", "T is not monotone"],
            ["Method 1"],
        ),
    ],
)
def test_what_is_described(study, text, present, absent):
    description = shown(study(text))
    assert [words for words in present if words not in description] == []
    assert [words for words in absent if words in description] == []

"""Certificates for what is false, undefined or misleading, each rejected for its own fault."""

import pytest

from symbolic.checker.certificate import verify
from symbolic.checker.errors import Rejected
from tests.symbolic.checker.writing import (
    boolean,
    certificate,
    for_all,
    have,
    instance,
    law,
    lemma,
    limit,
    obtain,
    rewrite,
    sign,
)

NO_RULE = "no rule for the derivative"
UNFINISHED, PREMISE = "ends before it has established", "the premise"


def only_root_at_zero(f):
    values = {"f(u)": f, "a": "0", "b": "1", "c": "0"}
    elsewhere = for_all("u", "[0, 1]", f"u == 0 or {f} != 0")
    proof = [elsewhere, law("only root", values), for_all("u", "(0, 1)", "0 < u")]
    return certificate(f"root({f}, u, 0, 1) == 0", proof=proof)


def through_a_pole(name, statement, values):
    return certificate(statement, proof=[law(name, values)])


POSITIVE = certificate("0 < x^3", "x in (0, oo)", id="positive")
LARGER = certificate(
    "exists(y in (-oo, oo), x < y)",
    "x in (-oo, oo)",
    [
        have(
            "exists(y in (-oo, oo), x < y)",
            sign("x < x + 1", "1"),
            instance("forall(y in (-oo, oo), y <= x)", "x + 1"),
        )
    ],
    id="larger",
)

UNDEFINED = {
    "a pole": (certificate("1/x == 1/x", "x in [-1, 1]"), UNFINISHED),
    "a pole times zero": (certificate("0*(1/x) == 0", "x in [0, 1]"), UNFINISHED),
    "cancelling a zero": (certificate("true", "x in [0, 1]", [sign("x/x == 1", "0")]), "not identically"),
    "zero to a negative power": (certificate("0^x == 0^x", "x in [-1, 1]"), UNFINISHED),
    "log of zero": (certificate("log(x) == log(x)", "x in [0, 1]"), UNFINISHED),
    "root of a negative": (certificate("sqrt(x)^2 >= 0", "x in [-1, 1]"), UNFINISHED),
    "a kink": (certificate("abs(diff(abs(x), x)) <= 1", "x in [-1, 1]"), UNFINISHED),
    "a jump": (certificate("diff(floor(x), x) == 0", "x in [0, 2]"), NO_RULE),
    "an arbitrary function's slope": (certificate("diff(f(x), x) == 0", "x, f() in [0, 1]"), NO_RULE),
    "a divergent series": (certificate("sum(1/k, k, 1, oo) < oo"), UNFINISHED),
    "a guard that comes too late": (certificate("log(x) == log(x) or x <= 0", "x in [-1, 1]"), UNFINISHED),
    "a root where the function has no value": (only_root_at_zero("u*(1 + log(u)^2)"), UNFINISHED),
    "a limit at no point": (
        certificate("limit(1, x, 1/0) == oo", proof=[limit("tends(1, u, 1)")]),
        UNFINISHED,
    ),
    "infinity as a number": (certificate("oo - oo == 0"), "oo is not a number"),
    "infinity under a derivative": (certificate("diff(x + oo, x) == 1", "x in [0, 1]"), "oo is not a number"),
    "convergence of a symbol": (
        certificate("true", proof=[have("converges(x) or not converges(x)")]),
        "no meaning",
    ),
    "a named argument": (certificate("true", proof=[sign("f(x=1) == f(x=1)")]), "named argument"),
    "a function with no argument": (certificate("0*sinh() == 0"), "nothing is known of"),
    "such a call below infinity": (certificate("Beta() < oo"), "nothing is known of"),
    "an unknown call below infinity": (certificate("g() < oo"), "no range for"),
    "an empty range": (certificate("false", "x in [1, 0]"), "domain is empty"),
    "a range with no integer": (certificate("false", "n in integer (0, 1)"), "domain is empty"),
}

WITNESSES = {
    "outside the domain": (certificate("x < 1", "x in [0, 1)", witness={"x": "1"}), UNFINISHED),
    "no integer": (certificate("2*n != 1", "n in integer [0, 1]", witness={"n": "1/2"}), UNFINISHED),
    "at a pole": (certificate("0*(1/x) > 0", "x in [0, 1]", witness={"x": "0"}), UNFINISHED),
    "itself undefined": (certificate("x > 0", "x in [0, 1]", witness={"x": "0*log(0)"}), UNFINISHED),
    "in a range with no end": (
        certificate("x > 0", "y in [0, 1], x in [0, abs(1/y)]", witness={"x": "0", "y": "0"}),
        UNFINISHED,
    ),
    "that lacks its argument": (
        certificate("x < x", "x in (-oo, oo)", witness={"x": "lambert_w()"}),
        "nothing is known of",
    ),
    "given twice": (certificate("x > 0", "x in [0, 1]", witness={"x": "1", "(x)": "0"}), "two values"),
    "incomplete": (certificate("x > 0", "x in [0, 1], y in [x, -1]", witness={"x": "0"}), "each symbol"),
    "infinite": (certificate("1/x > 0", "x in (0, oo)", witness={"x": "oo"}), "cannot give x"),
    "open": (certificate("x != x", "x in (-oo, oo)", witness={"x": "y"}), "cannot give x"),
    "a number for a function": (
        certificate("false", "f() in (-oo, oo)", witness={"'f()'": "0"}),
        "cannot give",
    ),
    "a function that leaves its range": (
        certificate("f(2) <= 1", "f() in [0, 1]", witness={"f(i)": "i"}),
        UNFINISHED,
    ),
}

NAMES = {
    "an undeclared symbol": (certificate("x == x"), "no range for x"),
    "an undeclared symbol beside infinity": (certificate("y == oo", witness={}), "no range for y"),
    "an undeclared function": (certificate("f(0) == f(0)"), r"no range for f\(\)"),
    "a function spelt like a number": (certificate("⑴(2) == ⑴(2)"), "cannot be the name of a function"),
    "a symbol spelt like a function": (certificate("'f()' == 'f()'", "f() in [0, 1]"), "name of a function"),
    "a built-in declared": (certificate("true", "exp() in [0, 1]"), "is no function"),
    "a built-in defined": (certificate("exp(1) == 3", let=[("exp(1)", "3")]), "built in"),
    "a number defined": (certificate("2 == 3", let=[("2", "3")]), "built in"),
    "a declared symbol defined": (certificate("x == 5", "x in [0, 1]", let=[("x", "5")]), "both a range"),
    "a declared function defined": (
        certificate("f(0) == 5", "f() in [0, 1]", let=[("f(0)", "5")]),
        "both a range",
    ),
    "a bound variable defined": (
        certificate("sum(j, k, 1, 2) == 3", "j in [0, 1]", let=[("k", "j")]),
        "both bound and defined",
    ),
    "two definitions": (certificate("c == 2", let=[("c", "1"), ("c", "2")]), "defined twice"),
    "a circular definition": (certificate("c == c", let=[("c", "d + 1"), ("d", "c")]), "through itself"),
    "an old name for something new": (
        certificate(
            "x == 1",
            "x in [0, 1]",
            [
                have("exists(y in [1, 1], true)", instance("forall(y in [1, 1], false)", "1")),
                obtain("exists(y in [1, 1], true)", "x"),
            ],
        ),
        "not a new name",
    ),
    "a bound variable rewritten": (
        certificate(
            "k == n and sum(k, k, 1, n) == s implies sum(n, k, 1, n) == s",
            "k, n, s in integer [0, oo)",
            [
                have(
                    "k == n and sum(k, k, 1, n) == s implies sum(n, k, 1, n) == s",
                    rewrite("sum(k, k, 1, n) == s", "k == n"),
                )
            ],
        ),
        "does not establish",
    ),
    "a value captured by a lemma": (
        certificate("exists(y in (-oo, oo), y < y)", proof=[lemma("larger", {"x": "y"})], lemmas=[LARGER]),
        UNFINISHED,
    ),
    "a value captured by a law": (
        certificate(
            "sum(k, k, n, n) == k",
            "k, n in integer [0, oo)",
            [law("one term", {"f(j)": "k", "a": "n", "b": "n"})],
        ),
        UNFINISHED,
    ),
}

STEPS = {
    "a lemma outside its domain": (
        certificate("0 < x^3", "x in [0, 1]", [lemma("positive", {})], lemmas=[POSITIVE]),
        PREMISE,
    ),
    "a lemma at infinity": (
        certificate("true", proof=[lemma("positive", {"x": "oo"})], lemmas=[POSITIVE]),
        "oo is not a number",
    ),
    "a built-in given a value": (
        certificate("true", proof=[law("tangent of exp", {"exp(x)": "0"})]),
        "not a function of any law",
    ),
    "a claim as its own lemma": (certificate("false", proof=[lemma("claim", {})]), "no earlier lemma"),
    "a refuted lemma": (
        certificate("false", proof=[lemma("claim", {})], lemmas=[certificate("false", witness={})]),
        "only a proved claim",
    ),
    "a lemma's assumption dropped": (
        certificate("true", lemmas=[certificate("true", cites=["a theorem"])], rests_on=[]),
        "rests_on",
    ),
    "rising through a pole": (
        through_a_pole("rising function", "1 <= -1", {"f(u)": "-1/u", "a": "-1", "b": "1"}),
        PREMISE,
    ),
    "flat across a jump": (
        through_a_pole("rising function", "0 <= -1", {"f(u)": "-floor(u)", "a": "0", "b": "1"}),
        NO_RULE,
    ),
    "a zero inside a pole": (
        through_a_pole("intermediate value", "true", {"f(u)": "1/u", "a": "-1", "b": "1"}),
        PREMISE,
    ),
    "an infinite limit as a value": (
        certificate("true", proof=[limit("tends(u, u, oo)"), law("limit at ∞", {"f(u)": "u", "L": "oo"})]),
        "must be finite",
    ),
    "an indeterminate limit": (
        certificate("true", proof=[limit("tends((1 + 1/u)^u, u, 1)")]),
        "indeterminate",
    ),
    "the limit of a jump": (
        certificate("true", proof=[limit("tends(floor(-1/u), u, 0)")]),
        "no limit is known",
    ),
    "Taylor across a kink": (
        certificate("abs(x) <= 0", "x in [-1, 1]", [sign("abs(x) <= 0", order=2)]),
        "not evidently smooth",
    ),
    "Taylor with a fact that holds only at the point": (
        certificate("true", "x in [-1, 2]", [have("x^2 < 1/4 or 1/x > -3", sign("-3 < 1/x", order=1))]),
        "not evidently smooth",
    ),
    "a probability as a bit": (certificate("p*p == p", "p in [0, 1]", [boolean("(p & p) == p")]), "0 or 1"),
    "0^0 as 0": (certificate("0^x == 0", "x in [0, 1]", [sign("0^x == 0", "0")]), "not identically"),
}

FORGERIES = UNDEFINED | {f"a witness {name}": case for name, case in WITNESSES.items()} | NAMES | STEPS


@pytest.mark.parametrize("name", FORGERIES)
def test_a_forgery_is_rejected(name):
    document, cause = FORGERIES[name]
    with pytest.raises(Rejected, match=cause):
        verify(document)


@pytest.mark.parametrize(
    "document",
    [
        only_root_at_zero("u*(1 + u^2)"),
        certificate("x <= 0 or log(x) == log(x)", "x in [-1, 1]", [have("x <= 0 or 0 < x")]),
        certificate("x > 0", "y in [0, 1], x in [0, abs(1/y)]", witness={"x": "0", "y": "1"}),
        certificate(
            "f(2) < 1", "f() in [0, 1]", [for_all("i", "(-oo, oo)", "0 <= 1 <= 1")], witness={"f(i)": "1"}
        ),
        certificate("0^0 == 1"),
    ],
    ids=lambda document: document["statement"],
)
def test_the_honest_counterpart_is_accepted(document):
    assert verify(document).verdict == document["verdict"]


def test_the_witness_shown_is_the_one_checked():
    document = certificate("'pump-1' > 0", "'pump-1' in [0, 1]", witness={"'pump-1'": "diff(y^2, y, at=0)"})
    assert {name: str(value) for name, value in verify(document).witness.items()} == {
        "pump-1": "diff(y^2, y, at=0)"
    }

"""What the checker takes a certificate to say, and what it prints of it."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

from symbolic.checker.certificate import verify
from symbolic.checker.errors import Rejected, Unsupported
from symbolic.checker.statements import one_sided
from symbolic.language.parser import parse, parse_domain
from tests.symbolic.checker.writing import certificate, sign

STORED = Path(__file__).parent / "certificates"


@pytest.mark.parametrize(
    ("name", "status", "words"),
    [
        ("anything-follows", 1, "ends before it has established 1 == 2"),
        ("one-sided-limit", 1, "ends before it has established"),
        ("vacuous", 0, "The domain is empty"),
        ("forged-line", 1, "rejected: lemma '"),
        ("duplicate-key", 2, "the key 'statement' is given twice"),
        ("invisible-mark", 1, "U+034F"),
        ("slow", 1, "budget"),
        ("memory", 1, "budget"),
    ],
)
def test_both_commands_say_the_same_of_a_hostile_file(name, status, words, cli, checkout):
    path = STORED / f"{name}.json"
    command = [sys.executable, "-m", "symbolic.checker", path]
    alone, result = subprocess.run(command, capture_output=True, text=True, cwd=checkout), cli("verify", path)
    assert alone.returncode == result.status == status
    for printed in (alone.stdout + alone.stderr, result.out + result.err):
        assert words in printed
        assert all(line.isprintable() for line in printed.split("\n"))
    assert status == 2 or alone.stdout + alone.stderr == result.out


@pytest.mark.parametrize(
    "body",
    ["floor(y)", "ceil(y)", "f(y)", "binomial(y, 2)", "sum(y^k, k, 0, oo)", "product(y, k, 1, 2)", "y < 1"],
)
@pytest.mark.parametrize("place", ["statement", "range", "definition", "witness", "step"])
def test_an_unsupported_derivative_is_refused_wherever_it_stands(body, place):
    slope, f = f"diff({body}, y, at=1/2)", ", f() in [0, 1]" * ("f(" in body and place != "witness")
    document = {
        "statement": lambda: certificate(f"{slope} == 0", f"x in [0, 1]{f}"),
        "range": lambda: certificate("x <= 0", f"x in [0, {slope}]{f}"),
        "definition": lambda: certificate("d == 0", f"x in [0, 1]{f}", let=[("d", slope)]),
        "witness": lambda: certificate(
            "x > 0", "x in [0, 1]", witness={"x": slope.replace("(f(", "(floor(")}
        ),
        "step": lambda: certificate("true", f"x in [0, 1]{f}", [sign(f"{slope} == 0")]),
    }[place]()
    with pytest.raises(Unsupported):
        verify(document)


@pytest.mark.parametrize(
    "where",
    [
        "p in [0, 1], x in [0, 1/p]",
        "p in [-1, 1], x in [0, sqrt(p)]",
        "p in [-1, 1], x in [0, 1 + diff(abs(y), y, at=p)]",
        "x in [0, sum(1/k, k, 1, oo)]",
        "p in [0, 1], f() in [0, -log(p)], x in [0, 1]",
    ],
)
def test_a_range_is_not_assumed_before_it_is_shown_to_be_defined(where):
    with pytest.raises(Rejected, match="has not been shown to be defined"):
        verify(certificate("x >= 0", where))


def test_a_range_cannot_vouch_for_itself_or_for_one_before_it():
    with pytest.raises(Rejected, match="depend on each other"):
        verify(certificate("x > 0", "x in (0, 1/y), y in (0, 1/x)"))
    with pytest.raises(Rejected, match="range of x"):
        verify(certificate("true", "p in [0, 1], x in [0, 1/p], y in (0, p*x)"))


def test_format_1_gets_the_proofs_of_its_ranges_from_the_prover(cli, tmp_path):
    path = tmp_path / "old.json"
    path.write_text(json.dumps(certificate("x >= 0", "p in [0, 1], x in [0, sqrt(p - p^2)]", version=1)))
    assert cli("verify", path).status == 0
    path.write_text(json.dumps(certificate("x >= 0", "p in [0, 2], x in [0, sqrt(p - p^2)]", version=1)))
    assert cli("verify", path).status == 1


@pytest.mark.parametrize(
    ("statement", "where", "verdict", "note"),
    [
        ("x <= 0", "x in [0, diff(sin(y), y, at=0)]", "refuted", ""),
        ("x <= 1", "p in [0, 1], x in [0, sqrt(p - p^2)]", "proved", ""),
        ("x >= 0", "p in [0, 1], x in [0, 1/p]", "undecided", "The range of x is undefined at p = 0"),
        ("diff(integral(h/T, h, 0, T), T) == 1/2", "T in (0, oo)", "proved", ""),
        ("diff(floor(x), x) == 0", "x in (0, 1)", "undecided", "no rule for the derivative"),
        ("limit(1/x, x, 0) == oo", "x in (0, oo)", "proved", ""),
    ],
)
def test_the_prover_reads_as_the_checker_does(statement, where, verdict, note, cli):
    printed = cli("prove", statement, "--where", where, "--timeout", 60).out
    assert printed.startswith(verdict) and note in printed


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("limit(1/x, x, 0)", "limit_above(1/x, x, 0)"),
        ("limit(1/x, x, a)", "limit_below(1/x, x, a)"),
        ("limit(1/x, x, 1/2)", None),
        ("forall(x in (-1, 1), limit(1/x, x, 0) > 0)", None),
        ("sum(limit(1/x, x, 0), x, 1, 2)", None),
        ("sum(limit(1/x, x, a), a, 1, 2)", None),
        ("integral(x, x, 0, limit(x, x, 0))", "integral(x, x, 0, limit_above(x, x, 0))"),
    ],
)
def test_a_limit_is_one_sided_only_at_an_end_of_its_own_variables_range(written, meant):
    assert one_sided(parse(written), parse_domain("a in (0, 1), x in (0, a)")) is parse(meant or written)


@pytest.mark.parametrize(
    ("where", "is_doubted"),
    [
        ("p in [0, 1], x in (p^2, p)", False),
        ("n in integer [0, oo), k in integer [2, n - 1], f() in (0, k)", False),
        ("p in [0, 1], x in (p, p^2)", True),
        ("m in integer [0, oo), n in integer (m, m + 1)", True),
    ],
)
def test_a_domain_without_a_known_point_is_remarked_on(where, is_doubted):
    assert any("empty" in note for note in verify(certificate("true", where)).notes) == is_doubted


def test_a_certificates_own_function_is_not_the_built_in_one():
    assert verify(certificate("cosh(x) > 0", "x in [0, 1]")).verdict == "proved"
    with pytest.raises(Rejected):
        verify(certificate("cosh(x) > 0", "x in [0, 1], cosh() in [-1, 1]"))


@pytest.mark.parametrize("call", ["②(3)", "⑵(3)"])
def test_a_function_cannot_print_as_a_number(call):
    with pytest.raises(Rejected, match="cannot be the name of a function"):
        verify(certificate(f"{call} == 7", let=[(call, "7")]))


def test_a_symbol_in_a_witness_cannot_pass_for_anything_else():
    name = "x = 1, f(k)"
    document = certificate(f"'{name}' > 0", f"'{name}' in [0, 1]", witness={f"'{name}'": "0"})
    assert f"witness: '{name}' = 0" in verify(document).lines()
    twice = certificate("false", "'f(k)', f() in (-oo, oo)", witness={"'f(k)'": "0", "f(k)": "1"})
    with pytest.raises(Rejected, match="also the name of a symbol"):
        verify(twice)

from fractions import Fraction

import pytest

from derivations.structures.description.equations import equation
from derivations.structures.logic import factoring
from derivations.structures.logic.building import system_from_fails, system_from_network, system_from_works
from derivations.structures.probability.closed_forms import reliability, unreliability
from derivations.structures.system import Network
from symbolic.errors import LimitError
from symbolic.language.parser import parse
from symbolic.language.terms import apply, number, symbol
from symbolic.subterms import written_size
from symbolic.text import plain

BRIDGE = "a & d | b & e | a & c & e | b & c & d"


def form(system, common=None):
    return str(reliability(system, {name: parse(common or name) for name in system.components}))


@pytest.mark.parametrize(
    ("works", "common", "expected"),
    [
        ("(a | b) & (c | d)", None, "(1 - (1 - a)*(1 - b))*(1 - (1 - c)*(1 - d))"),
        ("series(a, parallel(b, c))", None, "a*(1 - (1 - b)*(1 - c))"),
        ("a & b | a & c", None, "a*(1 - (1 - b)*(1 - c))"),
        ("a & c | a & d | b & c | b & d", "p", "(1 - (1 - p)^2)^2"),
        ("a | a & b", None, "a"),
        ("atleast(2, a, b, c)", "p", "3*p^2 - 2*p^3"),
        ("atleast(5, a, b, c, d, e, f)", "p", "p^6 + 6*(1 - p)*p^5"),
        ("atleast(2, a, b, c)", "exp(-lambda*t)", "3*exp(-2*lambda*t) - 2*exp(-3*lambda*t)"),
        ("a & b", "exp(-t/5000)", "exp(-t/2500)"),
        (BRIDGE, "p", "2*p^2 + 2*p^3 - 5*p^4 + 2*p^5"),
        (BRIDGE, None, "c*(1 - (1 - a)*(1 - b))*(1 - (1 - d)*(1 - e)) + (1 - c)*(1 - (1 - a*d)*(1 - b*e))"),
    ],
)
def test_forms_are_those_a_person_writes(works, common, expected):
    assert form(system_from_works("S", parse(works)), common) == expected


def test_a_series_parallel_network_gives_a_nested_product():
    edges = {f"{side}{i}": (str(i), str(i + 1)) for i in range(30) for side in "ab"}
    assert form(system_from_network("S", Network(edges, ("0", "30"))), "p") == "(1 - (1 - p)^2)^30"


def test_components_without_data_get_symbols():
    assert str(reliability(system_from_works("S", parse("a & b")))) == "p_a*p_b"
    assert str(unreliability(system_from_fails("S", parse("a & b")))) == "q_a*q_b"


def test_a_chain_too_deep_for_recursion():
    fails = symbol("x0")
    for index in range(1, 3000):
        fails = apply("&|"[index % 2], symbol(f"x{index}"), fails)
    system = system_from_fails("S", fails)
    value = unreliability(system, dict.fromkeys(system.components, number(Fraction(1, 2)))).value
    assert abs(value - Fraction(2, 3)) < Fraction(1, 2**2990)


def votes(needed, count):
    return system_from_works("S", parse(f"atleast({needed}, {', '.join(f'x{i}' for i in range(count))})"))


def test_a_form_that_would_explode_is_shown_through_named_parts():
    formula = reliability(votes(6, 12))
    shown = equation("R", formula, 15)
    assert written_size(formula) > 5_000
    assert written_size(shown.exact) + sum(written_size(part) for _, part in shown.parts) < 600
    assert "longer than a page" in plain(equation("R", reliability(votes(20, 40)), 15).text)


def test_the_limit_on_parts_is_a_clear_error(monkeypatch):
    monkeypatch.setattr(factoring, "MAX_PIVOTS", 3)
    with pytest.raises(LimitError, match="would need"):
        reliability(system_from_works("S", parse("u & v | v & w | w & x | x & y | y & u")))

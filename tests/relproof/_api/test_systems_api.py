import pytest
import sympy
from sympy import Rational

import relproof
from relproof import InputError, LimitError, System

BRIDGE = System("a & d | b & e | a & c & e | b & c & d", name="bridge")
p, rate, t = sympy.symbols("p lambda t", positive=True)


def test_results_come_in_the_callers_own_symbols():
    assert BRIDGE.mttf(rate) == 49 / (60 * rate)
    assert BRIDGE.polynomial(p) == 2 * p**2 + 2 * p**3 - 5 * p**4 + 2 * p**5
    pair = System("a | b", defaults={"rate": rate})
    assert sympy.integrate(pair.reliability(t=t), (t, 0, sympy.oo)) == pair.mttf() == 3 / (2 * rate)
    assert sympy.simplify(pair.density(t=t) + pair.reliability(t=t).diff(t)) == 0
    assert sympy.limit(pair.hazard(t=t), t, sympy.oo) == rate


def test_a_sympy_boolean_goes_in_and_out():
    a, b, c = sympy.symbols("a b c")
    system = System(a & (b | c))
    assert system.works == a & (b | c)
    assert list(system.orthogonal_dnf()) == [a & b, a & ~b & c]
    assert System(fails=a | (b & c)).reliability(0.9) == system.reliability("0.9") == Rational(891, 1000)
    assert system.unreliability(q=0.1) == Rational(109, 1000)


def test_sets_and_signatures():
    assert BRIDGE.cut_sets() == [{"a", "b"}, {"d", "e"}, {"a", "c", "e"}, {"b", "c", "d"}]
    assert BRIDGE.false_cut_sets(2) == BRIDGE.path_sets(2) == [{"a", "d"}, {"b", "e"}]
    assert BRIDGE.signature() == (0, Rational(1, 5), Rational(3, 5), Rational(1, 5), 0)
    typed = BRIDGE.with_data({"c": {"type": "across"}}, {"type": "outer"})
    assert list(typed.types) == ["across", "outer"]
    assert typed.survival_signature()[0, 2] == Rational(1, 3)
    assert (BRIDGE.is_coherent, System("a | a & b").irrelevant_components) == (True, ("b",))


def test_too_many_sets_are_counted_and_not_listed():
    wide = System(fails=" & ".join(f"(a{i} | b{i})" for i in range(50)))
    assert wide.cut_set_counts() == {50: 2**50}
    with pytest.raises(LimitError, match="limit"):
        wide.cut_sets()


def test_importance():
    system = System(fails="a | b & c", defaults={"unreliability": 0.1})
    assert system.importance("fussell_vesely")["b"] == Rational(10, 109)
    assert system.importance(p=p)["b"] == p * (1 - p)


def test_networks_and_files(tmp_path):
    triangle = {"a": (1, 2), "b": (2, 3), "c": (1, 3)}
    assert System.from_network(triangle, "all").polynomial(p) == 3 * p**2 - 2 * p**3
    assert System.from_network(triangle, [1, 3], failing_nodes=[2]).polynomial(p) == p + p**3 - p**4
    tree = tmp_path / "tree.dft"
    tree.write_text('toplevel "T";\n"T" or "A" "B";\n"A" lambda=1;\n"B" lambda=1;\n')
    assert System.from_file(tree).mttf() == Rational(1, 2)


def test_survivability():
    n = sympy.Symbol("n", integer=True)
    formula = relproof.survivability(BRIDGE, n)
    assert [formula.subs(n, hits) for hits in (0, 2)] == [1, Rational(21, 25)]
    assert relproof.hits_to_failure(BRIDGE, 2) == Rational(4, 25)
    assert relproof.hit_indices(BRIDGE) == (Rational(49, 12), Rational(37, 12), 1, 3, (1, 5, 8, 2, 0, 0))
    assert relproof.mean_hits(System("a | true")) == sympy.oo
    assert "Morgan" in repr(relproof.compare_survivability(BRIDGE, System("a | b"), working=True))


def test_a_notebook_shows_it():
    assert "<table" in BRIDGE._repr_html_()
    assert repr(BRIDGE) == "<System bridge: 5 components>"
    assert "1/5, 3/5" in repr(BRIDGE.describe("signature"))


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: System(), "either works or fails"),
        (lambda: System("a", components={"b": {"rate": 1}}), "no component named b"),
        (lambda: System("a", components={"a": 0.9}), "does not say what it is"),
        (lambda: System("a", defaults={"rates": 1}), "Did you mean 'rate'"),
        (lambda: System("a", defaults={"rate": 1, "reliability": 1}), "exclude each other"),
        (lambda: System.from_network({"a": "st"}, "all"), "joins two nodes"),
        (lambda: BRIDGE.reliability(2), "must lie in"),
        (lambda: BRIDGE.importance("birnbam"), "Did you mean 'birnbaum'"),
        (lambda: BRIDGE.describe("cutsets"), "Did you mean 'cut_sets'"),
        (lambda: BRIDGE.cut_sets(-1), "limit"),
    ],
)
def test_mistakes(attempt, cause):
    with pytest.raises(InputError, match=cause):
        attempt()

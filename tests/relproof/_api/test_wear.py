import pytest
import sympy

import relproof

EXAMPLE = {"a": 0.02, "lambda": 0.5, "b": 0.2, "mu": 3}


@pytest.fixture
def layer():
    return relproof.Layer.from_model("bathtub", EXAMPLE)


def test_one_layer(layer):
    assert layer.is_bathtub() is sympy.true
    assert layer.minimum().time == 2 * sympy.log(60) / 7
    assert str(sympy.N(layer.valid_until(), 25)) == "7.863651265426365202715429"
    assert str(sympy.N(layer.best_period(), 25)) == "2.396145862400510806254786"
    assert layer.renewed(2).failure(5) == layer.curve(1)


def test_the_callers_symbols_come_back_and_the_mean_is_sympys_integral():
    a, rate, tau = sympy.symbols("a r tau", positive=True)
    layer = relproof.Layer.from_model("bathtub", EXAMPLE | {"a": a, "lambda": rate}).renewed(tau)
    area = sympy.integrate(layer.curve(), (sympy.Symbol("t"), 0, tau))
    assert sympy.simplify(layer.mean() - area / tau) == 0
    assert layer.is_bathtub().subs({a: 1, rate: 1}) is sympy.false


def test_a_structure_with_a_system_and_scores(layer):
    pumps = relproof.System("u | v", defaults={"rate": 0.1})
    parts = {"guard": layer.renewed(2), "pumps": pumps}
    both = relproof.Layer.from_structure("guard | pumps", parts, scores={"guard": 1, "pumps": 3})
    powers = sympy.exp(sympy.Rational(1, 4)), sympy.exp(-sympy.Rational(1, 4))
    expected = layer.curve(1) ** powers[0] * pumps.unreliability(t=3) ** powers[1]
    assert float(both.failure(3)) == pytest.approx(float(expected), rel=1e-14)
    assert 0 < float(both.mean(4)) < float(both.peak(4).value)
    assert "with scores" in both.describe(horizon=4, digits=4)._repr_html_()


def test_a_design(layer):
    pair = relproof.Layer.from_structure("a | b", {"a": layer.renewed(2), "b": layer.renewed(2, "s")})
    design = pair.optimise("s in [0, 2]", critical=0.01)
    assert (design.values, design.is_feasible, design.is_proved) == ({"s": 1}, True, True)
    assert float(design.layer.mean()) == pytest.approx(0.0016541624387773399123, rel=1e-14)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda layer: layer.renewed(0), "the period must be positive"),
        (lambda layer: layer.failure(9), "passes 1"),
        (lambda layer: layer.from_model("bathtub", {"a": 1}), "'lambda' is missing"),
        (lambda layer: layer.from_model("bathtub", EXAMPLE | {"mue": 1}), "Did you mean 'mu'"),
        (lambda layer: layer.from_model("bath", {}), "Did you mean 'bathtub'"),
        (lambda layer: layer.from_structure("a", {"a": 0.1}), "a Layer or a System"),
        (lambda layer: layer.from_structure("a", {"a": layer}, scores={"a": 0}), "all zero"),
        (lambda layer: layer.renewed("tau").optimise(None), "needs a symbol to vary"),
    ],
)
def test_bad_input(layer, call, message):
    with pytest.raises(relproof.InputError, match=message):
        call(layer)

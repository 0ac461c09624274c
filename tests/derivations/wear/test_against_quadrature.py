"""Random schedules of all four models, against formulas written out here and SciPy's quadrature."""

import math
import random
from itertools import pairwise, product

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.optimize import brentq, minimize_scalar

CURVES = {
    "organisational": lambda t, x: math.expm1(x["alpha"] * t / x["T"]) + x["b"] * math.exp(-t / x["T_0"]),
    "technical": lambda t, x: attacked(t, x, x["beta"]),
    "software": lambda t, x: attacked(t, x, x["beta"] + x["errors_gained"] - x["errors_removed"]),
    "physical": lambda t, x: (
        x["a_0"] * math.expm1((x["delta_wear"] - x["delta_recovery"]) * t / x["T"])
        + x["b"] * math.exp(-x["delta_0"] * t / x["T_0"])
    ),
}
OWN_KEYS = {
    "organisational": {"alpha": (0.1, 0.5)},
    "technical": {"a_0": (0.01, 0.1), "beta": (1, 2), "beta_0": (1, 3)},
    "software": {"a_0": (0.01, 0.1), "beta": (1, 2), "beta_0": (1, 3)}
    | {"errors_gained": (0, 1), "errors_removed": (0, 0.9)},
    "physical": {"a_0": (0.01, 0.1), "delta_wear": (2, 3), "delta_recovery": (0, 1), "delta_0": (1, 3)},
}
STRUCTURES = {
    "x0 | x1 | x2": any,
    "x0 & x1 | x2": lambda x: (x[0] and x[1]) or x[2],
    "atleast(2, x0, x1, x2)": lambda x: sum(x) >= 2,
    "x0 & x1 | x0 & x2": lambda x: x[0] and (x[1] or x[2]),
}


def attacked(t, x, rate):
    return (x["a_0"] + t / 300) * math.expm1(rate * t / x["T"]) + x["b"] * math.exp(
        -x["beta_0"] * t / x["T_0"]
    )


def random_layer(rng, model):
    ranges = {"T": (10, 14), "b": (0.05, 0.3), "T_0": (0.5, 2), **OWN_KEYS[model]}
    return {key: round(rng.uniform(*ends), 2) for key, ends in ranges.items()}


def written(name, model, values):
    progress = 'a_plus = "t/300"\n' * (model in ("technical", "software"))
    return f'[layers.{name}]\nmodel = "{model}"\n{progress}' + "".join(
        f"{k} = {v}\n" for k, v in values.items()
    )


@pytest.mark.parametrize("seed", range(4))
def test_mean_peak_and_value_of_a_schedule(digits_in, seed):
    rng = random.Random(seed)
    models, works = rng.sample(list(CURVES), 3), list(STRUCTURES)[seed % 4]
    layers = [
        random_layer(rng, model)
        | {"period": rng.choice([2, 3, 4.5]), "shift": rng.choice([0, 0.5, -1, 7.25])}
        for model in models
    ]
    scores = [rng.randint(1, 9) if seed % 3 == 0 else 1 for _ in models]
    horizon = rng.choice([2.5, 7])
    value = digits_in(
        "".join(written(f"x{i}", *layer) for i, layer in enumerate(zip(models, layers, strict=True)))
        + f'[layers.all]\nworks = "{works}"\n'
        + "".join(f"scores.x{i} = {score}\n" for i, score in enumerate(scores))
    )

    def failure(t):
        chances = [
            CURVES[model]((t - x["shift"]) % x["period"], x) ** math.exp(1 / 3 - score / sum(scores))
            for model, x, score in zip(models, layers, scores, strict=True)
        ]
        return sum(
            math.prod(1 - q if up else q for up, q in zip(state, chances, strict=True))
            for state in product((False, True), repeat=3)
            if not STRUCTURES[works](state)
        )

    renewals = {x["shift"] + k * x["period"] for x in layers for k in range(-5, 6)}
    spans = list(pairwise(sorted({0, horizon} | {t for t in renewals if 0 < t < horizon})))
    area = sum(quad(failure, *span, epsabs=0, epsrel=1e-12)[0] for span in spans)
    highest = max(failure(t) for a, b in spans for t in np.linspace(a + 1e-10, b - 1e-10, 200))
    assert float(value(f"layer_mean(all, {horizon})")) == pytest.approx(area / horizon, rel=1e-10)
    assert float(value(f"layer_peak(all, {horizon})")) == pytest.approx(highest, rel=1e-6)
    assert float(value("layer_failure(all, 12.3)")) == pytest.approx(failure(12.3), rel=1e-10)


@pytest.mark.parametrize("model", CURVES)
def test_minimum_limit_and_best_period_of_each_model(digits_in, model):
    x = random_layer(random.Random(1), model)
    value = digits_in(written("L", model, x))

    def curve(t):
        return CURVES[model](t, x)

    def least(function):
        return minimize_scalar(function, bounds=(0.01, 15), method="bounded", options={"xatol": 1e-9})

    assert float(value("layer_minimum(L)")) == pytest.approx(least(curve).fun, rel=1e-10)
    assert float(value("layer_minimum_time(L)")) == pytest.approx(least(curve).x, rel=1e-6)
    assert float(value("valid_until(L)")) == pytest.approx(brentq(lambda t: curve(t) - 1, 1, 200), rel=1e-10)
    best = least(lambda period: quad(curve, 0, period)[0] / period)
    assert float(value("best_period(L)")) == pytest.approx(best.x, rel=1e-5)


def test_a_renewal_of_the_whole_restarts_the_schedules_inside(digits_in):
    value = digits_in("""[layers]
        a = { curve = "t/10", period = 2, shift = 0.5 }
        b = { curve = "t^2/100" }
        both = { works = "a | b", period = 5, shift = 1 }""")

    def failure(t):
        age = (t - 1) % 5
        return (age - 0.5) % 2 / 10 * age**2 / 100

    area = sum(quad(failure, k / 2, (k + 1) / 2)[0] for k in range(26))
    assert float(value("layer_mean(both, 13)")) == pytest.approx(area / 13, rel=1e-10)
    assert value("layer_mean(both, 5000000)") == value("layer_mean(both)")

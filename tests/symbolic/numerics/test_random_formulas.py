"""Seeded random formulas against mpmath."""

import math
import random
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from flint import arb, ctx

from symbolic.errors import InputError, LimitError
from symbolic.evaluation.arrays import array_function
from symbolic.evaluation.charts import sign_runs
from symbolic.evaluation.digits import decimal
from symbolic.evaluation.enclosure import evaluator_for
from symbolic.evaluation.exact import exact_value
from symbolic.evaluation.extrema import maximum
from symbolic.evaluation.floats import as_function
from symbolic.evaluation.roots import Graph
from symbolic.evaluation.taylor import Taylor
from symbolic.language.terms import number, substitute
from symbolic.numerics.asymptotes import Asymptotes
from symbolic.numerics.intervals import Interval
from symbolic.numerics.reals import Imprecise, to_ball, to_fmpq
from tests.symbolic import oracle
from tests.symbolic.oracle import Doubtful, Undefined, formula, real, value


def random_span(rng):
    lower = Fraction(rng.randint(-8, 8), 4)
    return lower, lower + Fraction(rng.choice([1, 8, 32, 100]), 32)


def across(lower, upper, steps=8):
    return [lower + (upper - lower) * Fraction(step, steps) for step in range(steps + 1)]


def test_every_digit_is_right_and_an_undefined_value_is_an_error():
    rng, compared = random.Random(1), 0
    for _ in range(330):
        term = formula(rng, (), 4)
        with suppress(Doubtful):
            try:
                expected = value(term, {})
            except Undefined:
                with pytest.raises(InputError):
                    decimal(term, 5)
                continue
            oracle.sign(expected)
            for way, side in (("down", 1), ("up", -1), ("nearest", 0)):
                text = Decimal(decimal(term, 25, way))
                error = (real(expected) - real(Fraction(text))) / oracle.mp.mpf(10) ** (text.adjusted() - 24)
                assert abs(error - side / 2) <= 0.5 + 1e-12, term
            exact = exact_value(term)
            assert (
                exact == expected
                if isinstance(expected, Fraction)
                else not exact or oracle.is_close(exact, expected)
            )
            compared += 1
    assert compared > 150


def test_bounds_on_a_box_hold_at_its_points():
    rng, bounded = random.Random(2), 0
    for _ in range(330):
        term, span = formula(rng, ("x",), 3), random_span(rng)
        with ctx.workprec(80), suppress(Imprecise, InputError, Doubtful):
            values, _ = Graph(term, "x", evaluator_for(80)).bounds(Interval(*map(to_fmpq, span)))
            if values is not None:
                assert all(oracle.holds(values.ball, value(term, {"x": x})) for x in across(*span)), (
                    term,
                    span,
                )
                bounded += 1
    assert bounded > 150


def test_taylors_bound_lies_below_the_function():
    rng, bounded = random.Random(3), 0
    for _ in range(200):
        term, spans = formula(rng, ("x", "y"), 3, oracle.SMOOTH[:17]), (random_span(rng), random_span(rng))
        with ctx.workprec(80), suppress(Imprecise, InputError, Doubtful):
            box = [Interval(*map(to_fmpq, span)) for span in spans]
            if (bound := Taylor(term, "xy", evaluator_for(80)).lower_bound(box)).is_finite():
                points = ({"x": x, "y": y} for x in across(*spans[0], 4) for y in across(*spans[1], 4))
                assert oracle.centre(bound) <= min(real(value(term, at)) for at in points) + oracle.NOISE, (
                    term
                )
                bounded += 1
    assert bounded > 60


def test_asymptotes_hold_from_their_start_on_wherever_the_term_is_defined():
    rng, bounded = random.Random(4), 0
    for _ in range(330):
        term, start = formula(rng, ("x",), 3), rng.choice([4, 16])
        with ctx.workprec(80), suppress(Imprecise, InputError, LimitError, Doubtful, Undefined):
            form = Asymptotes("x", start, evaluator_for(80)).of(term)
            for x in (Fraction(start), start + Fraction(1, 3), Fraction(40), Fraction(10**6)):
                ball = sum((c * scale.at(to_ball(x)) for scale, c in form.items()), arb(0))
                assert not ball.is_finite() or oracle.holds(ball, value(term, {"x": x})), (term, start, x)
            bounded += 1
    assert bounded > 120


def test_sign_charts_and_maxima_agree_with_samples():
    rng, charted = random.Random(5), 0
    for _ in range(40):
        term = formula(
            rng, ("x",), 3, (*oracle.SMOOTH[:3], "{}^2", "exp({})", "abs({})", "min({}, {})", "cos({})")
        )
        with suppress(LimitError, Doubtful):
            samples = {x: real(value(term, {"x": x})) for x in across(Fraction(1, 997), Fraction(2), 40)}
            runs = [(as_function(run.start)(), run.sign) for run in sign_runs(term, "x", number(2))]
            for x, height in samples.items():
                sign = [sign for start, sign in runs if start < x][-1]
                assert (height * sign >= -oracle.NOISE if sign else abs(height) < oracle.NOISE) or x == 2, (
                    term
                )
            top = maximum([term], "x", (Fraction(0), Fraction(2)), 8)
            assert oracle.centre(top.value.upper()) >= max(samples.values()) - oracle.NOISE, term
            assert oracle.holds(top.value, value(term, {"x": top.point})), term
            charted += 1
    assert charted > 25


def test_floats_and_arrays_are_near_the_true_value():
    rng = random.Random(6)
    for _ in range(160):
        term, x = formula(rng, ("x",), 3, oracle.SMOOTH), Fraction(rng.randint(-40, 40), 16)
        try:
            expected = float(real(value(term, {"x": x})))
        except Undefined:
            assert math.isnan(as_function(substitute(term, {"x": x}))()), term
        except Doubtful:
            continue
        else:
            assert as_function(term, "x")(float(x)) == pytest.approx(expected, rel=1e-7, abs=1e-12), (term, x)
            found = array_function(term, ["x"])(np.array([float(x)]))
            assert found == pytest.approx(expected, rel=1e-7, abs=1e-7), (term, x)

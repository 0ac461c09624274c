"""Seeded random formulas: each rewriting keeps the value wherever that is defined, at a domain's ends too."""

import random
from contextlib import suppress
from fractions import Fraction
from itertools import product

import pytest
import sympy
from scipy.integrate import quad

from symbolic.calculus.calculation import closed_binder
from symbolic.calculus.derivatives import derivative
from symbolic.calculus.pieces import pieces
from symbolic.errors import InputError
from symbolic.evaluation.closed_forms import closed_form
from symbolic.forms.expansion import expand, is_zero
from symbolic.forms.known import Known
from symbolic.forms.quotients import TooComplex
from symbolic.forms.shortest import simplified
from symbolic.language.parser import parse, parse_range
from symbolic.language.terms import BINDERS, INFINITY, apply, number, postorder, symbol
from symbolic.sympy_terms.reading import from_sympy
from symbolic.sympy_terms.writing import to_sympy
from tests.symbolic import oracle
from tests.symbolic.oracle import Doubtful, Undefined, formula, mp, real, value

RANGES = {
    "(-oo, oo)": "-2 -1/2 0 1 3",
    "[0, 1]": "0 1/3 1",
    "(0, 1)": "1/100 1/2 99/100",
    "(0, oo)": "1/7 1 4",
    "[-1, 0)": "-1 -1/4",
    "integer [0, oo)": "0 1 2 5",
    "integer (-oo, oo)": "-3 -1 0 2",
}


def random_domain(rng, **fixed):
    chosen = {name: rng.choice(list(RANGES)) for name in "xy"} | fixed
    values = product(*(map(Fraction, RANGES[over].split()) for over in chosen.values()))
    points = [dict(zip(chosen, row, strict=True)) for row in values]
    return {name: parse_range(over) for name, over in chosen.items()}, points


def defined(term, points):
    for point in points:
        with suppress(Undefined, Doubtful):
            yield point, value(term, point)


def assert_same(term, rewritten, points):
    """Gives the number of points compared."""
    compared = 0
    for point, expected in defined(term, points):
        try:
            assert oracle.is_close(value(rewritten, point), expected), (term, rewritten, point)
        except Undefined:
            pytest.fail(f"{term} became {rewritten}, which is undefined at {point}")
        except Doubtful:
            continue
        compared += 1
    return compared


def is_closed(term):
    return not any(part.op in BINDERS for part in postorder(term))


@pytest.mark.parametrize("rewrite", [lambda term, domain: expand(term, Known(domain)).term(), simplified])
def test_rewriting_keeps_the_value(rewrite):
    rng, compared = random.Random(1), 0
    for _ in range(130):
        term, (domain, points) = formula(rng, "xy", 3), random_domain(rng)
        with suppress(TooComplex):
            compared += assert_same(term, rewrite(term, domain), points)
    assert compared > 600


def test_signs_wholeness_and_zeros_are_safe():
    rng, sharp = random.Random(2), 0
    for _ in range(230):
        term, (domain, points) = formula(rng, "xy", 3), random_domain(rng)
        possible = {0} if is_zero(term, Known(domain)) else Known(domain).signs(term)
        for point, found in defined(term, points):
            with suppress(Doubtful):
                assert oracle.sign(found) in possible, (term, domain, point)
            assert not Known(domain).is_whole(term) or oracle.is_close(found, mp.nint(real(found))), term
        sharp += len(possible) < 3
    assert sharp > 90


def test_derivatives_against_central_differences():
    rng, compared, step = random.Random(3), 0, Fraction(1, 10**30)
    for _ in range(130):
        term, x = formula(rng, "x", 3), Fraction(rng.randint(-2000, 2000), 997)
        with suppress(Undefined, Doubtful):
            slope = value(derivative(term, "x"), {"x": x})
            above, below = (real(value(term, {"x": x + side})) for side in (step, -step))
            assert oracle.is_close(slope, (above - below) / real(2 * step), 30), term
            compared += 1
    assert compared > 60


def test_pieces_agree_with_the_whole():
    rng, divided = random.Random(4), 0
    for _ in range(50):
        term = formula(rng, "x", 3, oracle.SMOOTH[:3] + oracle.PIECEWISE)
        found = pieces(term, "x", number(-1), number(2))
        for piece, lower, upper in found:
            inside = (lower.value + (upper.value - lower.value) * Fraction(k, 101) for k in (1, 50, 100))
            assert_same(term, piece, [{"x": x} for x in inside])
        assert [piece.lower for piece in found] + [number(2)] == [number(-1)] + [
            piece.upper for piece in found
        ]
        divided += len(found) > 1
    assert divided > 12


FACTORS = "1 k k^2 (k-1) x^k (1-x)^(n-k) x^(n-k) 2^k (-1)^k exp(-x*k) y^k x^(2*k+1) x^(k-1) y (k+n)"
WEIGHTS = "1 1 1 binomial(n,k) binomial(2,k) binomial(3,k)^2 1/((k+1)*(k+2))"


def test_sums_against_adding_up():
    rng, compared = random.Random(5), 0
    for _ in range(16):
        body = "*".join([*rng.sample(FACTORS.split(), 2), rng.choice(WEIGHTS.split())])
        term = parse(f"sum({body}, k, {rng.choice('00123')}, {rng.choice(['n', 'n', 'n - 1', '2*n'])})")
        domain, points = random_domain(rng, n=rng.choice(["integer [0, oo)", "integer (-oo, oo)"]))
        if is_closed(closed := closed_form(term, domain)):
            compared += assert_same(term, closed, points)
    assert compared > 180


INTEGRANDS = "1 t t^2 exp(x*t) exp(-y*t) exp((x-y)*t) (1-exp(-t))^2 2^t (t+x) abs(t-1) floor(2*t) sqrt(t) y "
INTEGRANDS += "1/(1+t)^2 sqrt(2*t+x) 1/(t+y)"


def test_integrals_against_quadrature():
    rng, compared = random.Random(6), 0
    for _ in range(13):
        body = parse("*".join(rng.sample(INTEGRANDS.split(), 2)))
        ends = [parse(end) for end in rng.choice([("0", "2"), ("1/2", "1"), ("0", "y"), ("x", "y")])]
        domain, points = random_domain(rng)
        if is_closed(closed := closed_form(apply("integral", body, symbol("t"), *ends), domain)):
            for point in rng.sample(points, 3):
                lower, upper = (value(end, point) for end in ends)
                with suppress(Undefined, Doubtful):
                    area = sum(
                        _area(body, point, lower + (upper - lower) * k / 4, (upper - lower) / 4)
                        for k in range(4)
                    )
                    assert float(value(closed, point)) == pytest.approx(area, rel=1e-7, abs=1e-9), (
                        body,
                        point,
                    )
                    compared += 1
    assert compared > 15


def _area(body, point, start, length):
    return quad(lambda t: float(value(body, {**point, "t": Fraction(t)})), start, start + length, limit=200)[
        0
    ]


def test_limits_against_a_point_very_near():
    rng, compared = random.Random(7), 0
    for _ in range(100):
        body, point = formula(rng, "x", 3), rng.choice([number(0), number(1), INFINITY])
        found = closed_binder(
            apply("limit_above" if point.is_number else "limit", body, symbol("x"), point), {}
        )
        steps = [Fraction(1, 10**power) for power in (6, 20)]
        with suppress(Undefined, Doubtful):
            far, near = (
                real(value(body, {"x": point.value + h if point.is_number else 1 / h})) for h in steps
            )
            if found in (INFINITY, -INFINITY):
                assert (near > far) == (found is INFINITY), (body, point)
            elif found is not None:
                gaps = [abs(x - real(value(found, {}))) for x in (near, far)]
                assert gaps[0] <= max(gaps[1] * 0.99, oracle.NOISE) and gaps[0] < 0.5, (body, point, found)
            compared += found is not None
    assert compared > 35


def test_sympy_holds_the_same_formula_and_gives_it_back():
    rng, compared = random.Random(8), 0
    for _ in range(40):
        term, (domain, points) = formula(rng, "xy", 2), random_domain(rng)
        if known := list(defined(term, points))[:1]:
            held = to_sympy(term, domain)
            ((point, expected),) = known
            found = held.subs({x: sympy.Rational(point[x.name]) for x in held.free_symbols}).evalf(30)
            assert complex(found) == pytest.approx(float(expected), abs=1e-12), (term, point)
            with suppress(InputError):  # SymPy may bring in a function that the language lacks
                compared += assert_same(term, from_sympy(to_sympy(term)), [point])
    assert compared > 20

"""Each fact in each function's record, against mpmath's values. A new record is tested by being there."""

import math
from fractions import Fraction
from itertools import pairwise, product

import pytest
from flint import ctx

from reports.formulas import latex
from symbolic.checker import functions as trusted
from symbolic.cross_check import numbers
from symbolic.cross_check.evaluation import Budget, Point
from symbolic.errors import InputError
from symbolic.evaluation.arrays import array_function
from symbolic.evaluation.enclosure import enclose, evaluator_for
from symbolic.evaluation.floats import as_function
from symbolic.functions.catalogue import FUNCTIONS
from symbolic.functions.record import points_of
from symbolic.language.parser import parse
from symbolic.language.terms import INFINITY, apply, number, substitute, symbol
from symbolic.numerics.intervals import Interval, interval_program
from symbolic.numerics.reals import to_fmpq
from symbolic.sympy_terms.reading import from_sympy
from symbolic.sympy_terms.writing import to_sympy

X = symbol("x")
GRID = [Fraction(text) for text in ("-7/3", "-1", "-2/5", "0", "3/10", "4/5", "1", "2", "17/4")]
every_function = pytest.mark.parametrize("function", FUNCTIONS.values(), ids=FUNCTIONS)


@pytest.fixture(autouse=True)
def precision():
    with numbers.mp.workdps(40), ctx.workprec(130):
        yield


def value(term):
    return numbers.inexact(Point({}, {}, Budget(10**6)).value(term)).value


def holds(statement):
    return Point({}, {}, Budget(10**6)).truth(statement).holds


def is_close(x, y, tolerance=1e-25):
    return abs(x - y) <= tolerance * (1 + abs(x))


def calls(function, are_defined=True):
    count = 2 if function.arguments.endswith("...") else len(function.parameters)
    for point in product(*[GRID] * count if count < 3 else [GRID, GRID[-2:], GRID[4::3]]):
        args = tuple(map(number, point))
        if all(map(holds, function.conditions(args))) == are_defined:
            yield apply(function.name, *args)


@every_function
def test_every_arithmetic_gives_mpmaths_value(function):
    for call in calls(function):
        expected = float(value(call))
        assert is_close(expected, float(enclose(call, 100)), 1e-14), call
        if not call.args:
            continue
        open_call, x = call.with_args([X, *call.args[1:]]), call.args[0].value
        assert is_close(expected, as_function(open_call, "x")(float(x)), 1e-13), call
        if function.arrays or function.floats:
            assert is_close(expected, array_function(open_call, ["x"])(float(x)), 1e-13), call
        if function.enclosure:
            bounds = interval_program(open_call, ["x"], evaluator_for(130))
            if found := bounds(Interval(to_fmpq(x), to_fmpq(x + Fraction(1, 9)))):
                assert float(found.lower) - 1e-14 <= expected <= float(found.upper) + 1e-14, call
    for call in calls(function, are_defined=False):
        with pytest.raises(InputError, match="is undefined"):
            enclose(call, 100)


@every_function
def test_definitions_signs_and_images(function):
    for call in calls(function):
        expected = value(call)
        if function.definition:
            assert is_close(expected, value(function.unfolded(call.args))), call
        if function.sign:
            assert numbers.mp.sign(expected) == numbers.mp.sign(value(function.same_sign(call.args))), call
        assert all(map(holds, function.range.conditions(call))), call
        lowest, highest = (function.large_forms(call.args, number(theta)) for theta in (0, 1))
        for (condition, one), (_, other) in zip(lowest, highest, strict=True):
            if holds(condition):
                low, high = sorted(map(value, (one, other)))
                assert low - 1e-30 <= expected <= high + 1e-30, call


@every_function
def test_derivatives_and_monotonicity(function):
    inside = [call for call in calls(function) if call.args and call.args[0].value.denominator > 1]
    for call in inside:
        if (slope := function.derivative(0, call.args)) is not None:
            assert is_close(
                value(slope), value(apply("diff", call.with_args([X, *call.args[1:]]), X, call.args[0]))
            )
    for index, direction in enumerate(function.monotonicity):
        others = {call.args[:index] + call.args[index + 1 :]: [] for call in calls(function)}
        for call in calls(function):
            others[call.args[:index] + call.args[index + 1 :]].append(value(call))
        assert all(direction * (b - a) >= 0 for line in others.values() for a, b in pairwise(line))


@every_function
def test_special_values_and_limits(function):
    anywhere = {name: Fraction(3, 4) for name in function.parameters}
    for place in function.values:
        args = [substitute(point, anywhere) for point in points_of(place)]
        assert is_close(value(apply(function.name, *args)), value(function.value(args))), place
    for place in function.limits:
        (end,) = points_of(place)
        near = {INFINITY: number(10**30), -INFINITY: number(-(10**30))}.get(end, end + Fraction(1, 10**30))
        found, limit = value(apply(function.name, near)), value(function.limit([end]))
        assert found * numbers.mp.sign(limit) > 50 if math.isinf(limit) else is_close(found, limit), place


@every_function
def test_it_is_read_printed_typeset_and_passed_through_sympy(function, cli):
    call = next(call for call in calls(function) if all(arg.value > 0 for arg in call.args))
    printed = cli("eval", str(call), "--json").json
    assert is_close(value(call), value(parse(printed["exact"] or printed["decimal"])), 1e-14)
    assert is_close(value(call), value(from_sympy(to_sympy(call))))
    assert function.latex.layout or function.latex.head in latex(call.with_args([X] * len(call.args)))


@every_function
def test_the_checkers_own_table_agrees(function):
    for call in calls(function):
        if definition := trusted.DEFINITIONS.get(trusted.key_of(call)):
            assert is_close(value(call), value(trusted.at_arguments(definition, call))), call
    for call in calls(function, are_defined=False):
        if special := trusted.SPECIAL.get(trusted.key_of(call)):
            assert not holds(trusted.at_arguments(special.domain, call)), call

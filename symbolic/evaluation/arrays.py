"""Terms as functions of NumPy arrays, for searches that try many points. Nothing here is rigorous."""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np
from flint import ctx

from symbolic.evaluation.enclosure import evaluator_for
from symbolic.functions.record import Function, in_library
from symbolic.language.terms import Term
from symbolic.numerics.evaluator import COMPARISONS
from symbolic.numerics.programs import Arithmetic, Program, Step

Array = np.typing.NDArray[np.float64]

_BITS = 128


def _folding(function: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda *parts: reduce(function, parts)


def _elementwise(function: Function) -> Step | None:
    if function.arrays is None and (single := in_library(function.floats, math)):
        return np.vectorize(_or_nan(single), otypes=[float])
    return in_library(function.arrays, np)


def _or_nan(function: Step) -> Step:
    def guarded(*args: float) -> Any:
        try:
            return function(*args)
        except (ArithmeticError, ValueError):
            return math.nan

    return guarded


_ARRAYS = Arithmetic(
    lift=float,
    operators={
        **COMPARISONS,
        "+": _folding(np.add),
        "*": _folding(np.multiply),
        "and": _folding(np.logical_and),
        "or": _folding(np.logical_or),
        "not": np.logical_not,
        "-": np.negative,
        "/": np.divide,
        "^": np.power,
        "if": np.where,
    },
    function=_elementwise,
)


def array_function(term: Term, names: Sequence[str]) -> Callable[..., Any]:
    """It takes a number or an array for each name, and gives NaN where the term is undefined."""
    with ctx.workprec(_BITS):
        return Program(term, names, evaluator_for(_BITS).value, _ARRAYS)

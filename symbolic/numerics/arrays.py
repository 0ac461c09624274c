"""Terms as functions of NumPy arrays, for searches that try many points. Nothing here is rigorous."""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from typing import Any

import numpy as np
from flint import ctx

from symbolic.language.terms import Term
from symbolic.numerics.enclosure import evaluator_for
from symbolic.numerics.evaluator import COMPARISONS
from symbolic.numerics.programs import Program

Array = np.typing.NDArray[np.float64]

_BITS = 128


def _folding(function: Callable[[Any, Any], Any]) -> Callable[..., Any]:
    return lambda *parts: reduce(function, parts)


_STEPS: dict[str, Callable[..., Any]] = {
    **COMPARISONS,
    **{name: getattr(np, name) for name in ("exp", "log", "sqrt", "abs", "floor", "ceil", "sin", "cos")},
    "+": _folding(np.add),
    "*": _folding(np.multiply),
    "min": _folding(np.minimum),
    "max": _folding(np.maximum),
    "and": _folding(np.logical_and),
    "or": _folding(np.logical_or),
    "not": np.logical_not,
    "-": np.negative,
    "/": np.divide,
    "^": np.power,
    "atan": np.arctan,
    "erf": np.vectorize(math.erf),
    "if": np.where,
}


def array_function(term: Term, names: Sequence[str]) -> Callable[..., Any]:
    """It takes a number or an array for each name, and gives NaN where the term is undefined."""
    with ctx.workprec(_BITS):
        return Program(term, names, evaluator_for(_BITS), float, lambda part: _STEPS.get(part.op))

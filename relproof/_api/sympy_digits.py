"""SymPy objects whose digits come from relproof, so that `sympy.N` of a result is quick and right."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any

import sympy

from relproof._api.exclusive import exclusive
from symbolic.errors import LimitError
from symbolic.evaluation.digits import decimal
from symbolic.functions.catalogue import function_of
from symbolic.language.functions import SIGNATURES
from symbolic.language.terms import Term, free_names
from symbolic.sympy_terms.reading import from_sympy
from symbolic.sympy_terms.writing import has_counterpart


def _evalf(call: Any, bits: int) -> Any:
    # SymPy asks many times at slightly different precisions, so a few sizes serve them all.
    return _float_of(call, 20 * (bits // 64 + 1) + 3)


@exclusive
@lru_cache(maxsize=256)
def _float_of(call: Any, digits: int) -> Any:
    term = from_sympy(call)
    if not free_names(term):
        with suppress(LimitError):
            return sympy.Float(decimal(term, digits).replace("oo", "inf"), digits)
    return None


class Sum(sympy.Sum):  # type: ignore[misc]
    """SymPy evaluates a constant whenever it prints one or asks for its sign, and its own way can hang."""

    _eval_evalf = _evalf


class Integral(sympy.Integral):  # type: ignore[misc]
    _eval_evalf = _evalf


_CONSTANT_KINDS: dict[str, Callable[..., Any]] = {"sum": Sum, "integral": Integral}


def with_digits(term: Term, args: Sequence[Any]) -> Any:
    """The object for a constant sum or integral, or for a built-in function that SymPy lacks. Else None."""
    if term.op in _CONSTANT_KINDS and not free_names(term):
        return _CONSTANT_KINDS[term.op](args[0], tuple(args[1:]))
    if (term.op in SIGNATURES or function_of(term)) and not term.name and not has_counterpart(term.op):
        return sympy.Function(term.op, _eval_evalf=_evalf)(*args)
    return None

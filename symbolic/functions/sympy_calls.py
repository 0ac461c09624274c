"""Calls of the built-in functions in SymPy, both ways, so that whatever comes back has a record."""

from collections.abc import Sequence
from functools import cache
from typing import Any

import sympy

from symbolic.functions.catalogue import FUNCTIONS
from symbolic.functions.record import Function, in_library


def sympy_call(function: Function, args: Sequence[Any]) -> Any | None:
    """SymPy's own function of these SymPy objects, if it has one."""
    build = in_library(function.sympy, sympy)
    return None if build is None else build(*args)


def recognised_call(node: Any) -> tuple[Function, list[Any]] | None:
    """The built-in function that a SymPy object calls, and its arguments as SymPy objects."""
    for function in FUNCTIONS.values():
        if isinstance(function.sympy, str):
            if node.func is getattr(sympy, function.sympy) and function.takes(len(node.args)):
                return function, list(node.args)
        elif function.sympy is not None and (args := _match(function, node)) is not None:
            return function, args
    return None


def _match(function: Function, node: Any) -> list[Any] | None:
    """For a function whose arguments SymPy orders or pads in its own way, as in expint(1, x)."""
    blanks, pattern = _pattern(function)
    if node.func is not pattern.func or len(node.args) != len(pattern.args):
        return None
    found = dict(zip(pattern.args, node.args, strict=True))
    if any(part not in blanks and part != arg for part, arg in found.items()):
        return None
    return [found[blank] for blank in blanks] if all(blank in found for blank in blanks) else None


@cache
def _pattern(function: Function) -> tuple[list[Any], Any]:
    blanks = [sympy.Dummy(name) for name in function.parameters]
    return blanks, sympy_call(function, blanks)

"""Python values into terms."""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from numbers import Rational
from typing import TYPE_CHECKING, TypeAlias, Union

from symbolic.errors import InputError
from symbolic.language.parser import parse
from symbolic.language.terms import FALSE, INFINITY, TRUE, Term, number

if TYPE_CHECKING:
    import sympy

Formula: TypeAlias = Union[str, int, float, Fraction, Decimal, "sympy.Basic"]


def to_term(value: Formula | Term) -> Term:
    """A float is read as the decimal that Python prints for it, so 0.1 is 1/10."""
    if isinstance(value, Term):
        return value
    if isinstance(value, str):
        return parse(value)
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if isinstance(value, float | Decimal):
        if math.isnan(value):
            raise InputError("nan is not a number")
        if value in (math.inf, -math.inf):
            return INFINITY if value > 0 else -INFINITY
        return parse(repr(float(value)) if isinstance(value, float) else str(value))
    if isinstance(value, Rational):
        return number(Fraction(int(value.numerator), int(value.denominator)))

    import sympy

    from symbolic.sympy_terms.reading import from_sympy

    if not isinstance(value, sympy.Basic):
        mend = "Pass a string, a number or a SymPy expression."
        raise InputError(f"a value of type {type(value).__name__} is not a formula", mend=mend)
    return from_sympy(value)

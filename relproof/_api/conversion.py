"""Python values into terms."""

import math
from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, TypeAlias

import sympy

from derivations.study.reading import Reader, Vocabulary, read_structure
from derivations.study.sorts import is_statement
from derivations.study.synonyms import CONSTANTS, CONSTANTS_IN_WORDS
from relproof._api.symbols import as_sympy
from symbolic.errors import InputError
from symbolic.language.domains import Domain
from symbolic.language.parser import parse
from symbolic.language.terms import FALSE, INFINITY, TRUE, Term, number, postorder, symbol
from symbolic.sympy_terms.reading import from_sympy
from symbolic.sympy_terms.structures import from_polynomial

Formula: TypeAlias = str | int | float | Fraction | Decimal | sympy.Basic

# A float with this many digits was most likely computed, as 1/3 is, and not typed.
_DIGITS_OF_A_FLOAT = 15


def to_term(value: Formula, symbols: Iterable[str] = (), components: Iterable[str] = ()) -> Term:
    """For a model's argument, which is a value."""
    term = read_with_warnings(value, symbols, components)
    if is_statement(term) or term in (TRUE, FALSE):
        raise InputError(f"{term} is a statement, where a value is needed")
    return term


def read_with_warnings(value: Formula, symbols: Iterable[str] = (), components: Iterable[str] = ()) -> Term:
    """For a result that has no notes, so that those on how a text was read are warnings."""
    if not isinstance(value, str):
        return _object(value, {})
    reader = Reader(Vocabulary().adding(symbols, parts=components))
    term = reader.formula(value)
    reader.warn()
    return term


def to_probability(value: Formula, symbols: Iterable[str] = (), components: Iterable[str] = ()) -> Term:
    """Neither constant is a probability, so "e" or "pi" alone is a symbol."""
    if isinstance(value, str) and CONSTANTS.get(value.strip()) in CONSTANTS_IN_WORDS:
        return symbol(value.strip())
    return to_term(value, symbols, components)


def to_structure(value: Formula) -> Term:
    if isinstance(value, str):
        return read_structure(value)
    if value is sympy.true or value is sympy.false:
        raise InputError(
            f"SymPy has already turned the structure into {value}",
            mend="It takes a positive or nonzero symbol for True. Use symbols with no such assumption.",
        )
    if isinstance(value, sympy.Add | sympy.Mul | sympy.Min | sympy.Max):
        return from_polynomial(value)
    return _object(value, {})


def read(value: Formula, reader: Reader, domain: Domain) -> Term:
    """With the notes left in the reader."""
    if isinstance(value, str):
        return reader.formula(value)
    term = _object(value, domain)
    for part in postorder(term):
        if part.is_number and part.name and len(Decimal(part.name).as_tuple().digits) >= _DIGITS_OF_A_FLOAT:
            reader.note(
                f"The float {part} is taken as exactly that decimal. For a fraction, use sympy.Rational."
            )
    return term


def as_dict(value: object, what: str) -> Mapping[Any, Any]:
    if value is None:
        return {}
    if not isinstance(value, Mapping):
        raise InputError(f"{what} must be a dict, and not of type {type(value).__name__}")
    return value


def as_list(value: object, what: str) -> list[Any]:
    """One text alone stands for a list of one."""
    if isinstance(value, str):
        return [value]
    if not isinstance(value, Iterable):
        raise InputError(f"{what} must be a list, and not of type {type(value).__name__}")
    return list(value)


def _object(value: object, domain: Domain) -> Term:
    """A float is read as the decimal that Python prints for it, so 0.1 is 1/10."""
    value = as_sympy(value)
    if isinstance(value, sympy.Basic):
        return from_sympy(value, domain)
    if isinstance(value, bool):
        return TRUE if value else FALSE
    if isinstance(value, Rational):
        return number(Fraction(int(value.numerator), int(value.denominator)))
    if not isinstance(value, Real | Decimal):
        mend = "Pass a string, a number or a SymPy expression."
        raise InputError(f"a value of type {type(value).__name__} is not a formula", mend=mend)
    if value.is_nan() if isinstance(value, Decimal) else math.isnan(value):
        raise InputError("nan is not a number")
    if value in (math.inf, -math.inf):
        return INFINITY if value == math.inf else -INFINITY
    return parse(repr(float(value)) if isinstance(value, float) else str(value))

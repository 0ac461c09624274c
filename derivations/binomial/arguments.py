"""The checks that every way in shares: the commands, the study file, the language and Python."""

from fractions import Fraction

from symbolic.errors import InputError, LimitError
from symbolic.evaluation.exact import exact_value, truth
from symbolic.language.terms import Term, apply, free_names

MAX_COUNT = 10**30


def check_probability(term: Term, what: str, ends_allowed: bool = False) -> None:
    """Refuse a number outside (0, 1), or outside [0, 1]. A formula with symbols passes."""
    below = "<=" if ends_allowed else "<"
    if free_names(term) or truth(apply("and", apply(below, 0, term), apply(below, term, 1))):
        return
    is_percentage = term.is_number and 1 < term.value < 100
    raise InputError(
        f"{what} must lie {'' if ends_allowed else 'strictly '}between 0 and 1, and {term} does not",
        mend=f"Did you mean {term}%?" if is_percentage else "Write it like 0.9 or 90%.",
    )


def probability(term: Term, what: str) -> Fraction:
    """A rational number strictly between 0 and 1."""
    check_probability(term, what)
    value = exact_value(term)
    if value is None:
        raise InputError(
            f"{what} must be a decimal or a fraction, not {term}", mend="Write it like 0.9 or 90%."
        )
    return value


def count(term: Term, what: str, least: int = 0) -> int:
    value = exact_value(term)
    if value is None or value.denominator != 1 or value < least:
        raise InputError(f"{what} must be a whole number from {least} up, not {term}")
    if value > MAX_COUNT:
        raise LimitError(f"{what} may be at most {MAX_COUNT:.0e}")
    return int(value)


def known_count(term: Term, what: str, least: int = 0) -> int | None:
    """As `count`, but None for a formula with symbols."""
    return None if free_names(term) else count(term, what, least)


def rationals(*terms: Term) -> list[Fraction]:
    """The terms' values if all are rational numbers, and otherwise none."""
    values = [value for value in map(exact_value, terms) if value is not None]
    return values if len(values) == len(terms) else []

"""Numbers and counts as the descriptions write them."""

from fractions import Fraction

from derivations.binomial.values import Value
from symbolic.language.terms import NUMBER, Term, number
from symbolic.numerics.rounding import round_fraction
from symbolic.text import Text

_LONGEST_FRACTION = 10**30


def shown(value: Fraction) -> Term:
    """As a decimal if it has one, since that is how confidences and reliabilities are written."""
    spelling = round_fraction(value, value.denominator.bit_length() + 1)
    return Term(NUMBER, name=spelling, value=value) if Fraction(spelling) == value else number(value)


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count} {noun if count == 1 else plural or f'{noun}s'}"


def short_fraction(value: Value) -> Text:
    """The exact value, if it is a fraction that fits a table's cell."""
    return value.formula if value.exact is not None and value.exact.denominator < _LONGEST_FRACTION else ""

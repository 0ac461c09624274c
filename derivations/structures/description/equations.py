"""A derived formula as an exhibit: in full, through named parts, or not at all, as its size allows."""

from collections.abc import Mapping
from dataclasses import replace

from derivations.exhibits import Equation, Exhibit, Identity, Paragraph
from derivations.structures.description.shared_parts import with_named_parts
from symbolic.evaluation.digits import decimal
from symbolic.evaluation.exact import exact_value
from symbolic.language.domains import Domain
from symbolic.language.terms import INFINITY, Term, free_names, number, postorder, substitute, transform
from symbolic.subterms import written_size
from symbolic.text import Text, pieces

# In symbols, numbers and operators: what fits a few lines, and what fits a page.
SHORT, PAGE = 150, 2_000
_MAX_EXACT_BITS = 400


def equation(left: Text, formula: Term, digits: int, id: str = "", condition: Text = "") -> Exhibit:
    """`left = formula`, with its decimal if it is a constant."""
    if formula is not INFINITY and not free_names(formula):
        value = exact_value(formula)
        exact = formula if value is None else number(value)
        is_whole = value is not None and value.denominator == 1 and is_short(exact)
        shown = None if is_whole else decimal(exact, digits)
        return Equation(left, exact if is_short(exact) else None, shown, id, condition)
    short, parts = (formula, ()) if written_size(formula) <= SHORT else with_named_parts(formula)
    if written_size(short) + sum(written_size(part) for _, part in parts) > PAGE:
        return Paragraph(("The formula for ", *pieces(left), " is longer than a page, and is left out."))
    return Equation(left, short, None, id, condition, parts)


def standing_for(
    expression: Term,
    exhibit: Exhibit,
    where: Domain | None = None,
    meanings: Mapping[Term, Term] | None = None,
) -> Exhibit:
    """The exhibit, asserting that the formula which it shows is the value of this expression.

    `meanings` has the value of each name in the formula that another exhibit explains.
    """
    if not isinstance(exhibit, Equation) or exhibit.exact is None:
        return exhibit
    named = meanings or {}
    value = exhibit.exact
    for name, part in exhibit.parts:  # the outermost comes first
        value = substitute(value, {name.name: part})
    value = transform(value, lambda term: named.get(term, term))
    return replace(exhibit, identity=Identity(expression, value, where=where or {}))


def is_short(formula: Term) -> bool:
    numbers = (term.value for term in postorder(formula) if term.is_number)
    return written_size(formula) <= SHORT and all(
        value.numerator.bit_length() + value.denominator.bit_length() <= _MAX_EXACT_BITS for value in numbers
    )


def cell(formula: Term, digits: int) -> Text:
    """A decimal if the formula is a constant, and otherwise the formula."""
    if formula is INFINITY or free_names(formula):
        return formula if is_short(formula) else "(long)"
    return decimal(formula, digits)

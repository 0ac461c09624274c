"""A formula's value: its closed form, and its digits where it is a number."""

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from derivations.exhibits import Equation
from derivations.quantities import Scope
from derivations.ranges import is_outside, mentioned
from derivations.structures.description.shared_parts import with_named_parts
from derivations.study.expansion import Expander, Expansion
from derivations.study.model_values import for_point
from derivations.study.names import Names
from derivations.study.notes import notes_on
from derivations.study.sorts import check_value
from symbolic.checker.statements import one_sided
from symbolic.errors import InputError, did_you_mean
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import (
    BINDERS,
    FALSE,
    TRUE,
    Term,
    apply,
    free_names,
    number,
    postorder,
    substitute,
    symbol,
)
from symbolic.subterms import written_size
from symbolic.text import Text

Point = Mapping[str, Term]

# A formula with one of these says how to find the value, and is not its closed form.
_IMPLICIT = BINDERS | {"beta_quantile"}
# Above this many symbols and signs, a formula is easier to read with its repeated parts named.
_LONG = 60


class Value(NamedTuple):
    exact: Term | None
    decimal: str | None
    is_estimate: bool
    domain: Domain
    formula: Term  # equal to the value, even where there is no closed form
    notes: tuple[str, ...] = ()
    is_conjecture: bool = False  # `exact` is SymPy's answer. The formula and the digits never rest on that


def closed(term: Term, scope: Scope) -> Term:
    """The term with every abbreviation and quantity in its closed form."""
    return Expander(scope, closed=True).expand(term).formula


def point_of(values: Point, names: Names) -> dict[str, Term]:
    """Values for symbols, with their own names looked up, and checked against the declared ranges."""
    point = {}
    for written, value in values.items():
        name, value = names.key(written), names.respell(value)
        if name in names.abbreviations or name in names.models:
            raise InputError(f"{name} is an abbreviation or a model, and so cannot be given a value")
        if not (value.is_symbol and value.name in names.models):
            value = names.expander(closed=True).expand(value).formula
            check_value(value)
        point[name] = value
    for name, value in point.items():
        over = names.known_range(name)
        lower, upper = (substitute(end, point) for end in over[:2])
        if is_outside(value, Range(lower, upper, over.brackets, over.integer)):
            raise InputError(f"{name} = {value} lies outside its range, {over}")
    return point


def point_for(written: Term, values: Point, names: Names) -> dict[str, Term]:
    """Like `point_of`, but refuse a name that can mean nothing to this formula, since it may be misspelt."""
    used = free_names(names.respell(written, *values))
    for name in map(names.key, values):
        is_known = name in used or name in names.domain or names.known_range(name) != Range()
        # A system from Python or from another tool's file may have symbols that nobody declared.
        if not is_known and not (names.is_open and names.models):
            raise InputError(
                f"the formula has no symbol {name}", mend=did_you_mean(name, {*used, *names.domain})
            )
    return point_of(values, names)


def expanded(written: Term, names: Names, at: Point) -> tuple[Expansion, Domain]:
    """The formula at a point that `point_of` gave, and the ranges of the symbols that remain."""
    term = one_sided(names.respell(written, *at), names.domain)
    expansion = for_point(term, names, at).expander(closed=True).at(term, at)
    check_value(expansion.formula)
    return expansion, names.domain_of(expansion)


def evaluate(
    written: Term,
    names: Names,
    digits: int,
    at: Point | None = None,
    notes: Iterable[str] = (),
    asks_sympy: bool = True,
) -> Value:
    """`notes` say how the formula's text was read."""
    value = _value(written, names, digits, at or {}, asks_sympy)
    value = value._replace(notes=(*notes, *notes_on([names.respell(written)], value.domain, names)))
    return _with_conjecture(value) if asks_sympy else value


def _with_conjecture(value: Value) -> Value:
    from symbolic.conjectures.asking import conjecture

    if (found := conjecture(value.formula, value.domain)) is None:
        return value
    evidence = f"Its digits agree at {found.points} points" if found.points > 1 else "Its digits agree"
    note = f"The closed form is SymPy's, and is a conjecture unless it is certified. {evidence}."
    return value._replace(exact=found.value, notes=(*value.notes, note), is_conjecture=True)


def _value(written: Term, names: Names, digits: int, at: Point, asks_sympy: bool) -> Value:
    from symbolic.calculus.proposals import proposals
    from symbolic.conjectures.asking import proposals_with_sympy
    from symbolic.evaluation.closed_forms import closed_form
    from symbolic.evaluation.digits import decimal
    from symbolic.evaluation.exact import exact_value

    expansion, domain = expanded(written, names, at)
    formula = expansion.formula
    if formula in (TRUE, FALSE):  # a property of a model, such as is_coherent(S)
        return Value(formula, None, False, {}, formula)
    rational = None if domain else exact_value(formula)
    propose = proposals_with_sympy if asks_sympy else proposals
    exact = closed_form(formula, domain, propose) if rational is None else number(rational)
    if not domain.keys().isdisjoint(mentioned(exact)):
        return Value(exact, None, expansion.is_estimate, domain, exact)
    # Where it can, the decimal comes from the formula as it was given, and so does not rely on the algebra.
    figures = decimal(exact if domain or rational is not None else formula, digits)
    is_closed = not any(part.op in _IMPLICIT for part in postorder(exact))
    return Value(exact if is_closed else None, figures, expansion.is_estimate, domain, exact)


def equation(left: Text, value: Value, id: str = "", condition: Text = "") -> Equation:
    """What the left side already says, or the exact value already spells, is not repeated."""
    exact = value.exact
    parts: tuple[tuple[Term, Term], ...] = ()
    is_spelt = exact is not None and is_short_integer(exact)
    if exact is not None and written_size(exact) > _LONG:
        exact, parts = with_named_parts(exact)
    if exact is left and not is_spelt:
        exact = None
    decimal = None if is_spelt or value.decimal in ("oo", "-oo") else value.decimal
    return Equation(left, exact, decimal, id, condition, parts, value.is_estimate, value.notes, value.formula)


def is_short_integer(term: Term) -> bool:
    return term.is_number and term.value.denominator == 1 and abs(term.value) < 10**15


def equalities(point: Point) -> tuple[str | Term, ...]:
    """The point in words: x = 1, y = 2."""
    parts = [part for name, value in point.items() for part in (", ", apply("==", symbol(name), value))]
    return tuple(parts[1:])

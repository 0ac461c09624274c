"""What a derived result asserts, as a claim for the prover."""

from dataclasses import replace
from decimal import Context, Decimal

from derivations.exhibits import Identity
from derivations.study.names import Names
from derivations.study.statements import resolve
from derivations.study.values import Point, Value
from symbolic.errors import InputError, LimitError
from symbolic.language.domains import Domain, Range
from symbolic.language.parser import parse
from symbolic.language.terms import (
    BINDERS,
    FALSE,
    INFINITY,
    TRUE,
    ZERO,
    Term,
    apply,
    free_names,
    fresh_symbol,
    postorder,
    substitute,
    symbol,
)
from symbolic.prover.claims import Claim

_MAX_EXPONENT = 1_000  # of ten, in digits that are to be certified


def identity_of(written: Term, value: Value, where: Domain, at: Point) -> Identity:
    """A number that is its own closed form, such as exp(1), has nothing to certify but its digits."""
    form = value.exact
    if value.decimal is not None and value.formula.is_number:
        form = value.formula  # also where only its digits are shown
    elif value.decimal is not None and form is written:
        form = None
    return Identity(written, form, value.decimal, where, at, is_requested=True)


def claim_of(identity: Identity, id: str, names: Names) -> Claim:
    """Its statement is `expression == closed form`, or else the bounds that the digits set."""
    identity = _with_own_variables(identity, names)
    at, known = identity.at, names.where(identity.where)
    expression = substitute(known.respell(identity.expression, *at), at)
    # A symbol inside a model gets its value from a range of one point, so that no definition changes.
    circular = at.keys() & frozenset().union(*map(free_names, at.values()))
    points = {
        name: Range(value, value, "[]", known.known_range(name).integer)
        for name, value in at.items()
        if name not in circular and not (value.is_symbol and value.name in names.models)
    }
    where = {known.key(name): over for name, over in identity.where.items()}
    claim = resolve(Claim(id, _statement(expression, identity), where | points), names)
    for entry in claim.definitions:
        if hidden := sorted(circular & (free_names(entry.formula) - free_names(entry.call))):
            raise InputError(f"{hidden[0]} lies inside {entry.call}, and also in a value that is given")
    return claim


def _statement(expression: Term, identity: Identity) -> Term:
    value = identity.value
    if value is None:
        if identity.decimal is None:
            raise LimitError("the result is too long to state")
        return _rounds_to(expression, identity.decimal)
    if value is expression and any(part.op in BINDERS for part in postorder(value)):
        raise LimitError("no closed form was found")
    return apply("iff" if value in (TRUE, FALSE) else "==", expression, value)


def _rounds_to(expression: Term, decimal: str) -> Term:
    """The expression lies within half a unit of the last digit."""
    exactly = {"0": ZERO, "oo": INFINITY, "-oo": -INFINITY}
    if decimal in exactly:
        return apply("==", expression, exactly[decimal])
    if abs(int(decimal.partition("e")[2] or 0)) > _MAX_EXPONENT:
        raise LimitError("the exponent is too large")
    middle, exact = Decimal(decimal), Context(prec=len(decimal) + 2)
    half = Decimal(5).scaleb(int(middle.as_tuple().exponent) - 1)
    lower, upper = (parse(f"{end:g}") for end in (exact.subtract(middle, half), exact.add(middle, half)))
    return apply("and", apply("<=", lower, expression), apply("<=", expression, upper))


def _with_own_variables(identity: Identity, names: Names) -> Identity:
    """A description's own variable, as p in a polynomial, may be a name that the study has defined."""
    defined = [*names.abbreviations, *names.models]
    taken = [name for name in identity.where if name in defined]
    if not taken or identity.value is None:
        return identity
    expression, value = identity.expression, identity.value
    new = {name: fresh_symbol(name, expression, value, *map(symbol, names.declared)) for name in taken}
    model, *arguments = expression.args
    return replace(
        identity,
        expression=expression.with_args([model, *(substitute(argument, new) for argument in arguments)]),
        value=substitute(value, new),
        where={new[name].name if name in new else name: over for name, over in identity.where.items()},
    )

"""Conditions under which a term is defined, continuous or smooth."""

from functools import lru_cache

from symbolic.checker.errors import require
from symbolic.checker.logic import STATEMENTS, STRUCTURES, all_of, any_of, negate, normal, unfold
from symbolic.language.domains import Range
from symbolic.language.terms import (
    BINDERS,
    FALSE,
    INFINITY,
    TRUE,
    Term,
    apply,
    free_names,
    fresh_symbol,
    substitute,
)

LIMITS = {"limit": (1, -1), "limit_above": (1,), "limit_below": (-1,)}


@lru_cache(maxsize=1 << 14)
def conditions(term: Term, varying: frozenset[str] = frozenset(), smooth: bool = False) -> Term:
    """A statement that makes the term defined.

    On an interval of the `varying` symbols throughout which it holds, the term is also continuous.
    If `smooth`, the term has derivatives of all orders in them around each point at which it holds.
    """
    op, args = term.op, term.args
    varying &= free_names(term)
    if not args:
        return TRUE
    if op in STATEMENTS:
        return FALSE if varying else _of_statement(term)

    def of(*parts: Term, also: tuple[Term, ...] = ()) -> Term:
        return all_of([*(conditions(part, varying, smooth) for part in parts), *also])

    def varies(part: Term) -> bool:
        return bool(varying & free_names(part))

    if op in STRUCTURES:
        return FALSE if varying else of(*args, also=tuple(map(_is_bit, args[op == "atleast" :])))
    if op == "/":
        return of(*args, also=(apply("!=", args[1], 0),))
    if unfold(term) is not term:
        return of(unfold(term))
    if op in ("+", "*", "exp"):
        return of(*args)
    if op == "log":
        return of(*args, also=(apply("<", 0, *args),))
    if op == "^":
        return of(*args, also=(_of_power(args[0], args[1], varies(args[1]), smooth and varies(args[0])),))
    if op == "max":
        return of(*args, also=(apply("!=", *args),) * (smooth and bool(varying)))
    if op == "if":
        test = FALSE if varies(args[0]) else _as_statement(args[0])
        return all_of([test, any_of([negate(args[0]), of(args[1])]), any_of([normal(args[0]), of(args[2])])])
    if op == "diff":
        body, variable, point = args
        around = conditions(body, varying | {variable.name}, True)
        return of(point, also=(substitute(around, {variable.name: point}),))
    if op in ("sum", "product", "integral") and not (varying and op == "product"):
        return of(*args[2:], also=_of_range(term, varying, smooth))
    return FALSE if varying else of(*args[2 if op in BINDERS else 0 :], also=_of_function(term))


def _is_bit(term: Term) -> Term:
    if term.op in STRUCTURES | STATEMENTS:
        return TRUE
    return all_of([apply("integer", term), apply("<=", 0, term), apply("<=", term, 1)])


def _as_statement(term: Term) -> Term:
    return all_of([conditions(term), _is_bit(term)])


def _of_statement(term: Term) -> Term:
    op, args = term.op, term.args
    if op in ("and", "or", "implies"):  # what comes first guards what follows
        needed = TRUE
        for arg in reversed(args):
            needed = all_of(
                [_as_statement(arg), any_of([normal(arg) if op == "or" else negate(arg), needed])]
            )
        return needed
    if op in ("forall", "exists"):
        return all_of(
            [*map(conditions, args[2:]), _throughout(Range.of(term), args[1], _as_statement(args[0]))]
        )
    if op == "tends":
        return all_of([conditions(args[2]), _eventually(conditions(args[0]), args[1])])
    return all_of(list(map(_as_statement if op in ("not", "iff") else conditions, args)))


def _of_power(base: Term, exponent: Term, exponent_varies: bool, smooth: bool) -> Term:
    positive, nonzero = apply("<", 0, base), apply("!=", base, 0)
    if exponent.is_number and exponent.value.denominator == 1:
        return nonzero if exponent.value < 0 else TRUE
    if exponent_varies or (exponent.is_number and (smooth or exponent.value < 0)):
        return positive
    if exponent.is_number:
        return apply("<=", 0, base)
    whole, not_negative = apply("integer", exponent), apply("<=", 0, exponent)
    at_zero = FALSE if smooth else all_of([apply("<=", 0, base), not_negative])
    return any_of([positive, at_zero, all_of([whole, not_negative]), all_of([whole, nonzero])])


def _of_range(term: Term, varying: frozenset[str], smooth: bool) -> tuple[Term, ...]:
    body, variable, lower, upper = term.args
    infinite = lower is -INFINITY or upper is INFINITY
    inside = (varying - {variable.name}) & free_names(body)
    if term.op != "integral":
        if (infinite and varying) or varying & (free_names(lower) | free_names(upper)):
            return (FALSE,)
        ends = [apply("integer", end) for end in (lower, upper) if end not in (INFINITY, -INFINITY)]
        each = _throughout(_closed(lower, upper, integer=True), variable, conditions(body, inside, smooth))
        return (*ends, each, *[apply("converges", term)] * infinite)
    if varying and (infinite or inside):
        return (FALSE,)
    # An integral is smooth in its limits if the integrand is smooth up to them.
    needed = conditions(body, frozenset([variable.name]), True) if varying else conditions(body)
    spans = [(lower, upper)] if infinite else [(lower, upper), (upper, lower)]
    between = [_throughout(Range(*span, "[]" if varying else "()"), variable, needed) for span in spans]
    return (*between, TRUE if varying else apply("converges", term))


def _of_function(term: Term) -> tuple[Term, ...]:
    op, args = term.op, term.args
    if op in LIMITS:
        sides = [_eventually(*approach(conditions(args[0]), args[1], args[2], side)) for side in LIMITS[op]]
        return *sides, apply("converges", term)
    if op == "root":
        return _throughout(_closed(args[2], args[3]), args[1], conditions(args[0])), apply("converges", term)
    if op == "least":
        each = _throughout(Range(args[2], INFINITY, "[)", True), args[1], _as_statement(args[0]))
        return apply("integer", args[2]), each, apply("converges", term)
    if op == "beta_quantile":
        return apply("<=", 0, args[0]), apply("<=", args[0], 1), *(apply("<", 0, arg) for arg in args[1:])
    if op in ("binomial", "factorial"):
        return apply("integer", args[-1]), *[apply("<=", 0, args[0])] * (op == "factorial")
    require(len(args) == 1, "nothing is known of", term)
    return (apply("<", 0, *args),) * (op == "Gamma")


def _closed(lower: Term, upper: Term, integer: bool = False) -> Range:
    brackets = ("(" if lower is -INFINITY else "[") + (")" if upper is INFINITY else "]")
    return Range(lower, upper, brackets, integer)


def _throughout(over: Range, variable: Term, statement: Term) -> Term:
    return normal(over.quantify("forall", variable, statement))


def _eventually(statement: Term, variable: Term) -> Term:
    start = fresh_symbol("start", statement, variable)
    beyond = _throughout(Range(start), variable, statement)
    return TRUE if beyond is TRUE else Range().quantify("exists", start, beyond)


def approach(term: Term, variable: Term, point: Term, side: int) -> tuple[Term, Term]:
    """The term in a new variable u, such that u → ∞ takes the old one to the point from that side."""
    u = fresh_symbol("u", term, point)
    path = u if point is INFINITY else -u if point is -INFINITY else apply("+", point, side / u)
    return substitute(term, {variable.name: path}), u

"""Limits as a variable grows without bound, where no indeterminate form is in the way."""

from functools import lru_cache

from symbolic.checker.algebra import Algebra
from symbolic.checker.context import Context
from symbolic.checker.errors import Rejected, require
from symbolic.checker.logic import unfold
from symbolic.checker.reading import INFINITIES
from symbolic.language.terms import INFINITY, ZERO, Term, apply, free_names, fresh_symbol, substitute, symbol


def limit_of(term: Term, variable: Term, start: Term, context: Context) -> Term:
    """The limit, using what is evident once the variable has passed `start`."""
    u = fresh_symbol("u", term, start, *map(symbol, context.names))
    return _limit(substitute(term, {variable.name: u}), u, context.assuming(apply("<", start, u)))


@lru_cache(maxsize=1 << 12)
def _body(tendency: Term, u: Term) -> Term:
    return substitute(tendency.args[0], {tendency.args[1].name: u})


@lru_cache(maxsize=1 << 10)
def _limit(term: Term, u: Term, context: Context) -> Term:
    if u.name not in free_names(term):
        return term
    if term is u:
        return INFINITY
    for fact in context.knowledge.facts:
        if fact.op == "tends" and _body(fact, u) is term:
            return fact.args[2]
    op, args, evident = term.op, term.args, context.evident
    if unfold(term) is not term:
        return _limit(unfold(term), u, context)
    if op == "^" and u.name in free_names(args[1]) and evident.signs(args[0]) == {1}:
        return _limit(apply("exp", apply("*", args[1], apply("log", args[0]))), u, context)
    require(op in ("+", "*", "^", "exp", "log", "max"), "no limit is known of", term)

    limits = [_limit(arg, u, context) for arg in args]
    signs = [{1} if x is INFINITY else {-1} if x is -INFINITY else evident.signs(x) for x in limits]
    infinite, first = {x for x in limits if x in INFINITIES}, limits[0]
    vanishes = not infinite and op in ("^", "log") and Algebra(evident).equal(first, ZERO)
    if op in ("+", "*", "exp", "max") and not infinite:
        return term.with_args(limits)
    if op == "+" and len(infinite) == 1:
        return infinite.pop()
    if op == "*" and all(sign in ({1}, {-1}) for sign in signs):
        return INFINITIES[signs.count({-1}) % 2]
    if op == "exp":
        return INFINITY if first is INFINITY else ZERO
    if op == "log" and signs[0] == {1}:
        return INFINITY if infinite else apply("log", first)
    if op == "log" and vanishes and evident.signs(args[0]) == {1}:
        return -INFINITY
    if op == "^" and u.name not in free_names(args[1]):
        whole = evident.whole_value(args[1])
        if infinite and (first is INFINITY or whole is not None) and signs[1] in ({1}, {-1}):
            return ZERO if signs[1] == {-1} else first if whole and whole % 2 else INFINITY
        if not infinite and (signs[0] == {1} or (whole is not None and (whole >= 0 or 0 not in signs[0]))):
            return term.with_args(limits)
        if vanishes and evident.signs(args[0]) == {1} and signs[1] in ({1}, {-1}):
            return ZERO if signs[1] == {1} else INFINITY
    raise Rejected(f"the limit of {term} is indeterminate")

"""Limits as a variable grows without bound, where no indeterminate form is in the way."""

from collections.abc import Set

from symbolic.checker.algebra import Algebra
from symbolic.checker.context import Context
from symbolic.checker.errors import Unsupported, reject
from symbolic.checker.functions import SPECIAL, arguments_of, at_arguments, key_of
from symbolic.checker.logic import unfold
from symbolic.checker.reading import INFINITIES
from symbolic.language.terms import INFINITY, ZERO, Term, apply, free_names, fresh_symbol, substitute, symbol
from symbolic.work import remembered, spend


def limit_of(term: Term, variable: Term, start: Term, context: Context) -> Term:
    """The limit, using what is evident once the variable has passed `start`."""
    u = fresh_symbol("u", term, start, *map(symbol, context.names))
    return _Limits(u, context.assuming(apply("<", start, u))).of(substitute(term, {variable.name: u}))


@remembered(1 << 12)
def _body(tendency: Term, u: Term) -> Term:
    return substitute(tendency.args[0], {tendency.args[1].name: u})


class _Limits:
    """Each rule gives None for a form that it cannot settle."""

    def __init__(self, u: Term, context: Context) -> None:
        self._u, self._evident = u, context.evident
        stated = [fact for fact in context.knowledge.facts if fact.op == "tends"]
        self._found = {_body(fact, u): fact.args[2] for fact in reversed(stated)} | {u: INFINITY}

    def of(self, term: Term) -> Term:
        if not self._varies(term):
            return term
        if term not in self._found:
            spend(4 + 2 * len(term.args))
            limit = self._from_parts(term)
            if limit is None:
                reject("the limit of", term, "is indeterminate")
            self._found[term] = limit
        return self._found[term]

    def _varies(self, term: Term) -> bool:
        return self._u.name in free_names(term)

    def _signs(self, limit: Term) -> Set[int]:
        if limit in INFINITIES:
            return {1} if limit is INFINITY else {-1}
        return self._evident.signs(limit)

    def _from_parts(self, term: Term) -> Term | None:
        op, args = term.op, term.args
        if unfold(term) is not term:
            return self.of(unfold(term))
        if op == "^" and self._varies(args[1]):
            if self._evident.signs(args[0]) != {1}:
                return None
            return self.of(apply("exp", apply("*", args[1], apply("log", args[0]))))
        if op == "^":
            return self._of_power(*args)
        if op == "log":
            return self._of_logarithm(args[0])
        if key_of(term) in SPECIAL:
            return self._of_special(term)
        if op not in ("+", "*", "exp", "max"):
            raise Unsupported.because("no limit is known of", term)
        limits = [self.of(arg) for arg in args]
        infinite = {limit for limit in limits if limit in INFINITIES}
        if not infinite:  # these four are continuous everywhere
            return term.with_args(limits)
        if op == "+":
            return infinite.pop() if len(infinite) == 1 else None
        if op == "exp":
            return INFINITY if limits[0] is INFINITY else ZERO
        signs = [self._signs(limit) for limit in limits]
        if op == "*" and all(sign in ({1}, {-1}) for sign in signs):
            return -INFINITY if signs.count({-1}) % 2 else INFINITY
        return None

    def _of_special(self, call: Term) -> Term | None:
        special, arguments = SPECIAL[key_of(call)], arguments_of(call)
        limits = {parameter: self.of(arg) for parameter, arg in arguments.items()}
        stays_inside = self._evident.truth(at_arguments(special.domain, call))
        if not any(limit in INFINITIES for limit in limits.values()):
            needed = special.domain if stays_inside else special.interior
            if self._evident.truth(at_arguments(needed, call, **limits)):
                return at_arguments(key_of(call), call, **limits)
        for (parameter, point), value in special.limits.items():
            is_alone = not any(self._varies(arg) for other, arg in arguments.items() if other != parameter)
            if stays_inside and is_alone and self._is_same(limits[parameter], at_arguments(point, call)):
                return at_arguments(value, call)
        return None

    def _is_same(self, first: Term, second: Term) -> bool:
        if first in INFINITIES or second in INFINITIES:
            return first is second
        return Algebra(self._evident).equal(first, second)

    def _of_logarithm(self, argument: Term) -> Term | None:
        limit = self.of(argument)
        if limit is INFINITY:
            return INFINITY
        if self._signs(limit) == {1}:
            return apply("log", limit)
        return -INFINITY if self._vanishes_from_above(argument) else None

    def _of_power(self, base: Term, exponent: Term) -> Term | None:
        """The exponent is constant."""
        limit, whole, sign = self.of(base), self._evident.whole_value(exponent), self._evident.signs(exponent)
        if limit in INFINITIES:
            if (limit is -INFINITY and whole is None) or sign not in ({1}, {-1}):
                return None
            if sign == {-1}:
                return ZERO
            return limit if whole is not None and whole % 2 else INFINITY
        is_whole_power = whole is not None and (whole >= 0 or 0 not in self._signs(limit))
        if self._signs(limit) == {1} or is_whole_power:
            return apply("^", limit, exponent)
        if sign in ({1}, {-1}) and self._vanishes_from_above(base):
            return ZERO if sign == {1} else INFINITY
        return None

    def _vanishes_from_above(self, term: Term) -> bool:
        return self._is_same(self.of(term), ZERO) and self._evident.signs(term) == {1}

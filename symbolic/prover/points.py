"""Values of terms at a point. They steer the search, and prove nothing."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import lru_cache, reduce
from operator import add, mul

from flint import arb, ctx, fmpq

from symbolic.checker.conditions import LIMITS
from symbolic.checker.logic import SIGNS, gap, normal, unfold
from symbolic.errors import RelproofError
from symbolic.evaluation.enclosure import enclose
from symbolic.language.domains import Range
from symbolic.language.terms import BINDERS, INFINITY, Term, free_names, substitute
from symbolic.numerics.reals import Imprecise, Real, to_fmpq, to_fraction
from symbolic.subterms import has_operator

WORKING_BITS = 256
_NEGLIGIBLE = fmpq(1, 10**40)
_MAX_TERMS, _MAX_OUTER_TERMS = 150, 7
_MAX_EXACT_BITS = 3000


class NoValue(Exception):
    """The term is undefined at the point, or too costly to evaluate."""


class Point:
    def __init__(
        self,
        values: Mapping[str, Real],
        functions: Mapping[str, Callable[[Real], Real]] | None = None,
        is_thorough: bool = False,
    ) -> None:
        """A thorough point also evaluates integrals, limits and long sums that have free symbols."""
        self.values, self.functions, self.is_thorough = values, functions or {}, is_thorough
        self._known: dict[Term, Real | None] = {}
        self._truths: dict[tuple[Term, bool], bool | None] = {}
        self._origin: tuple[Point, str] | None = None

    def moved(self, name: str, value: Real | Fraction | int) -> Point:
        exact = value if isinstance(value, Real) else to_fmpq(value)
        return Point({**self.values, name: exact}, self.functions, self.is_thorough)

    def beside(self, name: str, value: Real | Fraction | int) -> Point:
        """Moved, but sharing with this point the values of the terms that lack the name."""
        point = self.moved(name, value)
        point._origin = self, name
        return point

    def value(self, term: Term) -> Real | None:
        if term not in self._known:
            if self._origin is not None and self._origin[1] not in free_names(term):
                return self._origin[0].value(term)
            try:
                value = self._compute(term)
                if isinstance(value, fmpq) and value.height_bits() > max(_MAX_EXACT_BITS, 2 * ctx.prec):
                    value = arb(value)
                self._known[term] = value if isinstance(value, fmpq) or value.is_finite() else None
            except (NoValue, ZeroDivisionError):
                self._known[term] = None
        return self._known[term]

    def sign(self, term: Term) -> int | None:
        """Zero also stands for a value too small to tell from it."""
        value = self.value(term)
        if value is None:
            return None
        return 1 if value > 0 else -1 if value < 0 else 0 if abs(arb(value)) < _NEGLIGIBLE else None

    def truth(self, statement: Term, trusts_ties: bool = False) -> bool | None:
        """Sides that cannot be told apart may be equal, but refute nothing unless ties are trusted."""
        if (key := (statement, trusts_ties)) not in self._truths:
            self._truths[key] = self._decide(normal(statement), trusts_ties)
        return self._truths[key]

    def _decide(self, term: Term, trusts_ties: bool) -> bool | None:
        if term.op in SIGNS:
            left, right = map(self.value, term.args)
            if isinstance(left, fmpq) and isinstance(right, fmpq):
                return (left < right) - (left > right) in SIGNS[term.op]
            sign = self.sign(gap(term))
            is_exact_tie = self.value(gap(term)) == 0
            is_unsure = sign == 0 and 0 not in SIGNS[term.op] and not is_exact_tie
            return None if sign is None or (is_unsure and not trusts_ties) else sign in SIGNS[term.op]
        if term.op in ("and", "or"):
            return _combined(term.op == "or", (self.truth(part, trusts_ties) for part in term.args))
        if term.op in ("forall", "exists"):
            members = self._members(Range.of(term))
            truths = (self.beside(term.args[1].name, k).truth(term.args[0]) for k in members or ())
            return None if members is None else _combined(term.op == "exists", truths)
        if term.op == "not":
            inner = self.truth(term.args[0])
            return None if inner is None else not inner
        if term.op == "integer" and (value := self.value(term.args[0])) is not None:
            return value.q == 1 if isinstance(value, fmpq) else None if value.contains_integer() else False
        return {"true": True, "false": False}.get(term.op)

    def _members(self, over: Range) -> range | None:
        lower, upper = self.value(over.lower), self.value(over.upper)
        if not over.integer or lower is None or upper is None or upper - lower > _MAX_TERMS:
            return None
        low, high = to_fraction(lower), to_fraction(upper)
        first = -(-low // 1) if over.brackets[0] == "[" else low // 1 + 1
        return range(first, high // 1 + 1 if over.brackets[1] == "]" else -(-high // 1))

    def _need(self, term: Term) -> Real:
        if (value := self.value(term)) is None:
            raise NoValue
        return value

    def _compute(self, term: Term) -> Real:
        op = term.op
        if term.is_number:
            return _exact(term)
        if term.is_symbol and term.name in self.values:
            return self.values[term.name]
        if op == "-":
            return -self._need(term.args[0])
        if unfold(term) is not term:
            return self._need(unfold(term))
        if op == "if" and (chosen := self.truth(term.args[0])) is not None:
            return self._need(term.args[1 if chosen else 2])
        if (
            op in ("sum", "product")
            and (ks := self._members(Range(term.args[2], term.args[3], "[]", True))) is not None
        ):
            if (
                len(ks) > _MAX_OUTER_TERMS
                and not self.is_thorough
                and free_names(term)
                and _has_binder(term.args[0])
            ):
                raise NoValue
            parts = (self.beside(term.args[1].name, k)._need(term.args[0]) for k in ks)
            return reduce(add, parts, fmpq(0)) if op == "sum" else reduce(mul, parts, fmpq(1))
        if op in BINDERS and (self.is_thorough or not (free_names(term) or _is_costly(term))):
            return self._by_enclosure(term)
        if op in BINDERS or op in ("if", "oo") or term.is_symbol:
            raise NoValue
        return self._operate(term, list(map(self._need, term.args)))

    def _operate(self, term: Term, values: list[Real]) -> Real:
        match term.op, values:
            case "+" | "*", _:
                return reduce(add if term.op == "+" else mul, values)
            case "^", [base, exponent]:
                return _power(base, exponent)
            case "exp", [x]:
                return fmpq(1) if x == 0 else arb(x).exp()
            case "log", [x]:
                return fmpq(0) if x == 1 else arb(x).log()
            case "max", [x, y]:
                return x if x > y else y
            case "floor", [x]:
                whole = (
                    x.floor() if isinstance(x, fmpq) else x.floor().unique_fmpz() if abs(x) < 10**50 else None
                )
                if whole is None:
                    raise NoValue
                return fmpq(whole)
            case "binomial", [fmpq(q=1) as n, fmpq(q=1) as k] if 0 <= n <= _MAX_TERMS:
                return fmpq(math.comb(int(n), int(k)) if k >= 0 else 0)
            case name, [x] if name in self.functions:
                return self.functions[name](x)
        return self._by_enclosure(term)

    def _by_enclosure(self, term: Term) -> Real:
        known = {name: self.values[name] for name in free_names(term) if name in self.values}
        closed = substitute(term, {name: to_fraction(value) for name, value in known.items()})
        try:
            ball = enclose(closed, min(ctx.prec, 60) if _is_costly(term) else ctx.prec)
        except (RelproofError, Imprecise):
            raise NoValue from None
        return to_fmpq(to_fraction(ball)) if ball.is_exact() and ball.is_finite() else ball


@lru_cache(maxsize=1 << 12)
def _exact(number: Term) -> fmpq:
    return to_fmpq(number.value)


@lru_cache(maxsize=1 << 10)
def _has_binder(term: Term) -> bool:
    return has_operator(term, BINDERS)


def _is_costly(term: Term) -> bool:
    is_analytic = term.op in ("integral", *LIMITS) or INFINITY in term.args
    return term.op in BINDERS and term.op != "least" and (is_analytic or bool(free_names(term)))


def _power(base: Real, exponent: Real) -> Real:
    if isinstance(exponent, fmpq) and exponent.q == 1:
        if isinstance(base, arb) and base.contains(0) and exponent > 0:  # of which arb's own power is NaN
            return arb(0, base.abs_upper() ** int(exponent.p))
        is_small = isinstance(base, fmpq) and base.height_bits() * abs(exponent) < 10 * _MAX_EXACT_BITS
        return base ** int(exponent.p) if is_small else arb(base) ** int(exponent.p)
    if base == 1 or (base == 0 and exponent > 0):
        return base
    if not base > 0:
        raise NoValue
    return (arb(base).log() * exponent).exp()


def _combined(decisive: bool, truths: Iterable[bool | None]) -> bool | None:
    is_open = False
    for truth in truths:
        if truth is decisive:
            return decisive
        is_open |= truth is None
    return None if is_open else not decisive

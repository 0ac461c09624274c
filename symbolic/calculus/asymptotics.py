"""Limits as a variable grows, through leading terms. L'Hôpital's rule gives the order of what vanishes.

For example, sqrt(u^2 + u) - u has the scale u on both sides, which cancels. Over u it vanishes, with a
derivative like -1/(2*u^2), so it is like 1/(2*u), and the limit is 1/2.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import reduce
from typing import NamedTuple

from symbolic.calculus import scales
from symbolic.calculus.branches import piecewise_parts
from symbolic.calculus.continuity import combined_limit
from symbolic.calculus.derivatives import derivative
from symbolic.calculus.evidence import ByLHopital, ByParts, EqualInTheEnd, Squeezed, Tendency
from symbolic.calculus.kernels import by_kernel
from symbolic.calculus.scales import STEADY, Scale
from symbolic.forms.expansion import Expander
from symbolic.forms.folding import fold
from symbolic.forms.known import INFINITIES, Known
from symbolic.forms.monomials import monomial_term
from symbolic.forms.shortest import size
from symbolic.forms.signs import NEGATIVE, NIL, POSITIVE
from symbolic.functions.catalogue import function_of
from symbolic.language.terms import (
    INFINITY,
    ONE,
    RELATIONS,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    join,
    number,
    transform,
)
from symbolic.subterms import has_operator

_MAX_REFINEMENTS = 60  # cancellations looked into, in one limit
_MAX_SIZE = 3000
_INVERSES = ("log", "atan", "asin", "acos")


class NoLimit(ArithmeticError):
    """There is none, or none was found."""


class OpenSign(NoLimit):
    """The limit depends on the sign of a constant."""

    def __init__(self, constant: Term) -> None:
        self.constant = constant


class Leading(NamedTuple):
    """The term over the scale has a finite limit."""

    scale: Scale
    ratio: Tendency


class Asymptotics:
    def __init__(self, u: Term, known: Known) -> None:
        """What is known must have u above 1."""
        self.u, self.known, self.forms = u, known, Expander(known)
        self._limits: dict[Term, Tendency] = {u: ByParts(u, INFINITY)}
        self._failures: dict[Term, NoLimit] = {}
        self._bounds: dict[Term, Leading] = {}
        self._refinements = 0

    def assume(self, condition: Term) -> None:
        self.known = self.known.assuming(condition)
        self._failures.clear()

    def limit(self, term: Term) -> Tendency:
        if not self._varies(term):
            return ByParts(term, term)
        if term in self._failures:
            raise self._failures[term]
        if term not in self._limits:
            self._failures[term] = NoLimit()  # what a circular question is told
            try:
                self._limits[term] = self._limit(term)
            except NoLimit as failure:
                self._failures[term] = failure
                raise
            self._failures.pop(term, None)
        return self._limits[term]

    def leading(self, term: Term) -> Leading:
        """With a ratio that does not tend to zero, unless the term is zero, or is so for some constants."""
        bound = self._bound(term)
        if bound.ratio.limit is ZERO and self._varies(term):
            self._refinements += 1
            if self._refinements > _MAX_REFINEMENTS or size(term) > _MAX_SIZE:
                raise NoLimit
            self._bounds[term] = bound = self._refined(term, bound)
        return bound

    def sign_in_the_end(self, term: Term) -> int:
        if len(possible := self.known.signs(term)) == 1:
            return min(possible)
        coefficient = self.leading(term).ratio.limit
        return 0 if coefficient is ZERO else self._sign(coefficient)

    def _varies(self, term: Term) -> bool:
        return self.u.name in free_names(term)

    def _sign(self, constant: Term) -> int:
        if len(possible := self.known.signs(constant)) > 1:
            raise OpenSign(constant)
        return min(possible)

    def _limit(self, term: Term) -> Tendency:
        if (plainer := self._rewritten(term)) is not term:
            return self._as(term, self.limit(plainer))
        with suppress(NoLimit):
            return self._by_parts(term, map(self.limit, term.args))
        if (envelope := self._without_bounded_factors(term)) is not term:
            if (found := self.limit(envelope)).limit is ZERO:
                return Squeezed(term, ZERO, found)
            raise NoLimit
        scale, ratio = self._bound(term)
        if ratio.limit is ZERO and self._of_scale(scale).limit is INFINITY:
            scale, ratio = self.leading(term)
        if not scale.terms:
            return ratio
        growth = self._of_scale(scale)
        if growth.limit is INFINITY and not self._sign(ratio.limit):
            raise NoLimit
        return self._as(term, self._combined("*", growth, ratio))

    def _by_parts(self, term: Term, parts: Iterable[Tendency]) -> Tendency:
        parts = tuple(parts)
        limits = [part.limit for part in parts]
        if term.op == "sqrt" and limits == [ZERO]:  # as for any power, its base must be shown to be positive
            raise NoLimit
        value = combined_limit(term, limits, self.known)
        if value is None:
            raise NoLimit
        if value not in INFINITIES:
            value = ZERO if self.forms.is_zero(value) else fold(value, self.known)
        return ByParts(term, value, parts)

    def _combined(self, op: str, *parts: Tendency) -> Tendency:
        return self._by_parts(apply(op, *(part.term for part in parts)), parts)

    @staticmethod
    def _as(term: Term, other: Tendency) -> Tendency:
        while isinstance(other, EqualInTheEnd):
            other = other.other
        return other if other.term is term else EqualInTheEnd(term, other.limit, other)

    def _rewritten(self, term: Term) -> Term:
        """With the piece that applies in the end, and with a varying exponent under `exp`."""
        if pieces := piecewise_parts(term, self.u):
            piece = self._piece(pieces[0])
            return transform(term, lambda part: piece if part is pieces[0] else part)
        if term.op == "if" and (chosen := self.known.holds(term.args[0])) is not None:
            return term.args[1] if chosen else term.args[2]
        if term.op == "^" and self._varies(term.args[1]):
            base, exponent = term.args
            if (sign := self.sign_in_the_end(base)) > 0:
                return apply("exp", exponent * apply("log", base))
            if sign == 0 and self.sign_in_the_end(exponent) > 0:
                return ZERO
            raise NoLimit
        return term

    def _piece(self, term: Term) -> Term:
        op, args = term.op, term.args
        if op == "abs":
            return self.sign_in_the_end(args[0]) * args[0]
        if op in ("min", "max"):
            return reduce(lambda a, b: a if (self.sign_in_the_end(a - b) > 0) == (op == "max") else b, args)
        if op == "if":
            test = transform(args[0], self._relation_in_the_end)
            if (chosen := self.known.holds(test)) is None:
                raise NoLimit
            return args[1] if chosen else args[2]
        if (value := self.limit(args[0]).limit) in INFINITIES:
            raise NoLimit
        whole = fold(apply(op, value), self.known)
        side = self.sign_in_the_end(args[0] - whole)
        return whole - int(side < 0) if op == "floor" else whole + int(side > 0)

    def _relation_in_the_end(self, part: Term) -> Term:
        if part.op not in RELATIONS:
            return part
        return apply(part.op, self.sign_in_the_end(part.args[0] - part.args[1]), 0)

    def _without_bounded_factors(self, term: Term) -> Term:
        """With 1 for each factor that has no limit but stays within bounds, as a sine does."""
        if term.op == "*":
            return term.with_args(map(self._without_bounded_factors, term.args))
        if term.op == "/":
            return term.with_args([self._without_bounded_factors(term.args[0]), term.args[1]])
        return ONE if self._is_bounded(term) and term in self._failures else term

    def _is_bounded(self, term: Term) -> bool:
        if term.op in ("+", "-", "*") or (term.op == "/" and not self._varies(term.args[1])):
            return all(map(self._is_bounded, term.args))
        function = function_of(term)
        return not self._varies(term) or (
            function is not None and not set(function.range[:2]) & {*INFINITIES}
        )

    def _bound(self, term: Term) -> Leading:
        """Like `leading`, but it does not look into what cancels, so the ratio may tend to zero."""
        if not self._varies(term):
            return Leading(STEADY, ByParts(term, ZERO if self.forms.is_zero(term) else term))
        if term not in self._bounds:
            self._bounds[term] = self._new_bound(term)
        return self._bounds[term]

    def _new_bound(self, term: Term) -> Leading:
        op, args = term.op, term.args
        if self._is_iterated_logarithm(term):
            return self._leading(term, scales.scale_of_atom(term), ByParts(ONE, ONE))
        if (plainer := self._rewritten(term)) is not term:
            return self._leading(term, *self._bound(plainer))
        if op == "+":
            return self._of_sum(term)
        if op in ("-", "*", "/", "^", "sqrt"):
            return self._of_product(term, is_sharp=False)
        if op == "exp":
            return self._of_exponential(term)
        if op == "log" and (apart := self._logarithm_apart(term)) is not term:
            return self._leading(term, *self._bound(apart))
        with suppress(NoLimit):
            if (found := self._by_parts(term, map(self.limit, args))).limit not in INFINITIES:
                return Leading(STEADY, found)
        if (function := function_of(term)) is None or (unfolded := function.unfolded(args)) is None:
            raise next((self._failures[arg] for arg in args if arg in self._failures), NoLimit())
        return self._leading(term, *self._bound(unfolded))

    def _is_iterated_logarithm(self, term: Term) -> bool:
        return term is self.u or (term.op == "log" and self._is_iterated_logarithm(term.args[0]))

    def _leading(self, term: Term, scale: Scale, ratio: Tendency) -> Leading:
        """From the tendency of something that equals the term over the scale."""
        quotient = term / scales.written(scale, self.u)
        if self._varies(ratio.term) and self.forms.is_zero(quotient - ratio.limit):
            ratio = ByParts(ratio.limit, ratio.limit)
        return Leading(scale, self._as(quotient, ratio))

    def _of_product(self, term: Term, is_sharp: bool) -> Leading:
        find = self.leading if is_sharp else self._bound
        if term.op in ("^", "sqrt"):
            exponent = term.args[1] if term.op == "^" else number(1) / 2
            is_natural = exponent.is_whole and exponent.value > 0
            scale, ratio = (find if is_natural else self.leading)(term.args[0])
            if not is_natural and 0 in self.known.signs(ratio.limit):
                raise OpenSign(ratio.limit)
            power = self._combined("^", ratio, self.limit(exponent))
            return self._leading(term, scale * self.forms.expand(exponent), power)
        if term.op == "/":
            top, bottom = find(term.args[0]), self.leading(term.args[1])
            if self._varies(term.args[1]) and 0 in self.known.signs(bottom.ratio.limit):
                raise OpenSign(bottom.ratio.limit)
            return self._leading(
                term, top.scale + bottom.scale.scaled(-1), self._combined("/", top.ratio, bottom.ratio)
            )
        factors = list(map(find, term.args))
        scale = Scale.total(factor.scale for factor in factors)
        return self._leading(term, scale, self._combined(term.op, *(factor.ratio for factor in factors)))

    def _of_sum(self, term: Term) -> Leading:
        parts = list(map(self._bound, term.args))
        scale = reduce(self._greater, (part.scale for part in parts))
        ratios = [self._combined("*", ratio, self._of_scale(own + scale.scaled(-1))) for own, ratio in parts]
        return Leading(scale, self._as(term / scales.written(scale, self.u), self._combined("+", *ratios)))

    def _of_exponential(self, term: Term) -> Leading:
        """The exponent's growing terms, one by one, make the scale."""
        scale, rest = STEADY, term.args[0]
        for _ in range(_MAX_REFINEMENTS):
            if self._grows(self._bound(rest).scale) and self._grows((lead := self.leading(rest)).scale):
                growing = lead.ratio.limit * scales.written(lead.scale, self.u)
                scale, rest = scale + self.forms.expand(growing), self.forms.expanded(rest - growing)
            else:
                return self._leading(term, scale, self._combined("exp", self.limit(rest)))
        raise NoLimit

    def _logarithm_apart(self, term: Term) -> Term:
        """log(f) as log(scale) + log(f/scale), so that logarithms which grow alike cancel."""
        if term.op != "log" or not self._varies(term) or self._is_iterated_logarithm(term):
            return term
        scale, ratio = self.leading(term.args[0])
        if self._sign(ratio.limit) <= 0:
            raise NoLimit
        return scale.term() + apply("log", self.forms.expanded(ratio.term)) if scale.terms else term

    def _refined(self, term: Term, bound: Leading) -> Leading:
        if (plainer := self._rewritten(term)) is not term:
            return self._leading(term, *self.leading(plainer))
        if term.op in ("-", "*", "/", "^"):
            return self._of_product(term, is_sharp=True)
        apart = transform(term, self._logarithm_apart)
        if (weight := self._weight_of_logarithm(apart)) is not None:
            if self._varies(weight):
                return self._leading(term, *self.leading(apply("*", weight, self._divided(apart, weight))))
            if apart is term and self._of_scale(bound.scale).limit is ZERO:
                return self._leading(term, *self._of_vanishing(self.limit(term)))
        if (factored := self.forms.factored(apart)) is not term:
            return self._leading(term, *self.leading(factored))
        scale, ratio = self._of_vanishing(bound.ratio)
        return self._leading(term, bound.scale + scale, ratio)

    def _weight_of_logarithm(self, term: Term) -> Term | None:
        """Of a sum's one logarithm or inverse function. A derivative removes it if it stands alone."""
        kernels = by_kernel(self.forms, term, self.u)
        weights = [w for kernel, w in kernels.items() if any(atom.op in _INVERSES for atom, _ in kernel)]
        return self.forms.factored(weights[0]) if len(weights) == 1 and len(kernels) > 1 else None

    def _divided(self, term: Term, divisor: Term) -> Term:
        kernels = by_kernel(self.forms, term, self.u).items()
        return add(*(self.forms.factored(w / divisor) * monomial_term(kernel) for kernel, w in kernels))

    def _of_vanishing(self, vanishing: Tendency) -> Leading:
        """Its scale is about the integral of its derivative's."""
        u = self.u
        slope = self._slope(vanishing.term)
        if slope is ZERO:
            return Leading(STEADY, self._as(vanishing.term, ByParts(ZERO, ZERO)))
        of_slope, ratio = self.leading(slope)
        steepness = self.leading(self.forms.expanded(derivative(of_slope.term(), u.name))).scale
        scale = of_slope + steepness.scaled(-1)
        if (bottom := self._of_scale(scale)).limit is not ZERO:
            raise NoLimit
        correction = self.limit(self.forms.factored(scales.written(of_slope, u) / self._slope(bottom.term)))
        slopes = self._combined("*", ratio, correction)
        if slopes.limit in INFINITIES:
            raise NoLimit
        quotient = apply("/", vanishing.term, bottom.term)
        return Leading(scale, ByLHopital(quotient, slopes.limit, vanishing, bottom, slopes))

    def _slope(self, term: Term) -> Term:
        while piecewise_parts(term, self.u):
            term = self._rewritten(term)
        if has_operator(slope := derivative(term, self.u.name), {"diff"}):
            raise NoLimit
        return self.forms.factored(slope)

    def _grows(self, scale: Scale) -> bool:
        return self._of_scale(scale).limit is INFINITY

    def _greater(self, first: Scale, second: Scale) -> Scale:
        return second if self._grows(second + first.scaled(-1)) else first

    def _of_scale(self, scale: Scale) -> Tendency:
        term = scales.written(scale, self.u)
        if term not in self._limits:
            self._limits[term] = self._of_new_scale(scale, term)
        return self._limits[term]

    def _of_new_scale(self, scale: Scale, term: Term) -> Tendency:
        rates = scales.rates(scale, self.u)
        if nil := [growing for growing, rate in rates.items() if self._is_nil(rate)]:
            rest = join("+", [rate * growing for growing, rate in rates.items() if growing not in nil], ZERO)
            return self._as(term, self._of_scale(self.forms.expand(rest)))
        if not rates:
            return ByParts(ONE, ONE)
        if {self.known.signs(rate) for rate in rates.values()} in ({POSITIVE}, {NEGATIVE}):
            return self._by_parts(term, map(self.limit, term.args))
        if all(growing.op == "log" and rate.is_number for growing, rate in rates.items()):
            above, below = scales.sides(scale, self.u)
            slopes = self.limit(self.forms.factored(self._slope(above) / self._slope(below)))
            return ByLHopital(term, slopes.limit, None, self.limit(below), slopes)
        exponent = join("+", [apply("*", rate, growing) for growing, rate in rates.items()], ZERO)
        return self._as(term, self._combined("exp", self.limit(exponent)))

    def _is_nil(self, constant: Term) -> bool:
        return self.known.signs(constant) == NIL or self.forms.is_zero(constant)

"""Limits as a variable grows, through leading terms. L'Hôpital's rule gives the order of what vanishes."""

from fractions import Fraction

from symbolic.checker.conditions import defined, derivative
from symbolic.checker.reading import INFINITIES
from symbolic.language.terms import (
    INFINITY,
    ONE,
    ZERO,
    Term,
    apply,
    join,
    multiply,
    number,
    postorder,
)
from symbolic.numerics.reals import to_ball
from symbolic.prover.methods.binders.tendencies import Tendencies
from symbolic.prover.methods.moves import require
from symbolic.prover.methods.signs import prepare, settle_sign
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck

STARTS = (4, 1000, 10**9)
_MAX_NESTING = 80


def find_limit(p: Proof, term: Term, u: Term, start: Term | None = None) -> Term:
    """Establish `tends(term, u, L)` and return L, which may be infinite. u must be a new name."""
    for beyond in [start] if start else map(number, STARTS):
        search = _Limits(p, u, beyond)
        if not search.far.samples.refute(defined(term)):
            lines = p.lines
            found = search.limit(term)
            p.lines = lines
            return found
    raise Stuck


class _Limits(Tendencies):
    def limit(self, term: Term) -> Term:
        if (found := self._direct(term)) is not None:
            return found
        self._nesting += 1
        require(self._nesting < _MAX_NESTING)
        op, args = term.op, term.args
        if op == "^" and self._varies(args[1]):
            exponent = apply("*", args[1], apply("log", args[0]))
            self.limit(exponent)
            return self._like(term, apply("exp", exponent))
        if op in ("exp", "log", "sqrt") or (op == "^" and not args[1].is_whole):
            for constant in args[1:]:
                settle_sign(self.p, constant)
            self.limit(args[0])
            if (found := self._direct(term)) is not None:
                return found
            require(self._tidy(term) is not term)
        self._settle_signs(term)
        prepare(self.far, term)
        for rewritten in (self._with_decay_apart, self._with_logarithms_apart):
            if (apart := rewritten(term)) is not term:
                return self._like(term, apart)
        scale = self.scale(term)
        self._of_scale(scale)
        product = apply("*", scale, self._ratio(term, scale))
        require(self._direct(product))
        return self._like(term, product)

    def scale(self, term: Term) -> Term:
        """A positive product of powers over which the term has a finite limit, seldom zero."""
        if term not in self._scales and (scale := self._scale_as_written(term)) is not None:
            self._scales[term] = scale
        if term not in self._scales:
            prepare(self.far, term)
            factored = self.far.forms.factored(term)
            for base in (base for base, exponent in factored.factors if exponent < 0):
                self._settle_sign(base)
            scales = [(base, self._scale_of_factor(base), e) for base, e in factored.factors]
            scale = self._tidy(multiply(*(own**e for _, own, e in scales)))
            ratios = [self._ratio(base, own) ** e for base, own, e in scales]
            require(self._direct(product := apply("*", factored.scale, ONE, *ratios)))
            self._like(self._ratio(term, scale), product)
            self._scales[term] = scale
        return self._scales[term]

    def _scale_as_written(self, term: Term) -> Term | None:
        """Part by part, where expanding would mix up denominators whose scales are known already."""
        below = (part.args[1] for part in postorder(term) if part.op == "/")
        if term.op not in ("+", "*", "/") or not any(
            self._varies(x) and len(self.far.forms.expand(x)) > 1 for x in below
        ):
            return None
        scales = [self.scale(part) if self._varies(part) else ONE for part in term.args]
        ratios = list(map(self._ratio, term.args, scales))
        scale = self._dominant(scales) if term.op == "+" else self._tidy(term.with_args(scales))
        if term.op == "+":
            ratios = [
                apply("*", ratio, self._steady(own / scale))
                for ratio, own in zip(ratios, scales, strict=True)
            ]
        if self._direct(whole := term.with_args(ratios)) in (None, ZERO, *INFINITIES):
            return None
        self._like(self._ratio(term, scale), whole)
        return scale

    def _scale_of_factor(self, base: Term) -> Term:
        if not self._varies(base):
            settle_sign(self.p, base)
            return ONE
        found = self._direct(base)
        if found is not None and found not in (*INFINITIES, ZERO):
            return ONE
        expansion = self.far.forms.expand(base)
        if len(expansion) > 1:
            return self._scale_of_sum(base, [self.far.forms.term({m: c}) for m, c in expansion.items()])
        if base is not self.u and base.op not in ("exp", "log", "^"):
            require(self._tidy(base) is not base)
            return self.scale(base)
        found = self.limit(base)
        if found not in (*INFINITIES, ZERO):
            return ONE
        if base.op == "log" and found is ZERO:
            self._scales[base] = self._scales.get(base) or self._scale_of_vanishing(base)
            return self._scales[base]
        scale = -base if found is -INFINITY else base
        self._like(self._ratio(base, scale), number(-1 if found is -INFINITY else 1))
        return scale

    def _scale_of_sum(self, whole: Term, parts: list[Term]) -> Term:
        scale = self._dominant([self._rough_scale(part) for part in parts])
        ratios = [self._tidy(part / scale) for part in parts]
        for ratio in ratios:
            require(self.limit(ratio) not in INFINITIES)
        total = join("+", ratios, ZERO)
        if self._direct(total) is not ZERO:
            self._like(self._ratio(whole, scale), total)
            return scale
        finer = self._scale_of_vanishing(total)
        scale = self._tidy(scale * finer)
        self._like(self._ratio(whole, scale), self._ratio(total, finer))
        return scale

    def _rough_scale(self, product: Term) -> Term:
        factors = self.far.forms.factored(product).factors
        return self._tidy(multiply(*(self._scale_of_factor(base) ** e for base, e in factors)))

    def _dominant(self, scales: list[Term]) -> Term:
        require(self.far.samples.points)
        point = self.far.samples.points[0].moved(self.u.name, 10**40)
        return max(dict.fromkeys(scales), key=lambda scale: to_ball(point.value(scale) or 0).mid())

    def _scale_of_vanishing(self, term: Term) -> Term:
        self._nesting += 1
        require(self._nesting < _MAX_NESTING)
        slope = self._tidy(derivative(term, self.u.name).slope)
        require(slope is not ZERO)
        of_slope = self.scale(slope)
        is_steep = any(self.far.forms.exponent_of(m) for m in self.far.forms.expand(of_slope))
        growth = self._tidy(derivative(of_slope, self.u.name).slope / of_slope) if is_steep else ONE / self.u
        scale = self._tidy(of_slope / self.scale(growth))
        require(self._of_scale(scale) is ZERO)
        self._by_lhopital(
            "0/0",
            term,
            scale,
            apply(
                "*",
                self._ratio(slope, of_slope),
                self._steady(of_slope / derivative(scale, self.u.name).slope),
            ),
        )
        return scale

    def _of_scale(self, scale: Term) -> Term:
        """The limit of a product of powers, some of which grow while others vanish."""
        if (found := self._direct(scale)) is not None:
            return found
        forms = self.far.forms
        factors = forms.factored(scale).factors
        if any(forms.exponent_of(monomial) for monomial in forms.expand(scale)):
            exponent = forms.expanded(apply("log", scale))
            self.limit(exponent)
            return self._like(scale, apply("exp", exponent))
        growing, shrinking = (
            multiply(*(b ** abs(Fraction(e)) for b, e in factors if e * way > 0)) for way in (1, -1)
        )
        require(growing is not ONE and shrinking is not ONE and self.limit(shrinking) is INFINITY)
        quotient = self._tidy(
            derivative(growing, self.u.name).slope / derivative(shrinking, self.u.name).slope
        )
        self._by_lhopital("∞/∞", growing, shrinking, quotient)
        return self._like(scale, apply("/", growing, shrinking))

"""Limits as a variable grows, through leading terms. L'Hôpital's rule gives the order of what vanishes."""

from contextlib import suppress

from symbolic.checker.conditions import conditions
from symbolic.checker.derivatives import derivative
from symbolic.checker.errors import Rejected
from symbolic.checker.limits import limit_of
from symbolic.checker.logic import gap
from symbolic.checker.reading import INFINITIES
from symbolic.language.domains import Range
from symbolic.language.terms import (
    INFINITY,
    ONE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    join,
    multiply,
    number,
    postorder,
)
from symbolic.numerics.reals import to_ball
from symbolic.prover.formal import Formal, by_kernel
from symbolic.prover.proof import Proof, Stuck, conjuncts, function
from symbolic.prover.tactics.moves import assume, has_sign, obtain, only_sign, require
from symbolic.prover.tactics.signs import prepare, settle_sign
from symbolic.prover.tactics.values import establish_for_later, use

STARTS = (4, 1000, 10**9)
_MAX_NESTING = 80


def find_limit(p: Proof, term: Term, u: Term, start: Term | None = None) -> Term:
    """Establish `tends(term, u, L)` and return L, which may be infinite. u must be a new name."""
    for beyond in [start] if start else map(number, STARTS):
        search = _Limits(p, u, beyond)
        if not search.far.samples.refute(conditions(term)):
            lines = p.lines
            found = search.limit(term)
            p.lines = lines
            return found
    raise Stuck


class _Limits:
    def __init__(self, p: Proof, u: Term, start: Term) -> None:
        self.p, self.u, self.start = p, u, start
        self.far = p.supposing(apply("<", start, u))  # for working things out, and no part of the proof
        assume(self.far, apply("<", start, u), u)
        self._limits: dict[Term, Term] = {}
        self._scales: dict[Term, Term] = {}
        self._nesting = 0

    def _varies(self, term: Term) -> bool:
        return self.u.name in free_names(term)

    def _tidy(self, term: Term) -> Term:
        prepare(self.far, term)
        return self.far.forms.tidy(term)

    def _direct(self, term: Term) -> Term | None:
        """The limit, if the checker can put it together from those of the parts."""
        if term not in self._limits:
            try:
                found = limit_of(term, self.u, self.start, self.p.context)
            except Rejected:
                return None
            if found not in INFINITIES:
                found = self.p.forms.tidy(found)
                if (value := Formal(self.p.evident).constant(found)) is not None:
                    found = number(value) if self.p.forms.equal(found, number(value)) else found
                settle_sign(self.p, found)
            self.p.step("limit", claim=apply("tends", term, self.u, found), beyond=self.start)
            self._limits[term] = found
        return self._limits[term]

    def _like(self, term: Term, other: Term) -> Term:
        """The term has the limit of another that equals it."""
        found = self._direct(other) or self.limit(other)
        if term is not other:
            use(
                self.p,
                "equal in the end",
                f=function(self.u, term),
                g=function(self.u, other),
                a=self.start,
                L=found,
            )
        self._limits[term] = found
        return found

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

    def _settle_signs(self, term: Term) -> None:
        """Of the denominators and their factors, once, since every step that rearranges the term needs them."""
        for below in (part.args[1] for part in postorder(term) if part.op == "/"):
            self._settle_sign(below)

    def _settle_sign(self, term: Term) -> None:
        for factor in term.args if term.op in ("*", "/") else ():
            self._settle_sign(factor)
        if 0 in self.far.evident.signs(term) and (sign := only_sign(self.far, term)):
            wanted = has_sign(term, sign)
            for way in (self._by_arithmetic, self._by_limit) if self._varies(term) else (self.p.prove,):
                with suppress(Stuck), self.p.attempt():
                    way(wanted)
                    self.far.context = self.far.context.assuming(wanted)
                    return self.far.keep(wanted)
        return None

    def _by_arithmetic(self, wanted: Term) -> None:
        with self.p.limited(0):
            establish_for_later(self.p, Range(self.start).quantify("forall", self.u, wanted))

    def _by_limit(self, wanted: Term) -> None:
        """A term comes to have the sign of its leading term. Where it does is the new start."""
        before = dict(self._limits), dict(self._scales), self.start
        try:
            ratio = self._ratio(gap(wanted), self.scale(gap(wanted)))
            fact = use(
                self.p, "sign in the end", f=function(self.u, ratio), L=self.limit(ratio), b=self.start
            )
            self.start, beyond = obtain(self.p, fact, "start")
            self.p.first_time("standing", conjuncts(beyond)[-1])
            self._by_arithmetic(wanted)
        except Stuck:
            self._limits, self._scales, self.start = before
            raise

    def _with_decay_apart(self, term: Term) -> Term:
        """With u^j*exp(-c*u) as (u/exp(c*u/j))^j, which vanishes. It is the common case, and far the quickest."""
        u, forms, pieces = self.u, self.far.forms, []
        kernels = by_kernel(forms, term, u)
        rest = kernels.pop((), ZERO)
        for kernel, weight in kernels.items():
            rate = forms.tidy(-forms.term(forms.exponent_of(kernel)) / u)
            by_power = forms.grouped(forms.expand(weight), lambda atom: forms.mentions(atom, u.name))
            is_polynomial = all(forms.atom(atom) is u for part in by_power for atom, _ in part)
            if self._varies(rate) or not is_polynomial or not all(forms.is_exponential(a) for a, _ in kernel):
                return term
            settle_sign(self.p, rate)
            if self.p.evident.signs(rate) != {1}:
                return term
            for part, coefficient in by_power.items():
                j = int(sum(e for _, e in part))
                decay = self._outgrown(rate / j) ** j if j > 0 else u**j * apply("exp", -apply("*", rate, u))
                pieces.append(apply("*", forms.term(coefficient), decay))
        if not pieces:
            return term
        self.limit(rest)
        return apply("+", rest, *pieces)

    def _outgrown(self, rate: Term) -> Term:
        growing = apply("exp", apply("*", rate, self.u))
        if (ratio := apply("/", self.u, growing)) not in self._limits:
            self._by_lhopital("∞/∞", self.u, growing, 1 / apply("*", rate, growing))
        return ratio

    def _with_logarithms_apart(self, term: Term) -> Term:
        """With c*log(f) as c*log(scale) + c*log(f/scale), so that logarithms which grow alike cancel."""
        forms, steady = self.far.forms, []
        for part, weight in forms.grouped(forms.expand(term), forms.is_logarithm).items():
            if len(part) == 1 and part[0][1] == 1 and not self._varies(c := forms.term(weight)):
                f = forms.atom(part[0][0]).args[0]
                if self._varies(f) and len(forms.expand(f)) > 1 and self.limit(f) in (ZERO, INFINITY):
                    steady.append(c * apply("log", self._ratio(f, self.scale(f))))
        if not steady or not all(map(self._direct, steady)):
            return term
        self.limit(rest := self.far.forms.expanded(term - add(*steady)))
        return apply("+", rest, *steady)

    def _ratio(self, term: Term, scale: Term) -> Term:
        return term if scale is ONE else apply("/", term, scale)

    def scale(self, term: Term) -> Term:
        """A positive product of powers such that the term over it has a finite limit, which is seldom zero."""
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
            return self._scale_of_vanishing(base)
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
        slope = self._tidy(derivative(term, self.u.name))
        require(slope is not ZERO)
        of_slope = self.scale(slope)
        is_steep = any(self.far.forms.exponent_of(m) for m in self.far.forms.expand(of_slope))
        growth = self._tidy(derivative(of_slope, self.u.name) / of_slope) if is_steep else ONE / self.u
        scale = self._tidy(of_slope / self.scale(growth))
        require(self._of_scale(scale) is ZERO)
        self._by_lhopital(
            "0/0",
            term,
            scale,
            apply("*", self._ratio(slope, of_slope), self._steady(of_slope / derivative(scale, self.u.name))),
        )
        return scale

    def _steady(self, term: Term) -> Term:
        self.limit(tidy := self._tidy(term))
        return tidy

    def _by_lhopital(self, form: str, top: Term, bottom: Term, quotient: Term) -> Term:
        found, u = self.limit(quotient), self.u
        f, g, h = (function(u, term) for term in (top, bottom, quotient))
        use(self.p, f"L'Hôpital's rule for {form}", f=f, g=g, h=h, a=self.start, L=found)
        self._limits[apply("/", top, bottom)] = found
        return found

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
        growing, shrinking = (multiply(*(b ** abs(e) for b, e in factors if e * way > 0)) for way in (1, -1))
        require(growing is not ONE and shrinking is not ONE and self.limit(shrinking) is INFINITY)
        quotient = self._tidy(derivative(growing, self.u.name) / derivative(shrinking, self.u.name))
        self._by_lhopital("∞/∞", growing, shrinking, quotient)
        return self._like(scale, apply("/", growing, shrinking))

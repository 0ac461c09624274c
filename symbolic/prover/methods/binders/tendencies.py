"""The steps from which a limit is put together, and the short ways to one."""

from abc import ABC, abstractmethod
from contextlib import suppress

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
    number,
    postorder,
)
from symbolic.prover.methods.binders.formal import Formal, by_kernel
from symbolic.prover.methods.binders.values import establish_for_later, use
from symbolic.prover.methods.moves import assume, has_sign, obtain, only_sign
from symbolic.prover.methods.signs import prepare, settle_sign
from symbolic.prover.proof import Proof, conjuncts, function
from symbolic.prover.search import Stuck


class Tendencies(ABC):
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

    def _settle_signs(self, term: Term) -> None:
        """Of the denominators, once, since every step that rearranges the term needs them."""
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
        """With u^j*exp(-c*u) as (u/exp(c*u/j))^j, which vanishes: a short way in the commonest case."""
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
        """With log(f) as log(scale) + log(f/scale), so that logarithms which grow alike cancel."""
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

    def _steady(self, term: Term) -> Term:
        self.limit(tidy := self._tidy(term))
        return tidy

    def _by_lhopital(self, form: str, top: Term, bottom: Term, quotient: Term) -> Term:
        found, u = self.limit(quotient), self.u
        f, g, h = (function(u, term) for term in (top, bottom, quotient))
        use(self.p, f"L'Hôpital's rule for {form}", f=f, g=g, h=h, a=self.start, L=found)
        self._limits[apply("/", top, bottom)] = found
        return found

    @abstractmethod
    def limit(self, term: Term) -> Term: ...

    @abstractmethod
    def scale(self, term: Term) -> Term: ...

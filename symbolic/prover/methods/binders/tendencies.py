"""The steps that prove a limit as a variable grows, from the reasons that the calculus gives for it."""

from contextlib import suppress

from symbolic.calculus.asymptotics import Asymptotics, NoLimit, OpenSign
from symbolic.calculus.branches import switching_gaps
from symbolic.calculus.evidence import (
    Approach,
    AtIntegers,
    ByLHopital,
    ByParts,
    EqualInTheEnd,
    OfExponentialSeries,
    Squeezed,
    Tendency,
)
from symbolic.checker.conditions import defined
from symbolic.checker.errors import Rejected
from symbolic.checker.limits import limit_of
from symbolic.checker.logic import all_of, gap
from symbolic.checker.reading import INFINITIES
from symbolic.forms.quotients import TooComplex
from symbolic.language.domains import Range
from symbolic.language.terms import BINDERS, ZERO, Term, apply, free_names, number, postorder
from symbolic.prover.methods.binders.proposals import known_in
from symbolic.prover.methods.binders.values import decide, establish_for_later, use
from symbolic.prover.methods.moves import assume, equation, has_sign, obtain, positive, require, rewrite
from symbolic.prover.methods.signs import prepare, settle_sign
from symbolic.prover.proof import Proof, conjuncts, function
from symbolic.prover.search import Stuck
from symbolic.subterms import Among, has_operator

STARTS = (4, 1000, 10**9)


def certify_approach(p: Proof, approach: Approach) -> Term:
    """Establish `tends(term, u, L)` and return L, which may be infinite."""
    u, start, tendency = approach
    require(u.name not in p.context.names)
    later = [number(place) for place in STARTS if start.is_number and place > start.value]
    for beyond in (start, *later):
        steps = _Steps(p, u, beyond)
        if has_operator(tendency.term, BINDERS) or not steps.far.samples.refute(defined(tendency.term)):
            lines = p.lines
            found = steps.establish(tendency)
            p.lines = lines
            return found
    raise Stuck


def restate_limit(p: Proof, term: Term, u: Term, found: Term, wanted: Term) -> None:
    """What was shown to tend to one value tends to another that equals it."""
    p.prove_aside(equation(found, wanted))
    goal = apply("tends", term, u, wanted)
    p.have(goal, lambda q: rewrite(q, goal, wanted, found), None)


class _Steps:
    def __init__(self, p: Proof, u: Term, start: Term) -> None:
        self.p, self.u, self.start = p, u, start
        self.far = p.supposing(apply("<", start, u))  # to see what is worth proving, and no part of the proof
        assume(self.far, apply("<", start, u), u)
        self._asymptotics = Asymptotics(u, known_in(p).within(u, Range(start)))
        self._limits: dict[Term, Term] = {}
        self._signed: set[Term] = set()

    def establish(self, tendency: Tendency) -> Term:
        term = tendency.term
        if not self._varies(term):
            settle_sign(self.p, term)
            return term
        if term not in self._limits:
            self._limits[term] = self._by_checker(tendency) or self._by_reason(tendency)
        return self._limits[term]

    def _varies(self, term: Term) -> bool:
        return self.u.name in free_names(term)

    def _by_checker(self, tendency: Tendency) -> Term | None:
        """The limit, if the checker can put it together from those of the parts."""
        try:
            found = limit_of(tendency.term, self.u, self.start, self.p.context)
        except Rejected:
            return None
        if found not in INFINITIES:
            prepare(self.p, tidy := self.p.forms.tidy(found))  # it may divide by something new
            found = tidy if self.p.forms.equal(tidy, found) else found
        self.p.step("limit", claim=apply("tends", tendency.term, self.u, found), beyond=self.start)
        if tendency.limit.is_number and found not in INFINITIES and not found.is_number:
            restate_limit(self.p, tendency.term, self.u, found, tendency.limit)
            return tendency.limit
        if found not in INFINITIES:
            settle_sign(self.p, found)
        return found

    def _by_reason(self, tendency: Tendency) -> Term:
        p, u = self.p, self.u
        match tendency:
            case EqualInTheEnd():
                return self._by_equality(tendency.term, tendency.other)
            case ByLHopital():
                return self._by_lhopital(tendency)
            case Squeezed():
                return self._by_squeezing(tendency.term, tendency.envelope)
            case AtIntegers():
                found = self.establish(tendency.of)
                use(p, "whole arguments", f=function(u, tendency.of.term), L=found)
                return found
            case OfExponentialSeries():
                use(p, "exponential series", x=tendency.x)
            case ByParts():
                for part in tendency.parts:
                    self.establish(part)
        limit = self._by_checker(tendency)
        if limit is None:
            raise Stuck
        return limit

    def _by_equality(self, term: Term, other: Tendency) -> Term:
        u, found = self.u, self.establish(other)
        self._settle_signs(term, other.term)
        if has_operator(term, BINDERS):  # that it is defined is asked for later, and costs as much again
            both = all_of([defined(term), equation(term, other.term)])
            establish_for_later(self.p, Range(self.start).quantify("forall", u, both))
        use(self.p, "equal in the end", f=function(u, term), g=function(u, other.term), a=self.start, L=found)
        return found

    def _by_lhopital(self, tendency: ByLHopital) -> Term:
        if tendency.top is not None:
            self.establish(tendency.top)
        self.establish(tendency.bottom)
        found, (top, bottom) = self.establish(tendency.slopes), tendency.term.args
        self._settle_signs(top, bottom, tendency.slopes.term)
        f, g, h = (function(self.u, term) for term in (top, bottom, tendency.slopes.term))
        form = "∞/∞" if tendency.top is None else "0/0"
        use(self.p, f"L'Hôpital's rule for {form}", f=f, g=g, h=h, a=self.start, L=found)
        return found

    def _by_squeezing(self, term: Term, envelope: Tendency) -> Term:
        """A power is compared with that of its base's size, once the base's sign is known."""
        for base, exponent in (part.args for part in postorder(term) if part.op == "^"):
            if self._varies(exponent) and not self._varies(base) and not decide(self.p, positive(base)):
                require(not decide(self.p, equation(base, 0)))
        require(self.establish(envelope) is ZERO)
        low, high = (function(self.u, apply(op, envelope.term, -envelope.term)) for op in ("min", "max"))
        use(self.p, "squeeze", f=function(self.u, term), g=low, h=high, a=self.start, L=0)
        return ZERO

    def _settle_signs(self, *terms: Term) -> None:
        """Of denominators, bases and switches, once, since every step that rearranges a term needs them."""
        for part in postorder(*terms, skip=Among(BINDERS)):
            if part.op in ("/", "log", "sqrt"):
                self._settle_sign(part.args[-1])
            elif part.op == "^" and not (part.args[1].is_whole and part.args[1].value >= 0):
                self._settle_sign(part.args[0])
        for term in (term for term in terms if not has_operator(term, BINDERS)):
            for switch in switching_gaps(term, self.u):
                self._settle_sign(switch)

    def _settle_sign(self, term: Term) -> None:
        for factor in term.args if term.op in ("*", "/") else ():
            self._settle_sign(factor)
        if term in self._signed or 0 not in self.far.evident.signs(term) or has_operator(term, BINDERS):
            return None
        self._signed.add(term)
        if not self._varies(term):
            return settle_sign(self.p, term)
        with suppress(NoLimit, TooComplex):
            if sign := self._sign_in_the_end(term):
                wanted = has_sign(term, sign)
                for way in (self._by_arithmetic, self._by_limit):
                    with suppress(Stuck), self.p.attempt():
                        way(wanted)
                        self.far.context = self.far.context.assuming(wanted)
                        return self.far.keep(wanted)
        return None

    def _sign_in_the_end(self, term: Term) -> int:
        """The proof may know, or find, the signs of constants that the calculus cannot tell."""
        asked: set[Term] = set()
        while True:
            try:
                return self._asymptotics.sign_in_the_end(term)
            except OpenSign as open_sign:
                prepare(self.p, constant := open_sign.constant)
                settle_sign(self.p, constant)
                signs = self.p.evident.signs(constant)
                if constant in asked or signs not in ({1}, {-1}):
                    raise
                asked.add(constant)
                self._asymptotics.assume(has_sign(constant, min(signs)))

    def _by_arithmetic(self, wanted: Term) -> None:
        with self.p.limited(0):
            establish_for_later(self.p, Range(self.start).quantify("forall", self.u, wanted))

    def _by_limit(self, wanted: Term) -> None:
        """A term comes to have the sign of its leading term. Where it does is the new start."""
        ratio, before = self._asymptotics.leading(gap(wanted)).ratio, (dict(self._limits), self.start)
        try:
            found = self.establish(ratio)
            fact = use(self.p, "sign in the end", f=function(self.u, ratio.term), L=found, b=self.start)
            self.start, beyond = obtain(self.p, fact, "start")
            self.p.first_time("standing", conjuncts(beyond)[-1])
            self._by_arithmetic(wanted)
        except Stuck:
            self._limits, self.start = before
            raise

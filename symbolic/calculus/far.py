"""Limits of functions and of sequences, with the conditions under which they are finite."""

from collections.abc import Sequence
from contextlib import suppress

from symbolic.calculus.asymptotics import Asymptotics, NoLimit, OpenSign
from symbolic.calculus.conditions import compared
from symbolic.calculus.evidence import (
    AtIntegers,
    ByParts,
    OfExponentialSeries,
    Squeezed,
    Tendency,
)
from symbolic.calculus.inside import Inside
from symbolic.calculus.kernels import by_kernel, term_ratio
from symbolic.forms.expansion import Expander
from symbolic.forms.folding import folded
from symbolic.forms.formal import Formal
from symbolic.forms.known import INFINITIES, Known
from symbolic.forms.monomials import monomial_term
from symbolic.forms.signs import POSITIVE
from symbolic.language.terms import ZERO, Term, add, apply, free_names, substitute, transform

_MAX_ASSUMED = 4  # for one part of a sum


class Far:
    """Limits in one variable. If `assumes_decay`, a rate of growth with an open sign is taken as negative."""

    def __init__(self, u: Term, known: Known, assumes_decay: bool) -> None:
        self.u, self.known, self.assumes_decay = u, known, assumes_decay
        self.conditions: list[Term] = []
        self._asymptotics = Asymptotics(u, known)

    def limit(self, term: Term) -> Tendency:
        if self.assumes_decay and term.op == "+":
            for part in term.args:
                with suppress(NoLimit):
                    self.limit(part)
        for _ in range(_MAX_ASSUMED if self.assumes_decay else 0):
            try:
                return self._asymptotics.limit(term)
            except OpenSign as open_sign:
                if -1 not in self._asymptotics.known.signs(open_sign.constant):
                    raise
                self.conditions.append(compared("<", open_sign.constant, self.known))
                self._asymptotics.assume(apply("and", apply("<", open_sign.constant, 0), self.conditions[-1]))
        return self._asymptotics.limit(term)

    def of_sequence(self, sequence: Inside, more: Sequence[Tendency] = ()) -> Tendency:
        """The tendency of something that equals the sequence at floor(u), plus the further terms."""
        smooth, parts = [], list(more)
        for kernel, weight in by_kernel(Expander(sequence.known), sequence.body, self.u).items():
            part = sequence._replace(body=weight * monomial_term(kernel))
            if any(atom.op == "factorial" and exponent < 0 for atom, exponent in kernel):
                parts.append(self._over_factorial(part))
            elif bases := self._doubtful_bases(part):
                parts.append(self._squeezed(part.body, bases))
            else:
                smooth.append(part.body)
        main = self._at_integers(self.limit(add(*smooth)))
        if not parts:
            return main
        total = main.limit if main.limit in INFINITIES else add(main.limit, *(part.limit for part in parts))
        return ByParts(apply("+", main.term, *(part.term for part in parts)), total, (main, *parts))

    def at_floor(self, term: Term) -> Term:
        return substitute(term, {self.u.name: apply("floor", self.u)})

    def _at_integers(self, tendency: Tendency) -> Tendency:
        if self.u.name not in free_names(tendency.term):
            return tendency
        return AtIntegers(self.at_floor(tendency.term), tendency.limit, tendency)

    def _over_factorial(self, part: Inside) -> Tendency:
        """x^u/factorial(u) vanishes even for twice the x, which leaves room for the rest."""
        u, formal = self.u, Formal(part.known)
        kernels = list(by_kernel(formal, part.body * apply("factorial", u), u))
        if len(kernels) != 1 or part.varies(x := formal.factored(2 * term_ratio(formal, kernels[0], u))):
            raise NoLimit
        fast = apply("/", apply("^", x, u), apply("factorial", u))
        rest = self._at_integers(self.limit(formal.factored(part.body / fast)))
        if rest.limit is not ZERO:
            raise NoLimit
        factors = rest, OfExponentialSeries(self.at_floor(fast), ZERO, x)
        return ByParts(apply("*", *(factor.term for factor in factors)), ZERO, factors)

    def _doubtful_bases(self, part: Inside) -> list[Term]:
        """The constant bases, with a varying exponent, that may be zero or negative."""
        powers = (power for power in part.parts("^") if not part.varies(power.args[0]))
        return [power.args[0] for power in powers if part.known.signs(power.args[0]) != POSITIVE]

    def _squeezed(self, part: Term, bases: list[Term]) -> Tendency:
        """A part that may alternate in sign vanishes if its envelope does, and also if a base is zero."""
        sizes = {base: folded(apply("abs", base), self.known) for base in bases}
        envelope = transform(
            part,
            lambda x: apply("^", sizes[x.args[0]], x.args[1]) if x.op == "^" and x.args[0] in sizes else x,
        )
        nonzero = self.known.assuming(apply("and", *(apply(">", size, 0) for size in sizes.values())))
        apart = Far(self.u, nonzero, self.assumes_decay)
        found = apart.limit(folded(envelope, nonzero))
        if found.limit is not ZERO:
            raise NoLimit
        self.conditions += apart.conditions
        return Squeezed(self.at_floor(part), ZERO, self._at_integers(found))

"""The facts that hold at one point of a proof."""

from __future__ import annotations

from fractions import Fraction

from symbolic.checker.evaluation import Evaluator, Knowledge
from symbolic.checker.intervals import End, Interval
from symbolic.checker.logic import SIGNS, any_of, difference, negate, normal
from symbolic.language.terms import FALSE, ZERO, Term, free_names


class Context:
    def __init__(self, parent: Context | None = None) -> None:
        known = parent.knowledge if parent else Knowledge()
        self.knowledge: Knowledge = Knowledge(dict(known.facts), dict(known.bounds), set(known.nonzero))
        self.evident = Evaluator(self.knowledge)
        # Names that mean something here, and so cannot be given to anything new.
        self.names: frozenset[str] = parent.names if parent else frozenset()
        self.disjunctions: list[Term] = list(parent.disjunctions) if parent else []

    @property
    def is_absurd(self) -> bool:
        return FALSE in self.knowledge.facts

    def knows(self, statement: Term) -> bool:
        return self.is_absurd or self.evident.truth(statement) is True

    def assuming(self, statement: Term) -> Context:
        inner = Context(self)
        inner.add(statement)
        return inner

    def add(self, statement: Term) -> None:
        """Take the statement as a fact, and with it the last alternative left of any disjunction."""
        self.names |= free_names(statement)
        facts, pending = self.knowledge.facts, [normal(statement)]
        while pending and not self.is_absurd:
            if (fact := pending.pop()) not in facts:
                pending += reversed(self._record(fact))
            for disjunction in [] if pending else list(self.disjunctions):
                left = [part for part in disjunction.args if negate(part) not in facts]
                if len(left) < len(disjunction.args):
                    self.disjunctions.remove(disjunction)
                    pending.append(any_of(left))

    def _record(self, fact: Term) -> list[Term]:
        """Store one fact, and return those that follow from it at once."""
        following = list(fact.args) if fact.op == "and" else []
        if fact.op != "and" and self.evident.truth(fact) is False:
            fact = FALSE
        elif fact.op == "or":
            left = [part for part in fact.args if self.evident.truth(part) is not False]
            if len(left) < len(fact.args):
                following = [any_of(left)]
            else:
                self.disjunctions.append(fact)
        elif fact.op in SIGNS:
            smaller, larger = fact.args
            self._bound(smaller, larger, SIGNS[fact.op])
            self._bound(larger, smaller, {-sign for sign in SIGNS[fact.op]})
        self.knowledge.facts[fact] = None
        self.evident = Evaluator(self.knowledge)
        return following

    def _bound(self, left: Term, right: Term, signs: set[int]) -> None:
        """Record that right - left has one of these signs."""
        zero = End(Fraction(0), 0 not in signs)
        excess = Interval(Interval().low if -1 in signs else zero, Interval().high if 1 in signs else zero)
        if 0 not in signs:
            self.knowledge.nonzero.add(difference(right, left))
        self._narrow(difference(right, left), excess)
        if left is not ZERO and (left.is_number or right.is_symbol):
            self._narrow(right, self.evident.range(left).plus(excess))

    def _narrow(self, term: Term, interval: Interval) -> None:
        bounds = self.knowledge.bounds
        bounds[term] = bounds.get(term, Interval()).intersection(interval)

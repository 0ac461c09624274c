"""The facts that hold at one point of a proof.

Invariants:
- Every fact follows from what was added, and so does every entry of the indices in `Knowledge`.
- Facts are never taken back. So an older `Evaluator` may know less than a new one, but is never wrong.
- `names` holds every symbol that is free in a fact, so that a name outside it is new.
- `false` is a fact only if the facts contradict each other. Then everything is known.
"""

from __future__ import annotations

from fractions import Fraction

from symbolic.checker.evaluation import Evaluator, Knowledge
from symbolic.checker.intervals import REALS, End, Interval
from symbolic.checker.logic import SIGNS, any_of, difference, negate, normal
from symbolic.language.terms import FALSE, ZERO, Term, free_names
from symbolic.work import spend

# The range of b - a under each relation between a and b.
_EXCESS = {
    "<": Interval(End(Fraction(0), True)),
    "<=": Interval(End(Fraction(0))),
    "==": Interval.point(0),
    "!=": REALS,
}
_DEFICIT = {relation: -excess for relation, excess in _EXCESS.items()}


class Context:
    def __init__(self, parent: Context | None = None) -> None:
        self.knowledge: Knowledge = parent.knowledge.copy() if parent else Knowledge()
        self.evident = Evaluator(self.knowledge)
        self.names: frozenset[str] = parent.names if parent else frozenset()
        # The certificate's arbitrary functions that are spelt like built-in ones.
        self.own_functions: frozenset[str] = parent.own_functions if parent else frozenset()
        # The facts of the form "a or b", for as long as no alternative is ruled out.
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
        spend(2 + len(self.names) // 4)
        self.names |= free_names(statement)
        pending = [normal(statement)]
        while pending and not self.is_absurd:
            fact = pending.pop()
            if fact not in self.knowledge.facts:
                pending += reversed(self._record(fact))
            if not pending:
                pending = self._shortened_disjunctions()

    def _record(self, fact: Term) -> list[Term]:
        """Store one fact, and return those that follow from it at once."""
        following = []
        if fact.op == "and":
            following = list(fact.args)
        elif self.evident.truth(fact) is False:
            fact = FALSE
        elif fact.op == "or":
            possible = [part for part in fact.args if self.evident.truth(part) is not False]
            if len(possible) < len(fact.args):
                following = [any_of(possible)]
            else:
                self.disjunctions.append(fact)
        elif fact.op == "integer":
            self.knowledge.integers.add(fact.args[0])
        elif fact.op in SIGNS:
            left, right = fact.args
            is_strict = 0 not in SIGNS[fact.op]
            self._bound(left, right, _EXCESS[fact.op], is_strict)
            self._bound(right, left, _DEFICIT[fact.op], is_strict)
        spend(4 + len(following))
        self.knowledge.facts[fact] = None
        self.evident = Evaluator(self.knowledge)
        return following

    def _shortened_disjunctions(self) -> list[Term]:
        """What is left of each disjunction of which a fact denies a part. The rest go on waiting."""
        shortened, waiting = [], []
        for disjunction in self.disjunctions:
            spend(1 + len(disjunction.args) // 2)
            possible = [part for part in disjunction.args if negate(part) not in self.knowledge.facts]
            if len(possible) < len(disjunction.args):
                shortened.append(any_of(possible))
            else:
                waiting.append(disjunction)
        self.disjunctions = waiting
        return shortened

    def _bound(self, left: Term, right: Term, excess: Interval, is_strict: bool) -> None:
        """Index that right - left lies in `excess`."""
        if is_strict:
            self.knowledge.nonzero.add(difference(right, left))
        self._narrow(difference(right, left), excess)
        # With a left side of zero, the difference is the right side itself.
        if left is not ZERO and (left.is_number or right.is_symbol):
            self._narrow(right, self.evident.range(left).plus(excess))

    def _narrow(self, term: Term, interval: Interval) -> None:
        bounds = self.knowledge.bounds
        bounds[term] = bounds.get(term, REALS).intersection(interval)

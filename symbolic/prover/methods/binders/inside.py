"""A look inside a binder, to see what its body comes to there. None of this is part of the proof."""

from collections.abc import Iterator
from typing import NamedTuple

from symbolic.checker.logic import SIGNS, all_of, gap, negate
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, Term, free_names, postorder, substitute
from symbolic.prover.methods.binders.values import work_out
from symbolic.prover.methods.branches import take_decided_branches
from symbolic.prover.methods.equations import roots, substitute_equals
from symbolic.prover.methods.moves import assume, equation
from symbolic.prover.methods.signs import prepare
from symbolic.prover.proof import Proof
from symbolic.prover.search import Depends
from symbolic.subterms import has_operator

BRANCHING = ("if", "min", "max", "abs")


class Inside(NamedTuple):
    p: Proof
    x: Term
    body: Term

    def at(self, value: Term) -> Term:
        return substitute(self.body, {self.x.name: value})

    def varies(self, term: Term) -> bool:
        return self.x.name in free_names(term)

    def parts(self, *ops: str) -> list[Term]:
        """The body's parts of these kinds that vary."""
        return [part for part in postorder(self.body) if part.op in ops and self.varies(part)]

    def simplified(self, fully: bool = False) -> tuple["Inside", list[Term]]:
        """With branches taken and inner binders worked out, and the conditions that are still open."""
        from symbolic.prover.methods.binders.rules import (  # binders nest, so the rules recur
            BINDER_RULES,
            RULES,
        )

        q = self.p
        goal = equation(q.fresh("value", self.body), self.body)
        q.context = q.context.assuming(negate(goal))
        while True:
            undecided = prepare(q, goal) if has_operator(goal, BRANCHING) else []
            try:
                reduced = (
                    substitute_equals(q, goal)
                    or take_decided_branches(q, goal)
                    or work_out(q, goal, RULES if fully else BINDER_RULES)
                )
            except Depends as depends:
                if not self.varies(depends.condition):
                    raise
                reduced, undecided = None, [*undecided, depends.condition]
            if reduced is None or q.context.is_absurd:
                return self._replace(body=goal.args[1]), undecided
            goal = reduced

    def gaps(self, conditions: list[Term]) -> Iterator[Term]:
        """The terms on whose signs the conditions turn as the variable runs."""
        relations = (part for part in postorder(*conditions) if part.op in SIGNS and self.varies(part))
        return map(gap, relations)

    def roots(self, conditions: list[Term]) -> list[Term]:
        return [root for term in self.gaps(conditions) for root in roots(self.p, term, self.x)]


def enter(p: Proof, body: Term, variable: Term, over: Range) -> Inside:
    x = p.fresh(variable.name, *(substitute(body, {variable.name: 0}), over.lower, over.upper))
    within = all_of(over.conditions(x))
    q = p.supposing(within)
    q.context.names |= {x.name}
    assume(q, within, x)
    return Inside(q, x, substitute(body, {variable.name: x}))


def within(p: Proof, binder: Term, brackets: str = "()", integer: bool = False) -> Inside:
    body, variable, lower, *rest = binder.args
    return enter(p, body, variable, Range(lower, rest[0] if rest else INFINITY, brackets, integer))


def among_terms(p: Proof, term: Term) -> Inside:
    """Of a sum or a product."""
    return within(p, term, "[]", integer=True)


def body_at(term: Term, value: Term) -> Term:
    return substitute(term.args[0], {term.args[1].name: value})

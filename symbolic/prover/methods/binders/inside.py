"""A look inside a binder, to see what is worth proving there. None of this is part of the proof."""

from typing import NamedTuple

from symbolic.checker.logic import all_of
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, Term, free_names, postorder, substitute
from symbolic.prover.methods.moves import assume
from symbolic.prover.proof import Proof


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

"""The proposals of the calculus, followed to the end.

A result equals the term that it came from at every point of the domain where that is defined.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import lru_cache

from symbolic.calculus.derivatives import derivative, is_piecewise
from symbolic.calculus.evidence import Cases, Proposal
from symbolic.calculus.inside import Work, inside_of
from symbolic.calculus.proposals import proposals
from symbolic.calculus.roots import linear_root
from symbolic.calculus.sums import written_out
from symbolic.errors import RelproofError
from symbolic.forms.expansion import Expander, expand, is_zero
from symbolic.forms.folding import choice, fold
from symbolic.forms.known import Known, opposite
from symbolic.forms.polish import polished
from symbolic.forms.quotients import TooComplex
from symbolic.language.domains import Domain
from symbolic.language.terms import (
    BINDERS,
    TRUE,
    Term,
    free_names,
    join,
    number,
    postorder,
    substitute,
    symbol,
)
from symbolic.numerics.constants import plain_rational
from symbolic.subterms import has_operator

Proposer = Callable[[Term, Known, Work], Iterator[Proposal]]

_MAX_WRITTEN_OUT = 5000  # terms of nested sums, in all
_MAX_NESTED_CASES, _MAX_CASES, _MAX_DEPTH = 4, 200, 40


def worked_out(term: Term, domain: Domain) -> Term:
    return Calculation().work(term, Known(domain))


def with_body_worked_out(binder: Term) -> Term:
    return Calculation().work_inside(binder, Known())


def closed_binder(binder: Term, domain: Domain | None = None) -> Term | None:
    """The value that the calculus finds, which may have cases. No term of it is ever added up numerically."""
    return Calculation().evaluated(binder, Known(domain))


@lru_cache(maxsize=256)
def evident_sign(term: Term) -> int | None:
    """The sign of a term that no enclosure tells from zero, if algebra shows it."""
    known, simple = Known(), worked_out(term, {})
    if is_zero(simple, known):
        return 0
    with suppress(TooComplex):
        simple = expand(simple, known).term()
    possible = known.signs(simple)
    return min(possible) if len(possible) == 1 else None


class Calculation:
    """Works terms out, within one allowance of cases and of terms written out."""

    def __init__(self, propose: Proposer = proposals) -> None:
        self._propose = propose
        self._terms_written = self._cases = self._nested_cases = self._depth = 0
        self._results: dict[tuple[Term, Known], Term] = {}

    def work(self, root: Term, known: Known) -> Term:
        done: dict[Term, Term] = {}

        def result(term: Term) -> Term:
            if term not in done:
                done[term] = self._branches(term, known) if term.op == "if" else self._binder(term, known)
            return done[term]

        for term in postorder(root, skip=_Delayed()):
            done[term] = fold(term.with_args(map(result, term.args)), known)
        return result(root)

    def work_inside(self, term: Term, known: Known) -> Term:
        body, x, inside = inside_of(term, known)
        simple = self.work(body, inside)
        if term.args[1].name in free_names(simple) - {x.name}:
            return term
        return term.with_args([substitute(simple, {x.name: term.args[1]}), *term.args[1:]])

    def evaluated(self, term: Term, known: Known) -> Term | None:
        """By the first proposal that leads to a closed form, in one of its cases at least."""
        if term.op == "diff":
            return self._derivative(term, known)
        if self._depth >= _MAX_DEPTH:
            return None
        self._depth += 1
        try:
            values = (
                self._followed(term, proposal, known) for proposal in self._propose(term, known, self.work)
            )
            return next(filter(None, values), None)
        finally:
            self._depth -= 1

    def _followed(self, term: Term, proposal: Proposal, known: Known) -> Term | None:
        is_split = isinstance(proposal.evidence, Cases)
        if is_split and (self._nested_cases >= _MAX_NESTED_CASES or self._cases >= _MAX_CASES):
            return None
        doubtful = _independent(proposal.conditions, known)
        self._cases += is_split
        self._nested_cases += is_split
        value = self.work(proposal.value, known.assuming(join("and", doubtful, TRUE)))
        self._nested_cases -= is_split
        if not _has_closed_case(value, set(postorder(*term.args))):
            return None
        if not has_operator(value, {"if", *BINDERS}):
            value = polished(value, known.assuming(join("and", doubtful, TRUE)))
        return choice(join("and", doubtful, TRUE), value, term, known)

    def _branches(self, term: Term, known: Known) -> Term:
        """Each branch is worked out under its own condition."""
        test = self.work(term.args[0], known)
        if (truth := known.holds(test)) is not None:
            return self.work(term.args[1] if truth else term.args[2], known)
        then = _with_equal_put_in(term.args[1], test, known)
        otherwise = _with_equal_put_in(term.args[2], opposite(test), known)
        branches = self.work(then, known.assuming(test)), self.work(otherwise, known.assuming(opposite(test)))
        return choice(test, *branches, known)

    def _binder(self, term: Term, known: Known) -> Term:
        if (term, known) not in self._results:
            self._results[term, known] = self._new_binder(term, known)
        return self._results[term, known]

    def _new_binder(self, term: Term, known: Known) -> Term:
        term = term.with_args([*term.args[:2], *(self.work(arg, known) for arg in term.args[2:])])
        if term.op in ("sum", "product") and not free_names(term):
            with suppress(RelproofError):
                if (value := plain_rational(term)) is not None:
                    return number(value)
        may_write_out = term.op in ("sum", "product") and self._terms_written < _MAX_WRITTEN_OUT
        if may_write_out and (parts := written_out(term, known)) is not None:
            self._terms_written += len(parts.args)
            return self.work(parts, known)
        term = self.work_inside(term, known)
        return self.evaluated(term, known) or term

    def _derivative(self, term: Term, known: Known) -> Term | None:
        if is_piecewise(term.args[0], term.args[1].name):
            return None
        body, x, inside = inside_of(term, known)
        if has_operator(slope := derivative(body, x.name, inside), {"diff"}):
            return None
        return self.work(substitute(slope, {x.name: term.args[2]}), known)


class _Delayed:
    """What cannot be worked out from the leaves up, since more is known inside it."""

    def __contains__(self, term: object) -> bool:
        return isinstance(term, Term) and (
            term.op in BINDERS or (term.op == "if" and has_operator(term, BINDERS))
        )


def _independent(conditions: tuple[Term, ...], known: Known) -> list[Term]:
    """Those that follow neither from what is known nor from the others."""
    kept = [condition for condition in conditions if not known.holds(condition)]
    for condition in list(kept):
        others = [other for other in kept if other is not condition]
        if others and known.assuming(join("and", others, TRUE)).holds(condition):
            kept = others
    return kept


def _has_closed_case(value: Term, given: set[Term]) -> bool:
    """Whether some choice of branches leaves no sum, integral or limit but those that were given."""
    if value in given or not has_operator(value, BINDERS):
        return True
    if value.op == "if":
        return any(_has_closed_case(branch, given) for branch in value.args[1:])
    return value.op not in BINDERS and all(_has_closed_case(arg, given) for arg in value.args)


def _with_equal_put_in(branch: Term, test: Term, known: Known) -> Term:
    """Where a branch's condition fixes a symbol, its sums and integrals are worked out at that value."""
    if test.op not in ("==", "<=", ">=") or not has_operator(branch, BINDERS):
        return branch
    with suppress(TooComplex):
        if known.assuming(test).holds(Term("==", test.args)):
            for name in sorted(free_names(test)):
                if (
                    root := linear_root(Expander(known), test.args[0] - test.args[1], symbol(name))
                ) is not None:
                    return substitute(branch, {name: root})
    return branch

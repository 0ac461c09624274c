"""Closed forms. Each equals the term it came from at every point of the domain where that is defined."""

from contextlib import suppress
from functools import lru_cache

from symbolic.algebra.conjectures import by_antiderivative, by_telescoping
from symbolic.algebra.derivatives import derivative, is_piecewise
from symbolic.algebra.expansion import expand, is_zero
from symbolic.algebra.integrals import closed_integral, inside_integral
from symbolic.algebra.limits import closed_limit
from symbolic.algebra.quotients import TooComplex
from symbolic.algebra.signs import POSITIVE, bound, signs
from symbolic.algebra.sums import closed_product, closed_sum, written_out
from symbolic.algebra.tidying import folded, shortest
from symbolic.errors import LimitError, RelproofError
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import (
    BINDERS,
    FALSE,
    INFINITY,
    TRUE,
    ZERO,
    Term,
    free_names,
    number,
    postorder,
    substitute,
)
from symbolic.numerics.exact import decide, exact_value, rational_value
from symbolic.subterms import has_operator

# A formula keeps the shape that it was given unless another is this many times shorter.
_WORTHWHILE = 1.5
_MAX_WRITTEN_OUT = 5000  # terms of nested sums, in all


def closed_form(term: Term, domain: Domain | None = None) -> Term:
    """The term with its sums, integrals, derivatives and limits worked out, as far as that is safe."""
    if free_names(term):
        _check_constants(term)
    else:
        with suppress(LimitError):
            if (value := exact_value(term)) is not None:
                return number(value)
            outcome = decide(term, lambda at: at.value(term))
            if isinstance(outcome, bool):
                return TRUE if outcome else FALSE
            if isinstance(outcome, float):
                return INFINITY if outcome > 0 else -INFINITY
    return shortest(worked_out(term, domain or {}), domain or {}, _WORTHWHILE)


def tidy(term: Term, domain: Domain | None = None) -> Term:
    """The term with numbers folded and like parts collected. Sums and integrals stay as they are."""
    done: dict[Term, Term] = {}
    for part in postorder(term, skip=_Among(BINDERS)):
        done[part] = folded(part.with_args(done.get(arg, arg) for arg in part.args), domain or {})
    return shortest(done.get(term, term), domain or {}, _WORTHWHILE)


def worked_out(term: Term, domain: Domain) -> Term:
    return _Worker().work(term, domain)


def with_body_worked_out(binder: Term, domain: Domain) -> Term:
    return _Worker().work_inside(binder, domain)


@lru_cache(maxsize=256)
def evident_sign(term: Term) -> int | None:
    """The sign of a term that no enclosure tells from zero, if algebra shows it."""
    simple = worked_out(term, {})
    if is_zero(simple, {}):
        return 0
    with suppress(TooComplex):
        simple = expand(simple, {}).term()
    possible = signs(simple, {})
    return min(possible) if len(possible) == 1 else None


class _Among:
    def __init__(self, ops: frozenset[str]) -> None:
        self.ops = ops

    def __contains__(self, term: object) -> bool:
        return isinstance(term, Term) and term.op in self.ops


def _check_constants(term: Term) -> None:
    """Raise the error of an undefined constant that no condition shields, before it can cancel out."""
    for part in postorder(term, skip=_Among(BINDERS | {"if", "and", "or", "implies"})):
        if part.op in ("/", "^", "log", "sqrt", "factorial", "binomial") and not free_names(part):
            rational_value(part)


class _Worker:
    def __init__(self) -> None:
        self.terms_written = 0

    def work(self, root: Term, domain: Domain) -> Term:
        done: dict[Term, Term] = {}

        def result(term: Term) -> Term:
            if term not in done:
                done[term] = self._binder(term, domain)
            return done[term]

        for term in postorder(root, skip=_Among(BINDERS)):
            done[term] = folded(term.with_args(map(result, term.args)), domain)
        return result(root)

    def _binder(self, term: Term, domain: Domain) -> Term:
        term = term.with_args([*term.args[:2], *(self.work(arg, domain) for arg in term.args[2:])])
        if term.op in ("sum", "product", "least") and not free_names(term):
            with suppress(RelproofError):
                if (value := rational_value(term)) is not None:
                    return number(value)
        may_write_out = term.op in ("sum", "product") and self.terms_written < _MAX_WRITTEN_OUT
        if may_write_out and (parts := written_out(term)) is not None:
            self.terms_written += len(parts.args)
            return self.work(parts, domain)
        term = self.work_inside(term, domain)
        result = self._evaluated(term, domain)
        if result is None:
            return term
        return result if has_operator(result, BINDERS) else self.work(result, domain)

    def work_inside(self, term: Term, domain: Domain) -> Term:
        body, variable, inside = self._inside(term, domain)
        simple = self.work(body, inside)
        if term.args[1].name in free_names(simple) - {variable.name}:
            return term
        return term.with_args([substitute(simple, {variable.name: term.args[1]}), *term.args[1:]])

    def _inside(self, term: Term, domain: Domain) -> tuple[Term, Term, Domain]:
        if term.op == "integral":
            return inside_integral(term, domain)
        if term.op in ("sum", "product"):
            lower, upper = term.args[2:]
            brackets = ("(" if lower is -INFINITY else "[") + (")" if upper is INFINITY else "]")
            return bound(term, Range(lower, upper, brackets, integer=True), domain)
        return bound(term, _vicinity(term, domain), domain)

    def _evaluated(self, term: Term, domain: Domain) -> Term | None:
        match term.op:
            case "sum":
                return closed_sum(term, domain) or by_telescoping(term, domain)
            case "product":
                return closed_product(term, domain)
            case "integral":
                return closed_integral(term, domain) or by_antiderivative(term, domain)
            case "limit" | "limit_above" | "limit_below":
                return closed_limit(term, domain)
            case "diff" if not is_piecewise(term.args[0], term.args[1].name):
                body, variable, inside = bound(term, _vicinity(term, domain), domain)
                slope = derivative(body, variable.name, inside)
                if not has_operator(slope, {"diff"}):
                    return substitute(slope, {variable.name: term.args[2]})
        return None


def _vicinity(term: Term, domain: Domain) -> Range:
    """Where a derivative or a limit looks at its body: a range that surrounds the point."""
    if term.op == "diff" and term.args[2].is_symbol:
        over = domain.get(term.args[2].name, Range())
        if over.brackets == "()":
            return Range(over.lower, over.upper)
    if term.op.startswith(("diff", "limit")) and signs(term.args[2], domain) == POSITIVE:
        return Range(ZERO, INFINITY)
    return Range()

"""SymPy as a proposer, for what the calculus's own rules leave. It runs in a worker that can be stopped.

Its antiderivative is confirmed by differentiating, and is then as good as one of ours. Its value for a
whole sum, product, integral or limit has no evidence, and stays a conjecture until it is certified.
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, NamedTuple

from symbolic import workers
from symbolic.calculus.branches import piecewise_parts
from symbolic.calculus.evidence import Proposal
from symbolic.calculus.inside import Inside, Work, inside_of
from symbolic.calculus.integrals import between_ends, has_plain_range, is_antiderivative
from symbolic.calculus.proposals import proposals
from symbolic.checker.conditions import LIMITS
from symbolic.forms.expansion import Expander
from symbolic.forms.known import Known
from symbolic.forms.quotients import TooComplex
from symbolic.forms.shortest import simplified, size
from symbolic.forms.signs import NEGATIVE, NON_NEGATIVE, POSITIVE
from symbolic.functions.catalogue import function_of
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import (
    BINDERS,
    INFINITY,
    ZERO,
    Term,
    apply,
    free_names,
    postorder,
    symbol,
    transform,
)
from symbolic.subterms import Among

SECONDS = 4  # of processor time, for each question
_MAX_SIZE, _MAX_QUESTIONS = 24, 3


class Conjecture(NamedTuple):
    value: Term
    points: int  # at which each of SymPy's answers agrees with what it replaces, at least


def proposals_with_sympy(term: Term, known: Known, work: Work) -> Iterator[Proposal]:
    """SymPy is asked only about an integral for which the calculus has nothing to propose."""
    own = proposals(term, known, work)
    if (first := next(own, None)) is not None:
        yield first
        yield from own
    elif term.op == "integral" and has_plain_range(term) and _is_plain(term):
        with suppress(TooComplex):
            yield from _by_antiderivative(term, inside_of(term, known), known, work)


def _by_antiderivative(term: Term, inside: Inside, known: Known, work: Work) -> Iterator[Proposal]:
    body, t, there = inside
    if piecewise_parts(body, t) or _has_curved_exponent(inside):
        return
    ranges = tuple((name, _range_of(symbol(name), there)) for name in sorted(free_names(body) | {t.name}))
    if (answer := _ask("antiderivative", (body, t), ranges)) is not None:
        g = transform(answer, lambda part: _made_real(part, there))
        if is_antiderivative(g, inside):
            yield from between_ends(term, inside, [(body, g)], known, work)


def _has_curved_exponent(inside: Inside) -> bool:
    """As exp(-t^k) has. Where our own search then fails, the antiderivative is hardly ever elementary."""
    lines = (Expander(inside.known).coefficients(part.args[0], inside.x) for part in inside.parts("exp"))
    return any(line is None or max(line, default=0) > 1 for line in lines)


def _range_of(x: Term, known: Known) -> Range:
    brackets = {POSITIVE: "()", NON_NEGATIVE: "[)"}.get(known.signs(x))
    return Range(ZERO, INFINITY, brackets) if brackets else Range()


def _made_real(part: Term, known: Known) -> Term:
    """SymPy's logarithms are complex, and differ from the real ones by a constant."""
    is_complex = part.op == "log" and known.signs(part.args[0]) == NEGATIVE
    return apply("log", -part.args[0]) if is_complex else part


def conjecture(term: Term, domain: Domain) -> Conjecture | None:
    """The term with SymPy's values for its sums, products, integrals and limits, if it has one for each."""
    outer = [term, *(arg for part in postorder(term, skip=Among(BINDERS)) for arg in part.args)]
    binders = list(dict.fromkeys(part for part in outer if part.op in BINDERS))
    if not 0 < len(binders) <= _MAX_QUESTIONS or not all(map(_is_plain, binders)) or _has_guard(term):
        return None
    answers: dict[Term, Conjecture] = {}
    for binder in binders:
        if (answer := _ask("value", (binder,), tuple(domain.items()))) is None:
            return None
        answers[binder] = Conjecture(*answer)
    done = {binder: answer.value for binder, answer in answers.items()}
    for part in postorder(term, skip=Among(BINDERS)):
        done[part] = part.with_args(done[arg] for arg in part.args)
    return Conjecture(simplified(done[term], domain), min(answer.points for answer in answers.values()))


def _has_guard(term: Term) -> bool:
    """What the calculus leaves in one branch of an `if` is likely to diverge."""
    return any(part.op == "if" for part in postorder(term, skip=Among(BINDERS)))


def _is_plain(binder: Term) -> bool:
    """Whether it is short, and made of arithmetic and built-in functions. Numbers are added up, not asked."""
    if binder.op not in ("sum", "product", "integral", *LIMITS) or size(binder) > _MAX_SIZE:
        return False
    if binder.op in ("sum", "product") and all(end.is_number for end in binder.args[2:]):
        return False
    parts = postorder(*binder.args)
    return all(not part.args or part.op in ("+", "-", "*", "/", "^") or function_of(part) for part in parts)


@lru_cache(maxsize=256)
def _ask(question: str, terms: tuple[Term, ...], ranges: tuple[tuple[str, Range], ...]) -> Any:
    job = workers.Call("symbolic.conjectures.sympy_answers", question, *terms, dict(ranges))
    try:
        return workers.run(job, SECONDS)
    except Exception:  # it was stopped, or it failed: either way there is no proposal
        return None

"""Work a term out: prove that it equals something simpler, remember that, and put it in its place."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from fractions import Fraction
from typing import NamedTuple

from symbolic.checker.logic import SIGNS, at_member, gap, negate, normal
from symbolic.checker.rules import replace
from symbolic.language.terms import INFINITY, TRUE, ZERO, Function, Operand, Term, apply, join, postorder
from symbolic.prover.methods.logic import introduce
from symbolic.prover.methods.moves import conclude, equation, outermost, require, rewrite
from symbolic.prover.proof import Proof, conjuncts
from symbolic.prover.search import Depends, OutOfWork, Stuck

_DEPTH_FOR_PREMISES, _WORK_FOR_PREMISES, _MAX_REWRITES = 3, 4000, 300


class Rule(NamedTuple):
    """`value` gets a term and the others of its kind in play, and proves it equal to what it returns."""

    is_for: Callable[[Proof, Term], bool]
    value: Callable[[Proof, Term, list[Term]], Term]


def rewritable_terms(p: Proof, goal: Term, is_for: Callable[[Proof, Term], bool]) -> list[Term]:
    """The terms in play, less those of hypotheses that are being worked on further out."""
    facts = [f for f in p.relevant(goal) if f.op in SIGNS and p.depth != 0 and ("busy", f) not in p.done]
    # A stray instance of a lemma is not worth the cost of an infinite sum or integral.
    facts = [f for f in facts if ("instance", f) not in p.done or INFINITY not in postorder(f)]
    return list(dict.fromkeys(t for s in (goal, *facts) for t in outermost(p, s, lambda t: is_for(p, t))))


def is_left_whole(p: Proof, term: Term) -> bool:
    """With branches or arbitrary functions a closed form is unlikely: a lemma or induction says more."""
    parts = postorder(term.args[0])
    is_guided = bool(p.search.lemmas or p.count("induction"))
    return is_guided and any(part.op == "if" or f"{part.op}()" in p.samples.domain for part in parts)


def work_out(p: Proof, goal: Term, rules: Sequence[Rule]) -> Term | None:
    """Apply the rules for as long as any applies. Returns the new goal, or None if nothing has changed."""
    before = goal, p.hypotheses
    for _ in range(_MAX_REWRITES):
        if p.context.is_absurd or (rewritten := _rewritten(p, goal, rules)) is None:
            break
        goal = rewritten
    return None if (goal, p.hypotheses) == before else goal


def _rewritten(p: Proof, goal: Term, rules: Sequence[Rule]) -> Term | None:
    for rule in rules:
        terms = rewritable_terms(p, goal, rule.is_for)
        for term in terms:
            others = [other for other in terms if other is not term]
            attempt = (rule.value, term, frozenset(others), len(p.samples.assumptions))
            if term not in p.values and attempt not in p.done:
                try:
                    find_value(p, term, lambda: rule.value(p, term, others))  # noqa: B023
                except Depends:
                    raise
                except Stuck:
                    p.first_time(*attempt)
            if term in p.values and any(replace(s, term, ZERO) is not s for s in (goal, *p.hypotheses)):
                value, lines = p.values[term]
                p.lines += lines
                return rewrite(p, goal, term, value)
    return None


def find_value(p: Proof, term: Term, derive: Callable[[], Term]) -> Term:
    """The words for it are kept until it is used, since it is often found for a side condition."""
    if term not in p.values:
        with p.attempt(), working(p):
            lines, usable, p.lines, p.usable = p.lines, p.usable, (), ()
            value = derive()
            p.values, p.lines, p.usable = {**p.values, term: (value, p.lines)}, lines, usable
    require(term in p.values)
    return p.values[term][0]


@contextmanager
def working(p: Proof) -> Iterator[None]:
    """A law's premises get an allowance of their own, and do not set off work on the hypotheses."""
    busy, depth, work = {("busy", fact) for fact in p.hypotheses} - p.done, p.depth, p.search.work_left
    p.done, p.depth, p.search.work_left = p.done | busy, _DEPTH_FOR_PREMISES, _WORK_FOR_PREMISES
    try:
        yield
    except OutOfWork:
        raise Stuck from None
    finally:
        p.done, p.depth, p.search.work_left = p.done - busy, depth, work


def first_of(p: Proof, *ways: Callable[[], Term]) -> Term:
    """What the first way gives that is not stuck."""
    for way in ways:
        try:
            with p.attempt():
                return way()
        except Depends:
            raise
        except Stuck:
            continue
    raise Stuck


def discharges(p: Proof, condition: Term) -> bool:
    """Whether it is cheap to prove. Where the samples leave no points, only arithmetic is tried."""
    truths = p.samples.truths(condition)
    return p.knows(condition) or (False not in truths and p.can_prove(condition, 2 * len(truths)))


def decide(p: Proof, condition: Term) -> bool:
    """Prove the condition or its opposite, or else ask for the two cases."""
    for part in conjuncts(condition):
        if not discharges(p, part):
            if discharges(p, negate(part)):
                return False
            raise Depends(part)
    return True


def use(p: Proof, name: str, **arguments: Operand | Function) -> Term:
    """A law whose quantified premises are expected to hold."""
    return p.law(name, for_each, **arguments)


def establish_for_later(p: Proof, claim: Term) -> None:
    """Prove a `forall` that every later premise about what lies beyond it may use."""
    if (claim := normal(claim)).op == "forall":
        for_each(p, claim)
        p.first_time("standing", claim)


def standing(p: Proof) -> list[Term]:
    return [
        fact for fact in p.context.knowledge.facts if fact.op == "forall" and ("standing", fact) in p.done
    ]


def for_each(p: Proof, claim: Term) -> None:
    def of_member(q: Proof) -> None:
        member, body = introduce(q, claim)
        for fact in standing(q):
            if (
                claim.args[3] is INFINITY
                and q.can_prove(at_member(fact, member)[0], 0)
                and not q.context.is_absurd
            ):
                instance = q.step("instance", fact=fact, value=member)
                q.keep(instance if instance.op == "<" else TRUE)
        if body.op == "==" and q.forms.equal(*body.args):
            return conclude(q, body, ZERO)
        for part in conjuncts(body):
            q.prove(part)
            if part not in q.context.knowledge.facts:  # it may be evident without being a fact
                q.have(part, lambda _: None, None)
        return None

    p.have(claim, of_member, None)


def follows(p: Proof, term: Term, value: Term, *facts: Term | tuple[Operand, Term]) -> Term:
    """Establish that the term equals the value, by adding up equations, each with its weight."""
    weighted = [fact if isinstance(fact, tuple) else (1, fact) for fact in facts]
    parts = [
        apply("*", weight, vanishing(p, fact))
        for weight, fact in weighted
        if fact.args[0] is not fact.args[1]
    ]
    conclude(p, equation(term, value), join("+", parts, ZERO))
    return value


def vanishing(p: Proof, fact: Term) -> Term:
    """An equation's gap. If what has been learnt since rules out that it is zero, that ends the proof."""
    if 0 not in p.evident.signs(gap(fact)) and not p.context.is_absurd:
        p.step("sign", claim=negate(fact))
    return gap(fact)


def by_law(p: Proof, term: Term, name: str, **arguments: Operand | Function) -> Term:
    """The right side of a law whose left side is the term in other words."""
    fact = conjuncts(use(p, name, **arguments))[-1]
    return follows(p, term, fact.args[1], fact)


def restated(p: Proof, fact: Term, old: Term, new: Term) -> Term:
    """The fact with a part written in another way."""
    if old is new:
        return fact
    p.prove_aside(equation(old, new))
    return p.step("rewrite", fact=fact, equation=equation(old, new))


def with_part(p: Proof, term: Term, old: Term, new: Term) -> Term:
    """The term with a part written in another way, which the algebra would not see through."""
    require(old is not new)
    claim = normal(equation(term, replace(term, old, new)))
    p.prove_aside(equation(old, new))
    p.have(claim, lambda q: restated(q, negate(claim), old, new), None)
    return claim.args[1]


def offset(p: Proof, term: Term, origin: Term) -> int | None:
    """The whole number by which one term exceeds another."""
    value: Fraction | None = p.forms.constant(term - origin)
    return int(value) if value is not None and value.denominator == 1 else None

"""Factorials and binomial coefficients: those with nearby arguments are written in the lowest."""

from symbolic.language.terms import ZERO, Term, apply, number
from symbolic.prover.methods.binders.values import by_law, decide, discharges, follows, offset, use, with_part
from symbolic.prover.methods.moves import positive, require
from symbolic.prover.proof import Proof
from symbolic.prover.search import Stuck

_MAX_SHIFT = 12


def is_factorial(p: Proof, term: Term) -> bool:
    return term.op == "factorial" and p.evident.whole_value(term.args[0]) is None


def is_binomial(p: Proof, term: Term) -> bool:
    return term.op == "binomial" and ((k := p.evident.whole_value(term.args[1])) is None or k < 0)


def _is_above(p: Proof, term: Term, origin: Term) -> bool:
    return 0 < (offset(p, term, origin) or 0) <= _MAX_SHIFT


def simpler_factorial(p: Proof, term: Term, others: list[Term]) -> Term:
    n = term.args[0]
    if (value := p.forms.constant(n)) is not None:
        return with_part(p, term, n, number(value))
    if any(_is_above(p, n, other.args[0]) for other in others):
        return by_law(p, term, "factorial step", n=p.forms.expanded(n - 1))
    require(-1 in p.evident.signs(n) and discharges(p, positive(n, is_strict=False)))
    return with_part(p, term, n, _signed(p, p.forms.expanded(n)))


def _signed(p: Proof, term: Term) -> Term:
    """That a factorial is positive is evident only if its argument is evidently not negative."""
    p.prove_aside(positive(term, is_strict=False))
    return term


def simpler_binomial(p: Proof, term: Term, others: list[Term]) -> Term:
    n, k = term.args
    if (value := p.forms.constant(k)) is not None and value >= 0:
        return with_part(p, term, k, number(value))
    if is_out_of_range(p, term):
        return by_law(p, term, "binomial out of range", n=n, k=k)
    if 0 <= (-1 if (rest := offset(p, n, k)) is None else rest) <= _MAX_SHIFT:
        return by_factorials(p, term, others)
    near = [
        o.args for o in others if offset(p, n, o.args[0]) is not None and offset(p, k, o.args[1]) is not None
    ]
    if any(_is_above(p, n, top) for top, _ in near):
        return by_law(p, term, "Pascal's rule", n=p.forms.expanded(n - 1), k=k)
    if any(_is_above(p, k, bottom) and offset(p, n, top) == 0 for top, bottom in near):
        if not decide(p, apply("!=", k, 0)):
            return with_part(p, term, k, ZERO)
        fact = use(p, "binomial ratio", n=n, k=p.forms.expanded(k - 1))
        return follows(p, term, fact.args[1] / k, (1 / k, fact))
    raise Stuck


def is_out_of_range(p: Proof, term: Term) -> bool:
    n, k = term.args
    beyond = (
        p.evident.is_integer(n)
        and discharges(p, apply("<", n, k))
        and discharges(p, positive(n, is_strict=False))
    )
    return beyond or discharges(p, apply("<", k, 0))


def by_factorials(p: Proof, term: Term, _: list[Term]) -> Term:
    n, k = term.args
    require(p.evident.is_integer(n))
    if not decide(p, positive(k, is_strict=False)) or not decide(p, apply("<=", k, n)):
        require(p.knows(apply("<", k, 0)) or decide(p, positive(n, is_strict=False)))
        return by_law(p, term, "binomial out of range", n=n, k=k)
    for argument in (n, apply("+", n, apply("-", k))):
        _signed(p, argument)
    return by_law(p, term, "binomial by factorials", n=n, k=k)

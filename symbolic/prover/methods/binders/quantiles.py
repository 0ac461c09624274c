"""Quantiles of the beta distribution, through the binomial tail that defines them."""

import math
from contextlib import suppress
from fractions import Fraction

from flint import ctx

from symbolic.checker.laws import law
from symbolic.checker.logic import SIGNS, gap
from symbolic.language.terms import Term, apply, free_names, number
from symbolic.numerics.reals import binary_exponent, simplest_between, to_ball, to_fraction
from symbolic.prover.method import (
    ATOMIC,
    Cost,
    reduction,
)
from symbolic.prover.methods.binders.values import discharges, rewritable_terms, use, working
from symbolic.prover.methods.moves import equation, require
from symbolic.prover.points import Point
from symbolic.prover.proof import Proof, as_values, conjuncts
from symbolic.prover.search import Stuck

_LEAST_BITS, _SLACK = 24, 8


def is_quantile(_: Proof, term: Term) -> bool:
    return term.op == "beta_quantile"


def bits_for(goal: Term) -> int:
    """How closely the constants in a goal must be known."""
    bits = _LEAST_BITS
    for part in (part for part in conjuncts(goal) if part.op in ("<", "<=", "!=") and not free_names(part)):
        for precision in (ctx.prec, 8 * ctx.prec):
            with ctx.workprec(precision):
                room = Point({}).value(gap(part))
            if room is not None and abs(to_ball(room)) > 0:
                bits = max(bits, _LEAST_BITS - binary_exponent(to_ball(room)))
                break
    return bits


def bracket(term: Term, bits: int) -> tuple[Fraction, Fraction]:
    """Two short numbers close to a constant, one on each side."""
    with ctx.workprec(2 * bits + 64):
        if (value := Point({}, is_thorough=True).value(term)) is None:
            raise Stuck
        middle = to_fraction(value)
    size = min(abs(middle), abs(1 - middle)) or Fraction(1)
    unit = Fraction(10) ** -(
        (bits + max(0, size.denominator.bit_length() - size.numerator.bit_length())) * 3 // 10
    )
    return (math.floor(middle / unit) - 1) * unit, (math.ceil(middle / unit) + 1) * unit


def enclose_quantiles(p: Proof, goal: Term) -> None:
    constants = [term for term in rewritable_terms(p, goal, is_quantile) if not free_names(term)]
    bits = bits_for(goal) if constants else 0
    for term in constants:
        low, high = (end.value for end in p.evident.range(term))
        if high - low > Fraction(1, 2 ** (bits - _SLACK)) and p.first_time("bracket", term, bits):
            with suppress(Stuck), p.attempt(), working(p):
                _enclose(p, term, bits)


@reduction(
    "bounds on quantiles",
    ATOMIC,
    Cost.LAST_RESORT,
    example=("", "beta_quantile(1/2, 3, 3) == 1/2"),
    source="Clopper and Pearson 1934",
)
def bound_quantiles(p: Proof, goal: Term) -> Term | None:
    """Enclose a beta quantile, or compare it with a number, through the binomial tail that defines it."""
    before, terms = p.hypotheses, rewritable_terms(p, goal, is_quantile)
    enclose_quantiles(p, goal)
    for term in (term for term in terms if free_names(term) and p.first_time("quantile", term)):
        with suppress(Stuck), p.attempt(), working(p):
            p.keep(use(p, "quantile", **_arguments(term)))
    for term in terms if p.hypotheses == before and p.depth != 0 else ():
        with suppress(Stuck), p.attempt(), working(p):
            require(p.first_time("order of", term, goal))
            _compare(p, goal, term)
    return goal if p.hypotheses != before else None


def _arguments(term: Term) -> dict[str, Term]:
    return dict(zip("cab", term.args, strict=True))


def _tail(term: Term, x: Term) -> Term:
    """The tail at x, as the law on order writes it."""
    return conjuncts(law("order of quantiles", as_values({"x": x, **_arguments(term)}))[1])[0].args[1].args[0]


def _order(p: Proof, term: Term, x: Term) -> tuple[Term, Term]:
    """Apply the law on order at x. Returns the tail at x, and the value that it has at the quantile."""
    use(p, "order of quantiles", x=x, **_arguments(term))
    return _tail(term, x), term.args[0]


def _enclose(p: Proof, term: Term, bits: int) -> None:
    low, high = bracket(term, bits)
    simple = number(simplest_between(low, high))
    if simple.value.denominator**3 < 2**bits and discharges(p, equation(*_order(p, term, simple))):
        p.prove_aside(equation(term, simple))
        p.keep(equation(term, simple))
        return p.say("The binomial tail shows that ", equation(term, simple), ".")
    for x, way in ((number(low), 1), (number(high), -1)):
        sides = (_tail(term, x), term.args[0])[::way]
        # Both forms first, which spares the checker evaluating the tail for each clause of the law.
        p.step("sign", claim=apply("<", *sides), bits=bits + 48)
        p.step("sign", claim=apply("<=", *sides), bits=16)
        _order(p, term, x)
        p.prove_aside(bound := apply("<", *(x, term)[::way]))
        p.keep(bound)
    return p.say("The binomial tail on either side encloses ", term, f" to {bits * 3 // 10} digits.")


def _compare(p: Proof, goal: Term, term: Term) -> None:
    """A comparison with a quantile is one of the tail with its level."""
    if free_names(goal) or goal.op == "==":
        p.keep(use(p, "quantile", **_arguments(term)))
    require(goal.op in SIGNS and term in goal.args)
    x = goal.args[goal.args[0] is term]
    require(discharges(p, apply("and", apply("<=", 0, x), apply("<=", x, 1))))
    tail, c = _order(p, term, x)
    wanted = goal.with_args([c if side is term else tail for side in goal.args])
    p.say("The binomial tail rises, so it is enough that ", wanted, ".")
    p.prove(wanted)
    if goal.op in ("==", "!="):
        for sides in ((tail, c), (c, tail)):
            discharges(p, apply("<=", *sides))
        p.keep(wanted)

"""The upper bound from the truncated law: the t in [0, 1) with (1 - t^(k+1))/(1 - t^(n+1)) = 1 - gamma."""

from fractions import Fraction

from flint import arb, ctx

from derivations.binomial.values import Value
from symbolic.evaluation.digits import sign
from symbolic.language.terms import Term, apply, fresh_symbol, number, substitute
from symbolic.numerics.reals import to_ball


def truncated_upper_formula(n: Term, k: Term, gamma: Term) -> Term:
    t = fresh_symbol("t", n, k, gamma)
    # The ratio is at most (k + 1)/((n + 1) t^n), which keeps the range clear of the 0/0 at t = 1.
    highest = ((k + 1) / ((n + 1) * (1 - gamma))) ** (1 / n)
    return apply("root", (1 - t ** (k + 1)) / (1 - t ** (n + 1)) - (1 - gamma), t, 0, highest)


def has_truncated_upper(trials: int, before_failure: int, confidence: Fraction) -> bool:
    """The ratio falls from 1 towards (k + 1)/(n + 1), which must be below 1 - gamma."""
    above, below = confidence.as_integer_ratio()
    return (before_failure + 1) * below < (trials + 1) * (below - above)


def truncated_upper(trials: int, before_failure: int, confidence: Fraction) -> Value | None:
    """None where there is no such t."""
    if not has_truncated_upper(trials, before_failure, confidence):
        return None
    formula = truncated_upper_formula(number(trials), number(before_failure), number(confidence))
    excess, t = formula.args[:2]
    return Value(
        formula,
        lambda bits: enclose_truncated_upper(trials, before_failure, confidence, bits),
        lambda edge: sign(substitute(excess, {t.name: edge})) if edge < 1 else -1,
    )


def enclose_truncated_upper(trials: int, before_failure: int, confidence: Fraction, bits: int) -> arb:
    """In u = t^(k+1) the equation is convex, so Newton's method climbs to its first root from u = gamma."""
    with ctx.workprec(2 * bits + trials.bit_length()):
        gamma, risk = to_ball(confidence), to_ball(1 - confidence)
        power = to_ball(Fraction(trials + 1, before_failure + 1))

        def excess(u: arb) -> arb:
            return gamma - u + risk * u**power

        u, tolerance = gamma.mid(), arb(2) ** -bits
        for _ in range(2 * bits):
            step = excess(u) / (1 - risk * power * u ** (power - 1))
            u = (u + step).mid()
            if not abs(step) > u * tolerance:
                break
        lower, upper = (u * (1 - tolerance)).mid(), (u * (1 + tolerance)).mid()
        if not excess(lower) > 0 > excess(upper):
            return arb.nan()
        return (lower.union(upper).log() / (before_failure + 1)).exp()

"""The Lindstrom–Madden bound for any number of units in series."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import fsum, log2

from flint import arb, ctx

from derivations.binomial import formulas
from derivations.binomial.values import Value
from symbolic.language.terms import apply, join, number
from symbolic.numerics.beta import beta_quantile
from symbolic.numerics.reals import to_ball, to_fraction

_MAX_FRACTION_BITS = 4_000
# With fewer than 2^this expected successes, the bound's own exponent has too many digits.
_LEAST_SUCCESSES_EXPONENT = -56


def lindstrom_madden(results: Sequence[tuple[int, int]], confidence: Fraction) -> Value | None:
    """From each unit's trials and failures. None if it is too close to 0 to be written."""
    fewest = min(trials for trials, _ in results)
    failing = Counter(result for result in results if result[1])
    if not fewest or any(trials == failures for trials, failures in failing):
        return Value(number(0))
    exponent = log2(fewest) + fsum(times * (log2(n - r) - log2(n)) for (n, r), times in failing.items())
    if exponent < _LEAST_SUCCESSES_EXPONENT:
        return None
    if sum(times * n.bit_length() for (n, _), times in failing.items()) <= _MAX_FRACTION_BITS:
        pairs = [(number(n), number(r)) for n, r in (*failing.elements(), (fewest, 0))]
        return Value(formulas.lindstrom_madden(pairs, number(confidence)))

    shares = Counter[Fraction]()
    for (n, r), times in failing.items():
        shares[Fraction(n - r, n)] += times

    def ball_at(bits: int) -> arb:
        """The quantile rises with the number of successes, so the ends of that number give its ends."""
        bits += 64
        with ctx.workprec(bits + len(results).bit_length()):
            successes = arb(fewest)
            for share, times in shares.items():
                successes *= to_ball(share) ** times
            ends = [to_fraction(end) for end in (successes.lower(), successes.upper())]
            low, high = (beta_quantile(1 - confidence, a, fewest - a + 1, bits) for a in ends)
            return low.union(high)

    powers = (number(share) ** times for share, times in shares.items())
    expected = join("*", [number(fewest), *powers], number(1))
    return Value(apply("beta_quantile", 1 - confidence, expected, fewest + 1 - expected), ball_at)

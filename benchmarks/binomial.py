"""Clopper–Pearson lower bounds at confidence 0.9: relproof beside mpmath and SciPy, in CPU time.

relproof gives the correctly rounded decimal, certified. mpmath runs `findroot` on `betainc` with ten guard
digits, started from SciPy's answer at no charge. SciPy's `beta.ppf` works in doubles.
"""

import signal
import sys
import time
from collections.abc import Callable
from decimal import Decimal, localcontext
from math import isqrt
from statistics import geometric_mean

import mpmath
from scipy.stats import beta

from derivations.binomial.formulas import clopper_pearson_lower
from symbolic.evaluation.digits import decimal
from symbolic.language.parser import parse
from symbolic.language.terms import number

CASES = [
    (10, 1),
    (100, 20),
    (1_000, 10),
    (1_000, 500),
    (10**5, 1_000),
    (10**6, 10),
    (10**6, 500_000),
    (10**9, 10**4),
    (10**12, 10),
    (10**12, 5 * 10**11),
]
DIGITS = (15, 50, 200, 1000)
PATIENCE = 5  # seconds of CPU time for one of mpmath's results


def timed(work: Callable[[], object]) -> tuple[float, object]:
    """The best of three runs, or one run if that is slow."""
    times = []
    while len(times) < 3 and sum(times) < 1:
        start = time.thread_time()
        result = work()
        times.append(time.thread_time() - start)
    return min(times), result


def with_relproof(n: int, r: int, digits: int) -> str:
    return decimal(clopper_pearson_lower(number(n), number(r), parse("0.9")), digits)


def with_mpmath(n: int, r: int, digits: int, guess: float) -> str:
    with mpmath.workdps(digits + 10):
        start = mpmath.mpf(guess)
        second = start - (1 - start) / (1000 * isqrt(r + 1))
        tail = mpmath.mpf(1) / 10
        root = mpmath.findroot(
            lambda x: mpmath.betainc(n - r, r + 1, 0, x, regularized=True) - tail, (start, second)
        )
        return mpmath.nstr(root, digits + 5)


def give_up(*_: object) -> None:
    raise TimeoutError


def try_mpmath(n: int, r: int, digits: int, guess: float, right: str) -> float | str:
    """The time, or how it went wrong."""
    signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, PATIENCE)
    try:
        seconds, found = timed(lambda: with_mpmath(n, r, digits, guess))
    except TimeoutError:
        return f"over {PATIENCE} s"
    except (ValueError, ArithmeticError, mpmath.libmp.NoConvergence):
        return "fails"
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
    return seconds if correct_digits(str(found), right) >= digits - 1 else "wrong"


def correct_digits(found: str, right: str) -> int:
    with localcontext(prec=2000):
        error = abs(Decimal(found) / Decimal(right) - 1)
        return -error.adjusted() - 1 if error else len(right)


def milliseconds(result: float | str) -> str:
    return (
        result
        if isinstance(result, str)
        else f"{result * 1e3:.3g}"
        if result < 0.1
        else f"{result * 1e3:.0f}"
    )


def main() -> None:
    print("Milliseconds, relproof / mpmath.\n")
    print("| n | r |", " | ".join(f"{digits} digits" for digits in DIGITS), "| SciPy (its correct digits) |")
    print("|--:" * (len(DIGITS) + 3) + "|")
    ratios, unfinished = [], 0
    for n, r in CASES:
        scipy_time, guess = timed(lambda n=n, r=r: float(beta.ppf(0.1, n - r, r + 1)))
        cells = []
        for digits in DIGITS:
            ours, right = timed(lambda n=n, r=r, digits=digits: with_relproof(n, r, digits))
            theirs = try_mpmath(n, r, digits, guess, right)
            cells.append(f"{milliseconds(ours)} / {milliseconds(theirs)}")
            ratios += [] if isinstance(theirs, str) else [ours / theirs]
            unfinished += isinstance(theirs, str)
        accuracy = correct_digits(repr(guess), right)
        print(f"| {n:,} | {r:,} |", " | ".join(cells), f"| {milliseconds(scipy_time)} ({accuracy}) |")
        sys.stdout.flush()
    print(f"\nOur time over mpmath's, geometric mean of {len(ratios)} cases: {geometric_mean(ratios):.2f}.")
    print(f"mpmath gave no right answer in {unfinished} cases.")


if __name__ == "__main__":
    main()

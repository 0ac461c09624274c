"""The survivability R(n), and the number of hits that it takes to fail a system.

The components of a set all escape n hits with probability (1 - their exposure)^n. Putting that for each
product in the multiplied-out reliability gives R(n) as a sum of powers, for any structure and exposure.
"""

from collections.abc import Mapping
from math import comb, lcm

from derivations.structures.logic.coherence import require_monotone
from derivations.structures.probability.expansion import expansion, integrated, linear, linear_term
from derivations.structures.probability.signatures import working_counts
from derivations.structures.system import System
from derivations.survivability.exposure import exposures
from symbolic.errors import InputError
from symbolic.evaluation.exact import exact_form, exact_value
from symbolic.language.terms import INFINITY, ONE, ZERO, Term, add, apply, free_names, multiply, number

# The coefficient c of each base b in a sum of c b^n.
Powers = Mapping[Term, int]


def powers(system: System) -> Powers:
    """R(n) for every n >= 0. The base 0 counts at n = 0 alone, since 0^0 = 1."""
    terms = expansion(system, exposures(system))
    return {linear_term(linear(1 - exposure)): coefficient for exposure, coefficient in terms.items()}


def survivability(system: System, hits: Term) -> Term:
    """The probability that the system works after this many hits."""
    return sum_of_powers(powers(system), require_count(hits, "a number of hits"))


def after_a_hit(terms: Powers) -> Powers:
    """The same sum for n >= 1."""
    return {base: coefficient for base, coefficient in terms.items() if base is not ZERO}


def sum_of_powers(terms: Powers, hits: Term) -> Term:
    """Rational bases go over one denominator, and a given number of hits gives a fraction."""

    def power(base: Term) -> Term:
        return ONE if base is ONE else base**hits

    scale = lcm(*(base.value.denominator for base in terms)) if all(b.is_number for b in terms) else 1
    scale = scale if len(terms) > 1 else 1
    total = add(*(multiply(coefficient, power(scale * base)) for base, coefficient in terms.items()))
    return exact_form(total / power(number(scale)))


def hits_to_failure(system: System, hits: Term) -> Term:
    """The probability that this hit is the one that fails the system; for 0, that it never worked."""
    require_monotone(system, "the number of hits to failure")
    terms = powers(system)
    at_start = number(1 - sum(terms.values()))
    if require_count(hits, "a number of hits") is ZERO:
        return at_start
    later = sum_of_powers(terms, hits - 1) - sum_of_powers(terms, hits)
    return later if hits.is_number else apply("if", apply("==", hits, 0), at_start, later)


def mean_hits(system: System) -> Term:
    """The mean number of hits to failure: each geometric series in the sum of R(n) gives c/(1 - b)."""
    require_monotone(system, "the mean number of hits to failure")
    return integrated(expansion(system, exposures(system)))


def hit_margin(system: System) -> Term:
    """The mean number of hits that the system survives."""
    _working_counts(system, "a margin of hits")
    mean = mean_hits(system)
    return mean if mean is INFINITY else mean - 1


def d_index(system: System) -> Term:
    """The most components that it can lose, whichever they are: the least order of a cut set, less one."""
    counts = _working_counts(system, "a d index")
    size = len(system.components)
    return next((number(k - 1) for k, count in enumerate(counts) if count < comb(size, k)), INFINITY)


def m_index(system: System) -> Term:
    """The most failed components with which it can still work."""
    return number(max(k for k, count in enumerate(_working_counts(system, "an m index")) if count))


def _working_counts(system: System, what: str) -> list[int]:
    require_monotone(system, what)
    counts = working_counts(system)
    if not counts[0]:
        raise InputError(f"{system.name} never works, so it does not have {what}")
    return counts


def require_count(count: Term, what: str) -> Term:
    """The count, as a plain number if it is a constant, which must then be whole and at least 0."""
    if free_names(count):
        return count
    value = exact_value(count)
    if value is None or value.denominator != 1 or value < 0:
        raise InputError(f"{what} must be a whole number, at least 0, and not {count}")
    return number(value)

"""Lives that a file has written out as probabilities, since its format has no way to name them.

A probability that varies with the time may be the distribution function of a life, or the unavailability of
a unit that is repaired. It is taken for the first if it never falls and tends to 1, which repair rules out.
"""

from functools import lru_cache

from derivations.lifetimes.exponents import split_scale
from derivations.lifetimes.laws import Exponential
from derivations.lifetimes.lifetime import TIME, Lifetime
from derivations.ranges import POSITIVE
from derivations.structures.probability.closed_forms import complement
from derivations.structures.system import System
from derivations.validation import as_lifetime
from symbolic.calculus.calculation import worked_out
from symbolic.errors import RelproofError
from symbolic.language.terms import INFINITY, ONE, ZERO, Term, apply, free_names, multiply, substitute


def with_lives(system: System) -> System:
    found = {}
    for name, part in system.components.items():
        chance = None if part.notation.can_name_distributions else part.unreliability
        if chance is not None and TIME.name in free_names(chance) and (life := _life_of(chance)):
            found[name] = part._replace(life=life, unreliability=None)
    return system._replace(components={**system.components, **found}) if found else system


@lru_cache(maxsize=1 << 12)
def _life_of(chance: Term) -> Lifetime | None:
    survival = complement(chance)
    try:
        if survival.op == "exp" and _is_multiple_of_time(survival.args[0]):
            return Exponential(_rate_in(survival.args[0]))
        life = as_lifetime(survival)
        return life if life and _vanishes(survival) else None
    except RelproofError:
        return None


def _is_multiple_of_time(term: Term) -> bool:
    varying = [arg for arg in term.args if TIME.name in free_names(arg)]
    if term.op in ("*", "-") or (term.op == "/" and varying == [term.args[0]]):
        return len(varying) == 1 and _is_multiple_of_time(varying[0])
    return term is TIME


def _rate_in(exponent: Term) -> Term:
    scale, factors = split_scale(substitute(exponent, {TIME.name: ONE}))
    return multiply(-scale, *factors)


def _vanishes(survival: Term) -> bool:
    domain = dict.fromkeys(sorted(free_names(survival) - {TIME.name}), POSITIVE)
    return worked_out(apply("limit", survival, TIME, INFINITY), domain) is ZERO

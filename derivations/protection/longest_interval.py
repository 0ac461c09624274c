"""The longest test interval at which a safety function still meets a target for PFDavg."""

from fractions import Fraction

from derivations.protection.beta_factor import with_beta_factor
from derivations.protection.cycle import mean_life
from derivations.protection.lives import lives_of
from derivations.protection.proof_tests import pfd_avg, with_data
from derivations.structures.logic.coherence import require_monotone
from derivations.structures.probability.closed_forms import unreliability
from derivations.structures.probability.life import constant_rates
from derivations.structures.system import TIME, System
from derivations.validation import require_probability
from symbolic.errors import InputError, LimitError
from symbolic.evaluation.digits import sign
from symbolic.evaluation.exact import exact_value
from symbolic.forms.shortest import simplified
from symbolic.language.domains import Domain
from symbolic.language.terms import (
    INFINITY,
    ONE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    fresh_symbol,
    number,
    substitute,
)

_MAX_QUADRUPLINGS = 400
# A narrow range saves the rigorous search many integrals.
_BISECTIONS = 7


def checked_target(target: Term) -> Term:
    require_probability(target)
    if exact_value(target) in (0, 1):
        raise InputError("a target must lie strictly between 0 and 1")
    return target


def longest_interval(system: System, target: Term, beta: Term, domain: Domain) -> Term:
    """The interval at which `pfd_avg`, which rises with it, reaches the target; `oo` if it never does."""
    require_monotone(system := with_data(system), "a longest test interval")
    whole = with_beta_factor(system, beta)
    when_new, when_worn = (_failed_when(whole, is_worn) for is_worn in (False, True))
    if TIME.name in free_names(when_new):
        raise InputError("the longest test interval needs lifetimes, or probabilities that are constant")
    if when_new is ONE or (not free_names(when_new - target) and sign(when_new - target) > 0):
        raise InputError(f"{system.name} misses the target even when it is new, so no test interval meets it")
    if when_worn is ZERO or (not free_names(when_worn - target) and sign(when_worn - target) <= 0):
        return INFINITY
    interval = fresh_symbol("T", unreliability(system), target, beta)
    excess = pfd_avg(system, interval, beta, domain) - target
    if free_names(excess) == {interval.name}:
        return apply("root", excess, interval, *_bracket(excess, interval.name))
    if (rates := constant_rates(system.components.values())) is None:
        raise InputError("the longest test interval needs numbers, unless all failure rates are constant")
    # The mean is below T·Σλ, and above 1 - MTTF/T.
    lower = target / add(*rates.values())
    upper = mean_life(whole, closed=True) / (1 - target)
    return apply("root", excess, interval, simplified(lower, domain), simplified(upper, domain))


def _failed_when(system: System, is_worn: bool) -> Term:
    """The probability of failure at the start, or once every life that can end has."""
    lives = lives_of(system).items()
    alive = {name: ZERO if is_worn and life.survival is not ONE else ONE for name, life in lives}
    return unreliability(system, alive)


def _bracket(excess: Term, name: str) -> tuple[Term, Term]:
    """Two points between which a rising function passes 0."""

    def is_above(point: Fraction) -> bool:
        return sign(substitute(excess, {name: point})) > 0

    point, starts_above = Fraction(1), is_above(Fraction(1))
    step = Fraction(1, 4) if starts_above else Fraction(4)
    for _ in range(_MAX_QUADRUPLINGS):
        if is_above(point * step) != starts_above:
            break
        point *= step
    else:
        raise LimitError("no test interval of a plausible size reaches the target")
    lower, upper = sorted((point, point * step))
    for _ in range(_BISECTIONS):
        middle = (lower + upper) / 2
        lower, upper = (lower, middle) if is_above(middle) else (middle, upper)
    return number(lower), number(upper)

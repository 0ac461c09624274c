"""What a SymPy symbol's assumptions say, as a range and conditions."""

from typing import Any, NamedTuple

import sympy
from sympy.core.facts import InconsistentAssumptions

from symbolic.errors import InputError
from symbolic.language.domains import Range
from symbolic.language.terms import ZERO, Term, apply, number, symbol

# The assumptions that a range and conditions can state, and those of the rest that have a plain name.
_STATED = ("integer", "nonnegative", "nonpositive", "zero", "even", "odd")
_UNSTATED = ("prime", "composite", "rational", "irrational", "algebraic", "transcendental")


class Assumed(NamedTuple):
    """Every value that the symbol may take lies in `over` and meets the conditions."""

    over: Range
    conditions: tuple[Term, ...]
    left_out: str  # what else is assumed, such as "prime=True"


def name_of(own: Any) -> str:
    """Two dummies are two symbols, whatever they are called."""
    return f"{own.name}_{own.dummy_index}" if own.is_Dummy else str(own.name)


def is_surely_real(own: Any) -> bool:
    """Whether it may be taken as real unasked. It may if it has no assumptions, as most symbols have not."""
    may_be_infinite = own.is_extended_real and not own.is_finite
    return bool(own.is_real or not (own.is_complex or may_be_infinite))


def assumed(own: Any) -> Assumed:
    """For the symbol's real values."""
    real = _as_real(own)
    over, x = Range(integer=bool(real.is_integer)), symbol(name_of(own))
    if real.is_zero:
        return Assumed(Range(ZERO, ZERO, "[]", integer=True), (), "")
    if real.is_prime or real.is_composite:
        over = over._replace(lower=number(2 if real.is_prime else 4), brackets="[)")
    elif real.is_nonnegative:
        over = over._replace(lower=ZERO, brackets="()" if real.is_positive else "[)")
    elif real.is_nonpositive:
        over = over._replace(upper=ZERO, brackets="()" if real.is_negative else "(]")

    conditions = []
    if real.is_integer is False:
        conditions.append(apply("not", apply("integer", x)))
    elif real.is_odd:
        conditions.append(apply("integer", (x - 1) / 2))
    elif real.is_nonzero and not (real.is_positive or real.is_negative):
        conditions.append(apply("!=", x, 0))
    if real.is_even:
        conditions.append(apply("integer", x / 2))
    return Assumed(over, tuple(conditions), _left_out(real))


def admits(own: Any, value: Any) -> bool | None:
    """Whether a number meets all the symbol's assumptions, if SymPy can tell."""
    answer: bool | None = sympy.check_assumptions(value, **own.assumptions0)
    return answer


def _as_real(own: Any) -> Any:
    try:
        if own.is_real is not False:
            return sympy.Dummy(**{**own.assumptions0, "real": True})
    except InconsistentAssumptions:
        pass
    cause = f"the SymPy symbol {own.name} is assumed not to be a real number"
    raise InputError(cause, mend="relproof works with real numbers only.")


def _left_out(real: Any) -> str:
    facts = real.assumptions0
    stated = {key: True for key in _STATED if facts.get(key)}
    # That it is not even or not odd is stated only together with its being whole, or not whole.
    stated |= {key: False for key in ("integer", "zero") if facts.get(key) is False}
    implied = sympy.Dummy(real=True, **stated).assumptions0
    others = [key for key in facts if implied.get(key) != facts[key]]
    if not others:
        return ""
    key = min(others, key=lambda key: (not facts[key], key not in _UNSTATED, key != "rational", key))
    return f"{key}={facts[key]}"

"""Antiderivatives and telescoping sums that SymPy proposes. None is used until it is proved here."""

import sys
from collections.abc import Callable
from inspect import CO_GENERATOR
from types import FrameType
from typing import Any

from symbolic.algebra.derivatives import derivative, is_piecewise
from symbolic.algebra.expansion import is_zero
from symbolic.algebra.integrals import inside_integral
from symbolic.algebra.limits import closed_limit
from symbolic.algebra.signs import bound, is_continuous, is_continuous_step
from symbolic.algebra.sums import unless_empty
from symbolic.algebra.tidying import shortest, size
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import INFINITY, Term, apply, postorder, substitute

_MAX_SIZE = 20
_MAX_CALLS = 400_000  # of Python functions inside SymPy: unlike a clock, this is the same on every machine


class _OutOfCalls(BaseException):
    """Not an Exception, so that SymPy does not swallow it."""


def by_antiderivative(term: Term, domain: Domain) -> Term | None:
    body, t, inside = inside_integral(term, domain)
    if size(body) > _MAX_SIZE or not is_continuous(body, t.name, inside) or is_piecewise(body, t.name):
        return None
    from sympy.integrals.manualintegrate import manualintegrate

    guess = _propose(manualintegrate, body, t, inside)
    if guess is None or not is_continuous(guess, t.name, inside) or not _is_total(guess, body, inside):
        return None
    if not is_zero(derivative(guess, t.name) - body, inside):
        return None
    _, _, closed = inside_integral(term, domain, "[]")
    ends = []
    for end, side in zip(term.args[2:], ("limit_above", "limit_below"), strict=True):
        is_plain = end not in (INFINITY, -INFINITY) and is_continuous(guess, t.name, closed)
        value = (
            substitute(guess, {t.name: end}) if is_plain else closed_limit(apply(side, guess, t, end), domain)
        )
        if value is None or value in (INFINITY, -INFINITY):
            return None
        ends.append(value)
    return shortest(ends[1] - ends[0], domain)


def by_telescoping(term: Term, domain: Domain) -> Term | None:
    lower, upper = term.args[2:]
    if lower in (INFINITY, -INFINITY):
        return None
    body, k, inside = bound(term, Range(lower, INFINITY, "[)", integer=True), domain)
    if size(body) > _MAX_SIZE or not is_continuous(body, k.name, inside):
        return None
    from sympy.concrete.gosper import gosper_term

    guess = _propose(lambda f, x: (f * gosper_term(f, x)).cancel().factor(), body, k, inside)
    if guess is None or not is_continuous(guess, k.name, inside) or not _is_total(guess, body, inside):
        return None
    if not is_zero(substitute(guess, {k.name: k + 1}) - guess - body, inside):
        return None
    if upper is INFINITY:
        last = closed_limit(apply("limit", guess, k, upper), domain)
    else:
        last = substitute(guess, {k.name: upper + 1})
    if last is None or last in (INFINITY, -INFINITY):
        return None
    return unless_empty(term, shortest(last - substitute(guess, {k.name: lower}), domain), domain)


def _is_total(guess: Term, body: Term, domain: Domain) -> bool:
    """Whether the guess is defined for all values of the parameters at which the body is."""
    own = set(postorder(body))
    return all(is_continuous_step(part, domain) for part in postorder(guess) if part.args and part not in own)


def _propose(search: Callable[[Any, Any], Any], body: Term, variable: Term, domain: Domain) -> Term | None:
    from symbolic.sympy_terms.reading import from_sympy
    from symbolic.sympy_terms.writing import to_sympy

    calls = imports = 0

    def count(frame: FrameType, event: str, _: object) -> None:
        nonlocal calls, imports
        if frame.f_code.co_name == "_find_and_load":
            imports += {"call": 1, "return": -1}.get(event, 0)
        calls += not imports
        # An exception would leave an import half done, and be lost in a generator that is being closed.
        if (
            calls > _MAX_CALLS
            and event == "call"
            and not imports
            and not frame.f_code.co_flags & CO_GENERATOR
        ):
            raise _OutOfCalls

    previous = sys.getprofile()
    try:
        arguments = to_sympy(body, domain), to_sympy(variable, domain)
        sys.setprofile(count)
        return from_sympy(search(*arguments))
    except (Exception, _OutOfCalls):  # however SymPy fails, there is just no proposal
        return None
    finally:
        sys.setprofile(previous if callable(previous) else None)

"""A value that the calculus found, as a person would write it."""

from contextlib import suppress

from symbolic.forms.expansion import Expander
from symbolic.forms.formal import Formal
from symbolic.forms.known import Known
from symbolic.forms.quotients import TooComplex, factored_as_written
from symbolic.forms.regularity import requirements
from symbolic.forms.shortest import WORTHWHILE, shortest, size
from symbolic.language.terms import ONE, Term, add, apply, join, postorder, transform
from symbolic.subterms import has_operator

_MAX_POLISHED = 60  # leaves


def polished(value: Term, known: Known) -> Term:
    value = shortest(value, known, WORTHWHILE)
    if size(value) > _MAX_POLISHED:
        return value
    with suppress(TooComplex):
        value = _with_factorials_cancelled(value, known)
    with suppress(TooComplex):
        value = _without_leading_minus(value, known)
    return transform(value, _in_usual_order)


def _with_factorials_cancelled(value: Term, known: Known) -> Term:
    """The identity is formal, so it is used only if the result is seen to be defined."""
    if not has_operator(value, {"factorial"}):
        return value
    result = Formal(known).factored(value)
    needs = (need for part in postorder(result) for need in requirements(part, known))
    return result if size(result) < size(value) and all(map(known.holds, needs)) else value


def _without_leading_minus(value: Term, known: Known) -> Term:
    """-1/(1 - a) is 1/(a - 1)."""
    if not str(value).startswith("-"):
        return value
    forms, plain = Expander(known), -value
    turned = [forms.factored(value)]
    if plain.op == "/":
        turned.append(forms.expanded(-plain.args[0]) / plain.args[1])
    return next((x for x in turned if size(x) <= size(value) and not str(x).startswith("-")), value)


def _in_usual_order(part: Term) -> Term:
    """x*x^n is x^(n + 1), and an index 1 + n is n + 1."""
    if part.op in ("factorial", "binomial"):
        return part.with_args(map(_number_last, part.args))
    if part.op == "exp":
        return _as_power(part)
    if part.op != "*":
        return part
    factors = list(part.args)
    for power in (factor for factor in part.args if factor.op == "^" and not factor.args[1].is_number):
        base, exponent = power.args
        if base in factors and power in factors:
            factors[factors.index(power)] = apply("^", base, _number_last(exponent + 1))
            factors.remove(base)
    return join("*", factors, ONE)


def _as_power(exponential: Term) -> Term:
    """exp(c*log(q)) is q^c."""
    logarithms = [part for part in postorder(exponential) if part.op == "log"]
    with suppress(TooComplex):
        if len(logarithms) == 1:
            exponent = factored_as_written(exponential.args[0] / logarithms[0])
            if not has_operator(exponent, {"log"}):
                return logarithms[0].args[0] ** exponent
    return exponential


def _number_last(index: Term) -> Term:
    if index.op == "+" and index.args[0].is_number and index.args[1].op != "-":
        return add(*index.args[1:], index.args[0])
    return index

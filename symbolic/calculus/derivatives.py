"""Derivatives by the usual rules."""

from fractions import Fraction

from symbolic.calculus.branches import piecewise_parts
from symbolic.forms.folding import fold
from symbolic.forms.known import Known
from symbolic.functions.catalogue import function_of
from symbolic.language.terms import (
    INFINITY,
    ONE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    join,
    multiply,
    postorder,
    substitute,
    symbol,
)


def derivative(term: Term, name: str, known: Known | None = None) -> Term:
    """The derivative, away from the points where a piecewise term changes piece.

    A part with no rule stays as a `diff`. Given what is known, x^n gets a case for n = 0 where x may be 0.
    """
    slopes: dict[Term, Term] = {}
    for part in postorder(term):
        if name not in free_names(part):
            slopes[part] = ZERO
        elif part.is_symbol:
            slopes[part] = ONE
        else:
            result = _rule(part, [slopes[arg] for arg in part.args], name, known)
            is_plain = result.op in ("+", "-", "*", "/")
            slopes[part] = fold(result, Known()) if is_plain else result
    return slopes[term]


def is_piecewise(term: Term, name: str) -> bool:
    return bool(piecewise_parts(term, symbol(name)))


def _rule(term: Term, slopes: list[Term], name: str, known: Known | None) -> Term:
    op, args = term.op, term.args
    match op:
        case "+":
            return add(*slopes)
        case "-":
            return -slopes[0]
        case "*":
            varying = (index for index, own in enumerate(slopes) if own is not ZERO)
            return add(*(fold(multiply(slopes[i], *args[:i], *args[i + 1 :]), Known()) for i in varying))
        case "/" if slopes[1] is ZERO:
            return slopes[0] / args[1]
        case "/":
            return (slopes[0] * args[1] - args[0] * slopes[1]) / args[1] ** 2
        case "^":
            return _of_power(term, slopes[0], slopes[1], known)
        case "if":
            return slopes[1] if slopes[1] is slopes[2] else apply("if", args[0], *slopes[1:])
        case "min" | "max":
            result = slopes[-1]
            for index in reversed(range(len(args) - 1)):
                wins = apply("<=" if op == "min" else ">=", args[index], join(op, args[index + 1 :], term))
                result = apply("if", wins, slopes[index], result)
            return result
        case "sum" | "integral" if INFINITY not in args and -INFINITY not in args:
            if (under := _under_the_sign(term, slopes, name, known)) is not None:
                return under
        case _ if (chained := _by_chain_rule(term, slopes, name)) is not None:
            return chained
    return apply("diff", term, symbol(name), symbol(name))


def _by_chain_rule(term: Term, slopes: list[Term], name: str) -> Term | None:
    if (function := function_of(term)) is None:
        return None
    parts = []
    for index, slope in enumerate(slopes):
        if slope is not ZERO:
            if (partial := function.derivative(index, term.args)) is None:
                unfolded = function.unfolded(term.args) if function.is_continuous else None
                return None if unfolded is None else derivative(unfolded, name)
            parts.append(slope * partial)
    return add(*parts)


def _of_power(term: Term, of_base: Term, of_exponent: Term, known: Known | None) -> Term:
    base, exponent = term.args
    if of_exponent is not ZERO:
        by_base = ZERO if of_base is ZERO else exponent * of_base / base
        return term * (of_exponent * apply("log", base) + by_base)
    result = exponent * of_base * base ** (exponent - Fraction(1))
    if known is not None and 0 in known.signs(base) and 0 in known.signs(exponent):
        return apply("if", apply("==", exponent, 0), 0, result)
    return result


def _under_the_sign(term: Term, slopes: list[Term], name: str, known: Known | None) -> Term | None:
    body, variable, lower, upper = term.args
    if is_piecewise(body, name) or (term.op == "sum" and slopes[2:] != [ZERO, ZERO]):
        return None
    dummy = (known or Known()).fresh(variable.name, term, symbol(name))
    body = substitute(body, {variable.name: dummy})
    inner = derivative(body, name, known)
    at_lower, at_upper = (substitute(body, {dummy.name: end}) for end in (lower, upper))
    inside = ZERO if inner is ZERO else apply(term.op, inner, dummy, lower, upper)
    return inside + slopes[3] * at_upper - slopes[2] * at_lower

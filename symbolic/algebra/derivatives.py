"""Derivatives by the usual rules."""

from collections.abc import Callable
from fractions import Fraction

from symbolic.algebra.signs import signs
from symbolic.algebra.tidying import folded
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
    join,
    multiply,
    postorder,
    substitute,
    symbol,
)

SLOPES: dict[str, Callable[[Term], Term]] = {
    "exp": lambda x: apply("exp", x),
    "log": lambda x: 1 / x,
    "sqrt": lambda x: 1 / (2 * apply("sqrt", x)),
    "abs": lambda x: x / apply("abs", x),
    "erf": lambda x: 2 * apply("exp", -(x**2)) / apply("sqrt", apply("pi")),
    "sin": lambda x: apply("cos", x),
    "cos": lambda x: -apply("sin", x),
    "tan": lambda x: 1 / apply("cos", x) ** 2,
    "asin": lambda x: 1 / apply("sqrt", 1 - x**2),
    "acos": lambda x: -1 / apply("sqrt", 1 - x**2),
    "atan": lambda x: 1 / (1 + x**2),
    "sinh": lambda x: apply("cosh", x),
    "cosh": lambda x: apply("sinh", x),
    "tanh": lambda x: 1 / apply("cosh", x) ** 2,
}
PIECEWISE = ("abs", "floor", "ceil", "min", "max", "if")


def derivative(term: Term, name: str, domain: Domain | None = None) -> Term:
    """The derivative, away from the points where a piecewise term changes piece.

    A part with no rule stays as a `diff`. Given a domain, x^n gets a case for n = 0 where x may be 0.
    """
    slopes: dict[Term, Term] = {}
    for part in postorder(term):
        if name not in free_names(part):
            slopes[part] = ZERO
        elif part.is_symbol:
            slopes[part] = ONE
        else:
            result = _rule(part, [slopes[arg] for arg in part.args], name, domain)
            is_plain = result.op in ("+", "-", "*", "/")
            slopes[part] = folded(result, {}) if is_plain else result
    return slopes[term]


def is_piecewise(term: Term, name: str) -> bool:
    return any(part.op in PIECEWISE and name in _switch_names(part) for part in postorder(term))


def _switch_names(term: Term) -> frozenset[str]:
    return free_names(term.args[0] if term.op == "if" else term)


def _rule(term: Term, slopes: list[Term], name: str, domain: Domain | None) -> Term:
    op, args = term.op, term.args
    if op in SLOPES:
        return slopes[0] * SLOPES[op](args[0])
    match op:
        case "+":
            return add(*slopes)
        case "-":
            return -slopes[0]
        case "*":
            varying = (index for index, own in enumerate(slopes) if own is not ZERO)
            return add(*(folded(multiply(slopes[i], *args[:i], *args[i + 1 :]), {}) for i in varying))
        case "/" if slopes[1] is ZERO:
            return slopes[0] / args[1]
        case "/":
            return (slopes[0] * args[1] - args[0] * slopes[1]) / args[1] ** 2
        case "^":
            return _of_power(term, slopes[0], slopes[1], domain)
        case "floor" | "ceil":
            return ZERO
        case "if":
            return slopes[1] if slopes[1] is slopes[2] else apply("if", args[0], *slopes[1:])
        case "min" | "max":
            result = slopes[-1]
            for index in reversed(range(len(args) - 1)):
                wins = apply("<=" if op == "min" else ">=", args[index], join(op, args[index + 1 :], term))
                result = apply("if", wins, slopes[index], result)
            return result
        case "sum" | "integral" if INFINITY not in args and -INFINITY not in args:
            if (under := _under_the_sign(term, slopes, name, domain)) is not None:
                return under
    return apply("diff", term, symbol(name), symbol(name))


def _of_power(term: Term, of_base: Term, of_exponent: Term, domain: Domain | None) -> Term:
    base, exponent = term.args
    if of_exponent is not ZERO:
        by_base = ZERO if of_base is ZERO else exponent * of_base / base
        return term * (of_exponent * apply("log", base) + by_base)
    result = exponent * of_base * base ** (exponent - Fraction(1))
    if domain is not None and 0 in signs(base, domain) and 0 in signs(exponent, domain):
        return apply("if", apply("==", exponent, 0), 0, result)
    return result


def _under_the_sign(term: Term, slopes: list[Term], name: str, domain: Domain | None) -> Term | None:
    body, variable, lower, upper = term.args
    if is_piecewise(body, name) or (term.op == "sum" and slopes[2:] != [ZERO, ZERO]):
        return None
    dummy = fresh_symbol(variable.name, term, symbol(name))
    body = substitute(body, {variable.name: dummy})
    known = None if domain is None else {key: over for key, over in domain.items() if key != dummy.name}
    inner = derivative(body, name, known)
    at_lower, at_upper = (substitute(body, {dummy.name: end}) for end in (lower, upper))
    inside = ZERO if inner is ZERO else apply(term.op, inner, dummy, lower, upper)
    return inside + slopes[3] * at_upper - slopes[2] * at_lower

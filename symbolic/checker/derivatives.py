"""Derivatives. They are right wherever `conditions(term, {name}, smooth=True)` holds."""

from functools import lru_cache

from symbolic.checker.errors import require
from symbolic.checker.logic import unfold
from symbolic.language.terms import ONE, ZERO, Term, add, apply, free_names, multiply, substitute

MAX_TERMS = 20_000


@lru_cache(maxsize=1 << 16)
def derivative(term: Term, name: str) -> Term:
    op, args = term.op, term.args
    if name not in free_names(term):
        return ZERO
    if term.is_symbol:
        return ONE
    require(len(args) <= MAX_TERMS, "a derivative has too many terms")
    if unfold(term) is not term:
        return derivative(unfold(term), name)

    def slope(index: int) -> Term:
        return derivative(args[index], name)

    match op:
        case "+":
            return add(*map(slope, range(len(args))))
        case "*":
            return add(*(multiply(*args[:i], slope(i), *args[i + 1 :]) for i in range(len(args))))
        case "^":
            by_base = args[1] * apply("^", args[0], args[1] - 1) * slope(0)
            return by_base + term * apply("log", args[0]) * slope(1)
        case "exp":
            return term * slope(0)
        case "log":
            return slope(0) * args[0] ** -1
        case "max":
            return apply("if", apply("<", *args), slope(1), slope(0))
        case "if":
            return apply("if", args[0], slope(1), slope(2))
        case "sum":
            return term.with_args([ZERO if args[1].name == name else slope(0), *args[1:]])
        case "integral":
            lower, upper = (substitute(args[0], {args[1].name: args[i]}) * slope(i) for i in (2, 3))
            return upper - lower
    return ZERO  # of any other term the conditions are false

"""The premises `continuous` and `smooth` of the laws. Each is `false` for a term with no rule.

That is safe because they stand only in premises, and there never under a negation.
"""

from symbolic.checker.conditions import (
    between_limits,
    by_branch,
    defined,
    derivative,
    for_each_term,
    is_improper,
    is_statement,
    is_unbounded,
    power_is_defined,
)
from symbolic.checker.errors import Unsupported
from symbolic.checker.functions import SPECIAL, at_arguments, key_of
from symbolic.checker.logic import STATEMENTS, STRUCTURES, all_of, unfold
from symbolic.language.terms import FALSE, TRUE, Term, apply, free_names
from symbolic.work import remembered


def smooth(term: Term, name: str) -> Term:
    """Around each point at which this holds, the term has derivatives of all orders."""
    try:
        return derivative(term, name).condition
    except Unsupported:
        return FALSE


@remembered(1 << 12)
def continuous(term: Term, name: str) -> Term:
    """On an interval throughout which this holds, the term is defined and continuous."""
    op, args = term.op, term.args

    def of(parts: tuple[Term, ...], *also: Term) -> Term:
        return all_of([*(continuous(part, name) for part in parts), *also])

    def varies(*parts: Term) -> bool:
        return any(name in free_names(part) for part in parts)

    if not varies(term):
        return defined(term)
    if term.is_symbol:
        return TRUE
    if op in STATEMENTS or op in STRUCTURES:
        return FALSE
    if op == "/":
        return of(args, apply("!=", args[1], 0))
    if unfold(term) is not term:
        return continuous(unfold(term), name)
    match op:
        case "+" | "*" | "exp" | "max":
            return of(args)
        case "log":
            return of(args, apply("<", 0, *args))
        case "^" if varies(args[1]):
            return of(args, apply("<", 0, args[0]))
        case "^":
            return of(args, power_is_defined(*args))
        case "if" if not varies(args[0]):
            return by_branch(args[0], is_statement(args[0]), of(args[1:2]), of(args[2:]))
        case "sum" if not is_unbounded(term) and not varies(*args[2:]):
            return of(args[2:], for_each_term(term, continuous(args[0], name)))
        case "integral" if is_improper(term, name):
            return smooth(term, name)
        case "integral" if not is_unbounded(term):
            integrand = smooth(args[0], args[1].name)
            if varies(args[0]):
                integrand = all_of([integrand, smooth(args[0], name)])
            return of(args[2:], between_limits(term, "[]", integrand))
    if special := SPECIAL.get(key_of(term)):
        return of(args, at_arguments(special.domain, term))
    return FALSE

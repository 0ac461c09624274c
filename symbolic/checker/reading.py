"""From a certificate's text to the terms that the rules work on."""

from collections.abc import Mapping
from functools import cache, lru_cache
from operator import eq, ge, gt, le, lt, ne
from typing import NamedTuple

from symbolic.checker.conditions import LIMITS, approach
from symbolic.checker.derivatives import derivative
from symbolic.checker.errors import require
from symbolic.checker.logic import all_of
from symbolic.language.parser import parse
from symbolic.language.terms import (
    BINDERS,
    FALSE,
    INFINITY,
    TRUE,
    Term,
    apply,
    free_names,
    fresh_symbol,
    postorder,
    substitute,
    transform,
)
from symbolic.language.tokens import read_decimal

INFINITIES = (INFINITY, -INFINITY)
_COMPARE = {"==": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
_MAY_CONVERGE = {"sum", "product", "integral", "least", "root", *LIMITS}


class Function(NamedTuple):
    parameter: str
    body: Term


Values = Mapping[str, Term | Function]


def read(text: object) -> Term:
    require(isinstance(text, str), "expected the text of a formula, found", repr(text)[:40])
    return _read(str(text))


@lru_cache(maxsize=1 << 12)
def _read(text: str) -> Term:
    return plain(parse(text))


def read_values(texts: Mapping[str, str]) -> Values:
    """Keys are names, such as "n", or functions with their parameter, such as "f(k)"."""
    values: dict[str, Term | Function] = {}
    for key, text in texts.items():
        head, value = parse(key), parse(text)
        if head.is_symbol:
            values[head.name] = value if value in INFINITIES else plain(value)
        else:
            require(len(head.args) == 1 and head.args[0].is_symbol, key, "is neither a name nor a function")
            values[f"{head.op}()"] = Function(head.args[0].name, plain(value))
    require(len(values) == len(texts), "a name is given two values")
    return values


def plain(term: Term) -> Term:
    """With derivatives taken. Infinity is no number, and may only be a limit or the end of a range."""
    result = spelled_out(term)
    require(result not in INFINITIES, "oo is not a number")
    for part in postorder(result, skip=INFINITIES):
        ends = {2: [-INFINITY], 3: [INFINITY]} if part.op in BINDERS and len(part.args) == 4 else {}
        ends |= {2: list(INFINITIES)} if part.op in (*LIMITS, "tends") else {}
        for index, arg in enumerate(part.args):
            require(arg not in INFINITIES or arg in ends.get(index, []), "oo is not a number, in", part)
        require(part.op not in BINDERS or part.args[1].is_symbol, "the variable of", part, "is not a name")
        require(part.op != "converges" or part.args[0].op in _MAY_CONVERGE, part, "has no meaning")
        require(part.op != "=", "only a defined call can take the named argument", part)
    return transform(result, _differentiated)


def _differentiated(term: Term) -> Term:
    if term.op != "diff":
        return term
    body, variable, point = term.args
    return substitute(derivative(body, variable.name), {variable.name: point})


def spelled_out(term: Term) -> Term:
    """With `rounds_to` and comparisons with infinity written as what they mean."""
    return transform(term, _spelled_out)


def _spelled_out(term: Term) -> Term:
    op, args = term.op, term.args
    if op == "rounds_to":
        half = read_decimal(args[1].name)[1] / 2 if args[1].name else read_decimal("0.5")[0]
        return all_of([apply("<=", args[1] - half, args[0]), apply("<=", args[0], args[1] + half)])
    if op not in _COMPARE or not any(arg in INFINITIES for arg in args):
        return term
    if op == "==" and args[0].op in LIMITS:
        body, variable, point = args[0].args
        paths = [approach(body, variable, point, side) for side in LIMITS[args[0].op]]
        return all_of([*_must_be_defined(point), *(apply("tends", *path, args[1]) for path in paths)])
    # Any other side must be defined, and then it is finite.
    left, right = ((arg is INFINITY) - (arg is -INFINITY) for arg in args)
    holds = _COMPARE[op](left, right)
    return apply("and", *_must_be_defined(*args), TRUE, TRUE if holds else FALSE)


def _must_be_defined(*terms: Term) -> list[Term]:
    """Statements that say nothing, but are defined only where the terms are."""
    return [apply("==", term, term) for term in terms if term.args and term not in INFINITIES]


def instantiate(schema: Term, values: Values) -> Term:
    """Put values for a schema's free symbols and functions, renaming its bound variables out of the way."""
    outside = [value.body if isinstance(value, Function) else value for value in values.values()]
    functions = [value for value in values.values() if isinstance(value, Function)]
    clashing = frozenset().union(
        *(free_names(value) for value in values.values() if isinstance(value, Term)),
        *(free_names(function.body) - {function.parameter} for function in functions),
    )

    @cache
    def visit(term: Term, scope: tuple[tuple[str, Term], ...]) -> Term:
        bound = dict(scope)  # the new name of each bound variable
        if term.is_symbol:
            value = bound.get(term.name) or values.get(term.name, term)
            return value if isinstance(value, Term) else term
        if isinstance(function := values.get(f"{term.op}()"), Function):
            return substitute(function.body, {function.parameter: visit(term.args[0], scope)})
        if term.op not in BINDERS:
            return term.with_args([visit(arg, scope) for arg in term.args])
        body, variable, *ends = term.args
        renamed = variable
        if variable.name in clashing or variable in bound.values():
            renamed = fresh_symbol(variable.name, body, *outside, *bound.values())
        inner = visit(body, (*scope, (variable.name, renamed)))
        return term.with_args([inner, renamed, *(visit(end, scope) for end in ends)])

    return visit(schema, ())

"""From a certificate's text to the terms that the rules work on."""

from collections.abc import Mapping
from operator import eq, ge, gt, le, lt, ne

from symbolic.checker.conditions import LIMITS, approach, derivative
from symbolic.checker.errors import require
from symbolic.checker.functions import is_leaf
from symbolic.checker.logic import all_of
from symbolic.language.parser import parse
from symbolic.language.terms import (
    BINDERS,
    FALSE,
    INFINITY,
    TRUE,
    Function,
    Term,
    apply,
    free_names,
    fresh_symbol,
    substitute,
    symbol,
    transform,
)
from symbolic.language.tokens import read_decimal
from symbolic.work import remembered, spend

INFINITIES = (INFINITY, -INFINITY)
_COMPARE = {"==": eq, "!=": ne, "<": lt, "<=": le, ">": gt, ">=": ge}
_MAY_CONVERGE = {"sum", "product", "integral", "least", "root", *LIMITS}
_UNITS_PER_CHARACTER = 3

Values = Mapping[str, Term | Function]


def text_of(field: object) -> str:
    """A field that must be a string, with the parser's work on it paid for."""
    require(isinstance(field, str), "expected text, found a", type(field).__name__)
    spend(1 + _UNITS_PER_CHARACTER * len(str(field)))
    return str(field)


def written(text: object, own_functions: frozenset[str] = frozenset()) -> Term:
    """A formula as it stands."""
    require(isinstance(text, str), "expected the text of a formula, found a", type(text).__name__)
    return marked(_parsed(text), own_functions)


@remembered(1 << 12)
def _parsed(text: str) -> Term:
    return parse(text_of(text))


def marked(root: Term, own_functions: frozenset[str]) -> Term:
    """With the calls of these functions told apart from the built-in ones that are spelt like them."""
    if not own_functions:
        return root
    return transform(
        root, lambda term: Term(term.op, term.args, term.op) if term.op in own_functions else term
    )


def read(text: object, own_functions: frozenset[str] = frozenset()) -> Term:
    return plain(written(text, own_functions))


def written_values(texts: Mapping[str, str], own_functions: frozenset[str] = frozenset()) -> Values:
    """Keys are names, such as "n", or functions with their parameter, such as "f(k)"."""
    values: dict[str, Term | Function] = {}
    for key, text in texts.items():
        head, value = written(key), written(text, own_functions)
        if head.is_symbol:
            values[head.name] = value
        else:
            require(len(head.args) == 1 and head.args[0].is_symbol, key, "is neither a name nor a function")
            values[f"{head.op}()"] = Function(head.args[0].name, value)
    require(len(values) == len(texts), "a name is given two values")
    return values


def plain_values(values: Values) -> Values:
    def plain_value(value: Term | Function) -> Term | Function:
        if isinstance(value, Function):
            return Function(value.parameter, plain(value.body))
        return value if value in INFINITIES else plain(value)

    return {key: plain_value(value) for key, value in values.items()}


def plain(term: Term) -> Term:
    """With each derivative replaced by its slope, and nothing left that the rules could misread.

    A slope is right only under its condition. So whoever states a term must also require `defined` of it
    as it was written. A step of a proof need not: it speaks of the slope itself.
    """
    result = spelled_out(term)
    require(result not in INFINITIES, "oo is not a number")
    return _differentiated(result)


@remembered(1 << 15)
def _differentiated(term: Term) -> Term:
    if not term.args or term in INFINITIES:
        return term
    spend(2 + len(term.args))
    _require_well_formed(term)
    args = [_differentiated(arg) for arg in term.args]
    if term.op != "diff":
        return term.with_args(args)
    body, variable, point = args
    return substitute(derivative(body, variable.name).slope, {variable.name: point})


def _require_well_formed(term: Term) -> None:
    op, args = term.op, term.args
    for position, arg in enumerate(args):
        if arg in INFINITIES:
            require(_may_be_infinite(term, position), "oo is not a number, in", term)
    if op in BINDERS:
        require(args[1].is_symbol, "the variable of", term, "is not a name")
    if op == "converges":
        require(args[0].op in _MAY_CONVERGE, term, "has no meaning")
    require(op != "=", "only a defined call can take the named argument", term)


def _may_be_infinite(term: Term, position: int) -> bool:
    """Infinity is no number. It may only be a limit, or the end of a range."""
    if term.op in LIMITS or term.op == "tends":
        return position == 2
    if term.op in BINDERS and len(term.args) == 4:
        return position == (3 if term.args[position] is INFINITY else 2)
    return False


@remembered(1 << 15)
def spelled_out(term: Term) -> Term:
    """With `rounds_to` and comparisons with infinity written as what they mean."""
    if not term.args:
        return term
    spend(1 + len(term.args))
    op, args = term.op, [spelled_out(arg) for arg in term.args]
    if op == "rounds_to":
        value, decimal = args
        half = read_decimal(decimal.name or "1")[1] / 2
        return all_of([apply("<=", decimal - half, value), apply("<=", value, decimal + half)])
    if op in _COMPARE and (args[0] in INFINITIES or args[1] in INFINITIES):
        return _compared_with_infinity(op, *args)
    return term.with_args(args)


def _compared_with_infinity(relation: str, left: Term, right: Term) -> Term:
    if relation == "==" and left.op in LIMITS:
        body, variable, point = left.args
        paths = [approach(body, variable, point, side) for side in LIMITS[left.op]]
        return all_of([*_must_be_defined(point), *(apply("tends", *path, right) for path in paths)])
    # Any other side must be defined, and then it is finite, and compares with infinity as 0 does.
    rank = {INFINITY: 1, -INFINITY: -1}
    holds = _COMPARE[relation](rank.get(left, 0), rank.get(right, 0))
    return apply("and", *_must_be_defined(left, right), TRUE, TRUE if holds else FALSE)


def _must_be_defined(*terms: Term) -> list[Term]:
    """Statements that say nothing, but are defined only where the terms are."""
    return [apply("==", term, term) for term in terms if not is_leaf(term) and term not in INFINITIES]


def instantiate(schema: Term, values: Values) -> Term:
    """Put values for a schema's free symbols and functions.

    `substitute` alone would be right. But proofs quote the result, so the format also fixes the names of its
    bound variables: each differs from the values' symbols, and from the variables that enclose it.
    """
    bodies, clashing = [], set[str]()
    for value in values.values():
        if isinstance(value, Function):
            bodies.append(value.body)
            clashing |= free_names(value.body) - {value.parameter}
        else:
            bodies.append(value)
            clashing |= free_names(value)
    taken = frozenset[str]().union(*map(free_names, bodies))
    spend(len(taken) + len(values))
    return substitute(_renamed_apart(schema, frozenset(clashing), taken, ()), values)


@remembered(1 << 14)
def _renamed_apart(
    term: Term, clashing: frozenset[str], taken: frozenset[str], enclosing: tuple[tuple[str, Term], ...]
) -> Term:
    """`enclosing` gives the new name of each variable that is bound around the term."""
    if not term.args:
        return term
    spend(2 + len(term.args) + len(enclosing))
    if term.op not in BINDERS:
        return term.with_args(_renamed_apart(arg, clashing, taken, enclosing) for arg in term.args)
    body, variable, *ends = term.args
    around, renamed = list(dict(enclosing).values()), variable
    if variable.name in clashing or variable in around:
        renamed = fresh_symbol(variable.name, body, *map(symbol, taken), *around)
        body = substitute(body, {variable.name: renamed})
    inner = _renamed_apart(body, clashing, taken, (*enclosing, (variable.name, renamed)))
    return term.with_args(
        [inner, renamed, *(_renamed_apart(end, clashing, taken, enclosing) for end in ends)]
    )

"""Statements in negation normal form, and the functions that are defined through others."""

from fractions import Fraction

from symbolic.checker.functions import DEFINITIONS, at_arguments, key_of
from symbolic.language.domains import Range
from symbolic.language.terms import (
    BINDERS,
    FALSE,
    ONE,
    RELATIONS,
    TRUE,
    ZERO,
    Term,
    apply,
    join,
    postorder,
    substitute,
    transform,
)
from symbolic.work import remembered, spend

STATEMENTS = {*RELATIONS, "and", "or", "not", "implies", "iff", "forall", "exists", "true", "false"}
STATEMENTS |= {"integer", "converges", "tends"}
BOUND = "<bound>"  # the operator of what stands for a bound variable once it has no name
STRUCTURES = {"&", "|", "~", "xor", "series", "parallel", "atleast"}

# The signs of b - a that make each relation between a and b true.
SIGNS = {"<": {1}, "<=": {0, 1}, "==": {0}, "!=": {-1, 1}}
_DUAL = {"and": "or", "or": "and", "forall": "exists", "exists": "forall", "true": "false", "false": "true"}
_DUAL |= {"==": "!=", "!=": "==", "<": "<=", "<=": "<"}


def all_of(parts: list[Term]) -> Term:
    return _connect("and", parts, TRUE, FALSE)


def any_of(parts: list[Term]) -> Term:
    return _connect("or", parts, FALSE, TRUE)


def _connect(op: str, parts: list[Term], neutral: Term, decisive: Term) -> Term:
    flat: dict[Term, None] = {}
    for part in parts:
        if part is decisive:
            return decisive
        if part.op == op:
            spend(len(part.args) // 4)
            flat |= dict.fromkeys(part.args)
        else:
            flat[part] = None
    spend(1 + len(parts) // 2)
    flat.pop(neutral, None)
    return decisive if decisive in flat else join(op, flat, neutral)


@remembered(1 << 16)
def normal(term: Term) -> Term:
    """The statement with only and, or, quantifiers, <, <=, ==, != and predicates, which `not` may precede."""
    op, args = term.op, term.args
    if op not in STATEMENTS:  # a structure, where a statement is wanted, says that it is 1
        return apply("==", term, ONE)
    if op in ("and", "or"):
        return (all_of if op == "and" else any_of)([normal(arg) for arg in args])
    if op == "not":
        return negate(args[0])
    if op == "implies":
        return any_of([negate(args[0]), normal(args[1])])
    if op == "iff":
        return all_of([normal(apply("implies", *args)), normal(apply("implies", *reversed(args)))])
    if op in (">", ">="):
        return apply(op.replace(">", "<"), *reversed(args))
    if op in ("forall", "exists"):
        body = normal(args[0])
        return body if body is (TRUE if op == "forall" else FALSE) else term.with_args([body, *args[1:]])
    return term


@remembered(1 << 16)
def negate(statement: Term) -> Term:
    term = normal(statement)
    op, args = term.op, term.args
    if op in ("and", "or"):
        return (any_of if op == "and" else all_of)([negate(arg) for arg in args])
    if op in ("forall", "exists"):
        return Term(_DUAL[op], (negate(args[0]), *args[1:]), term.name)
    if op in ("<", "<="):  # not a < b is b <= a
        return apply(_DUAL[op], args[1], args[0])
    if op in _DUAL:
        return Term(_DUAL[op], args)
    return args[0] if op == "not" else apply("not", term)


def at_member(quantifier: Term, member: Term) -> tuple[Term, Term]:
    """That `member` lies in the quantifier's range, and what the quantifier then says of it."""
    body, variable = quantifier.args[:2]
    return all_of(Range.of(quantifier).conditions(member)), substitute(body, {variable.name: member})


def difference(left: Term, right: Term) -> Term:
    return left if right is ZERO else apply("+", left, apply("-", right))


@remembered(1 << 16)
def gap(relation: Term) -> Term:
    """b - a, for a relation between a and b."""
    return difference(*reversed(relation.args))


@remembered(1 << 16)
def unfold(term: Term) -> Term:
    """The term's outermost operator in terms of +, *, ^, max, floor and if, where it is defined so."""
    op, args = term.op, term.args
    if op in STATEMENTS:  # a statement, where a number is wanted, counts 1 or 0
        return apply("if", term, ONE, ZERO)
    if key_of(term) in DEFINITIONS:
        return at_arguments(DEFINITIONS[key_of(term)], term)
    match op:
        case "-":
            return apply("*", -1, *args)
        case "/":
            return apply("*", args[0], apply("^", args[1], -1))
        case "abs":
            return apply("max", args[0], -args[0])
        case "ceil":
            return -apply("floor", -args[0])
        case "min":
            return -apply("max", *(-arg for arg in args))
        case "max" if len(args) == 1:
            return args[0]
        case "max" if len(args) > 2:
            return apply("max", args[0], apply("max", *args[1:]))
        case "~":
            return difference(ONE, *args)
        case "&" | "series":
            return join("*", args, ONE)
        case "|" | "parallel":
            return apply("~", join("*", (apply("~", arg) for arg in args), ONE))
        case "xor":
            return apply("+", *args, apply("*", -2, *args))
        case "atleast":
            return apply("<=", args[0], join("+", args[1:], ZERO))
    return term


@remembered(1 << 12)
def nameless(term: Term) -> Term:
    """One term for all that differ only in the names of their bound variables."""
    return transform(term, _without_bound_name)


def _without_bound_name(term: Term) -> Term:
    """The binder with its variable replaced by a marker that no binder inside it has."""
    if term.op not in BINDERS:
        return term
    body, variable, *outside = term.args
    marker = Term(BOUND, value=Fraction(sum(inner.op in BINDERS for inner in postorder(body))))
    return term.with_args([substitute(body, {variable.name: marker}), marker, *outside])

"""Where a term is defined, and its derivative with the condition under which that is right.

Both are statements that a proof must establish, and both are sufficient: where one holds, the term has
the value that a reader expects. Each needs the other, since `diff` is defined where its condition holds.

Three things are kept apart. A term is *undefined* where its condition fails. It is *unsupported* if there is
no rule for it here, and then it is refused. A derivative is *zero* only if the term lacks the variable.

Proofs quote these statements, so their form, down to the order of their parts, is part of the format.
"""

from typing import NamedTuple

from symbolic.checker.errors import Unsupported
from symbolic.checker.evaluation import Evaluator, Knowledge
from symbolic.checker.functions import SPECIAL, arguments_of, at_arguments, is_built_in, is_leaf, key_of
from symbolic.checker.logic import SIGNS, STATEMENTS, STRUCTURES, all_of, any_of, negate, normal, unfold
from symbolic.language.domains import Range
from symbolic.language.terms import (
    INFINITY,
    ONE,
    TRUE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    fresh_symbol,
    multiply,
    postorder,
    substitute,
)
from symbolic.work import remembered

# The sides from which each kind of limit is taken.
LIMITS = {"limit": (1, -1), "limit_above": (1,), "limit_below": (-1,)}


@remembered(1 << 14)
def defined(term: Term) -> Term:
    op, args = term.op, term.args
    if is_leaf(term):
        return TRUE
    if op in STATEMENTS:
        return _statement_is_defined(term)
    if op in STRUCTURES:
        operands = args[1:] if op == "atleast" else args
        return _each_defined(args, *map(_is_bit, operands))
    if op == "/":
        return _each_defined(args, apply("!=", args[1], 0))
    if unfold(term) is not term:
        return defined(unfold(term))
    match op:
        case "+" | "*" | "exp" | "max" | "floor":
            return _each_defined(args)
        case "log":
            return _each_defined(args, apply("<", 0, *args))
        case "^":
            return _each_defined(args, power_is_defined(*args))
        case "factorial":
            return _each_defined(args, apply("integer", *args), apply("<=", 0, *args))
        case "binomial":
            return _each_defined(args, apply("integer", args[1]))
        case "beta_quantile":
            c, a, b = args
            return _each_defined(
                args, apply("<=", 0, c), apply("<=", c, 1), apply("<", 0, a), apply("<", 0, b)
            )
        case "if":
            return by_branch(args[0], is_statement(args[0]), defined(args[1]), defined(args[2]))
        case "diff":
            body, variable, point = args
            around = derivative(body, variable.name).condition
            return _each_defined((point,), substitute(around, {variable.name: point}))
        case "sum" | "product" | "integral" | "root" | "least" | "limit" | "limit_above" | "limit_below":
            return _each_defined(args[2:], *_binder_is_defined(term))
    if special := SPECIAL.get(key_of(term)):
        return _each_defined(args, at_arguments(special.domain, term))
    if not is_built_in(term) and len(args) == 1:  # an arbitrary function has a value everywhere
        return _each_defined(args)
    raise Unsupported.because("nothing is known of", term)


def _each_defined(terms: tuple[Term, ...], *also: Term) -> Term:
    return all_of([*map(defined, terms), *also])


def _is_bit(term: Term) -> Term:
    if term.op in STRUCTURES or term.op in STATEMENTS:
        return TRUE
    return all_of([apply("integer", term), apply("<=", 0, term), apply("<=", term, 1)])


def is_statement(term: Term) -> Term:
    """That the term is defined as a statement. A number may stand for one if it is 0 or 1."""
    return all_of([defined(term), _is_bit(term)])


def _statement_is_defined(term: Term) -> Term:
    op, args = term.op, term.args
    if op in ("and", "or", "implies"):
        needed = TRUE
        for arg in reversed(args):  # each part guards those that follow it
            settles_it = normal(arg) if op == "or" else negate(arg)
            needed = all_of([is_statement(arg), any_of([settles_it, needed])])
        return needed
    if op in ("not", "iff"):
        return all_of([is_statement(arg) for arg in args])
    if op in ("forall", "exists"):
        return _each_defined(args[2:], throughout(Range.of(term), args[1], is_statement(args[0])))
    if op == "tends":
        return _each_defined(args[2:], _eventually(defined(args[0]), args[1]))
    return _each_defined(args)


def power_is_defined(base: Term, exponent: Term) -> Term:
    if exponent.is_number and exponent.value.denominator == 1:
        return apply("!=", base, 0) if exponent.value < 0 else TRUE
    if exponent.is_number:
        return apply("<" if exponent.value < 0 else "<=", 0, base)
    at_zero = all_of([apply("<=", 0, base), apply("<=", 0, exponent)])
    return any_of([apply("<", 0, base), at_zero, _is_whole_power(base, exponent)])


def _is_whole_power(base: Term, exponent: Term) -> Term:
    whole = apply("integer", exponent)
    return any_of([all_of([whole, apply("<=", 0, exponent)]), all_of([whole, apply("!=", base, 0)])])


def _binder_is_defined(term: Term) -> list[Term]:
    """What it takes besides that the limits are defined."""
    op, (body, variable, *limits), exists = term.op, term.args, apply("converges", term)
    if op in ("sum", "product"):
        each = for_each_term(term, defined(body))
        return [each, exists] if is_unbounded(term) else [each]
    if op == "integral":
        return [between_limits(term, "()", defined(body)), exists]
    if op == "root":
        return [throughout(_closed(*limits), variable, defined(body)), exists]
    if op == "least":
        each = throughout(Range(limits[0], INFINITY, "[)", True), variable, is_statement(body))
        return [apply("integer", *limits), each, exists]
    sides = [_eventually(*approach(defined(body), variable, limits[0], side)) for side in LIMITS[op]]
    return [*sides, exists]


class Derivative(NamedTuple):
    """Wherever `condition` holds, the term is defined and smooth around the point, and this is its slope.

    The condition keeps each operator whose arguments vary strictly inside an open set on which that
    operator is smooth. Two things follow, and are relied on. The slope may be differentiated again under
    the same condition. And where the conditions for several variables hold, the term is smooth in them
    together.
    """

    slope: Term
    condition: Term


@remembered(1 << 16)
def derivative(term: Term, name: str) -> Derivative:
    op, args = term.op, term.args
    if name not in free_names(term):
        return Derivative(ZERO, defined(term))
    if term.is_symbol:
        return Derivative(ONE, TRUE)
    if op in STATEMENTS or op in STRUCTURES:
        raise Unsupported.because("there is no rule for the derivative of", term)
    if op == "/":
        above, below = (derivative(arg, name).condition for arg in args)
        return Derivative(
            derivative(unfold(term), name).slope, all_of([above, below, apply("!=", args[1], 0)])
        )
    if unfold(term) is not term:
        return derivative(unfold(term), name)
    match op:
        case "+" | "*" | "^" | "exp" | "log" | "max":
            inner = [derivative(arg, name) for arg in args]
            own = _by_chain_rule(term, name, [part.slope for part in inner])
            return Derivative(own.slope, all_of([*(part.condition for part in inner), own.condition]))
        case "if":
            then, otherwise = (derivative(branch, name) for branch in args[1:])
            condition = by_branch(args[0], _is_steady(args[0], name), then.condition, otherwise.condition)
            return Derivative(apply("if", args[0], then.slope, otherwise.slope), condition)
        case "diff":
            return _of_derivative(term, name)
        case "sum" if not is_unbounded(term) and not any(name in free_names(end) for end in args[2:]):
            each = derivative(args[0], name)
            condition = _each_defined(args[2:], for_each_term(term, each.condition))
            return Derivative(term.with_args([each.slope, *args[1:]]), condition)
        case "integral" if is_improper(term, name):
            return _by_one_limit(term, name)
        case "integral" if not is_unbounded(term):
            return _by_leibniz_rule(term, name)
    if key_of(term) in SPECIAL:
        return _of_special(term, name)
    raise Unsupported.because("there is no rule for the derivative of", term)


def _of_special(term: Term, name: str) -> Derivative:
    special, slope, conditions = SPECIAL[key_of(term)], ZERO, []
    for parameter, arg in arguments_of(term).items():
        inner = derivative(arg, name)
        conditions.append(inner.condition)
        if name in free_names(arg):
            if parameter not in special.slopes:
                raise Unsupported.because("there is no rule for the derivative of", term, "by", arg)
            slope += at_arguments(special.slopes[parameter], term) * inner.slope
    return Derivative(slope, all_of([*conditions, at_arguments(special.interior, term)]))


def _by_chain_rule(term: Term, name: str, slopes: list[Term]) -> Derivative:
    """From the slopes of the arguments. The condition is that of the outermost operator alone."""
    args = term.args
    match term.op:
        case "+":
            return Derivative(add(*slopes), TRUE)
        case "*":
            parts = (
                multiply(*args[:i], slope, *args[i + 1 :])
                for i, slope in enumerate(slopes)
                if slope is not ZERO
            )
            return Derivative(add(*parts), TRUE)
        case "exp":
            return Derivative(term * slopes[0], TRUE)
        case "log":
            return Derivative(slopes[0] * args[0] ** -1, apply("<", 0, *args))
        case "max":
            return Derivative(apply("if", apply("<", *args), slopes[1], slopes[0]), apply("!=", *args))
    base, exponent = args
    slope = exponent * apply("^", base, exponent - 1) * slopes[0] + term * apply("log", base) * slopes[1]
    if exponent.is_number and exponent.value.denominator == 1:
        return Derivative(slope, power_is_defined(base, exponent))
    if exponent.is_number or name in free_names(exponent):
        return Derivative(slope, apply("<", 0, base))
    # With n = 0 the slope at zero is 0*0^-1, which is 0 whatever number 0^-1 stands for.
    return Derivative(slope, any_of([apply("<", 0, base), _is_whole_power(base, exponent)]))


def _is_steady(test: Term, name: str) -> Term:
    """That a statement is defined, and keeps its truth around the point: no two sides are equal there."""
    if name not in free_names(test):
        return is_statement(test)
    if test.op in ("and", "or", "not", "implies", "iff"):
        return all_of([_is_steady(part, name) for part in test.args])
    if test.op not in (*SIGNS, ">", ">="):
        raise Unsupported.because("there is no rule for a derivative across", test)
    return all_of([*(derivative(side, name).condition for side in test.args), apply("!=", *test.args)])


def _of_derivative(term: Term, name: str) -> Derivative:
    """By the two properties of a `Derivative`, the body's conditions serve for its slope."""
    body, variable, point = term.args
    first = derivative(body, variable.name)
    around = first.condition
    if name in free_names(body):
        around = all_of([around, derivative(body, name).condition])
    at_point = {variable.name: point}
    condition = all_of([derivative(point, name).condition, substitute(around, at_point)])
    return Derivative(derivative(substitute(first.slope, at_point), name).slope, condition)


def is_improper(integral: Term, name: str) -> bool:
    """Whether only one limit varies, and Leibniz's rule would evidently fail at the other.

    This only chooses between two rules, each of which is right under its own condition.
    """
    body, variable, *limits = integral.args
    fixed = [limit for limit in limits if name not in free_names(limit)]
    if len(fixed) != 1 or (name != variable.name and name in free_names(body)):
        return False
    if fixed[0] in (INFINITY, -INFINITY):
        return True
    try:
        needed = derivative(body, variable.name).condition
    except Unsupported:
        return False
    evident, there = Evaluator(Knowledge()), {variable.name: fixed[0]}
    return any(
        evident.truth(substitute(part, there)) is False for part in postorder(needed) if part.op in SIGNS
    )


def _by_one_limit(term: Term, name: str) -> Derivative:
    """The integral exists, and its integrand is smooth around the one limit that moves."""
    body, variable, lower, upper = term.args
    limit, sign = (upper, 1) if name in free_names(upper) else (lower, -1)
    moving, there = derivative(limit, name), {variable.name: limit}
    around = substitute(derivative(body, variable.name).condition, there)
    in_order = TRUE if is_unbounded(term) else apply("<", lower, upper)
    condition = all_of([moving.condition, around, in_order, defined(term)])
    return Derivative(sign * substitute(body, there) * moving.slope, condition)


def _by_leibniz_rule(term: Term, name: str) -> Derivative:
    """The integrand must be smooth, in its variable and in `name`, up to and at both limits."""
    body, variable, *limits = term.args
    lower, upper = (derivative(end, name) for end in limits)
    at_lower, at_upper = (substitute(body, {variable.name: end}) for end in limits)
    slope = at_upper * upper.slope - at_lower * lower.slope
    smooth = derivative(body, variable.name).condition
    if name != variable.name and name in free_names(body):
        inside = derivative(body, name)
        slope += term.with_args([inside.slope, variable, *limits])
        smooth = all_of([smooth, inside.condition])
    return Derivative(slope, all_of([lower.condition, upper.condition, between_limits(term, "[]", smooth)]))


def is_unbounded(binder: Term) -> bool:
    return binder.args[2] is -INFINITY or binder.args[3] is INFINITY


def by_branch(test: Term, of_test: Term, of_then: Term, of_otherwise: Term) -> Term:
    """A condition on an `if`, from those on its parts. Only the branch that is taken counts."""
    return all_of([of_test, any_of([negate(test), of_then]), any_of([normal(test), of_otherwise])])


def for_each_term(binder: Term, statement: Term) -> Term:
    """That the limits of a sum or a product are whole, and the statement holds at each index."""
    _, variable, lower, upper = binder.args
    whole = [apply("integer", end) for end in (lower, upper) if end not in (INFINITY, -INFINITY)]
    return all_of([*whole, throughout(_closed(lower, upper)._replace(integer=True), variable, statement)])


def between_limits(integral: Term, brackets: str, statement: Term) -> Term:
    """Finite limits may come in either order."""
    _, variable, lower, upper = integral.args
    spans = [(lower, upper)] if is_unbounded(integral) else [(lower, upper), (upper, lower)]
    return all_of([throughout(Range(*span, brackets), variable, statement) for span in spans])


def _closed(lower: Term, upper: Term) -> Range:
    return Range(lower, upper, ("(" if lower is -INFINITY else "[") + (")" if upper is INFINITY else "]"))


def throughout(over: Range, variable: Term, statement: Term) -> Term:
    return normal(over.quantify("forall", variable, statement))


def _eventually(statement: Term, variable: Term) -> Term:
    start = fresh_symbol("start", statement, variable)
    beyond = throughout(Range(start), variable, statement)
    return TRUE if beyond is TRUE else Range().quantify("exists", start, beyond)


def approach(term: Term, variable: Term, point: Term, side: int) -> tuple[Term, Term]:
    """The term in a new variable u, such that u → ∞ takes the old one to the point from that side."""
    u = fresh_symbol("u", term, point)
    if point is INFINITY:
        path = u
    elif point is -INFINITY:
        path = -u
    else:
        path = apply("+", point, side / u)
    return substitute(term, {variable.name: path}), u

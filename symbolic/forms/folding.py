"""Working out what is plain, one operation at a time, so that a formula keeps its shape."""

from contextlib import suppress
from fractions import Fraction

from symbolic.errors import RelproofError
from symbolic.forms.known import INFINITIES, Known
from symbolic.forms.quotients import ratio
from symbolic.forms.signs import NON_NEGATIVE, NON_POSITIVE
from symbolic.functions.catalogue import function_of
from symbolic.language.terms import (
    BINDERS,
    FALSE,
    ONE,
    RELATIONS,
    TRUE,
    ZERO,
    Operand,
    Term,
    add,
    apply,
    free_names,
    join,
    number,
    postorder,
    substitute,
    transform,
)
from symbolic.numerics.constants import plain_rational, plain_value
from symbolic.subterms import Among

_CONDITIONS = (*RELATIONS, "not", "iff", "implies", "integer", "rounds_to")
_MAX_COMPARED = 8  # arguments of a min or a max


def folded(term: Term, known: Known) -> Term:
    """The term with each operation folded, from the leaves up. Sums, integrals and the like stay."""
    done: dict[Term, Term] = {}
    for part in postorder(term, skip=Among(BINDERS)):
        done[part] = fold(part.with_args(done.get(arg, arg) for arg in part.args), known)
    return done.get(term, term)


def value_at(term: Term, x: Term, value: Operand, known: Known) -> Term:
    return folded(substitute(term, {x.name: value}), known)


def fold(term: Term, known: Known) -> Term:
    """Work out what is plain at the top of a term whose arguments are already folded."""
    op, args = term.op, term.args
    if not args or any(arg in INFINITIES for arg in args):
        return term
    function = function_of(term)
    with suppress(RelproofError):  # an undefined part may sit in a branch that is never taken
        if op in _CONDITIONS and not free_names(term) and (truth := plain_value(term)) is not None:
            return TRUE if truth else FALSE
        is_step = function is not None and function.regularity == "steps" and not free_names(term)
        if (is_step or all(arg.is_number for arg in args)) and (value := plain_rational(term)) is not None:
            return number(value)
    if op == "+":
        return _collected(args)
    if op in ("*", "/", "-"):
        return ratio(*_factors(term))
    if op == "^":
        return _power(args[0], args[1], known)
    if op == "binomial" and args[1].is_whole and args[1].value < 0:
        return ZERO
    if function is not None and (exact := function.value(args)) is not None:
        return transform(exact, lambda part: fold(part, known))
    return _decided(term, known)


def choice(condition: Term, then: Term, otherwise: Term, known: Known) -> Term:
    """`if(condition, then, otherwise)`, unless what is known decides the condition."""
    return _decided(apply("if", _decided(condition, known), then, otherwise), known)


def _power(base: Term, exponent: Term, known: Known) -> Term:
    if base is ONE:
        return ONE
    if base is ZERO and known.holds(apply(">", exponent, 0)):
        return ZERO
    return base ** number(exponent.value) if exponent.is_number else apply("^", base, exponent)


def _decided(term: Term, known: Known) -> Term:
    """Drop the cases that do not arise."""
    op, args = term.op, term.args
    if op in RELATIONS and (verdict := known.holds(term)) is not None:
        return TRUE if verdict else FALSE
    if op == "if" and (args[0] in (TRUE, FALSE) or args[1] is args[2]):
        return args[2] if args[0] is FALSE else args[1]
    if op in ("and", "or"):
        neutral, decisive = (TRUE, FALSE) if op == "and" else (FALSE, TRUE)
        return (
            decisive if decisive in args else join(op, (arg for arg in args if arg is not neutral), neutral)
        )
    if op in ("floor", "ceil") and known.is_whole(args[0]):
        return args[0]
    if op == "abs":
        possible = known.signs(args[0])
        return args[0] if possible <= NON_NEGATIVE else -args[0] if possible <= NON_POSITIVE else term
    if op in ("min", "max") and len(args) <= _MAX_COMPARED:
        kept = list(args)
        for arg in args:
            others = kept[: kept.index(arg)] + kept[kept.index(arg) + 1 :]
            if any(known.holds(apply("<=" if op == "min" else ">=", other, arg)) for other in others):
                kept = others
        return join(op, kept, term)
    return term


def _factors(term: Term) -> tuple[Fraction, list[Term], list[Term]]:
    """A product or quotient as its rational scale and its other factors above and below the bar."""
    scale = Fraction(1)
    sides: tuple[dict[Term, int], dict[Term, int]] = {}, {}
    stack = [(term, 0)]
    while stack:
        part, side = stack.pop()
        if part.is_number and (part.value or not side):
            scale *= part.value ** (-1 if side else 1)
        elif part.op == "-":
            scale = -scale
            stack.append((part.args[0], side))
        elif part.op == "*" and len(sides[0]) < 1000:
            stack += [(arg, side) for arg in reversed(part.args)]
        elif part.op == "/" and not side:
            stack += [(part.args[1], 1), (part.args[0], 0)]
        else:
            sides[side][part] = sides[side].get(part, 0) + 1
    above, below = ([factor**count for factor, count in side.items()] for side in sides)
    return scale, above, below


def _collected(parts: tuple[Term, ...]) -> Term:
    scales: dict[Term, Fraction] = {}
    for part in (inner for outer in parts for inner in (outer.args if outer.op == "+" else (outer,))):
        scale, above, below = _factors(part)
        shape = ratio(Fraction(1), above, below)
        scales[shape] = scales.get(shape, Fraction(0)) + scale
    terms = [ratio(*_factors(apply("*", scale, shape))) for shape, scale in scales.items()]
    return add(*terms) if terms else ZERO

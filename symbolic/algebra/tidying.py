"""Making a formula shorter without changing its shape more than is worth it."""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction

from symbolic.algebra.expansion import expand
from symbolic.algebra.quotients import TooComplex, factored, ratio
from symbolic.algebra.signs import NON_NEGATIVE, NON_POSITIVE, holds, is_whole, signs
from symbolic.errors import RelproofError
from symbolic.language.domains import Domain
from symbolic.language.terms import (
    FALSE,
    INFINITY,
    ONE,
    RELATIONS,
    TRUE,
    ZERO,
    Term,
    add,
    apply,
    free_names,
    join,
    number,
    postorder,
)
from symbolic.numerics.exact import rational_value, truth

_MAX_REWRITTEN = 4000  # leaves
_CONDITIONS = (*RELATIONS, "not", "iff", "implies", "integer", "rounds_to")


def size(term: Term) -> int:
    """How many numbers, symbols and function names it takes to write the term."""
    sizes: dict[Term, int] = {}
    for part in postorder(term):
        sizes[part] = sum(sizes[arg] for arg in part.args) + (part.op not in ("+", "-", "*", "/", "^"))
    return sizes[term]


def shortest(term: Term, domain: Domain, gain: float = 1) -> Term:
    """The term, or its expanded or factored form if that is at least `gain` times shorter."""
    if (length := size(term)) > _MAX_REWRITTEN:
        return term
    best = min(_rewritings(term, domain), key=size, default=term)
    return best if size(best) * gain <= length else term


def _rewritings(term: Term, domain: Domain) -> Iterator[Term]:
    with suppress(TooComplex):
        yield (expanded := expand(term, domain).term())
        yield factored(expanded)
    with suppress(TooComplex):
        yield factored(term)


def folded(term: Term, domain: Domain) -> Term:
    """Work out what is plain at the top of a term whose arguments are already folded."""
    op, args = term.op, term.args
    if not args or (INFINITY in args or -INFINITY in args):
        return term
    with suppress(RelproofError):  # an undefined part may sit in a branch that is never taken
        if op in _CONDITIONS and not free_names(term):
            return TRUE if truth(term) else FALSE
        is_step = op in ("floor", "ceil", "beta_quantile") and not free_names(term)
        if (is_step or all(arg.is_number for arg in args)) and (value := rational_value(term)) is not None:
            return number(value)
    if op == "+":
        return _collected(args)
    if op in ("*", "/", "-"):
        return ratio(*_factors(term))
    if op == "^" and (args[1].is_number or args[0] is ONE):
        return ONE if args[0] is ONE else args[0] ** number(args[1].value)
    if op == "binomial" and args[1] in (ZERO, ONE):
        return args[0] ** args[1]
    if op == "beta_quantile" and ONE in args[1:]:
        level, a, b = args
        return level ** (1 / a) if b is ONE else 1 - _collected((ONE, -level)) ** (1 / b)
    return _decided(term, domain)


def _decided(term: Term, domain: Domain) -> Term:
    """Drop the cases that do not arise on the domain."""
    op, args = term.op, term.args
    if op in RELATIONS and (verdict := holds(term, domain)) is not None:
        return TRUE if verdict else FALSE
    if op == "if" and (args[0] in (TRUE, FALSE) or args[1] is args[2]):
        return args[2 if args[0] is FALSE else 1]
    if op in ("and", "or"):
        neutral, decisive = (TRUE, FALSE) if op == "and" else (FALSE, TRUE)
        return (
            decisive if decisive in args else join(op, (arg for arg in args if arg is not neutral), neutral)
        )
    if op in ("floor", "ceil") and is_whole(args[0], domain):
        return args[0]
    if op == "abs":
        possible = signs(args[0], domain)
        return args[0] if possible <= NON_NEGATIVE else -args[0] if possible <= NON_POSITIVE else term
    if op in ("min", "max") and len(args) <= 8:
        kept = list(args)
        for arg in args:
            others = kept[: kept.index(arg)] + kept[kept.index(arg) + 1 :]
            if any(holds(apply("<=" if op == "min" else ">=", other, arg), domain) for other in others):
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


def choice(condition: Term, then: Term, otherwise: Term, domain: Domain) -> Term:
    """`if(condition, then, otherwise)`, unless the domain decides the condition."""
    return _decided(apply("if", _decided(condition, domain), then, otherwise), domain)

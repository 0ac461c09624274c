"""Where a term is defined and continuous."""

from collections.abc import Iterator

from symbolic.forms.known import Known
from symbolic.forms.signs import NON_NEGATIVE, POSITIVE
from symbolic.functions.catalogue import function_of
from symbolic.language.terms import FALSE, Term, apply, free_names, postorder


def requirements(part: Term, known: Known) -> tuple[Term, ...]:
    """Conditions that make the outermost operation defined, if its arguments are."""
    op, args = part.op, part.args
    if op == "/":
        return (apply("!=", args[1], 0),)
    if op == "^":
        base, exponent = args
        if known.is_whole(exponent):
            return () if known.signs(exponent) <= NON_NEGATIVE else (apply("!=", base, 0),)
        return (apply(">=" if known.signs(exponent) <= NON_NEGATIVE else ">", base, 0),)
    function = function_of(part)
    return function.conditions(args) if function else ()


def is_defined(term: Term, x: Term, known: Known) -> bool:
    """Whether what the term needs of x is seen to hold. What it needs of other symbols is not asked."""
    return all(known.holds(need) for need in _needs(term, x, known) if x.name in free_names(need))


def needs_of_constants(term: Term, x: Term, known: Known) -> list[Term]:
    """What the term needs of the symbols other than x."""
    needs = (need for part in postorder(term) for need in requirements(part, known))
    return [need for need in dict.fromkeys(needs) if x.name not in free_names(need) and free_names(need)]


def is_continuous(term: Term, x: Term, known: Known) -> bool:
    """Whether the parts that vary with x are seen to be defined and continuous."""
    return all(
        all(map(known.holds, _for_continuity(part, x, known)))
        for part in postorder(term)
        if part.args and x.name in free_names(part)
    )


def _needs(term: Term, x: Term, known: Known) -> Iterator[Term]:
    for part in postorder(term):
        if x.name in free_names(part):
            yield from requirements(part, known)


def _for_continuity(part: Term, x: Term, known: Known) -> tuple[Term, ...]:
    if part.op == "^" and x.name in free_names(part.args[1]):  # 0^x jumps at x = 0
        return (apply(">=" if known.signs(part.args[1]) == POSITIVE else ">", part.args[0], 0),)
    function = function_of(part)
    is_continuous = function.is_continuous if function else part.op in ("+", "-", "*", "/", "^")
    return requirements(part, known) if is_continuous else (FALSE,)

"""The places at which a piecewise body changes piece."""

from collections.abc import Iterator
from itertools import combinations

from symbolic.calculus.inside import Inside
from symbolic.functions.catalogue import function_of
from symbolic.language.terms import RELATIONS, Term, free_names, postorder


def piecewise_parts(term: Term, x: Term) -> list[Term]:
    """The parts that change piece as x runs, the innermost first."""
    return [part for part in postorder(term) if any(x.name in free_names(arg) for arg in _switches(part))]


def _switches(part: Term) -> tuple[Term, ...]:
    function = function_of(part)
    return part.args[:1] if part.op == "if" else part.args if function and function.is_piecewise else ()


def switching_gaps(term: Term, x: Term) -> list[Term]:
    """The terms on whose signs the pieces turn. Those of `floor` and `ceil` are not among them."""
    gaps = (gap for part in piecewise_parts(term, x) for gap in _gaps(part))
    return [gap for gap in dict.fromkeys(gaps) if x.name in free_names(gap)]


def _gaps(part: Term) -> Iterator[Term]:
    if part.op == "if":
        yield from (test.args[0] - test.args[1] for test in postorder(part.args[0]) if test.op in RELATIONS)
    elif part.op in ("min", "max"):
        yield from (first - second for first, second in combinations(part.args, 2))
    elif part.op == "abs":
        yield part.args[0]


def constant_tests(inside: Inside) -> list[Term]:
    """The relations, free of the variable, that choose between branches which vary."""
    tests = (test for part in inside.parts("if") for test in postorder(part.args[0]))
    return [test for test in dict.fromkeys(tests) if test.op in RELATIONS and not inside.varies(test)]

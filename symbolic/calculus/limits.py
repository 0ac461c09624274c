"""The values of `limit`, `limit_above` and `limit_below`. Each is a limit as some u grows without bound."""

from collections.abc import Iterator

from symbolic.calculus.asymptotics import NoLimit, OpenSign
from symbolic.calculus.branches import constant_tests, switching_gaps
from symbolic.calculus.conditions import by_cases, by_first_open, compared
from symbolic.calculus.evidence import Approach, Approaches, EqualInTheEnd, Proposal, Tendency
from symbolic.calculus.far import Far
from symbolic.calculus.inside import Inside, Work, enter
from symbolic.calculus.roots import linear_root
from symbolic.checker.conditions import LIMITS, approach
from symbolic.forms.expansion import Expander, is_zero
from symbolic.forms.folding import folded
from symbolic.forms.known import INFINITIES, Known
from symbolic.forms.shortest import shortest
from symbolic.functions.catalogue import function_of
from symbolic.language.domains import Range
from symbolic.language.terms import (
    INFINITY,
    Term,
    apply,
    free_names,
    number,
    postorder,
    substitute,
    transform,
)

START = number(4)  # beyond it, log(log(u)) is positive
_MAX_CUTS = 4


class OpenTest(NoLimit):
    """The limit depends on a branch that is chosen by a condition on constants."""

    def __init__(self, test: Term) -> None:
        self.test = test


def limit_proposals(term: Term, known: Known, work: Work) -> Iterator[Proposal]:
    body, x, point = term.args
    try:
        paths = (approach(body, x, point, side) for side in one_sided(term))
        sides = [approach_to(*path, known, work)[0] for path in paths]
    except NoLimit as failure:
        yield from cases_for(failure, term, known)
        return
    first, last = sides[0].tendency.limit, sides[-1].tendency.limit
    if first is last or (not {first, last} & {*INFINITIES} and is_zero(first - last, known)):
        yield Proposal(first if first in INFINITIES else shortest(first, known), (), Approaches(tuple(sides)))


def one_sided(term: Term) -> dict[int, Term]:
    """The limit from each side that the term asks for: 1 is from above, and -1 from below."""
    if term.args[2] in INFINITIES:
        return {1: term}
    return {side: apply("limit_above" if side > 0 else "limit_below", *term.args) for side in LIMITS[term.op]}


def cases_for(failure: NoLimit, term: Term, known: Known) -> Iterator[Proposal]:
    """The cases that would get past the failure, if there are any."""
    if isinstance(failure, OpenTest):
        yield by_cases(term, failure.test)
    elif isinstance(failure, OpenSign) and free_names(constant := failure.constant):
        relation = "<" if -1 in known.signs(constant) else ">"
        if cases := by_first_open(
            term, [compared(relation, constant, known), apply(relation, constant, 0)], known
        ):
            yield cases


def approach_to(
    body: Term, variable: Term, known: Known, work: Work, assumes_decay: bool = False
) -> tuple[Approach, list[Term]]:
    """What the body tends to as the variable grows, and the conditions that were assumed for that."""
    m = known.fresh("m", body, variable)
    sequence = transform(body, lambda part: m if part is apply("floor", variable) else part)
    is_sequence = sequence is not body and variable.name not in free_names(sequence)
    if is_sequence:
        inside, start = far_out(sequence, m, START, known, work, integer=True)
    else:
        inside, start = far_out(body, variable, START, known, work, integer=_is_discrete(body, variable))
    if tests := constant_tests(inside):
        raise OpenTest(tests[0])
    far = Far(inside.x, known.within(inside.x, Range(start)), assumes_decay)
    found = far.of_sequence(inside) if inside.known.is_whole(inside.x) else far.limit(inside.body)
    return Approach(
        inside.x, start, as_written(substitute(body, {variable.name: inside.x}), found)
    ), far.conditions


def as_written(term: Term, found: Tendency) -> Tendency:
    return found if found.term is term else EqualInTheEnd(term, found.limit, found)


def _is_discrete(body: Term, variable: Term) -> bool:
    """Whether the body is defined only for whole values of the variable, and so is a sequence."""

    def is_whole_offset(index: Term) -> bool:
        offset = Expander(Known()).constant(index - variable) if variable.name in free_names(index) else None
        return offset is not None and offset.denominator == 1

    for part in postorder(body):
        function = function_of(part)
        is_counted = part.op in ("sum", "product") or (function and function.regularity == "discrete")
        if is_counted and is_whole_offset(part.args[-1]):
            return True
    return False


def far_out(
    body: Term, variable: Term, start: Term, known: Known, work: Work, integer: bool
) -> tuple[Inside, Term]:
    """The body worked out beyond its last switch and pole, as far as those are linear, and where that is."""
    for _ in range(_MAX_CUTS):
        inside = enter(body, variable, Range(start, INFINITY, "[)" if integer else "()", integer), known)
        inside = inside._replace(body=transform(work(inside.body, inside.known), _multiplied_out))
        forms = Expander(inside.known)
        gaps = [*switching_gaps(inside.body, inside.x), *_doubtful_divisors(inside)]
        cuts = [root for gap in gaps if (root := linear_root(forms, gap, inside.x)) is not None]
        later = folded(
            apply("max", start, *(apply("ceil", cut) + 1 if integer else cut for cut in cuts)), known
        )
        if later is start:
            break
        start = later
    return inside, start


def _multiplied_out(part: Term) -> Term:
    """binomial(u, 2) is a polynomial."""
    is_polynomial = part.op == "binomial" and part.args[1].is_whole
    return Expander(Known()).factored(part) if is_polynomial else part


def _doubtful_divisors(inside: Inside) -> list[Term]:
    """The denominators and bases that may change their sign."""
    parts = (part for part in inside.parts("/", "^", "log", "sqrt") if not part.args[-1].is_whole)
    below = (part.args[1] if part.op == "/" else part.args[0] for part in parts)
    return [term for term in below if inside.varies(term) and inside.known.signs(term) >= {-1, 1}]

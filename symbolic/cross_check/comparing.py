"""mpmath's opinion of a value or of a verdict, from a few points of the domain."""

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from functools import partial
from graphlib import CycleError, TopologicalSorter
from random import Random

from symbolic import workers
from symbolic.cross_check import numbers, points
from symbolic.cross_check.evaluation import EQUAL_DIGITS, Budget, Exhausted, Point, Truth
from symbolic.cross_check.numbers import Doubt, Number, TooFewDigits, Undefined, mp
from symbolic.cross_check.opinion import ClaimQuestion, Comparison, Opinion, Question, ValueQuestion
from symbolic.language.domains import Domain
from symbolic.language.parser import parse
from symbolic.language.terms import RELATIONS, Term, free_names, number, symbol

_POINTS, _CANDIDATES = 5, 60
# No further point is begun once one has agreed and this share of the operations is spent.
_OPERATIONS, _ENOUGH = 200_000, 0.2
_WORKING_DIGITS, _GUARD_DIGITS = 27, 16
_SHOWN_DIGITS = 15

# What one point says: nothing, if a premise fails there.
Comparer = Callable[[Point], Comparison | None]


def mpmath_opinion(question: Question) -> Opinion:
    budget = Budget(_OPERATIONS)
    if isinstance(question, ValueQuestion):
        digits = max(_WORKING_DIGITS, _digits_of(question) + _GUARD_DIGITS)
        return _opinion(partial(_compare_value, question), _sampled(question.domain, budget), digits)
    if question.status == "refuted":
        places = _witnessed(question.witness, budget)
    else:
        places = _sampled(question.domain, budget)
    opinion = _opinion(partial(_compare_claim, question), places, _WORKING_DIGITS)
    if question.status in ("proved", "refuted"):
        return opinion
    seen = {"agrees": "; mpmath finds it true", "disagrees": "; mpmath finds it false", "no opinion": ""}
    return Opinion(
        "no opinion", opinion.comparisons, f"there is no verdict to compare{seen[opinion.outcome]}"
    )


def _opinion(compare: Comparer, places: Iterator[Point], digits: int) -> Opinion:
    found: list[Comparison] = []
    reason, doubts = "no point was found at which the premises hold", 0
    workers.report_progress(lambda: tuple(found))
    with mp.workdps(digits):
        for point in places:
            try:
                comparison = _confirmed(compare, point)
            except Doubt as doubt:
                reason, doubts = str(doubt), doubts + 1
                if isinstance(doubt, Exhausted) or doubts == 2 * _POINTS:
                    break
                continue
            if comparison is not None and not comparison.agrees:
                return Opinion("disagrees", (comparison, *found))
            found += filter(None, [comparison])
            if len(found) == _POINTS or (found and point.budget.operations < (1 - _ENOUGH) * _OPERATIONS):
                break
    return Opinion("agrees", tuple(found)) if found else Opinion("no opinion", reason=reason)


def _confirmed(compare: Comparer, point: Point) -> Comparison | None:
    """A disagreement must be found again with twice the digits."""
    try:
        first = compare(point)
    except TooFewDigits:
        with mp.workdps(3 * mp.dps):
            first = compare(point)
    if first is None or first.agrees:
        return first
    point.budget.operations += _OPERATIONS
    with mp.workdps(2 * mp.dps):
        return compare(point)


def _sampled(domain: Domain, budget: Budget) -> Iterator[Point]:
    """Distinct points, the same on every run."""
    random, seen = Random(0), set()
    needs = {
        name: sorted((free_names(over.lower) | free_names(over.upper)) & domain.keys())
        for name, over in domain.items()
        if not name.endswith("()")
    }
    try:
        order = list(TopologicalSorter(needs).static_order())
    except CycleError:
        return
    for _ in range(_CANDIDATES):
        functions = {
            name.removesuffix("()"): ((points.ARGUMENT.name,), points.stand_in(over, random))
            for name, over in domain.items()
            if name.endswith("()")
        }
        values: dict[str, Number] = {}
        with suppress(Doubt, Undefined):
            for name in order:
                so_far, over = Point(values, functions, budget), domain[name]
                value = points.member(so_far.value(over.lower), so_far.value(over.upper), over, random)
                if value is None:
                    break
                values[name] = value
            else:
                if (key := (*values.values(), *functions.values())) not in seen:
                    seen.add(key)
                    yield Point({name: values[name] for name in needs}, functions, budget)


def _witnessed(witness: Mapping[str, Term], budget: Budget) -> Iterator[Point]:
    calls = {parse(key): formula for key, formula in witness.items() if key.endswith(")")}
    functions = {call.op: (tuple(arg.name for arg in call.args), formula) for call, formula in calls.items()}
    with suppress(Doubt, Undefined):
        with mp.workdps(10 * _WORKING_DIGITS):
            nowhere = Point({}, {}, budget)
            values = {key: nowhere.value(value) for key, value in witness.items() if not key.endswith(")")}
        yield Point(values, functions, budget)


def _shown(point: Point) -> dict[str, Term]:
    def written(x: Number) -> Term:
        is_short = isinstance(x, Fraction) and x.denominator < 10**6
        return number(x) if isinstance(x, Fraction) and is_short else parse(numbers.figures(x, _SHOWN_DIGITS))

    functions = {f"{name}({', '.join(names)})": body for name, (names, body) in point.functions.items()}
    return {**{name: written(value) for name, value in point.values.items()}, **functions}


def _digits_of(question: ValueQuestion) -> int:
    if question.decimal in (None, "oo", "-oo"):
        return question.digits
    return max(question.digits, len(Decimal(question.decimal or 0).as_tuple().digits))


def _compare_value(question: ValueQuestion, point: Point) -> Comparison | None:
    digits = _digits_of(question) or _SHOWN_DIGITS
    try:
        theirs = point.value(question.formula)
    except Undefined:  # a closed form is claimed only where the formula is defined
        raise Doubt("mpmath finds the formula undefined") from None
    ours, agrees = question.decimal, True
    if question.exact is not None:
        try:
            exact = point.value(question.exact)
        except Undefined:
            return Comparison(_shown(point), "undefined", numbers.figures(theirs, digits), False)
        agrees = not numbers.order(exact, theirs, EQUAL_DIGITS)
        if ours is None or not agrees:
            ours = numbers.figures(exact, digits if agrees else mp.dps)
    if agrees and question.decimal is not None:
        agrees = _rounds_to(theirs, question.decimal, digits, question.rounding)
    shown = digits if agrees else max(digits, len(ours or "")) + 2
    return Comparison(_shown(point), ours or "", numbers.figures(theirs, shown), agrees)


def _rounds_to(x: Number, decimal: str, digits: int, rounding: str) -> bool:
    if decimal.endswith("oo") or numbers.is_infinite(x):
        return decimal == numbers.figures(x, digits)
    written = Decimal(decimal)
    if not written:
        return not numbers.order(x, Fraction(0), digits)
    # In units of the last digit, so that an exponent of any size costs nothing.
    sign, figures, exponent = written.as_tuple()
    padding = digits - len(figures)
    units = Fraction(int(Decimal((sign, figures, 0))) * 10**padding)
    scaled = numbers.multiply(x, numbers.power(Fraction(10), Fraction(padding - int(exponent))))
    if numbers.inexact(scaled).error > 0.01 and not numbers.sign(numbers.subtract(scaled, units)):
        raise TooFewDigits("mpmath has too few reliable digits")
    lowest = units - {"nearest": Fraction(1, 2), "down": Fraction(0), "up": Fraction(1)}[rounding]
    is_below = numbers.sign(numbers.subtract(scaled, lowest)) == -1
    is_above = numbers.sign(numbers.subtract(scaled, lowest + 1)) == 1
    return not is_below and not is_above


def _compare_claim(question: ClaimQuestion, point: Point) -> Comparison | None:
    expected, statement = question.status != "refuted", question.statement
    ours = str(expected).lower() if question.status in ("proved", "refuted") else question.status
    try:
        if not expected and (outside := _outside(question.domain, point)):
            return Comparison(_shown(point), ours, f"{outside} lies outside its range", False)
        truth = point.truth(statement)
        if truth.holds and expected and _is_vacuous(statement, point):
            return None
    except Undefined as undefined:
        return Comparison(_shown(point), ours, f"undefined: {undefined}", False)
    if truth.holds != expected and not truth.is_sure:
        raise TooFewDigits("mpmath's digits and points do not decide it")
    theirs = str(truth.holds).lower() + _sides(statement, point)
    return Comparison(_shown(point), ours, theirs, truth.holds == expected)


def _outside(domain: Domain, point: Point) -> str | None:
    """A symbol whose value is surely not in its range."""
    for name in point.values.keys() & domain.keys():
        if Truth(False) in map(point.truth, domain[name].conditions(symbol(name))):
            return name
    return None


def _is_vacuous(statement: Term, point: Point) -> bool:
    if statement.op == "implies":
        return not point.truth(statement.args[0]).holds or _is_vacuous(statement.args[1], point)
    return statement.op == "and" and all(_is_vacuous(part, point) for part in statement.args)


def conclusions(statement: Term) -> Iterator[Term]:
    """The relations that a statement asserts, without its premises."""
    if statement.op in (*RELATIONS, "rounds_to"):
        yield statement
    elif statement.op == "implies":
        yield from conclusions(statement.args[1])
    elif statement.op == "and":
        for part in statement.args:
            yield from conclusions(part)


def _sides(statement: Term, point: Point) -> str:
    """The digits of the first relation that fails, or else of the first one."""
    with suppress(Doubt, Undefined, StopIteration):
        failing = (relation for relation in conclusions(statement) if not point.truth(relation).holds)
        relation = next(failing, None) or next(conclusions(statement))
        left, right = map(point.value, relation.args)
        found = numbers.order(left, right, EQUAL_DIGITS)
        digits = _SHOWN_DIGITS
        while found and digits < mp.dps and numbers.figures(left, digits) == numbers.figures(right, digits):
            digits += 5
        if relation.op == "rounds_to":
            return f": {numbers.figures(left, max(digits, len(relation.args[1].name) + 2))}"
        sign = {None: "≈", 0: "=", 1: ">", -1: "<"}[found]
        return f": {numbers.figures(left, digits)} {sign} {numbers.figures(right, digits)}"
    return ""

"""A function that rises is least at the lower end of its range, or in the limit there."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from symbolic.checker.conditions import defined, derivative
from symbolic.checker.continuity import smooth
from symbolic.checker.logic import all_of, at_member, gap, normal
from symbolic.checker.reading import INFINITIES
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, ONE, ZERO, Term, apply, free_names, join, substitute, symbol
from symbolic.prover.claims import Line
from symbolic.prover.method import (
    INEQUALITIES,
    Cost,
    guess,
)
from symbolic.prover.methods.binders.limit_values import find_limit
from symbolic.prover.methods.bounds import bounds_on
from symbolic.prover.methods.equations import roots
from symbolic.prover.methods.logic import introduce
from symbolic.prover.methods.moves import (
    by_cases,
    conclude,
    equation,
    ordered,
    positive,
    require,
    split,
)
from symbolic.prover.methods.variants import Variant, difficulty, variants
from symbolic.prover.proof import Proof, Tactic, function
from symbolic.prover.search import Depends, Stuck

_MAX_ATTEMPTS, _WORK_FOR_A_DERIVATIVE, _DIFFICULTY_OF_A_LIMIT = 3, 600, 6


def _compares_values_of_one_function(p: Proof, goal: Term) -> bool:
    """f(x) <= f(y)."""
    left, right = map(free_names, goal.args)
    if len(left - right) != 1 or len(right - left) != 1:
        return False
    return substitute(goal.args[0], {min(left - right): symbol(min(right - left))}) is goal.args[1]


@guess(
    "the signs of derivatives",
    INEQUALITIES,
    Cost.MEDIUM,
    suits=_compares_values_of_one_function,
    example=("x in [0, oo)", "log(1 + x) >= x - x^2/2"),
    source="the mean value theorem",
)
def by_monotonicity(p: Proof, goal: Term) -> None:
    """A function that rises is least at the lower end of its range, or in the limit there."""
    slopes = sorted(islice(_slopes(p, goal), 2 * _MAX_ATTEMPTS), key=lambda slope: slope.difficulty)
    for slope in slopes[:_MAX_ATTEMPTS]:
        try:
            with p.attempt():
                if slope is slopes[0] and slope.variant.difficulty < difficulty(p, gap(goal), slope.x):
                    p.extend_search(_WORK_FOR_A_DERIVATIVE)
                return slope.prove(p, goal)
        except Depends:
            raise
        except Stuck:
            continue
    raise Stuck


def _slopes(p: Proof, goal: Term) -> Iterator["_Slope"]:
    """Those that the samples do not rule out."""
    for variant in variants(p, goal):
        signs = p.samples.signs_along(variant.slope, variant.x.name)
        side = -1 if -1 in signs else 1
        if not signs or signs >= {1, -1}:
            continue
        for end in _ends(p, variant.x, side)[:2]:
            slope = _Slope(p, variant, side, end)
            if not slope.reaches_end or -1 not in p.samples.signs(variant.at(end)):
                yield slope


@guess(
    "critical points",
    INEQUALITIES,
    Cost.HIGH,
    example=("x in (0, oo)", "x*log(x) >= -exp(-1)"),
    source="Fermat's theorem on extrema",
)
def by_critical_point(p: Proof, goal: Term) -> None:
    """Split where a derivative changes its sign, if that place can be written down."""
    for variant in [v for v in variants(p, goal) if ("critical", v.x) not in p.done][:4]:
        x = variant.x
        for root in roots(p, variant.slope, x):
            is_real = all(point.value(root) is not None for point in p.samples.points)
            is_inside = is_real and p.samples.signs_along(x - root, x.name) >= {1, -1}
            if is_inside and p.can_prove(defined(root), 2):
                p.first_time("critical", x)
                p.extend_search(_WORK_FOR_A_DERIVATIVE)
                return by_cases(p, apply("<=", x, root), goal)
    raise Stuck


@guess(
    "concavity",
    INEQUALITIES,
    Cost.HIGH,
    example=("x in [0, 1]", "log(1 + x) >= x*log(2)"),
    source="Jensen 1906",
)
def by_concavity(p: Proof, goal: Term) -> None:
    """A concave function is least at an end: at the lower if it still rises, and otherwise at the upper."""
    for variant in (v for v in variants(p, goal) if v.multiplier is ONE):
        x, ends = variant.x, [_ends(p, variant.x, side)[0] for side in (1, -1)]
        bend = Variant(x, -variant.slope, ONE, derivative(-variant.slope, x.name).slope, 0)
        if set(ends) & set(INFINITIES) or p.samples.signs_along(bend.slope, x.name) - {0} != {1}:
            continue
        slopes = [_Slope(p, variant, side, end) for side, end in zip((1, -1), ends, strict=True)]
        at_ends = [apply(goal.op, ZERO, variant.at(end)) for end in ends]
        if all(slope.reaches_end for slope in slopes) and not any(map(p.samples.refute, at_ends)):
            p.say("The difference of the sides is concave in ", x, ", so its two ends decide.")
            p.prove(all_of(at_ends))
            return _from_either_end(p, goal, slopes, _Slope(p, bend, 1, ends[0]))
    raise Stuck


def _from_either_end(p: Proof, goal: Term, slopes: list["_Slope"], bend: "_Slope") -> None:
    x, still_rises, falls = bend.x, positive(-bend.rising, is_strict=False), bend.prove_rising(p)

    def finish(q: Proof) -> None:
        from_lower, from_upper = slopes
        slope = from_lower if q.knows(still_rises) else from_upper

        def steeper(r: Proof, member: Term) -> None:
            r.keep(bend.compare(r, falls, *slope.rising_order(member, x)))

        increase = slope.compare_by(q, steeper, slope.end, x)
        conclude(q, goal, apply("+", slope.variant.at(slope.end), gap(increase)))

    lines = p.lines
    split(p, still_rises, finish)
    p.lines = lines


def _ends(p: Proof, x: Term, side: int) -> list[Term]:
    return [bound.value for bound in bounds_on(p, x, side)] or [-INFINITY if side > 0 else INFINITY]


class _Slope:
    """A function that grows away from one end: the lower if `side` is 1, the upper if it is -1."""

    def __init__(self, p: Proof, variant: Variant, side: int, end: Term) -> None:
        self.variant, self.x, self.side, self.end = variant, variant.x, side, end
        self.rising = variant.f if side > 0 else -variant.f
        self.is_endless = end in INFINITIES
        self.reaches_end = not self.is_endless and all(
            point.value(variant.at(end)) is not None for point in p.samples.points
        )
        self.is_strict = False
        self.difficulty = variant.difficulty + (0 if self.reaches_end else _DIFFICULTY_OF_A_LIMIT)

    def rising_order(self, near: Term, far: Term) -> tuple[Term, Term]:
        """Two points, of which the first is nearer to the end, with the smaller first."""
        return (near, far) if self.side > 0 else (far, near)

    def prove(self, p: Proof, goal: Term) -> None:
        variant, x, end = self.variant, self.x, self.end
        p.prove_aside(positive(variant.multiplier))
        u = p.fresh("u", goal, end)
        least = variant.at(end) if self.reaches_end else self._limit(p, u)
        require(least not in INFINITIES and -1 not in p.samples.signs(least))
        self.is_strict = goal.op == "<" and (0 in p.samples.signs(least) or p.forms.equal(least, ZERO))
        beyond = ordered("<", end, x, self.side)
        if (self.is_strict or not self.reaches_end) and not self.is_endless and not p.can_prove(beyond):
            require(p.first_time("end", beyond))
            raise Depends(beyond)

        place = (" at ", equation(x, end)) if self.reaches_end else (" as ", x, " tends to ", end)
        verb = ". It is " if self.reaches_end else ". It tends to "
        p.say("Consider ", p.forms.neat(variant.f), verb, shown := p.forms.shortest(least), *place, ".")
        said = p.lines
        at_end = positive(least, goal.op == "<" and not self.is_strict)
        if shown.is_number:
            p.prove_aside(at_end)
        else:
            p.prove(at_end)
        p.lines = (*said, *(Line(line.text, line.depth + 1) for line in p.lines[len(said) :]))
        p.say(f"It {'rises' if self.side > 0 else 'falls'} with ", x, ", by the sign of its derivative.")
        rises = self.prove_rising(p)
        increases = (
            [self.compare(p, rises, end, x)] if self.reaches_end else self._above_limit(p, rises, u, least)
        )
        conclude(p, goal, apply("*", variant.multiplier, join("+", [least, *map(gap, increases)], ZERO)))

    def _limit(self, p: Proof, u: Term) -> Term:
        """At first with no guesses, which would go on the signs of constants that seldom matter."""
        on_path = self.variant.at(self._path(u))
        with suppress(Stuck), p.attempt(), p.limited(0):
            return find_limit(p, on_path, u)
        return find_limit(p, on_path, u)

    def _path(self, u: Term) -> Term:
        """It runs to the end as u grows."""
        return -self.side * u if self.is_endless else self.end + self.side / u

    def prove_rising(self, p: Proof) -> Term:
        """The derivative's sign from the end to the far bound of the symbol."""
        x, far = self.x, _ends(p, self.x, -self.side)[0]
        over = Range(self.end, far) if self.side > 0 else Range(far, self.end)
        is_smooth = smooth(self.rising, x.name)
        sign = positive(derivative(self.rising, x.name).slope, self.is_strict)
        claim = normal(over.quantify("forall", x, all_of([is_smooth, sign])))

        def anywhere(q: Proof) -> None:
            q.drop(*(fact for fact in q.hypotheses if x.name in free_names(fact)))
            member, body = introduce(q, claim)
            q.prove_aside(at_member(over.quantify("forall", x, is_smooth), member)[1])
            q.prove(body)
            q.rename_in_lines(member, x)

        p.have(claim, anywhere, 1)
        return claim

    def compare(self, p: Proof, rises: Term, near: Term, far: Term) -> Term:
        """A fact whose gap is the function's increase from `near` to `far`."""

        def recall(q: Proof, member: Term) -> None:
            q.prove(at_member(rises, member)[0])
            q.step("instance", fact=rises, value=member)

        return self.compare_by(p, recall, near, far)

    def compare_by(self, p: Proof, show_slope: Tactic, near: Term, far: Term) -> Term:
        """`show_slope` gives the derivative's sign at a point between the two."""

        def of_member(q: Proof, claim: Term) -> None:
            member, body = introduce(q, claim)
            if claim.name == "()":
                show_slope(q, member)
            q.prove(body)

        def throughout(q: Proof, claim: Term) -> None:
            q.have(claim, lambda r: of_member(r, claim), None)

        a, b = self.rising_order(near, far)
        name = "strictly rising function" if self.is_strict else "rising function"
        return p.law(name, throughout, f=function(self.x, self.rising), a=a, b=b)

    def _above_limit(self, p: Proof, rises: Term, u: Term, limit: Term) -> list[Term]:
        """Facts whose gaps add up to the function's excess over its limit."""
        x, side, end, at = self.x, self.side, self.end, self.variant.at
        # Only the step from a nearer point can be strict.
        near, steps = x, []
        if self.is_strict:
            near = x - side if self.is_endless else (x + end) / 2
            steps.append(self.compare(p, rises, near, x))

        def of_member(q: Proof, claim: Term) -> None:
            member, body = introduce(q, claim)
            conclude(q, body, gap(self.compare(q, rises, self._path(member), near)))

        def throughout(q: Proof, claim: Term) -> None:
            q.have(claim, lambda r: of_member(r, claim), None)

        start = -side * near if self.is_endless else 1 / (side * (near - end))
        on_path = function(u, at(self._path(u)))
        return [*steps, p.law("bound on a limit", throughout, f=on_path, L=limit, a=start, c=at(near))]

"""A function that rises is least at the lower end of its range, or in the limit there."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from symbolic.checker.conditions import conditions
from symbolic.checker.derivatives import derivative
from symbolic.checker.logic import all_of, at_member, gap, normal
from symbolic.language.domains import Range
from symbolic.language.terms import FALSE, INFINITY, ONE, ZERO, Term, apply, free_names, substitute, symbol
from symbolic.prover.proof import Depends, Proof, Stuck, function
from symbolic.prover.tactics.bounds import bounds_on
from symbolic.prover.tactics.equations import roots
from symbolic.prover.tactics.limits import find_limit
from symbolic.prover.tactics.logic import introduce
from symbolic.prover.tactics.moves import by_cases, conclude, positive, require, size

_MAX_SIZE, _MAX_ATTEMPTS = 1500, 3


class Variant(NamedTuple):
    """The gap is `multiplier * f`, and the multiplier is positive."""

    x: Term
    f: Term
    multiplier: Term
    slope: Term
    difficulty: float


def _difficulty(p: Proof, term: Term, x: Term) -> float:
    """About how many more derivatives it takes to reach a polynomial."""
    forms, total = p.forms, 0.0
    for base, exponent in forms.factored(term).factors:
        if exponent % 2 and len(p.evident.signs(base) - {0}) > 1:
            total += (len(free_names(base)) - 1) / 2
            top = forms.fraction(base)[0]
            groups = forms.grouped(
                top, lambda atom: forms.mentions(atom, x.name) and forms.atom(atom) is not x
            )
            for part, coefficient in groups.items() if list(groups) != [()] else ():
                degree = max((e for m in coefficient for atom, e in m if forms.atom(atom) is x), default=0)
                total += float(degree + 1) * (
                    1 + 2 * sum(float(abs(e)) for a, e in part if not forms.is_exponential(a))
                )
    return total


def _multipliers(p: Proof, term: Term, x: Term) -> Iterator[Term]:
    """Dividing by one of these makes a part of the term constant, or leaves a logarithm alone, so that it drops out."""
    forms = p.forms
    yield ONE
    top, common = forms.fraction(term)
    outside = forms.term({common: Fraction(1)})
    groups = forms.grouped(top, lambda atom: forms.mentions(atom, x.name) and forms.atom(atom) is not x)
    for part, coefficient in list(groups.items())[:5]:
        exponential = forms.term({tuple(item for item in part if forms.is_exponential(item[0])): Fraction(1)})
        yield outside * exponential
        yield outside * exponential * forms.term(coefficient)
    for base, exponent in forms.factored(term).factors:
        if exponent < 0 and len(free_names(base)) > 1:
            yield base**exponent


def variants(p: Proof, goal: Term, x: Term) -> list[Variant]:
    """The easiest first."""
    found: dict[Term, Variant] = {}
    if conditions(gap(goal), frozenset([x.name]), True) is FALSE:
        return []
    for multiplier in dict.fromkeys(_multipliers(p, gap(goal), x)):
        factors = [
            (base, e) for base, e in p.forms.factored(multiplier).factors if x.name in free_names(base)
        ]
        multiplier = p.forms.factored(multiplier)._replace(scale=Fraction(1), factors=factors).term
        signs = p.samples.signs_along(multiplier, x.name)
        if signs in ({1}, {-1}) and multiplier not in found:
            q, signed = p.supposing(positive(signed := signs.pop() * multiplier)), signed
            f = gap(goal) if multiplier is ONE else q.forms.shortest(gap(goal) / signed)
            slope = derivative(f, x.name)
            if size(slope) <= _MAX_SIZE:
                found[multiplier] = Variant(x, f, signed, slope, _difficulty(q, slope, x))
    return sorted(found.values(), key=lambda variant: variant.difficulty)


def by_monotonicity(p: Proof, goal: Term) -> None:
    require(goal.op in ("<", "<=") and size(goal) <= _MAX_SIZE // 3)
    symbols = [symbol(name) for name in reversed(p.samples.names) if name in free_names(goal)]
    options = sorted((v for x in symbols[:5] for v in variants(p, goal, x)), key=lambda v: v.difficulty)
    attempts = 0
    for variant in options:
        signs = p.samples.signs_along(variant.slope, variant.x.name)
        if not signs or signs >= {1, -1}:
            continue
        side = -1 if -1 in signs else 1
        for end in [bound.value for bound in bounds_on(p, variant.x, side)][:2] or [
            -INFINITY if side > 0 else INFINITY
        ]:
            there = _at(variant, end)
            if attempts == _MAX_ATTEMPTS or (_is_reached(p, variant, end) and -1 in p.samples.signs(there)):
                continue
            attempts += 1
            try:
                with p.attempt():
                    if attempts == 1 and variant.difficulty < _difficulty(p, gap(goal), variant.x):
                        p.refund()
                    return _from_end(p, goal, variant, side, end)
            except Depends:
                raise
            except Stuck:
                continue
    raise Stuck


def _at(variant: Variant, value: Term) -> Term:
    return substitute(variant.f, {variant.x.name: value})


def _is_reached(p: Proof, variant: Variant, end: Term) -> bool:
    """Whether the function has a value at the end, and not just a limit."""
    is_finite = end not in (INFINITY, -INFINITY)
    return is_finite and all(point.value(_at(variant, end)) is not None for point in p.samples.points)


def _from_end(p: Proof, goal: Term, variant: Variant, side: int, end: Term) -> None:
    x, f = variant.x, variant.f
    p.prove_aside(positive(variant.multiplier))
    is_reached = _is_reached(p, variant, end)
    u = p.fresh("u", goal, end)
    is_infinite = end in (INFINITY, -INFINITY)
    path = -side * u if is_infinite else end + side / u
    least = _at(variant, end) if is_reached else find_limit(p, _at(variant, path), u)
    require(least not in (INFINITY, -INFINITY) and -1 not in p.samples.signs(least))
    is_steep = goal.op == "<" and (0 in p.samples.signs(least) or p.forms.equal(least, ZERO))
    if (
        (is_steep or not is_reached)
        and not is_infinite
        and not p.can_prove(beyond := apply("<", *(end, x)[::side]))
    ):
        require(p.first_time("end", beyond))
        raise Depends(beyond)
    shown, limit = (
        p.forms.shortest(least),
        f"as {x} → {'-∞' if end is -INFINITY else '∞' if is_infinite else end}",
    )
    p.say(
        "Consider ",
        f,
        ". It is " if is_reached else ". It tends to ",
        shown,
        *((" at ", apply("==", x, end)) if is_reached else (f" {limit}",)),
        ".",
    )
    p.prove(positive(least, goal.op == "<" and not is_steep))
    p.say(f"It {'rises' if side > 0 else 'falls'} with ", x, ", by the sign of its derivative.")
    rises = _monotone(p, variant, side, end, is_steep)
    if is_reached:
        _compare(p, variant, side, rises, end, x, is_steep)
    else:
        near = x if not is_steep else x - side if is_infinite else (x + end) / 2
        if is_steep:
            _compare(p, variant, side, rises, near, x, True)

        def below(q: Proof, claim: Term) -> None:
            q.have(
                claim,
                lambda r: _compare(
                    r,
                    variant,
                    side,
                    rises,
                    substitute(path, {u.name: introduce(r, claim)[0]}),
                    near,
                    is_steep,
                ),
                None,
            )

        start = -side * near if is_infinite else 1 / (side * (near - end))
        p.keep(
            p.law(
                "bound on a limit",
                below,
                f=function(u, _at(variant, path)),
                L=least,
                a=start,
                c=_at(variant, near),
            )
        )
    p.keep(positive(least, goal.op == "<" and not is_steep))
    p.prove_aside(apply(goal.op, ZERO, f))
    conclude(p, goal, apply("*", variant.multiplier, f))


def _monotone(p: Proof, variant: Variant, side: int, end: Term, is_steep: bool) -> Term:
    """Prove the derivative's sign from the end to the far bound of the symbol."""
    x, signed = variant.x, variant.f if side > 0 else -variant.f
    far = next((bound.value for bound in bounds_on(p, x, -side)), INFINITY if side > 0 else -INFINITY)
    smooth = conditions(signed, frozenset([x.name]), True)
    claim = normal(
        Range(*(end, far)[::side]).quantify(
            "forall", x, all_of([smooth, positive(derivative(signed, x.name), is_steep)])
        )
    )

    def anywhere(q: Proof) -> None:
        q.drop(*(fact for fact in q.hypotheses if x.name in free_names(fact)))
        member, body = introduce(q, claim)
        q.prove_aside(substitute(smooth, {x.name: member}))
        q.prove(body)
        q.rename_in_lines(member, x)

    p.have(claim, anywhere, 1)
    return claim


def _compare(
    p: Proof, variant: Variant, side: int, rises: Term, near: Term, far: Term, is_steep: bool
) -> None:
    """Establish that the function is lower at `near`, which is the nearer to the end."""

    def throughout(q: Proof, claim: Term) -> None:
        def of_member(r: Proof) -> None:
            member, body = introduce(r, claim)
            if claim.name == "()":
                r.prove(at_member(rises, member)[0])
                r.step("instance", fact=rises, value=member)
            r.prove(body)

        q.have(claim, of_member, None)

    a, b = (near, far)[::side]
    signed = function(variant.x, variant.f if side > 0 else -variant.f)
    p.keep(
        p.law("strictly rising function" if is_steep else "rising function", throughout, f=signed, a=a, b=b)
    )
    p.prove_aside(apply("<" if is_steep else "<=", _at(variant, near), _at(variant, far)))


def by_critical_point(p: Proof, goal: Term) -> None:
    """Split where a derivative changes its sign, if that place can be written down."""
    require(goal.op in ("<", "<=") and size(goal) <= _MAX_SIZE // 3)
    for x in (symbol(name) for name in reversed(p.samples.names) if name in free_names(goal)):
        for variant in variants(p, goal, x)[:3] if ("critical", x) not in p.done else ():
            for root in roots(p, variant.slope, x):
                before = apply("<=", x, root)
                is_real = all(point.value(root) is not None for point in p.samples.points)
                if is_real and p.samples.signs_along(x - root, x.name) >= {1, -1}:
                    if p.can_prove(conditions(root), 2) and p.first_time("critical", x):
                        return by_cases(p, before, goal)
    raise Stuck

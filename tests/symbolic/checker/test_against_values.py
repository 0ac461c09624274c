"""What the checker says of random terms, against their values at points.

Undefined terms are given junk values, since no rule may depend on what they are.
"""

import random
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from itertools import product

import pytest

from symbolic.checker.algebra import Algebra
from symbolic.checker.conditions import defined, derivative
from symbolic.checker.context import Context
from symbolic.checker.continuity import smooth
from symbolic.checker.diagrams import ALWAYS, Diagrams
from symbolic.checker.errors import Rejected
from symbolic.checker.limits import limit_of
from symbolic.checker.logic import negate
from symbolic.checker.taylor import taylor_range
from symbolic.language.parser import parse, parse_domain
from symbolic.language.terms import INFINITY, apply, number, symbol
from tests.symbolic.checker import random_terms as draw
from tests.symbolic.checker.generator import analysis
from tests.symbolic.checker.generator.arithmetic import Undefined, Unsure
from tests.symbolic.checker.generator.identities import TEMPTING
from tests.symbolic.checker.generator.meaning import Meaning
from tests.symbolic.checker.generator.truth import Span, Truth, compare
from tests.symbolic.checker.random_terms import tree

JUNK = [Fraction(0), Fraction(-7, 3), Fraction(5, 2)]


def value(term, at, junk=None):
    return Meaning(junk).value(tree(term), at)


def truth(statement, at, junk):
    return Meaning(junk).truth(tree(statement), at)


def holds(statement, at, junk):
    """Digits that agree count as equal."""
    return truth(statement, at, junk) >= Truth.LIKELY


def along_x(term, at):
    return lambda x: value(term, at | {"x": x}, JUNK[2])


def lies_in(interval, x):
    low, high = (end.value if isinstance(end.value, Fraction) else None for end in interval)
    brackets = ("(" if interval.low.is_open else "[") + (")" if interval.high.is_open else "]")
    return Span(low, high, brackets).holds(x) is not Truth.FALSE


def test_an_identity_is_accepted_only_where_it_holds():
    rng, outcomes = random.Random(1), Counter()
    for left, right in TEMPTING * 14:
        parts = {name: draw.formula(rng, rng.randrange(3)) for name in "abc"}
        sides, ranges = [parse(draw.filled(side, parts)) for side in (left, right)], draw.domain(rng)
        with suppress(Unsure, Rejected):
            is_equal = Algebra(draw.context_of(ranges).evident).equal(*sides)
            outcomes[is_equal] += 1
            for junk in JUNK if is_equal else []:
                at = draw.point(rng, ranges)
                assert holds(apply("==", *sides), at, junk), (sides, at)
    assert min(outcomes[True], outcomes[False]) > 80


def test_terms_with_one_expansion_have_one_value():
    rng, compared = random.Random(2), 0
    for _ in range(6):
        ranges, first_with = draw.domain(rng), {}
        algebra = Algebra(draw.context_of(ranges).evident)
        for term in (draw.term(rng, 3) for _ in range(150)):
            with suppress(Unsure, Rejected):
                other = first_with.setdefault(frozenset(algebra.expand(term).items()), term)
                at = draw.point(rng, ranges)
                assert holds(apply("==", term, other), at, rng.choice(JUNK)), (term, other, at)
                compared += other is not term
    assert compared > 80


def test_what_is_evident_from_true_facts_is_true():
    rng, decided = random.Random(3), 0

    def statement():
        relation = apply(
            rng.choice(["<", "<=", "==", "!="]), *(draw.term(rng, rng.randrange(3)) for _ in "ab")
        )
        return rng.choice([relation, relation, apply("integer", relation.args[0])])

    for _ in range(50):
        ranges = draw.domain(rng)
        context, at = draw.context_of(ranges), draw.point(rng, ranges)
        for _ in range(6):
            fact = apply(rng.choice(["or", "and", "iff"]), statement(), statement())
            term = draw.term(rng, 4)
            with suppress(Unsure, Rejected):
                if (known := truth(fact, at, JUNK[1])) not in (Truth.TRUE, Truth.FALSE):
                    continue
                is_true = known is Truth.TRUE
                assert context.evident.truth(fact) in (None, is_true), (fact, at)
                decided += context.evident.truth(fact) is not None
                context.add(fact if is_true else negate(fact))
                assert not context.is_absurd, (fact, at)
                assert lies_in(context.evident.range(term), value(term, at, JUNK[1])), (term, at)
    assert decided > 60


def test_the_conditions_hold_exactly_where_a_term_is_defined():
    rng, outcomes = random.Random(4), Counter()
    for _ in range(800):
        term, at = draw.term(rng, 4), draw.point(rng, draw.domain(rng))
        with suppress(Unsure):
            try:
                is_defined = value(term, at) is not None
            except Undefined:
                is_defined = False
            assert holds(defined(term), at, rng.choice(JUNK)) == is_defined, (term, at)
            outcomes[is_defined] += 1
    assert min(outcomes[True], outcomes[False]) > 150


def test_derivatives_match_differences_wherever_the_conditions_hold():
    rng, compared = random.Random(5), 0
    for _ in range(600):
        term, at = draw.term(rng, 4), {name: Fraction(rng.randint(-3, 5), 2) for name in "xy"}
        with suppress(Unsure):
            if not holds(smooth(term, "x"), at, JUNK[2]):
                continue
            for _ in range(2):
                slope = derivative(term, "x").slope
                measured = analysis.derivative(along_x(term, at), at["x"])
                assert compare("==", value(slope, at, JUNK[2]), measured) >= Truth.LIKELY, (term, at)
                term, compared = slope, compared + (compare("!=", measured, Fraction(0)) is Truth.TRUE)
    assert compared > 100


def test_taylors_range_contains_the_values():
    rng, enclosed = random.Random(6), 0
    shapes = [*draw.SMOOTH, "abs({})", "max({}, {})", "floor({})", "if({} < {}, {}, {})"]
    for _ in range(200):
        term, ranges = draw.term(rng, 4, shapes=shapes), draw.domain(rng, ranges=draw.REAL_RANGES[:10])
        with suppress(Unsure, Rejected):
            interval = taylor_range(term, rng.randint(1, 3), draw.context_of(ranges).evident)
            enclosed += 1
            for at in (draw.point(rng, ranges) for _ in range(6)):
                assert lies_in(interval, value(term, at)), (term, ranges, at)
    assert enclosed > 50


def test_limits_match_values_far_out():
    rng, kinds = random.Random(7), Counter()
    for _ in range(600):
        term, ranges = draw.term(rng, 3, names="xxy"), draw.domain(rng, "y")
        at = {"y": rng.choice([y for k in range(-6, 7) if draw.contains(ranges["y"], y := Fraction(k, 2))])}
        with suppress(Unsure, Rejected):
            limit = limit_of(term, symbol("x"), number(rng.choice([-1, 0, 3])), draw.context_of(ranges))
            assert holds(apply("tends", term, symbol("x"), limit), at, JUNK[2]), (term, at)
            kinds[limit in (INFINITY, -INFINITY)] += 1
    assert min(kinds[True], kinds[False]) > 60


def test_tautologies_agree_with_truth_tables():
    rng, outcomes = random.Random(8), Counter()
    evident = draw.context_of(parse_domain("a, b, c in integer [0, 1]")).evident
    gates = {
        "({} & {})": min,
        "({} | {})": max,
        "xor({}, {})": lambda a, b: a ^ b,
        "(~{})": lambda a: 1 - a,
        "atleast(2, {}, {}, {})": lambda *bits: int(sum(bits) >= 2),
        "if({}, {}, {})": lambda a, b, c: b if a else c,
    }
    states = list(product((0, 1), repeat=3))

    def structure(depth):
        if not depth:
            return "abc"[i := rng.randrange(3)], [state[i] for state in states]
        shape = rng.choice(list(gates))
        texts, tables = zip(*(structure(rng.randrange(depth)) for _ in range(shape.count("{}"))), strict=True)
        return shape.format(*texts), list(map(gates[shape], *tables))

    for _ in range(200):
        (left, lefts), (right, rights) = structure(2), structure(2)
        for relation, holds in {
            "==": int.__eq__,
            "<=": int.__le__,
            ">": int.__gt__,
            "!=": int.__ne__,
        }.items():
            expected = all(map(holds, lefts, rights))
            assert (Diagrams(evident).of(parse(f"{left} {relation} {right}")) == ALWAYS) == expected
            outcomes[expected] += 1
    assert min(outcomes[True], outcomes[False]) > 25


def test_an_operand_that_may_be_no_bit_is_refused():
    with pytest.raises(Rejected, match="not evidently 0 or 1"):
        Diagrams(Context().evident).of(parse("(a & a) == a"))

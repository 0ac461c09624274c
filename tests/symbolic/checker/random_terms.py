"""Random elementary terms, ranges and points, for tests that call the checker's and the prover's parts."""

import re
from fractions import Fraction

from symbolic.checker.context import Context
from symbolic.checker.logic import all_of
from symbolic.language.parser import parse, parse_range
from symbolic.language.terms import INFINITY, symbol
from tests.symbolic.checker.generator import syntax
from tests.symbolic.checker.generator.formulas import INTEGER_RANGES, REAL_RANGES

NUMBERS = ["0", "1", "1", "2", "2", "3", "(-1)", "(-2)", "(1/2)", "(-1/2)", "(3/2)", "0.1"]
SMOOTH = ["({} + {})", "({} - {})", "({}*{})", "({}/{})", "({}^{})", "({}^2)", "({}^3)", "({}^-1)", "(-{})"]
SMOOTH += ["exp({})", "log({})", "sqrt({})"]
ROUGH = ["abs({})", "max({}, {})", "min({}, {})", "floor({})", "ceil({})", "if({} < {}, {}, {})"]
ROUGH += ["binomial({}, {})", "factorial({})", "sum(k*{}, k, 0, {})", "product(k + {}, k, 1, {})"]


def formula(rng, depth, names="xy", shapes=(*SMOOTH, *ROUGH)):
    if depth <= 0:
        return rng.choice(names) if rng.random() < 0.6 else rng.choice(NUMBERS)
    shape = rng.choice(shapes)
    return shape.format(
        *(formula(rng, rng.randrange(depth), names, shapes) for _ in range(shape.count("{}")))
    )


def filled(shape, parts):
    """One side of an identity, with formulas for a, b and c."""
    return re.sub(r"\b[abc]\b", lambda letter: parts[letter[0]], shape)


def tree(term):
    """The term as the oracle reads it, which is through its text."""
    return syntax.parse(str(term))


def term(rng, depth, **options):
    return parse(formula(rng, depth, **options))


def domain(rng, names="xy", ranges=(*REAL_RANGES, *INTEGER_RANGES)):
    return {name: parse_range(rng.choice(ranges)) for name in names}


def context_of(ranges):
    facts = [fact for name, over in ranges.items() for fact in over.conditions(symbol(name))]
    return Context().assuming(all_of(facts))


def contains(over, x):
    above = (
        over.lower is -INFINITY or x > over.lower.value or (x, over.brackets[0]) == (over.lower.value, "[")
    )
    below = over.upper is INFINITY or x < over.upper.value or (x, over.brackets[1]) == (over.upper.value, "]")
    return above and below and (x.denominator == 1 or not over.integer)


def member(rng, over):
    while True:
        end = rng.choice([over.lower, over.upper]).value
        near = Fraction(rng.choice([1, -1]), 10 ** rng.randrange(1, 9))
        plain = Fraction(rng.randint(-8, 8), rng.choice([1, 2]))
        x = rng.choice([end, end + near, plain, plain, Fraction(rng.randint(-3000, 3000), 997), 4 * plain])
        if contains(over, x):
            return x


def point(rng, ranges):
    return {name: member(rng, over) for name, over in ranges.items()}

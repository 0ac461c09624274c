"""Random formulas, ranges and points, with zeros, ends and poles far more often than chance would give."""

from fractions import Fraction

from symbolic.checker.context import Context
from symbolic.checker.logic import all_of
from symbolic.language.parser import parse, parse_range
from symbolic.language.terms import INFINITY, symbol

NUMBERS = ["0", "1", "1", "2", "2", "3", "(-1)", "(-2)", "(1/2)", "(-1/2)", "(3/2)", "0.1"]
SMOOTH = ["({} + {})", "({} - {})", "({}*{})", "({}/{})", "({}^{})", "({}^2)", "({}^3)", "({}^-1)", "(-{})"]
SMOOTH += ["exp({})", "log({})", "sqrt({})"]
ROUGH = ["abs({})", "max({}, {})", "min({}, {})", "floor({})", "ceil({})", "if({} < {}, {}, {})"]
ROUGH += ["binomial({}, {})", "factorial({})", "sum(k*{}, k, 0, {})", "product(k + {}, k, 1, {})"]
REAL_RANGES = ["[0, 1]", "(0, 1)", "(0, 1]", "[-1, 1]", "[1, 2]", "(-2, 0]", "[-3, -1]", "(1/2, 3)", "[2, 2]"]
REAL_RANGES += ["[0, oo)", "(0, oo)", "[1, oo)", "(-oo, 0)", "(-oo, oo)"]
INTEGER_RANGES = ["integer [0, 4]", "integer [1, oo)", "integer [0, oo)", "integer [-3, 3]"]

# Identities that hold only under some condition.
TEMPTING = [
    ("{a}/{a}", "1"),
    ("0/{a} + {b}/{a}*{a}", "{b}"),
    ("1/(1/{a})", "{a}"),
    ("{a}/({a} + {b}) + {b}/({a} + {b})", "1"),
    ("1/({a}*{b})", "1/{a}*(1/{b})"),
    ("log({a}*{b})", "log({a}) + log({b})"),
    ("log({a}^{b})", "{b}*log({a})"),
    ("log({a}^2)", "2*log({a})"),
    ("exp(log({a}))", "{a}"),
    ("exp({b}*log({a}))", "{a}^{b}"),
    ("sqrt({a}^2)", "{a}"),
    ("sqrt({a})^2", "{a}"),
    ("sqrt({a}*{b})", "sqrt({a})*sqrt({b})"),
    ("sqrt({a})/{a}", "1/sqrt({a})"),
    ("({a}^{b})^{c}", "{a}^({b}*{c})"),
    ("{a}^({b} + {c})", "{a}^{b}*{a}^{c}"),
    ("({a}*{b})^{c}", "{a}^{c}*{b}^{c}"),
    ("0^{a}", "0"),
    ("0^{a}", "1"),
    ("abs({a})", "{a}"),
    ("min({a}, {b})", "{a}"),
    ("floor({a})", "{a}"),
    ("ceil({a})", "floor({a}) + 1"),
    ("binomial({a}, {b})", "binomial({a}, {a} - {b})"),
    ("sum(k*{a}, k, 1, {b})", "{a}*{b}*({b} + 1)/2"),
    ("sum(k*abs({a}), k, 1, {b})", "sum(k*{a}, k, 1, {b})"),
    ("if({a}/{a} < {b}, {c}, 0)", "if(1 < {b}, {c}, 0)"),
    ("sum(x*{a}, x, 1, {b})", "sum(y*{a}, y, 1, {b})"),
    ("sum(sum(x*{a}, x, 1, {b}), y, 0, {c})", "sum(sum(y*{a}, y, 1, {b}), x, 0, {c})"),
]


def formula(rng, depth, names="xy", shapes=(*SMOOTH, *ROUGH)):
    if depth <= 0:
        return rng.choice(names) if rng.random() < 0.6 else rng.choice(NUMBERS)
    shape = rng.choice(shapes)
    return shape.format(
        *(formula(rng, rng.randrange(depth), names, shapes) for _ in range(shape.count("{}")))
    )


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

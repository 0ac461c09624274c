"""Kinds of certificate about one function, one limit or one law. See `kinds` for what a kind is."""

from fractions import Fraction

from tests.symbolic.checker.generator import instances
from tests.symbolic.checker.generator.documents import have, step, written_values
from tests.symbolic.checker.generator.guesses import away_from, bound_on, extreme
from tests.symbolic.checker.generator.proofs import by_law, proved, without_regularity
from tests.symbolic.checker.generator.syntax import (
    INFINITIES,
    LIMITS,
    Range,
    conjuncts,
    node,
    number,
    parse,
    substitute,
    symbol,
)

# Functions have their special values, their turns and the ends of their domains at these points or between.
POINTS = ["-4", "-1", "-1/3", "-1/4", "0", "0", "1/10", "1/2", "1/2", "3/4", "1", "1", "3/2", "2", "7/2", "5"]
ROUND_VALUES = ["0", "0", "1", "1", "-1", "1/2", "pi()/4", "pi()/2"]
PATHS = ["u", "-u", "1/u", "-1/u", "1 - 1/u", "1 + 1/u", "1/2 + 1/u"]


def function(draw, _, name=None):
    """A function of plain arguments: its domain, its range, its value, its slope or its limit."""
    name = name or draw.pick(draw.checker.functions)
    term, roll = _call(draw, name), draw.rng.random()
    if draw.symbols and roll < 0.2:
        u = symbol("u")
        term = substitute(term, {draw.pick(draw.symbols).label: parse(draw.pick(PATHS))})
        return proved(draw, node("tends", term, u, draw.unknown()))
    if draw.symbols and roll < 0.5:
        variable = draw.pick(draw.symbols)
        term = node("diff", term, variable, variable)
    if draw.chance(0.3):
        return proved(draw, node("==", term, term if draw.chance(0.5) else parse(draw.pick(ROUND_VALUES))))
    if draw.chance(0.25):
        return proved(draw, away_from(term, extreme(draw, term, draw.pick([1, -1])), Fraction(1, 10**25)), [])
    return _by_sign(draw, bound_on(draw, term))


def _call(draw, name):
    """As a rule it is defined at the least and the greatest of its arguments."""
    for _ in range(6):
        draw.domain = {}
        term = node(name, *(_argument(draw, kind, f"x{i}") for i, kind in enumerate(draw.signature(name))))
        if draw.chance(0.15) or instances.holds_at_corners(node("==", term, term), draw):
            break
    return term


def _argument(draw, kind, name):
    """A symbol that is given a range, unless the signature has a number in this place."""
    if not kind.isidentifier():
        return number(kind)
    low, high = sorted((draw.pick(POINTS) for _ in "ab"), key=Fraction)
    if low == high or draw.chance(0.5):
        draw.domain[name] = draw.point(number(draw.pick([low, high, high])))
    else:
        brackets = draw.pick(["[]", "[]", "()", "(]", "[)"])
        draw.domain[name] = Range(number(low), number(high), brackets, kind in ("n", "k"))
    return symbol(name)


def _by_sign(draw, claim):
    return proved(draw, claim, [step("sign", claim=claim, **({"bits": 16} if draw.chance(0.3) else {}))])


def binomial_tail(draw, _):
    """A sum that is long enough, at 16 bits, for the checker to bound it without writing it out."""
    n = draw.rng.randint(130, 140)
    first = draw.pick([0, 0, 1, n // 5, n - 105])
    last = draw.pick([first + 101, first + 103, n])
    x = Fraction(draw.pick([first, last]) + 1, n + 2)  # so that the terms at one end weigh most
    y, m = 1 - x if draw.chance(0.8) else Fraction(1, 4), n if draw.chance(0.9) else n + 1
    term = parse(f"sum(binomial({n}, j)*({x})^j*({y})^({m} - j), j, {first}, {last})")
    claim = bound_on(draw, term, work=2500)
    return proved(draw, claim, [step("sign", claim=claim, bits=16)])


def limit(draw, _):
    draw.declare(draw.pick([0, 1, 1, 2]))
    variable = draw.variable(draw.symbols)
    if draw.chance(0.25):
        body = draw.term(2, [*draw.symbols, variable, variable, node("/", number(1), variable)])
        point = draw.pick([number(0), number(0), draw.term(0), *INFINITIES])
        term = node(draw.pick(list(LIMITS)), body, variable, point)
        return proved(draw, node("==", term, draw.pick([number(0), *INFINITIES])), [])
    value = draw.unknown() if draw.chance(0.6) else draw.pick([number(0), *INFINITIES])
    return proved(draw, node("tends", instances.settling(variable, draw, may_grow=0.7), variable, value))


def law(draw, _, chosen=None):
    """A law's conclusion, outright or under its premise."""
    chosen, capturing = chosen or draw.pick(instances.laws()), draw.chance(0.3)
    if draw.chance(0.5):
        values = instances.pooled_values(chosen, draw)
    else:
        draw.declare(draw.pick([0, 1, 1, 2]))
        values = instances.values_for(chosen, draw)
    conclusion = instances.at_values(chosen.conclusion, values, capturing)
    part = conclusion if draw.chance(0.5) else draw.pick(conjuncts(conclusion))
    if draw.chance(0.85):
        return proved(draw, part, by_law(chosen, values, draw))
    premise = instances.at_values(without_regularity(chosen.premise), values, capturing)
    use = step("law", name=chosen.name, values=written_values(values))
    return proved(draw, node("implies", premise, part), [have(node("implies", premise, conclusion), use)])

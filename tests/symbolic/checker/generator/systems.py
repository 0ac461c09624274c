"""Certificates that carry a system, and ask the checker to confirm a formula for one of its quantities."""

from contextlib import suppress

from tests.symbolic.checker.generator import quantities
from tests.symbolic.checker.generator.arithmetic import Undefined, Unsure
from tests.symbolic.checker.generator.documents import certificate, definition
from tests.symbolic.checker.generator.guesses import guess_at
from tests.symbolic.checker.generator.meaning import Meaning
from tests.symbolic.checker.generator.mutations import varied
from tests.symbolic.checker.generator.syntax import (
    TRUE,
    free_names,
    node,
    number,
    parse,
    parse_range,
    symbol,
)

SYSTEM = symbol("S")
COMPONENTS = list(map(symbol, "abcd"))
GATES = ["&", "&", "&", "|", "|", "|", "atleast", "atleast", "~", "xor", "if"]
CHANCES = ["p", "p", "1 - p", "1/2", "0.9", "0", "1", "exp(-t)", "exp(-r*t)", "exp(-t^2)", "1/(1 + t)^2"]
ARGUMENTS = {
    "p": ["p", "1/3", "1"],
    "q": ["p", "0.1", "0"],
    "rate": ["r", "2", "r/2"],
    "t": ["1", "0", "r", "2*t"],
}
DOMAIN = {"p": "[0, 1]", "r": "[1, 2]", "t": "[0, 2]"}


def system(draw, _):
    """The formula is the right one, or is right for another call or another system, or has a slip."""
    draw.domain = {name: parse_range(text) for name, text in DOMAIN.items()}
    fields, call = _fields(draw), _call(draw)
    formula = _formula(call, fields, draw)
    roll = draw.rng.random()
    if roll < 0.15:
        call = _call(draw, call.op)
    elif roll < 0.25:
        call = _call(draw)
    elif roll < 0.4:
        key = draw.pick([key for key in ("works", "trips") if key in fields])
        fields[key] = str(varied(parse(fields[key]), draw))
    elif roll < 0.6:
        formula = _other_sets(formula, draw) if call.op.endswith("_sets") else varied(formula, draw)
    is_number = call.op in quantities.PROBABILITIES or call.op.endswith("_count")
    statement = draw.relation(call, guess_at(draw, formula)) if is_number and draw.chance(0.2) else TRUE
    confirmed = definition(call, formula) | {"confirmed": True}
    carried = {"version": 2, "systems": {SYSTEM.label: fields}, "definitions": [confirmed]}
    return certificate(draw.domain, statement) | carried


def _structure(draw, depth):
    if depth == 0:
        return draw.pick(COMPONENTS) if draw.chance(0.97) else number(draw.pick("012"))
    op = draw.pick(GATES)
    size = {"~": 1, "xor": 2, "if": 3}.get(op) or draw.pick([2, 2, 3])
    inputs = [_structure(draw, draw.rng.randrange(depth)) for _ in range(size)]
    return node(op, number(draw.rng.randint(0, size + 1)), *inputs) if op == "atleast" else node(op, *inputs)


def _fields(draw):
    fields = {"works": str(_structure(draw, draw.pick([1, 2, 2])))}
    if draw.chance(0.5):
        fields["trips"] = str(_structure(draw, draw.pick([1, 2])))
    return fields | {"components": {x.label: str(_usually(CHANCES, draw)) for x in COMPONENTS}}


def _usually(texts, draw):
    if draw.chance(0.9):
        return parse(draw.pick(texts))
    return draw.any_term() if draw.chance(0.5) else draw.term(1)


def _call(draw, quantity=None):
    quantity = quantity or draw.pick(["symbol", *quantities.OF_SETS, *[*quantities.PROBABILITIES] * 2])
    if quantity == "symbol":
        return SYSTEM
    if quantity.startswith("is_"):
        return node(quantity, SYSTEM, *draw.rng.sample(COMPONENTS, draw.pick([1, 1, 2, 2, 3])))
    if quantity in quantities.OF_SETS:
        has_order = quantity.endswith("_count") and draw.chance(0.6)
        return node(quantity, SYSTEM, *([_usually("0123", draw)] if has_order else []))
    unnamed, args = quantities.PROBABILITIES[quantity][1], []
    keys = [draw.pick(["rate"] if unnamed == "rate" else ["p", "q", "rate"])] if draw.chance(0.7) else []
    for key in [*keys, "t"] if draw.chance(0.3) else keys:
        value = _usually(ARGUMENTS[key], draw)
        args.append(value if key == unnamed and draw.chance(0.6) else node("=", symbol(key), value))
    return node(quantity, SYSTEM, *args)


def _formula(call, fields, draw):
    """Now and then 0 or 1, in the hope that an argument that is undefined drops out."""
    if call.op in quantities.PROBABILITIES and draw.chance(0.1):
        return number(draw.pick("01"))
    with suppress(Undefined, Unsure):
        formula = quantities.formula_for(call, fields)
        if call.op.endswith("_count") and not free_names(formula):
            return number(Meaning().value(formula, {}))
        return formula
    return draw.number()


def _other_sets(formula, draw):
    """With one set fewer, or one more."""
    sets = [frozenset(members) for members in quantities.sets_in(formula)]
    if sets and draw.chance(0.4):
        sets.remove(draw.pick(sets))
    else:
        sets.append(draw.pick([*sets, frozenset()]) | {draw.pick(COMPONENTS).label})
    return quantities.listed(sets)

"""Small changes to a certificate, of the sort that leave most of its proof standing."""

from fractions import Fraction

from tests.symbolic.checker.generator.documents import change_all, copied, definition, places, proofs
from tests.symbolic.checker.generator.syntax import (
    BINDERS,
    INFINITIES,
    LIMITS,
    QUANTIFIERS,
    RELATIONS,
    Range,
    Unreadable,
    free_names,
    literal,
    node,
    number,
    parse_range,
    replace,
    subterms,
    symbol,
)

_ALIKE = [RELATIONS, QUANTIFIERS, tuple(LIMITS), ("and", "or"), ("implies", "iff"), ("+", "*"), ("/", "^")]
_ALIKE += [("min", "max"), ("floor", "ceil", "abs", "-"), ("exp", "log", "sqrt"), ("&", "|")]
_ALIKE += [("sin", "cos", "tan"), ("asin", "acos", "atan"), ("sinh", "cosh", "tanh"), ("erf", "erfc", "Phi")]
_ALIKE += [("Gamma", "digamma", "harmonic"), ("gamma_lower", "gamma_upper", "Beta")]
_ALIKE += [("sum", "product", "integral"), ("series", "parallel")]
_SIBLINGS = {op: family for family in _ALIKE for op in family}
_SAID = ("statement", "range", "definition")
_WRONG_SHAPES = [None, True, 0, -1, 2.5, 10**30, "", " ", "(", "oo", "f()", [], [[]], [None], {}, {"": ""}]


def varied(tree, draw):
    """With a slip in one place."""
    if tree.args and draw.chance(0.6):
        args, index = list(tree.args), draw.rng.randrange(len(tree.args))
        if tree.op in BINDERS and index == 1:
            args[1] = draw.variable([symbol(name) for name in sorted(free_names(tree))])
        else:
            args[index] = varied(args[index], draw)
        return tree.with_args(args)
    return _slip(tree, draw)


def _slip(tree, draw):
    atoms = [symbol(name) for name in sorted(free_names(tree))] or draw.symbols
    if tree.op == "number" and draw.chance(0.8):
        value = literal(tree.label)
        return number(draw.pick([value + 1, value - 1, -value, value / 2, value + Fraction(1, 10**9), 0]))
    if tree.op in QUANTIFIERS and draw.chance(0.6):
        return _other_range(Range.of(tree), draw).quantify(tree.op, tree.args[1], tree.args[0])
    if tree.op in _SIBLINGS and draw.chance(0.6):
        return tree._replace(op=draw.pick(_SIBLINGS[tree.op]))
    if tree.args and tree.op not in BINDERS and draw.chance(0.5):
        return draw.pick([tree.with_args(reversed(tree.args)), *tree.args])
    return draw.pick([draw.term(0, atoms), draw.term(1, [tree]), draw.any_term([tree, *atoms])])


def _other_range(over, draw):
    roll = draw.rng.random()
    if roll < 0.3:
        return over._replace(brackets=draw.pick(["[]", "[]", "[)", "(]"]))
    if roll < 0.4:
        return over._replace(whole=not over.whole)
    if roll < 0.9:
        end = draw.pick(["lower", "upper"])
        old = getattr(over, end)
        return over._replace(**{end: draw.number() if old in INFINITIES else varied(old, draw)})
    return draw.range(draw.symbols)


def _some_part(found, draw):
    parts = [part for tree in draw.pick(found).trees() for part in subterms(tree)]
    return draw.pick(parts or [number(0)])


def _asserted(entry):
    """The places that say what is claimed, rather than why."""
    return [place for place in places(entry) if place.role in (*_SAID, "witness", "call", "system")]


def in_one_place(entry, draw):
    place = draw.pick(_asserted(entry) if draw.chance(0.7) else places(entry))
    place.change(lambda tree: varied(tree, draw))


def everywhere(entry, draw):
    """The same change to the claim and to the steps, which may then still fit each other."""
    old = _some_part(_asserted(entry), draw)
    new = _slip(old, draw)
    change_all(entry, lambda tree: replace(tree, old, new))


def other_range(entry, draw):
    if entry["domain"]:
        name = draw.pick(list(entry["domain"]))
        entry["domain"][name] = str(_other_range(parse_range(entry["domain"][name]), draw))


def other_steps(entry, draw):
    steps = draw.pick(list(proofs(entry)))
    if steps:
        moved = steps.pop(draw.rng.randrange(len(steps)))
        if draw.chance(0.4):
            elsewhere = draw.pick(list(proofs(entry)))
            elsewhere.insert(draw.rng.randint(0, len(elsewhere)), moved)


def abbreviation(entry, draw):
    """Move a part of the claim into a definition. A binder around the call binds the formula's symbols."""
    said = [place for place in _asserted(entry) if place.role in _SAID]
    part, name = _some_part(said, draw), f"D{len(entry['definitions'])}"
    call = draw.pick([symbol(name), node(name, draw.term(0))])
    for place in said:
        place.change(lambda tree: replace(tree, part, call))
    formula = varied(part, draw) if draw.chance(0.2) else part
    entry["definitions"].append(definition(call, formula))


def own_function(entry, draw):
    """Declare a built-in function of the claim to be an arbitrary one, of which the steps know nothing."""
    parts = [part for place in _asserted(entry) for tree in place.trees() for part in subterms(tree)]
    names = [part.op for part in parts if len(part.args) == 1 and part.op in draw.checker.functions]
    entry["domain"][f"{draw.pick(names or ['f'])}()"] = str(draw.range([]))


MUTATIONS = [
    *[in_one_place, everywhere, everywhere, other_range, other_steps, abbreviation] * 3,
    own_function,
]


def mutated(document, draw):
    document = copied(document)
    for _ in range(draw.pick([1, 1, 1, 2])):
        entry = draw.pick(document["lemmas"]) if document["lemmas"] and draw.chance(0.4) else document
        try:
            draw.domain = {name: parse_range(text) for name, text in entry["domain"].items()}
        except Unreadable:
            break
        draw.pick(MUTATIONS)(entry, draw)
    return document


def misshapen(document, draw):
    """With one value of the JSON missing, or of another type."""
    document = holder = copied(document)
    while True:
        key = draw.pick(list(holder)) if isinstance(holder, dict) else draw.rng.randrange(len(holder))
        if not (holder[key] and isinstance(holder[key], (dict, list)) and draw.chance(0.8)):
            break
        holder = holder[key]
    if draw.chance(0.2):
        del holder[key]
    else:
        holder[key] = copied(draw.pick([*_WRONG_SHAPES, [holder[key]]]))
    return document

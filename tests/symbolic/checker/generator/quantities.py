"""A system's quantities, as docs/systems.md defines them, by going through every state of its components."""

from functools import lru_cache
from itertools import combinations

from tests.symbolic.checker.generator.arithmetic import ONE, ZERO, Unsure
from tests.symbolic.checker.generator.meaning import Meaning
from tests.symbolic.checker.generator.syntax import (
    FALSE,
    TRUE,
    free_names,
    node,
    number,
    parse,
    substitute,
    symbol,
)

MOST_COMPONENTS = 6

# For each quantity: its formula in the reliability R(t), and the argument that may go unnamed.
PROBABILITIES = {
    "reliability": ("R(time)", "p"),
    "unreliability": ("1 - R(time)", None),
    "mttf": ("integral(R(t), t, 0, oo)", "rate"),
    "density": ("-diff(R(t), t, at=time)", "rate"),
    "hazard": ("-(diff(R(t), t, at=time)/R(time))", "rate"),
}
_CHANCES = {"p": "p", "q": "1 - q", "rate": "exp(-rate*t)"}
OF_SETS = {
    shape.format(kind): (shape, kind)
    for shape in ("{}_sets", "{}_set_count", "is_{}_set")
    for kind in ("cut", "false_cut", "path")
}


def formula_for(call, system):
    """What the call stands for, given a certificate's entry for the system that it names."""
    if call.op == "symbol":
        return parse(system["works"])
    if call.op in PROBABILITIES:
        return _probability(call, system)
    if call.op not in OF_SETS:
        raise Unsure
    (shape, kind), rest = OF_SETS[call.op], call.args[1:]
    sets = minimal_sets(kind, system)
    if shape == "{}_sets":
        return listed(sets)
    if shape == "is_{}_set":
        return TRUE if frozenset(part.label for part in rest) in sets else FALSE
    counted = (node("==", rest[0], number(len(members))) if rest else number(1) for members in sets)
    return _joined("+", counted, number(0))


def _probability(call, system):
    formula, unnamed = PROBABILITIES[call.op]
    given = dict(
        (arg.args[0].label, arg.args[1]) if arg.op == "=" else (unnamed, arg) for arg in call.args[1:]
    )
    time = given.pop("t", symbol("t"))

    def chance(name):
        for key in given:
            return substitute(parse(_CHANCES[key]), given)
        return parse(system["components"][name])

    def chance_of_state(up):
        factors = (chance(x) if x in up else node("+", number(1), node("-", chance(x))) for x in names)
        return _joined("*", factors, number(1))

    names, working = _states(parse(system["works"]))
    reliability = _joined("+", map(chance_of_state, working), number(0))

    def written_out(tree):
        if tree.op == "R":
            return substitute(reliability, {"t": written_out(tree.args[0])})
        return time if tree == symbol("time") else tree.with_args(map(written_out, tree.args))

    return written_out(parse(formula))


def _subsets(names):
    return [frozenset(part) for size in range(len(names) + 1) for part in combinations(names, size)]


@lru_cache(maxsize=1 << 8)
def _states(structure):
    """The components that matter, and each set of them that makes the structure true if they alone are."""
    names = sorted(free_names(structure))
    if len(names) > MOST_COMPONENTS:
        raise Unsure
    true = [
        up
        for up in _subsets(names)
        if Meaning().decided(structure, {x: ONE if x in up else ZERO for x in names})
    ]
    relevant = [x for x in names if any(up ^ {x} not in true for up in true)]
    return relevant, [up for up in true if up.issubset(relevant)]


def minimal_sets(kind, system):
    names, sets = _states(
        parse(system.get("trips", system["works"]) if kind == "false_cut" else system["works"])
    )
    if kind == "cut":
        sets = [down for down in _subsets(names) if frozenset(names) - down not in sets]
    return [members for members in sets if not any(other < members for other in sets)]


def listed(sets):
    return _joined("|", (_joined("&", map(symbol, sorted(members)), TRUE) for members in sets), FALSE)


def sets_in(formula):
    """The inverse of `listed`, in a fixed order."""

    def operands(tree, op, empty):
        if tree.op != op:
            return [] if tree == empty else [tree]
        return [part for arg in tree.args for part in operands(arg, op, empty)]

    return sorted(sorted(set(map(str, operands(part, "&", TRUE)))) for part in operands(formula, "|", FALSE))


def _joined(op, parts, empty):
    parts = list(parts)
    return node(op, *parts) if len(parts) > 1 else parts[0] if parts else empty

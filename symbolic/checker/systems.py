"""A system that a certificate carries, and what the checker works out from its structure function."""

from collections.abc import Callable, Iterator, Mapping
from functools import cache

from symbolic.checker.context import Context
from symbolic.checker.diagrams import ALWAYS, NEVER, Diagrams
from symbolic.checker.errors import require
from symbolic.checker.statements import Entry, Wording
from symbolic.checker.verified import Structure
from symbolic.language.domains import Range
from symbolic.language.terms import ONE, ZERO, Term, apply, free_names, postorder, symbol
from symbolic.work import spend

_GATES = {"&", "|", "~", "xor", "if", "atleast", "true", "false"}
_BIT = Range(ZERO, ONE, "[]", integer=True)

Sets = set[frozenset[str]]


def read_systems(entry: Entry, wording: Wording) -> dict[str, Structure]:
    return {name: _read(fields, wording) for name, fields in entry.get("systems", {}).items()}


def _read(fields: Entry, wording: Wording) -> Structure:
    works = wording.read(fields["works"])
    trips = wording.read(fields["trips"]) if "trips" in fields else None
    for part in postorder(works, trips or works):
        require(part.is_symbol or part.is_whole or part.op in _GATES, part, "is no part of a structure")
        require(part.op != "atleast" or part.args[0].is_whole, part, "must begin with a whole number")
    chances = {name: wording.read(text) for name, text in fields.get("components", {}).items()}
    return Structure(works, trips, chances)


def terms_of(systems: Mapping[str, Structure]) -> Iterator[Term]:
    """All that is printed of them."""
    for name, system in systems.items():
        yield from (symbol(name), system.works, system.trips or system.works)
        yield from (*map(symbol, system.components), *system.components.values())


def probability(structure: Term, chance: Callable[[str], Term]) -> Term:
    """That the structure is true, if its symbols independently are with these chances.

    This is the pivotal decomposition. No path of the diagram meets a component twice.
    """
    diagrams, root = _diagram(structure)

    @cache
    def below(f: int) -> Term:
        if f in (NEVER, ALWAYS):
            return ONE if f == ALWAYS else ZERO
        level, high, low = diagrams.nodes[f]
        p = chance(diagrams.operands[level].name)
        return apply("+", apply("*", p, below(high)), apply("*", 1 - p, below(low)))

    return below(root)


def minimal_sets(structure: Term, value: bool) -> Sets:
    """The least sets of symbols that give the structure this value by having it, while all others lack it.

    For `works`, these are the path sets if the value is true, and the cut sets if it is false.
    """
    diagrams, root = _diagram(structure)

    @cache
    def below(f: int) -> list[int]:
        """Each set is a number, with a bit for each level."""
        if f in (NEVER, ALWAYS):
            return [0] if (f == ALWAYS) == value else []
        level, high, low = diagrams.nodes[f]
        taken, left_out = (below(high), below(low)) if value else (below(low), below(high))
        spend((1 + len(taken)) * (12 + len(left_out)) * (1 + level // 200) // 12 + len(left_out))
        # A set with this symbol is minimal unless a part of it would do without.
        needing = [rest for rest in taken if all(other & ~rest for other in left_out)]
        return [*left_out, *(rest | 1 << level for rest in needing)]

    names = [operand.name for operand in diagrams.operands]
    spend(len(below(root)) * (4 + len(names) // 4))
    return {frozenset(name for level, name in enumerate(names) if bits >> level & 1) for bits in below(root)}


def _diagram(structure: Term) -> tuple[Diagrams, int]:
    context = Context()
    for name in sorted(free_names(structure)):
        context.add(apply("and", *_BIT.conditions(symbol(name))))
    diagrams = Diagrams(context.evident)
    root = diagrams.of(structure)
    for operand in diagrams.operands:
        require(operand.is_symbol, operand, "is no part of a structure")
    return diagrams, root

"""Formulas too large to print as they stand: name their parts, or leave some out and say so."""

from collections import Counter
from collections.abc import Iterator
from itertools import count

from symbolic.language.terms import BINDERS, Term, apply, free_names, symbol
from symbolic.subterms import written_sizes

OMITTED = Term("<omitted>")

# Sizes count the nodes of a formula written out in full.
_COMFORTABLE_SIZE = 120
_WORTH_A_NAME = 14
_MOST_PARTS = 30
_DEEPEST = 48
_LISTS = frozenset({"+", "*", "and", "or", "&", "|", "min", "max", "series", "parallel", "atleast"})


def with_named_parts(root: Term, taken: frozenset[str]) -> tuple[Term, list[tuple[Term, Term]]]:
    """The formula with a name for each large part that it repeats or nests deeply, and those parts."""
    size = written_sizes(root)
    if size[root] <= _COMFORTABLE_SIZE:
        return root, []
    uses = Counter(arg for term in size for arg in term.args)
    bound = {term.args[1].name for term in size if term.op in BINDERS}
    names = _unused_names(taken | {term.name if term.is_symbol else term.op for term in size})
    parts: list[tuple[Term, Term]] = []
    short: dict[Term, Term] = {}
    depth: dict[Term, int] = {}
    for term in size:
        short[term] = term.with_args(short[arg] for arg in term.args)
        depth[term] = 1 + max((depth[arg] for arg in term.args), default=0)
        size[term] = 1 + sum(size[arg] for arg in term.args)
        is_repeated = uses[term] > 1 and size[term] >= _WORTH_A_NAME
        if term is not root and term.op != "=" and (is_repeated or depth[term] >= _DEEPEST // 2):
            if len(parts) == _MOST_PARTS:
                return root, []
            variables = [symbol(name) for name in sorted(bound & free_names(term))]
            name = apply(next(names), *variables) if variables else symbol(next(names))
            parts.append((name, short[term]))
            short[term], depth[term], size[term] = name, 1, 1
    return short[root], parts


def abridged(root: Term, budget: int) -> Term:
    """The formula with `OMITTED` for whatever does not fit in about `budget` nodes."""
    size = written_sizes(root)

    def cut(term: Term, room: int, depth: int) -> Term:
        if not term.args:
            return term
        if depth > _DEEPEST or room < min(size[term], 4):
            return OMITTED
        args = list(term.args)
        if size[term] <= room:
            return term.with_args([cut(arg, room, depth + 1) for arg in args])
        if term.op in _LISTS and len(args) > 4:
            spent = size[args[-1]] + size[args[0]]
            kept = 1
            while kept < len(args) - 2 and (spent := spent + size[args[kept]]) < room:
                kept += 1
            args[kept:-1] = [OMITTED]
        shares = {}
        for done, arg in enumerate(sorted(dict.fromkeys(args), key=lambda arg: size.get(arg, 1))):
            shares[arg] = min(size.get(arg, 1), (room - 1) // (len(args) - done))
            room -= shares[arg]
        return term.with_args([cut(arg, shares[arg], depth + 1) for arg in args])

    # What must be cut anyway is cut hard: a page of formula with a hole in it helps nobody.
    return cut(root, budget if size[root] <= budget else min(budget, _COMFORTABLE_SIZE * 2), 0)


def _unused_names(taken: frozenset[str]) -> Iterator[str]:
    stem = next((s for s in "uvwUVW" if not any(name.startswith(f"{s}_") for name in taken)), "part")
    return (name for index in count(1) if (name := f"{stem}_{index}") not in taken)

"""Formulas that share subterms, written with a name for each so that they do not explode."""

from collections import Counter

from symbolic.language.terms import BINDERS, Term, free_names, postorder, symbol

# Below this many symbols, numbers and signs, a part is as easy to read as its name.
_WORTH_A_NAME = 12


def with_named_parts(formula: Term, stem: str = "X") -> tuple[Term, tuple[tuple[Term, Term], ...]]:
    """The formula with a name for each long part that it repeats, and the parts, outermost first."""
    terms = list(postorder(formula))
    if any(term.op in BINDERS for term in terms):
        return formula, ()
    while any(name.startswith(f"{stem}_") for name in free_names(formula)):
        stem += stem[0]
    uses = Counter(part for term in terms for part in term.args)
    short: dict[Term, Term] = {}
    sizes: dict[Term, int] = {}
    parts: list[tuple[Term, Term]] = []
    for term in terms:
        short[term] = term.with_args(map(short.__getitem__, term.args))
        sizes[term] = 1 + sum(map(sizes.__getitem__, term.args))
        if uses[term] > 1 and sizes[term] >= _WORTH_A_NAME:
            parts.append((symbol(f"{stem}_{len(parts) + 1}"), short[term]))
            short[term], sizes[term] = parts[-1][0], 1
    return short[formula], tuple(reversed(parts))

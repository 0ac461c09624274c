"""Relations, connectives, structures and cases."""

from itertools import pairwise

from reports.notation.boxes import WIDEST, Box, bracketed, gap, row, separated, solid
from reports.notation.formula import Formula, Level, Notation, Rule, sign, words
from symbolic.language.printer import is_chain
from symbolic.language.terms import ONE, ZERO, Term

_RELATIONS = {"==": "=", "!=": r"\ne", "<": "<", "<=": r"\le", ">": ">", ">=": r"\ge", "=": "="}
RELATION_SIGNS = {op: sign(source, 15) for op, source in _RELATIONS.items()}
_BETWEEN_CLAUSES = 2

# Each operator's sign, its level, and the least level of an operand that needs no brackets.
_INFIX = {
    **{op: (relation, Level.RELATION, Level.STRUCTURE) for op, relation in RELATION_SIGNS.items()},
    "rounds_to": (sign(r"\mathrel{\text{rounds to}}", 15, 4.9), Level.RELATION, Level.STRUCTURE),
    "iff": (sign(r"\;\Longleftrightarrow\;", 0, 3), Level.IMPLICATION, Level.CONNECTIVE),
    "implies": (sign(r"\;\Longrightarrow\;", 0, 2.8), Level.IMPLICATION, Level.CONNECTIVE),
    "or": (sign(r"\mathrel{\;\text{or}\;}", _BETWEEN_CLAUSES, 2.1), Level.CONNECTIVE, Level.RELATION),
    "and": (sign(r"\mathrel{\;\text{and}\;}", _BETWEEN_CLAUSES, 2.8), Level.CONNECTIVE, Level.RELATION),
    "|": (sign(r"\vee", 40), Level.STRUCTURE, Level.PRODUCT),
    "&": (sign(r"\wedge", 40), Level.STRUCTURE, Level.PRODUCT),
    "xor": (sign(r"\oplus", 40), Level.STRUCTURE, Level.PRODUCT),
}
_MOST_STACKED_CASES = 8


def _infix(notation: Notation, term: Term) -> Formula:
    between, level, weakest = _INFIX[term.op]
    boxes = [notation.of(term.args[0]).at_least(weakest)]
    chained = [term.op == "and" and is_chain(*pair) for pair in pairwise(term.args)]
    for arg, is_link in zip(term.args[1:], chained, strict=True):
        if is_link:
            boxes += [RELATION_SIGNS[arg.op], notation.of(arg.args[1]).at_least(Level.STRUCTURE)]
        else:
            boxes += [between, notation.of(arg).at_least(weakest)]
    return Formula(row(*boxes), Level.RELATION if all(chained) else level)


def clause_by_clause(statement: Box) -> Box:
    """If it needs more than one line, each clause had better start its own."""
    (welcome,) = gap(-60).pieces
    return Box(tuple(welcome if piece.penalty == _BETWEEN_CLAUSES else piece for piece in statement.pieces))


def _negation(notation: Notation, term: Term) -> Formula:
    operand = notation.of(term.args[0]).at_least(Level.ATOM)
    if term.op == "not":
        return Formula(row(words("not "), operand), Level.RELATION)
    return Formula(row(solid(r"\neg ", 0.7), operand), Level.PRODUCT)


def _predicate(notation: Notation, term: Term) -> Formula:
    said = solid(r" \in \mathbb{Z}", 2) if term.op == "integer" else words(" converges")
    return Formula(row(notation.of(term.args[0]).at_least(Level.SUM), said), Level.RELATION)


def _cases(notation: Notation, term: Term) -> Formula:
    if term.args[1:] == (ONE, ZERO):
        return Formula(row(solid(r"\mathbf{1}", 0.6), bracketed(notation.inline(term.args[0]).box, "[", "]")))
    branches = []
    while term.op == "if":
        condition, value, term = term.args
        branches.append((notation.inline(value).box, row(words("if "), notation.inline(condition).box)))
    branches.append((notation.inline(term).box, words("otherwise")))
    width = 2.5 + sum(max(box.width for box in column) for column in zip(*branches, strict=True))
    if notation.is_display and width <= WIDEST and len(branches) <= _MOST_STACKED_CASES:
        rows = r" \\ ".join(f"{{{value.whole.source}}} & {when.whole.source}" for value, when in branches)
        return Formula(solid(f"\\begin{{cases}} {rows} \\end{{cases}}", width, 4), Level.CASES)
    clauses = [row(value, solid(r"\;\,", 0.45), gap(40), when) for value, when in branches]
    return Formula(bracketed(separated(row(solid(r";\;\,", 0.9), gap(10)), clauses)))


RULES: dict[str, Rule] = {
    **dict.fromkeys(_INFIX, _infix),
    **dict.fromkeys(("not", "~"), _negation),
    **dict.fromkeys(("integer", "converges"), _predicate),
    "if": _cases,
}

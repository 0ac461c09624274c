"""Whole formulas and domains, set by all the rules together."""

from collections.abc import Iterator

from reports.notation import arithmetic, binders, logic
from reports.notation.boxes import Box, row, separated, solid
from reports.notation.formula import COMMA, Formula, Level, Notation, Rule, words
from reports.notation.functions import function_call
from reports.notation.names import Literal, Names
from reports.notation.shortening import OMITTED, abridged
from symbolic.functions.catalogue import FUNCTIONS
from symbolic.language.domains import Domain
from symbolic.language.terms import SYMBOL, Term, postorder, symbol

MOST_NODES = 3000
MOST_DIGITS = 10_000

_CONSTANTS = {
    "oo": solid(r"\infty ", 1),
    "true": words("true"),
    "false": words("false"),
    OMITTED.op: solid(r"\cdots ", 1.4, is_word=True),
}
_RULES: dict[str, Rule] = {
    SYMBOL: lambda notation, term: Formula(notation.names.symbol(term.name)),
    **dict.fromkeys(_CONSTANTS, lambda _, term: Formula(_CONSTANTS[term.op])),
    **arithmetic.RULES,
    **dict.fromkeys(FUNCTIONS, function_call),
    **logic.RULES,
    **binders.RULES,
}


def typeset(
    term: Term, literal: Literal, display: bool, most_nodes: int = MOST_NODES, most_digits: int = MOST_DIGITS
) -> Box:
    shown = abridged(term, most_nodes)
    notation = Notation(_RULES, _names([shown], literal), most_digits, display)
    if shown.op in logic.RELATION_SIGNS and shown.args[1].op == "if":
        # Cases that end a formula need no closing brace.
        left, cases = map(notation.of, shown.args)
        return row(left.at_least(Level.STRUCTURE), logic.RELATION_SIGNS[shown.op], cases.box)
    formula = notation.of(shown)
    if display and formula.level is Level.CONNECTIVE:
        return logic.clause_by_clause(formula.box)
    return formula.box


def ranges(domain: Domain, literal: Literal) -> Iterator[Box]:
    """The symbols' ranges, such as x, y ∈ [0, 1]. An arbitrary function is shown as f(·)."""
    symbols = {name: symbol(name.removesuffix("()")) for name in domain}
    ends = [end for over in domain.values() for end in (over.lower, over.upper)]
    notation = Notation(_RULES, _names([*symbols.values(), *ends], literal), MOST_DIGITS, is_display=False)

    integers = [symbols[name] for name, over in domain.items() if over.integer]

    def member(name: str) -> Box:
        return row(notation.of(symbols[name]).box, *[solid(r"(\cdot)", 1.1)] * name.endswith("()"))

    for over in dict.fromkeys(domain.values()):
        names = [name for name in domain if domain[name] == over]
        yield binders.membership(notation, separated(COMMA, map(member, names)), over, integers)


def _names(terms: list[Term], literal: Literal) -> Names:
    return Names((term.name if term.is_symbol else term.op for term in postorder(*terms)), literal)

"""Statements are true or false, values are numbers, and structures are the values 0 and 1."""

from collections.abc import Container

from symbolic.errors import InputError
from symbolic.language.terms import FALSE, ONE, RELATIONS, TRUE, Term, apply, free_names, postorder, transform

CONNECTIVES = frozenset({"and", "or", "not", "implies", "iff"})
STRUCTURES = frozenset({"&", "|", "~", "series", "parallel", "atleast", "xor"})
_STATEMENTS = CONNECTIVES | {*RELATIONS, "forall", "exists", "integer", "rounds_to", "converges", "tends"}
_CONDITION_FIRST = frozenset({"if", "forall", "exists", "least"})
_LONGEST_EXCERPT = 60


def is_statement(term: Term) -> bool:
    while term.op == "if":
        term = term.args[1]
    return term.op in _STATEMENTS


def check_statement(term: Term) -> None:
    check_sorts(term)
    _need_statement(term)


def check_value(term: Term) -> None:
    check_sorts(term)
    if is_statement(term):
        mend = "A statement is settled by 'relproof prove', or under [[claims]]."
        raise InputError(f"{_excerpt(term)} is a statement, where a value is needed", mend=mend)


def check_sorts(root: Term) -> None:
    for term in postorder(root):
        for index, arg in enumerate(term.args):
            if term.op in STRUCTURES and (term.op, index) != ("atleast", 0):
                _need_structure(arg)
            elif term.op in CONNECTIVES or (term.op in _CONDITION_FIRST and index == 0):
                if not (term.op == "if" and (arg.is_symbol or arg.op in STRUCTURES)):
                    _need_statement(arg)
            elif is_statement(arg) != (term.op == "if" and is_statement(term)) and arg not in (TRUE, FALSE):
                mend = "Join statements with and, or, implies, iff. To count one, write if(statement, 1, 0)."
                raise InputError(f"{_excerpt(term)} mixes a statement with values", mend=mend)


def structure_operands(root: Term) -> set[str]:
    """The free symbols that stand for a component's state."""
    operands = (
        arg
        for term in postorder(root)
        if term.op in STRUCTURES or term.op == "if"
        for arg in (term.args[:1] if term.op == "if" else term.args[term.op == "atleast" :])
    )
    return {arg.name for arg in operands if arg.is_symbol} & free_names(root)


def with_structures_compared(root: Term, systems: Container[str]) -> Term:
    """Read `S iff T` as `S == T`, `S implies T` as `S <= T`, and `S` alone as `S == 1`."""

    def is_structure(term: Term) -> bool:
        return term.op in STRUCTURES or (term.is_symbol and term.name in systems)

    def holds(term: Term) -> Term:
        return apply("==", term, ONE) if is_structure(term) else term

    def compared(term: Term) -> Term:
        if term.op not in CONNECTIVES or not any(map(is_structure, term.args)):
            return term
        if term.op in ("iff", "implies") and all(is_structure(arg) or arg.is_symbol for arg in term.args):
            return apply("==" if term.op == "iff" else "<=", *term.args)
        return term.with_args(map(holds, term.args))

    return holds(transform(root, compared))


def _need_statement(term: Term) -> None:
    if not is_statement(term) and term not in (TRUE, FALSE):
        mend = "Compare it with ==, <= or the like." + " Join components with &, | and ~." * term.is_symbol
        raise InputError(f"{_excerpt(term)} is a value, where a statement is needed", mend=mend)


def _need_structure(term: Term) -> None:
    if not (term.is_symbol or term.op in STRUCTURES or term.op in ("if", "true", "false")):
        mend = "&, | and ~ join components. Join statements with and, or, not."
        raise InputError(f"{_excerpt(term)} is not a component or a structure", mend=mend)


def _excerpt(term: Term) -> str:
    text = str(term)
    return text if len(text) <= _LONGEST_EXCERPT else f"{text[:_LONGEST_EXCERPT]}…"

"""Structure formulas: reading them into the operators of `System.fails`, and turning them round."""

import re
from collections.abc import Iterable

from symbolic.errors import InputError, did_you_mean
from symbolic.language.terms import FALSE, TRUE, Term, apply, join, postorder

_SYNONYMS = {"and": "&", "series": "&", "or": "|", "parallel": "|", "not": "~"}
_OPERATORS = ("&", "|", "~", "xor", "if")
_OPPOSITES = {"&": "|", "|": "&", "true": "false", "false": "true"}
_USAGE = "Build it from components with &, |, ~, series(...), parallel(...) and atleast(k, ...)."


def structure(formula: Term) -> Term:
    """What a user wrote, in the operators of `System.fails`."""
    done: dict[Term, Term] = {}

    def gate_input(term: Term) -> Term:
        if term not in done:
            raise InputError(f"{term} is not a component or a structure", mend=_USAGE)
        return done[term]

    for term in postorder(formula):
        op = _SYNONYMS.get(term.op, term.op)
        if term.is_symbol or term in (TRUE, FALSE):
            done[term] = term
        elif op in ("&", "|"):
            done[term] = join(op, map(gate_input, term.args), TRUE if op == "&" else FALSE)
        elif op in _OPERATORS:
            done[term] = apply(op, *map(gate_input, term.args))
        elif op == "implies":
            done[term] = apply("|", negated(gate_input(term.args[0])), gate_input(term.args[1]))
        elif op == "iff":
            done[term] = negated(apply("xor", *map(gate_input, term.args)))
        elif op == "atleast":
            done[term] = apply(op, _threshold(term), *map(gate_input, term.args[1:]))
        elif op.isidentifier() and term.args:
            mend = did_you_mean(op, ["series", "parallel", "atleast", "xor"])
            raise InputError(f"{op}(...) has no meaning in a structure", mend=mend)
    return gate_input(formula)


def _threshold(gate: Term) -> int:
    count, inputs = gate.args[0], len(gate.args) - 1
    if not (count.is_number and count.value.denominator == 1 and 0 <= count.value <= inputs):
        raise InputError(
            f"the k of atleast(k, ...) must be a whole number from 0 to its {inputs} inputs, not {count}",
            mend="Write, for example, atleast(2, a, b, c).",
        )
    return int(count.value)


def negated(formula: Term) -> Term:
    if formula in (TRUE, FALSE):
        return FALSE if formula is TRUE else TRUE
    return formula.args[0] if formula.op == "~" else apply("~", formula)


def dual(formula: Term) -> Term:
    """not f(not x): `fails` over failed components becomes `works` over working ones, and back."""
    done: dict[Term, Term] = {}
    for term in postorder(formula):
        args = [done[arg] for arg in term.args]
        if term.op == "atleast":
            done[term] = apply("atleast", len(args) - args[0].value, *args[1:])
        elif term.op == "xor":
            done[term] = negated(apply("xor", *args))
        elif term.op == "if":
            done[term] = apply("if", args[0], args[2], args[1])
        elif term.op == "~":
            done[term] = negated(args[0])
        else:
            done[term] = Term(_OPPOSITES[term.op], tuple(args)) if term.op in _OPPOSITES else term

    return done[formula]


def component_names(formula: Term) -> list[str]:
    return in_natural_order(term.name for term in postorder(formula) if term.is_symbol)


def in_natural_order(names: Iterable[str]) -> list[str]:
    """Alphabetically, with pump2 before pump10."""
    return sorted(names, key=lambda name: (re.sub("[0-9]+", lambda digits: digits[0].zfill(12), name), name))

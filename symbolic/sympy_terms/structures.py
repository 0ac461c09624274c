"""Structure functions as SymPy's Booleans, and from the polynomials that textbooks write them as."""

from collections.abc import Callable, Sequence
from functools import cache
from itertools import combinations
from math import comb
from typing import Any

import sympy

from symbolic.errors import InputError, LimitError
from symbolic.language.terms import FALSE, TRUE, Term, apply, postorder, symbol
from symbolic.sympy_terms.assumptions import name_of

MAX_COMBINATIONS = 20_000
MAX_PIVOTS = 5_000

_GATES: dict[str, Callable[..., Any]] = {
    "&": sympy.And,
    "|": sympy.Or,
    "~": sympy.Not,
    "xor": sympy.Xor,
    "if": sympy.ITE,
    "true": lambda: sympy.true,
    "false": lambda: sympy.false,
}


def to_boolean(structure: Term, symbol_named: Callable[[str], Any]) -> Any:
    """The structure is in the operators of `System.fails`."""
    done: dict[Term, Any] = {}
    for term in postorder(structure):
        args = [done[arg] for arg in term.args]
        if term.is_number:
            done[term] = int(term.value)
        elif term.is_symbol:
            done[term] = symbol_named(term.name)
        elif term.op == "atleast":
            done[term] = _vote(args[0], args[1:])
        else:
            done[term] = _GATES[term.op](*args)
    return done[structure]


class atleast(sympy.logic.boolalg.BooleanFunction):  # type: ignore[misc]
    """A vote with too many combinations to write out. SymPy has no such gate."""

    @classmethod
    def eval(cls, needed: Any, *inputs: Any) -> Any:
        settled = [bool(part) for part in inputs if part in (sympy.true, sympy.false, 0, 1)]
        if not settled:
            return None
        return _vote(
            int(needed) - sum(settled), [x for x in inputs if x not in (sympy.true, sympy.false, 0, 1)]
        )


def _vote(needed: int, inputs: Sequence[Any]) -> Any:
    if needed <= 0:
        return sympy.true
    if comb(len(inputs), needed) > MAX_COMBINATIONS:
        return atleast(needed, *inputs)
    return sympy.Or(*(sympy.And(*chosen) for chosen in combinations(inputs, needed)))


def from_polynomial(polynomial: Any) -> Term:
    """A structure from a formula such as 1 - (1 - a)*(1 - b), by pivoting on one component after another."""

    @cache
    def pivoted(rest: Any) -> Term:
        if not rest.free_symbols:
            if rest not in (sympy.S.Zero, sympy.S.One):
                cause = f"a structure function is 0 or 1 wherever its symbols are, but this one can be {rest}"
                raise InputError(cause, mend="Join components with & and |.")
            return TRUE if rest else FALSE
        if pivoted.cache_info().currsize > MAX_PIVOTS:
            raise LimitError(
                "the structure function is too large", mend="Give it as a Boolean, with & and |."
            )
        x = min(rest.free_symbols, key=name_of)
        working, failed = (pivoted(rest.xreplace({x: sympy.Integer(state)})) for state in (1, 0))
        return _gate(symbol(name_of(x)), working, failed)

    return pivoted(polynomial)


def _gate(component: Term, working: Term, failed: Term) -> Term:
    """In series or in parallel, where the component is."""
    if failed is FALSE:
        return component if working is TRUE else apply("&", component, working)
    if working is TRUE:
        return apply("|", component, failed)
    return apply("if", component, working, failed)

"""The formulas of an argument as its author would write them. Nothing here reaches a certificate."""

from collections.abc import Sequence
from functools import cache

from symbolic.checker.statements import expander
from symbolic.language.terms import (
    BINDERS,
    ONE,
    RELATIONS,
    ZERO,
    Term,
    add,
    free_names,
    join,
    substitute,
    transform,
)
from symbolic.prover.claims import Definition
from symbolic.prover.methods.moves import size

_SHORTEST_FOLDED, _LONGEST_FOLDED = 7, 2000


class Phrasing:
    """Puts the claim's own names back for the formulas that they stand for, and tidies the rest."""

    def __init__(self, definitions: Sequence[Definition]) -> None:
        formulas = {entry.call: entry.formula for entry in definitions}
        expanded = dict(zip(formulas, map(expander(formulas), formulas), strict=True))
        self._patterns = [
            (call, formula, _parameters(call, formula))
            for call, formula in sorted(expanded.items(), key=lambda pair: size(pair[0]))
            if _SHORTEST_FOLDED <= size(formula) <= _LONGEST_FOLDED and size(call) < size(formula)
        ]
        self._folded = cache(self._fold)

    def of(self, term: Term) -> Term:
        folded = self._folded(term)
        says_nothing = folded.op in RELATIONS and folded.args[0] is folded.args[1]
        return transform(term if says_nothing else folded, _tidied)

    def _fold(self, term: Term) -> Term:
        for call, formula, parameters in self._patterns:
            values: dict[str, Term] = {}
            if _matches(formula, term, parameters, values, {}):
                return substitute(call, {name: self._folded(value) for name, value in values.items()})
        return term.with_args(map(self._folded, term.args))


def _parameters(call: Term, formula: Term) -> frozenset[str]:
    return free_names(formula) & {arg.name for arg in call.args if arg.is_symbol}


def _matches(
    pattern: Term, term: Term, parameters: frozenset[str], values: dict[str, Term], bound: dict[Term, Term]
) -> bool:
    """Whether the term is the pattern, with `values` for its parameters and other names for what it binds."""
    if pattern in bound:
        return bound[pattern] is term
    if pattern.is_symbol:
        wanted = values.setdefault(pattern.name, term) if pattern.name in parameters else pattern
        return wanted is term and free_names(term).isdisjoint(name.name for name in bound.values())
    if (pattern.op, pattern.name, pattern.value, len(pattern.args)) != (
        term.op, term.name, term.value, len(term.args)
    ):  # fmt: skip
        return False
    inside = bound | {pattern.args[1]: term.args[1]} if pattern.op in BINDERS else bound
    return all(
        _matches(wanted, found, parameters, values, inside if index < 2 else bound)
        for index, (wanted, found) in enumerate(zip(pattern.args, term.args, strict=True))
    )


def _tidied(term: Term) -> Term:
    """Without what substitution leaves behind, as in (n + 1) - 1, 1*x^1 and t*t^n."""
    if term.op == "+":
        parts = [part for part in term.args if part.op != "-" or part.args[0] is not ZERO]
        nested = [inner for part in parts for inner in (part.args if part.op == "+" else (part,))]
        has_decimals = any(part.is_number and part.name for part in nested)
        if has_decimals:
            return term
        total = add(*parts)
        is_backwards = total.op == "+" and total.args[0].op == "-" and total.args[-1].value > 0
        return add(total.args[-1], *total.args[:-1]) if is_backwards else total
    if term.op == "-":
        return -term.args[0] if term.args[0].op == "-" else term
    if term.op == "^" and term.args[1] is ONE:
        return term.args[0]
    if term.op == "*" and term.args[0].op == "-":
        return -_tidied(term.with_args([term.args[0].args[0], *term.args[1:]]))
    if term.op == "*":
        return _with_powers_joined([factor for factor in term.args if factor is not ONE])
    return term


def _with_powers_joined(factors: list[Term]) -> Term:
    for power in factors:
        if power.op == "^" and power.args[0].is_symbol and not power.args[1].is_number:
            base, exponent = power.args
            for other in factors:
                if other is base or (other.op == "^" and other.args[0] is base and other.args[1].is_whole):
                    factors[factors.index(power)] = base ** (exponent + (other.args or (base, ONE))[1])
                    factors.remove(other)
                    return _with_powers_joined(factors)
    return join("*", factors, ONE)

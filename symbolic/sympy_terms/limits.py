"""Sums and products whose limits may be the wrong way round.

Here such a sum is empty. SymPy follows Karr (1981): the sum from a to b < a is minus the sum from b + 1 to
a - 1, and the product is that product's reciprocal. The two agree wherever a <= b + 1.
"""

from collections.abc import Callable
from functools import cache
from typing import Any

import sympy

from symbolic.errors import InputError
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import BINDERS, INFINITY, Term, apply, free_names, fresh_symbol, substitute
from symbolic.subterms import has_operator
from symbolic.sympy_terms.writing import to_sympy

_OVER_AN_INDEX = ("sum", "product")
_MAX_BOUNDS_USED = 20


def as_sympy_means(term: Term, domain: Domain) -> Term:
    """What a term stands for if its sums and products are SymPy's."""

    def with_reversal(binder: Term, domain: Domain) -> Term:
        body, index, first, last = binder.args
        if first is INFINITY or last is -INFINITY:
            raise InputError(
                f"the limits of {binder} are the wrong way round", mend="Put the lower one first."
            )
        between = apply(binder.op, body, index, last + 1, first - 1)
        reversal = -between if binder.op == "sum" else 1 / between
        if _is_at_most(last + 1, first, domain):
            return reversal
        return apply("if", apply("<=", first, last + 1), binder, reversal)

    return _where_unordered(term, domain, with_reversal)


def for_sympy(term: Term, domain: Domain) -> Term:
    """A term that is equal under SymPy's convention too. Limits with a symbol of no range are left."""

    def never_reversed(binder: Term, domain: Domain) -> Term:
        body, index, first, last = binder.args
        if not free_names(first) | free_names(last) <= domain.keys():
            return binder
        return binder.with_args([body, index, first, apply("max", last, first - 1)])

    return _where_unordered(term, domain, never_reversed)


def _where_unordered(root: Term, domain: Domain, mend: Callable[[Term, Domain], Term]) -> Term:
    @cache
    def visit(term: Term) -> Term:
        if term.op not in BINDERS:
            return term.with_args(map(visit, term.args))
        body, index, *ends = term.args
        ends = list(map(visit, ends))
        is_indexed = term.op in _OVER_AN_INDEX
        is_ordered = is_indexed and _is_ordered(ends[0], ends[1], domain)
        over = Range(ends[0], ends[1], "[]", integer=True) if is_ordered else Range(integer=is_indexed)
        inside = _within(domain, index, over)
        binder = term.with_args([_where_unordered(body, inside, mend), index, *ends])
        return mend(binder, domain) if is_indexed and not is_ordered else binder

    return visit(root) if has_operator(root, _OVER_AN_INDEX) else root


def _within(domain: Domain, index: Term, over: Range) -> Domain:
    """The index hides a symbol of the same name, which the ranges may still mention."""
    ranges = {**domain, "": over}
    hidden = {
        index.name: fresh_symbol(f"{index.name} ", *(end for each in ranges.values() for end in each[:2]))
    }
    renamed = {
        name: each._replace(lower=substitute(each.lower, hidden), upper=substitute(each.upper, hidden))
        for name, each in ranges.items()
    }
    own = renamed.pop("")
    return {**renamed, index.name: own}


def _is_ordered(first: Term, last: Term, domain: Domain) -> bool:
    return first is -INFINITY or last is INFINITY or _is_at_most(first, last + 1, domain)


def _is_at_most(left: Term, right: Term, domain: Domain) -> bool:
    """False where that is not evident. Each symbol becomes an end of its range, give or take some amount."""
    gap = to_sympy(right) - to_sympy(left)
    for _ in range(_MAX_BOUNDS_USED):
        ranged = [x for x in gap.free_symbols if not x.is_Dummy and x.name in domain]
        if not ranged:
            break
        in_ends = {name for x in ranged for end in domain[x.name][:2] for name in free_names(end)}
        x = min(ranged, key=lambda x: (x.name in in_ends, x.name))
        gap = gap.subs(x, _from_an_end(domain[x.name], is_from_above=bool(gap.diff(x).is_negative)))
    return bool(gap.is_nonnegative)


def _from_an_end(over: Range, is_from_above: bool) -> Any:
    """A form that every member of the range has."""
    if over.lower is -INFINITY and over.upper is INFINITY:
        return sympy.Dummy(real=True)
    if over.lower is -INFINITY or (is_from_above and over.upper is not INFINITY):
        end, direction, is_open = over.upper, -1, over.brackets[1] == ")"
    else:
        end, direction, is_open = over.lower, 1, over.brackets[0] == "("
    least_step = 1 if is_open and over.integer and end.is_whole else 0
    return to_sympy(end) + direction * (least_step + sympy.Dummy(nonnegative=True))

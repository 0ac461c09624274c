"""The `where` of Python: text, a dict of ranges, or SymPy conditions."""

from collections.abc import Mapping, Sequence
from typing import Any, TypeAlias

import sympy

from derivations.study.reading import Reader
from relproof._api.conversion import read
from relproof._api.symbols import key_name
from symbolic.errors import InputError
from symbolic.language.domains import Range
from symbolic.language.terms import INFINITY, ONE, ZERO, Term, free_names, symbol

Where: TypeAlias = str | Mapping[Any, str | sympy.Set] | sympy.Basic | Sequence[str | sympy.Basic] | None

_SETS = {
    sympy.S.Integers: Range(integer=True),
    sympy.S.Naturals0: Range(ZERO, INFINITY, "[)", integer=True),
    sympy.S.Naturals: Range(ONE, INFINITY, "[)", integer=True),
}
_MIRRORED = {"<": ">", "<=": ">=", ">": "<", ">=": "<="}


def read_where(where: Where, reader: Reader) -> tuple[dict[str, Range], list[Term]]:
    """The ranges that it gives, and its other conditions."""
    if isinstance(where, str):
        return reader.ranges(where), []
    if where is None or isinstance(where, Mapping):
        given = {_key(key): over for key, over in (where or {}).items()}
        reader.declare(given)
        return {name: _range(over, reader) for name, over in given.items()}, []
    parts = list(where) if isinstance(where, list | tuple | set) else [where]
    ranges = reader.ranges(", ".join(part for part in parts if isinstance(part, str)))
    conditions = []
    for condition in (c for part in parts if not isinstance(part, str) for c in _conjuncts(part)):
        if isinstance(condition, sympy.Contains) and condition.args[0].is_Symbol:
            member, over = symbol(key_name(condition.args[0])), _range(condition.args[1], reader)
            conditions += over.conditions(member)
        else:
            conditions.append(read(condition, reader, {}))
    return ranges, conditions


def absorbed(condition: Term, ranges: Mapping[str, Range]) -> tuple[str, Range] | None:
    """A symbol and its range narrowed by the condition, where a range can say all that the condition does."""
    if condition.op == "integer" and condition.args[0].is_symbol:
        name = condition.args[0].name
        return name, ranges.get(name, Range())._replace(integer=True)
    if condition.op not in _MIRRORED:
        return None
    if free_names(condition.args[0]):
        (x, bound), op = condition.args, condition.op
    else:
        (bound, x), op = condition.args, _MIRRORED[condition.op]
    if not x.is_symbol or free_names(bound):
        return None
    over = ranges.get(x.name, Range())
    narrowed = _above(over, bound, op == ">") if op in (">", ">=") else _below(over, bound, op == "<")
    return None if narrowed is None else (x.name, narrowed)


def _above(over: Range, bound: Term, is_strict: bool) -> Range | None:
    if bound is -INFINITY:
        return over
    if over.lower is not -INFINITY:
        if not (bound.is_number and over.lower.is_number):
            return None
        if (bound.value, is_strict) <= (over.lower.value, over.brackets[0] == "("):
            return over
    return over._replace(lower=bound, brackets=("(" if is_strict else "[") + over.brackets[1])


def _below(over: Range, bound: Term, is_strict: bool) -> Range | None:
    if bound is INFINITY:
        return over
    if over.upper is not INFINITY:
        if not (bound.is_number and over.upper.is_number):
            return None
        if (-bound.value, is_strict) <= (-over.upper.value, over.brackets[1] == ")"):
            return over
    return over._replace(upper=bound, brackets=over.brackets[0] + (")" if is_strict else "]"))


def _conjuncts(condition: object) -> Sequence[Any]:
    if condition is sympy.true:  # the symbols' own assumptions imply it
        return ()
    if isinstance(condition, bool) or condition is sympy.false:
        mend = "Write sympy.Eq(a, b) for a == b, and sympy.Ne(a, b) for a != b."
        raise InputError(f"Python or SymPy has already turned the condition into {condition}", mend=mend)
    if isinstance(condition, sympy.Symbol) or not isinstance(condition, sympy.logic.boolalg.Boolean):
        mend = 'Pass text such as "p in [0, 1]", a dict of ranges, or SymPy conditions such as p <= 1.'
        raise InputError(f"a value of type {type(condition).__name__} gives no range", mend=mend)
    return condition.args if isinstance(condition, sympy.And) else (condition,)


def _key(key: object) -> str:
    """An arbitrary function may be given as "f(i)", or as SymPy's f or f(i)."""
    if isinstance(key, sympy.core.function.UndefinedFunction):
        return f"{key}()"
    name, bracket, _ = key_name(key).partition("(")
    return f"{name}()" if bracket and not isinstance(key, sympy.Symbol) else key_name(key)


def _range(over: object, reader: Reader) -> Range:
    if isinstance(over, str):
        return reader.range(over)
    if isinstance(over, sympy.Interval):
        brackets = ("(" if over.left_open else "[") + (")" if over.right_open else "]")
        return Range(read(over.start, reader, {}), read(over.end, reader, {}), brackets)
    if isinstance(over, sympy.Range) and over.step == 1:
        lower, upper = (read(end, reader, {}) for end in (over.start, over.stop))
        return Range(lower, upper, "()" if lower is -INFINITY else "[)", integer=True)
    if isinstance(over, sympy.Set) and over in _SETS:
        return _SETS[over]
    raise InputError(f"{over!r} is not a range", mend='Write "[0, 1]", or pass a SymPy Interval.')

"""The operators and constants that SymPy and the language have in common. Functions have their records."""

from typing import Any

import sympy

from symbolic.language.terms import FALSE, INFINITY, TRUE, apply

SAME: dict[str, Any] = {
    "==": sympy.Eq,
    "!=": sympy.Ne,
    "<": sympy.Lt,
    "<=": sympy.Le,
    ">": sympy.Gt,
    ">=": sympy.Ge,
    "and": sympy.And,
    "or": sympy.Or,
    "not": sympy.Not,
    "implies": sympy.Implies,
}
OVER_RANGE = {sympy.Sum: "sum", sympy.Product: "product", sympy.Integral: "integral"}
DIRECTIONS = {"+-": "limit", "+": "limit_above", "-": "limit_below"}
CONSTANTS = {
    sympy.true: TRUE,
    sympy.false: FALSE,
    sympy.oo: INFINITY,
    -sympy.oo: -INFINITY,
    sympy.pi: apply("pi"),
    sympy.E: apply("exp", 1),
}

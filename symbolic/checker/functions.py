"""All that the checker knows of functions beyond +, *, ^, exp, log, max, floor, `if` and the binders."""

from functools import cache

from symbolic.checker.errors import require
from symbolic.language.functions import KEYWORDS, SIGNATURES
from symbolic.language.parser import PRECEDENCE, PREFIX_PRECEDENCE, parse
from symbolic.language.terms import NUMBER, SYMBOL, Term, substitute

# Functions of x that are defined through others. Where they are defined, their derivatives, their ranges
# and their identities all follow from the formula.
DEFINITIONS = {
    "sqrt": "x^(1/2)",
    "cosh": "(exp(x) + exp(-x))/2",
    "tanh": "(exp(2*x) - 1)/(exp(2*x) + 1)",
    "tan": "sin(x)/cos(x)",
}

# Functions of x of which nothing is known but a condition that makes them defined.
UNINTERPRETED = {
    "Gamma": "0 < x",
    "erf": "true",
    "sin": "true",
    "cos": "true",
    "asin": "-1 <= x <= 1",
    "acos": "-1 <= x <= 1",
    "atan": "true",
}

# The names that every format reserves. A certificate may give any other name a meaning of its own.
RESERVED = frozenset({NUMBER, SYMBOL, "=", *SIGNATURES, *KEYWORDS, *PRECEDENCE, *PREFIX_PRECEDENCE})
LATER = frozenset({*DEFINITIONS, *UNINTERPRETED}) - RESERVED

_parsed = cache(parse)


def is_built_in(term: Term) -> bool:
    """A call of a certificate's own function that is spelt like a later built-in one carries a `name`."""
    return term.op in RESERVED or (term.op in LATER and not term.name)


def at_argument(formula: str, call: Term) -> Term:
    """A formula of the tables above, for this call's argument."""
    require(len(call.args) == 1, call, "must have one argument")
    return substitute(_parsed(formula), {"x": call.args[0]})

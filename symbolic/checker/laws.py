"""A law of the textbook, at the values that a step gives."""

from collections.abc import Callable
from functools import cache

from symbolic.checker.continuity import continuous, smooth
from symbolic.checker.errors import require
from symbolic.checker.reading import INFINITIES, Values, instantiate, plain
from symbolic.checker.textbook import functions, integrals, limits, numbers, sums
from symbolic.language.parser import parse
from symbolic.language.terms import INFINITY, Function, Term, apply, postorder, transform
from symbolic.work import remembered

LAWS = numbers.LAWS | sums.LAWS | limits.LAWS | integrals.LAWS | integrals.ENDLESS | functions.LAWS
LAWS |= {name: statement for name, (statement, _) in functions.CITED.items()}

# How `rests_on` names each cited law.
CITATIONS = {name: f"{name} ({source})" for name, (_, source) in functions.CITED.items()}

_SHORTHANDS: dict[str, Callable[[Term, Term], Term]] = {
    "continuous": lambda term, u: continuous(term, u.name),
    "smooth": lambda term, u: smooth(term, u.name),
    "from_above": lambda a, u: -u if a is -INFINITY else apply("+", a, 1 / u),
    "from_below": lambda b, u: u if b is INFINITY else apply("+", b, -1 / u),
}


def law(name: str, values: Values) -> tuple[Term, Term]:
    """The premise and the conclusion of a law, at these values."""
    require(name in LAWS, "there is no law named", repr(name))
    return _instance(name, tuple(values.items()))


@remembered(1 << 10)
def _instance(name: str, pairs: tuple[tuple[str, Term | Function], ...]) -> tuple[Term, Term]:
    values = dict(pairs)
    for key, value in values.items():
        require("(" not in key or key in ("f()", "g()", "h()", "P()"), key, "is not a function of any law")
        require(value not in INFINITIES or _may_be_infinite(name, key), key, "must be finite")
        body = value if isinstance(value, Term) else value.body
        require(not any(part.op in _SHORTHANDS for part in postorder(body)), key, "uses a reserved name")
    # `plain` rejects an infinity that has come to stand for a number, or at the wrong end of a range.
    premise, conclusion = (
        plain(transform(instantiate(part, values), _written_out)) for part in _parsed(name)
    )
    return premise, conclusion


def _may_be_infinite(name: str, key: str) -> bool:
    if name in integrals.ENDLESS:
        return key in ("a", "b", "c", "d")
    return key == "L" and _parsed(name)[1].op == "tends"


@cache
def _parsed(name: str) -> tuple[Term, ...]:
    return tuple(map(parse, LAWS[name]))


def _written_out(term: Term) -> Term:
    return _SHORTHANDS[term.op](*term.args) if term.op in _SHORTHANDS else term

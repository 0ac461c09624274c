"""What a record says of a function, and how to apply that to a call.

Facts are formulas of the expression language in the function's own argument names. They are parsed when
first used, and no library is imported here, so the records cost no start-up time.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache, cached_property, partial
from typing import Any, Literal, NamedTuple

from symbolic.language.domains import Range
from symbolic.language.parser import parse, parse_range
from symbolic.language.terms import Term, substitute, symbol

# How a library computes a function: its name there, or a function of the library and the arguments.
InLibrary = str | Callable[..., Any] | None

# In an asymptote, this stands for some number in [0, 1], which may vary with the arguments.
THETA = symbol("theta")

RISES, FALLS = 1, -1

_formula = cache(parse)


class Requirement(NamedTuple):
    """A condition without which the function is undefined, and what to tell a user who breaks it."""

    condition: str
    reason: str
    mend: str = ""


class Latex(NamedTuple):
    """`head` is followed by the arguments in brackets, apart from those that go in its subscript."""

    head: str = ""
    subscript: tuple[str, ...] = ()
    fences: tuple[str, str] | None = None
    layout: Literal["power of e", "radical", "exclamation mark", "stacked"] | None = None


@dataclass(frozen=True, eq=False, kw_only=True)
class Function:
    """Any fact may be left out. What needs it then reads the definition, or does without."""

    name: str
    # "x", "n, k", "x, branch=0" for an optional argument, or "x, ..." for any number from one up.
    arguments: str = "x"
    spellings: tuple[str, ...] = ()
    # An equal formula in other functions, wherever this one is defined.
    definition: str = ""
    # For an inverse function, an equal formula with `root`. It serves a library that has no such function.
    implicit_definition: str = ""
    domain: tuple[Requirement, ...] = ()
    # On its domain. "smooth": analytic inside and continuous up to the edges. "kinks": continuous.
    # "steps": constant between jumps. "discrete": an argument must be whole.
    regularity: Literal["smooth", "kinks", "steps", "discrete"] = "smooth"
    # The partial derivative by each argument for which one is known, away from kinks and jumps.
    derivatives: Mapping[str, str] = field(default_factory=dict)
    # A simpler formula that has the same sign.
    sign: str = ""
    # A range that holds every value.
    image: str = "(-oo, oo)"
    # RISES, FALLS or 0 for each argument, over a domain that has no gaps. It need not be strict.
    monotonicity: tuple[int, ...] = ()
    # Exact values by their arguments. An argument's own name stands for any value.
    values: Mapping[str, str] = field(default_factory=dict)
    # Limits at the ends of the domain, likewise.
    limits: Mapping[str, str] = field(default_factory=dict)
    # By a condition on the arguments: an equal formula in powers, `exp`, `log` and `theta`.
    asymptotes: Mapping[str, str] = field(default_factory=dict)
    latex: Latex = field(default_factory=Latex)
    # The exact value at fractions within the domain, or None where that would be too long.
    rational: Callable[..., Fraction | int | None] | None = None
    # The library is FLINT's `arb`. The result need not be finite outside the domain.
    enclosure: InLibrary = None
    # The library is FLINT's `acb`. The result must not be finite unless it is analytic on the whole ball.
    continuation: InLibrary = None
    # The libraries are `math`, `numpy`, `sympy`, and a context of mpmath's.
    floats: InLibrary = None
    arrays: InLibrary = None
    sympy: InLibrary = None
    mpmath: InLibrary = None

    @cached_property
    def parameters(self) -> tuple[str, ...]:
        return tuple(part.partition("=")[0] for part in self.arguments.split(", ") if part not in ("", "..."))

    @cached_property
    def defaults(self) -> tuple[Term, ...]:
        """Of the last parameters."""
        return tuple(_formula(part.partition("=")[2]) for part in self.arguments.split(", ") if "=" in part)

    @property
    def usage(self) -> str:
        """Such as `lambert_w(x) or lambert_w(x, branch)`."""
        if not self.defaults:
            return f"{self.name}({self.arguments})"
        counts = filter(self.takes, range(len(self.parameters) + 1))
        return " or ".join(f"{self.name}({', '.join(self.parameters[:count])})" for count in counts)

    @property
    def is_continuous(self) -> bool:
        return self.regularity in ("smooth", "kinks")

    @property
    def is_piecewise(self) -> bool:
        return self.regularity in ("kinks", "steps")

    @cached_property
    def range(self) -> Range:
        return parse_range(self.image)

    def takes(self, count: int) -> bool:
        if self.arguments.endswith("..."):
            return count >= len(self.parameters)
        return len(self.parameters) - len(self.defaults) <= count <= len(self.parameters)

    def completed(self, args: Sequence[Term]) -> tuple[Term, ...]:
        """The arguments, with the defaults of those that were left out."""
        missing = len(self.parameters) - len(args)
        return (*args, *self.defaults[-missing:]) if missing > 0 else tuple(args)

    def at(self, fact: str, args: Sequence[Term]) -> Term:
        """One of the record's formulas, at these arguments. Nothing is simplified."""
        return substitute(_formula(fact), dict(zip(self.parameters, self.completed(args), strict=False)))

    def unfolded(self, args: Sequence[Term]) -> Term | None:
        return self.at(self.definition, args) if self.definition else None

    def conditions(self, args: Sequence[Term]) -> tuple[Term, ...]:
        """The call is defined exactly where its arguments are, and these hold."""
        return tuple(self.at(requirement.condition, args) for requirement in self.domain)

    def derivative(self, index: int, args: Sequence[Term]) -> Term | None:
        """By the argument at this place."""
        known = self.derivatives.get(self.parameters[index]) if index < len(self.parameters) else None
        return self.at(known, args) if known else None

    def same_sign(self, args: Sequence[Term]) -> Term | None:
        return self.at(self.sign, args) if self.sign else None

    def value(self, args: Sequence[Term]) -> Term | None:
        """The exact value, if the arguments are written as in one of `values`."""
        return self._look_up(self.values, args)

    def limit(self, args: Sequence[Term]) -> Term | None:
        """The limit as the arguments tend to these, from inside the domain, if it is one of `limits`."""
        return self._look_up(self.limits, args)

    def large_forms(self, args: Sequence[Term], theta: Term) -> Iterator[tuple[Term, Term]]:
        """Each condition of `asymptotes` with its formula. `theta` must not occur in the arguments."""
        given = {**dict(zip(self.parameters, self.completed(args), strict=False)), THETA.name: theta}
        for condition, formula in self.asymptotes.items():
            yield substitute(_formula(condition), given), substitute(_formula(formula), given)

    def _look_up(self, table: Mapping[str, str], args: Sequence[Term]) -> Term | None:
        for place, result in table.items():
            pairs = zip(points_of(place), self.completed(args), strict=True)
            if all(point.is_symbol or _is_same(point, arg) for point, arg in pairs):
                return self.at(result, args)
        return None


def points_of(place: str) -> tuple[Term, ...]:
    """The arguments in a key of `values` or `limits`."""
    return _formula(f"f({place})").args


def _is_same(point: Term, arg: Term) -> bool:
    return point is arg or (point.is_number and arg.is_number and point.value == arg.value)


def in_library(how: InLibrary, library: Any) -> Callable[..., Any] | None:
    """The function as this library computes it."""
    if how is None:
        return None
    return getattr(library, how) if isinstance(how, str) else partial(how, library)

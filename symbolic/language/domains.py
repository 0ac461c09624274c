"""The ranges over which symbols vary."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

from symbolic.language.terms import INFINITY, Term, apply


class Range(NamedTuple):
    """An interval of reals or integers. Its ends may be infinite, or mention other symbols."""

    lower: Term = -INFINITY
    upper: Term = INFINITY
    brackets: str = "()"
    integer: bool = False

    @classmethod
    def of(cls, quantifier: Term) -> Range:
        """The range of a `forall` or an `exists`."""
        return cls(quantifier.args[2], quantifier.args[3], quantifier.name[-2:], len(quantifier.name) > 2)

    def quantify(self, op: str, variable: Term, body: Term) -> Term:
        return Term(op, (body, variable, self.lower, self.upper), "integer" * self.integer + self.brackets)

    def conditions(self, member: Term) -> list[Term]:
        """What it takes for `member` to lie in the range."""
        conditions = [apply("integer", member)] if self.integer else []
        if self.lower is not -INFINITY:
            conditions.append(apply("<=" if self.brackets[0] == "[" else "<", self.lower, member))
        if self.upper is not INFINITY:
            conditions.append(apply("<=" if self.brackets[1] == "]" else "<", member, self.upper))
        return conditions

    def __str__(self) -> str:
        return f"{'integer ' * self.integer}{self.brackets[0]}{self.lower}, {self.upper}{self.brackets[1]}"


# The key "f()" declares an arbitrary function of one argument, with its values in the range.
Domain = Mapping[str, Range]

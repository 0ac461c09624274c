"""What the rules of notation share: levels of precedence, signs, and the way to set a subterm."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from enum import IntEnum, auto
from typing import NamedTuple

from reports.notation.boxes import Box, bracketed, gap, row, separated, solid
from reports.notation.names import Names
from symbolic.language.terms import Term

COMMA = row(solid(", ", 0.45), gap(50))
LONGEST_SCRIPT = 18.0


class Level(IntEnum):
    """How tightly a piece of notation holds together, as it is printed."""

    CASES = auto()
    QUANTIFIED = auto()
    IMPLICATION = auto()
    CONNECTIVE = auto()
    RELATION = auto()
    STRUCTURE = auto()
    SUM = auto()
    NEGATIVE = auto()  # its first piece is the minus sign
    OPEN = auto()  # reaches as far to the right as it can, as Σ does
    SLASH = auto()
    PRODUCT = auto()
    FRACTION = auto()
    POWER = auto()
    ATOM = auto()


class Formula(NamedTuple):
    box: Box
    level: Level = Level.ATOM

    def at_least(self, level: Level) -> Box:
        """In brackets, unless it holds together at that level."""
        if self.level >= level:
            return self.box
        if self.level is Level.CASES:
            return row(solid(r"\left.", 0), self.box, solid(r"\!\right\}", 0.8))
        return bracketed(self.box)


class Notation(NamedTuple):
    """A display stacks its fractions and cases, where they fit. A line of text does not."""

    rules: Mapping[str, Rule]
    names: Names
    most_digits: int
    is_display: bool

    def of(self, term: Term) -> Formula:
        return self.rules.get(term.op, call)(self, term)

    def inline(self, term: Term) -> Formula:
        return self._replace(is_display=False).of(term)

    def script(self, term: Term) -> Box:
        return self.inline(term).box.whole

    @property
    def tall(self) -> int:
        """The height of a fraction or a big operator."""
        return 3 if self.is_display else 1


Rule = Callable[[Notation, Term], Formula]


def call(notation: Notation, term: Term) -> Formula:
    """f(a, b). Any operator can be written so, when its own notation would not fit a line."""
    return applied(notation, notation.names.function(term.op), term.args)


def applied(notation: Notation, head: Box, args: Sequence[Term]) -> Formula:
    arguments = separated(COMMA, (notation.of(arg).at_least(Level.QUANTIFIED) for arg in args))
    called = row(head, bracketed(arguments))
    return Formula(called._replace(height=0) if arguments.height == 0 else called)


def words(text: str) -> Box:
    return solid(f"\\text{{{text}}}", len(text) / 2)


def sign(source: str, penalty: int, width: float = 1.35) -> Box:
    """An infix sign, before which a line may break."""
    return row(gap(penalty), solid(f" {source} ", width))

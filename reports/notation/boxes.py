"""LaTeX source that knows roughly how wide it is, and where it may break.

TeX chooses the breaks, so that one appendix suits any column. Widths are estimates, in ems.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

# Narrower than this, nothing is worth breaking.
SHORT = 9.0
# The widest thing that may be left whole. A narrower column, such as IEEEtran's 25 em, scales it down.
WIDEST = 30.0
SCRIPT_SCALE = 0.75
# TeX adds up the squares of the penalties, and overflows on a long formula unless they are small.
LAST_RESORT = 900
_BRACKET_COST = 70
_BRACKET_SIZES = ("", "big", "Big", "bigg", "Bigg")


class Piece(NamedTuple):
    source: str
    width: float = 0.0
    penalty: int | None = None  # the cost of a break, in a piece that is nothing else
    is_word: bool = False  # a name of several letters, which must not run into its neighbour


class Box(NamedTuple):
    pieces: tuple[Piece, ...] = ()
    height: int = 0  # the size of bracket that it needs, from 0 to 4

    @property
    def width(self) -> float:
        return sum(piece.width for piece in self.pieces)

    @property
    def least_width(self) -> float:
        """The width of its longest stretch without a break."""
        return max((stretch.width for stretch in self.stretches), default=0.0)

    @property
    def stretches(self) -> list[Box]:
        """Its unbreakable parts and the gaps between them, in turn."""
        return [Box(tuple(run)) for _, run in groupby(self.pieces, lambda piece: piece.penalty is None)]

    @property
    def is_gap(self) -> bool:
        return all(piece.penalty is not None for piece in self.pieces)

    @property
    def source(self) -> str:
        return "".join(piece.source for piece in self.pieces)

    @property
    def whole(self) -> Box:
        """The same, with no place to break."""
        return self._replace(pieces=tuple(piece for piece in self.pieces if piece.penalty is None))


def solid(source: str, width: float, height: int = 0, is_word: bool = False) -> Box:
    return Box((Piece(source, width, is_word=is_word),), height)


def gap(penalty: int) -> Box:
    return Box((Piece(f"\\penalty{penalty} ", penalty=penalty),))


def row(*boxes: Box) -> Box:
    pieces = tuple(piece for box in boxes for piece in box.pieces)
    return Box(pieces, max((box.height for box in boxes), default=0))


def separated(separator: Box, boxes: Iterable[Box]) -> Box:
    return row(*[part for box in boxes for part in (separator, box)][1:])


def bracketed(inner: Box, opening: str = "(", closing: str = ")") -> Box:
    """Brackets of a fixed size, since TeX cannot break between \\left and \\right."""
    if size := _BRACKET_SIZES[inner.height]:
        opening, closing = f"\\{size}l{opening}", f"\\{size}r{closing}"
    dearer = [
        piece if piece.penalty is None else gap(min(piece.penalty + _BRACKET_COST, LAST_RESORT)).pieces[0]
        for piece in (inner if inner.width > SHORT else inner.whole).pieces
    ]
    width = 0.4 + 0.09 * inner.height
    return Box((Piece(opening, width), *dearer, Piece(closing, width)), max(inner.height, 1))


def scripted(base: Box, lower: Box | None = None, upper: Box | None = None) -> Box:
    scripts = {sign: box.whole for sign, box in (("_", lower), ("^", upper)) if box is not None}
    source = "".join(f"{sign}{{{box.source}}}" for sign, box in scripts.items())
    return row(base, solid(source, SCRIPT_SCALE * max(box.width for box in scripts.values())))

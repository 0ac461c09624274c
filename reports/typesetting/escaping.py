"""Any text as LaTeX that prints it, and does nothing else."""

import re
import unicodedata
from collections.abc import Iterator
from functools import lru_cache
from itertools import groupby, pairwise

from reports.notation.boxes import LAST_RESORT, Box, Piece, gap, row, separated, solid
from reports.notation.characters import (
    MATH_SIGNS,
    TEXT_COMMANDS,
    cyrillic,
    decomposed,
    greek,
    latin,
    letter_width,
)

_LONGEST_WORD = 12.0
_SPACE = Box((Piece(" ", 0.33), Piece("", penalty=0)))
_LIGATURE_STARTS = frozenset("-,'!?–‘’")
_SCRIPT_COMMANDS = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}


def escape(text: str) -> Box:
    """A character that no standard font has is shown by its code point, as in [U+4E2D]."""
    words = re.split(r"[^\S\u00a0\u2009\u202f]+", unicodedata.normalize("NFC", text))
    return separated(_SPACE, map(_word, words))


def bookmark(text: str) -> str:
    """The text for a PDF outline, which needs no font."""
    return "".join(TEXT_COMMANDS.get(c, c) if c.isprintable() else " " for c in text)


def key(name: str) -> str:
    """The name in letters that are safe in a label or a macro's name. Most ids stay as they are."""
    safe = re.sub(r"[^\w.:+-]+", "-", name).strip("-")
    return re.sub(r"[^\x00-\x7f]", lambda match: f"u{ord(match[0]):04x}", safe)


@lru_cache(maxsize=1 << 14)
def _word(word: str) -> Box:
    clusters = list(_clusters(word))
    whole = _set(clusters)
    if whole.width <= _LONGEST_WORD:
        return whole
    parts: list[list[str]] = [[]]
    for cluster in clusters:
        if len(parts[-1]) == 6 or parts[-1][-1:] in (["_"], ["/"], ["."]):
            parts.append([])
        parts[-1].append(cluster)
    boxes = [_set(parts[0])]
    for before, part in pairwise(parts):
        boxes += [gap(LAST_RESORT if before[-1].isalnum() else 500), _set(part)]
    return row(*boxes)


def _clusters(word: str) -> Iterator[str]:
    """Each character with its combining marks, leaving out those that are meant to be invisible."""
    cluster = ""
    for character in word:
        if unicodedata.combining(character):
            cluster += character
        elif character not in "\u00ad\u200b\u200c\u200d\u2060\ufe0f\ufeff":
            yield from [cluster] if cluster else []
            cluster = character
    yield from [cluster] if cluster else []


def _set(clusters: list[str]) -> Box:
    boxes = []
    for alphabet, members in groupby(clusters, lambda c: next((a for a in (greek, cyrillic) if a(c)), None)):
        run = list(members)
        if alphabet is None:
            for cluster, following in zip(run, [*run[1:], ""], strict=True):
                boxes.append(_character(cluster))
                if cluster in _LIGATURE_STARTS and following in _LIGATURE_STARTS:
                    boxes.append(solid(r"\kern0pt ", 0))
            continue
        glyphs = [alphabet(cluster) or "" for cluster in run]
        source = f"${' '.join(glyphs)}$" if alphabet is greek else r"\rpCyrillic" + "".join(glyphs)
        boxes.append(_copied_as("".join(run), source, sum(letter_width(cluster[0]) for cluster in run)))
    return row(*boxes)


def _character(cluster: str) -> Box:
    if source := latin(cluster):
        return solid(source, letter_width(cluster[0]))
    if cluster in MATH_SIGNS:
        return solid(f"${{{MATH_SIGNS[cluster]}}}$", 0.9)
    if (plain := unicodedata.normalize("NFKC", cluster)) != cluster:
        box = _set(list(_clusters(plain)))
        command = _SCRIPT_COMMANDS.get(unicodedata.decomposition(cluster[0]).partition(" ")[0])
        return solid(f"{command}{{{box.source}}}", box.width) if command else box
    base, marks = decomposed(cluster)
    if marks and all(map(unicodedata.combining, marks)) and (len(cluster) > 1 or latin(base) or greek(base)):
        return row(*(_set([character]) for character in (base, *marks)))
    return row(*(solid(f"\\texttt{{[U+{ord(character):04X}]}}", 4.8) for character in cluster))


def _copied_as(text: str, glyphs: str, width: float) -> Box:
    """Glyphs that a PDF reader will search and copy as `text`."""
    return solid(f"\\rpWord{{{text}}}{{{text.encode('utf-16-be').hex().upper()}}}{{{glyphs}}}", width)

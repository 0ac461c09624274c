"""The names of symbols and functions, in mathematical mode."""

import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable

from reports.notation.boxes import Box, row, scripted, separated, solid
from reports.notation.characters import GREEK, letter_width

_GREEK_LETTERS = {
    spelling.capitalize() if letter.isupper() else spelling: letter
    for letter in GREEK
    if (match := re.fullmatch(r"GREEK \w+ LETTER (\w+)", unicodedata.name(letter)))
    and (spelling := match[1].lower().replace("lamda", "lambda"))
    and re.fullmatch(r"\\[A-Za-z]+", GREEK[letter])
}
_ACCENTS = {"hat": r"\hat", "bar": r"\bar", "tilde": r"\tilde", "dot": r"\dot"}
_RAISED = {"prime": r"\prime ", "star": "*"}
_QUANTITIES = {
    "mttf": solid(r"\operatorname{MTTF}", 3.1),
    "pfd_avg": solid(r"\operatorname{PFD}_{\mathrm{avg}}", 3.5),
    "clopper_pearson_lower": solid(r"\operatorname{CP}_{\mathrm{lower}}", 3.4),
    "clopper_pearson_upper": solid(r"\operatorname{CP}_{\mathrm{upper}}", 3.6),
}

# Sets literal text inside a formula, in italics or upright. Each medium does that in its own way.
Literal = Callable[[str, bool], Box]


class Names:
    """Sets the names of one formula. Two that would look alike, as x1 and x_1 do, are told apart."""

    def __init__(self, names: Iterable[str], literal: Literal) -> None:
        self.literal = literal
        self.letters = {name: self._letter_with_marks(name) for name in names}
        looks = Counter(box.source for box in self.letters.values() if box)
        for name, box in self.letters.items():
            if box and looks[box.source] > 1 and len(name) > 1:
                self.letters[name] = None

    def symbol(self, name: str) -> Box:
        return self.letters[name] or self.literal(name, True)

    def function(self, name: str) -> Box:
        return _QUANTITIES.get(name) or self.letters.get(name) or self.literal(name, False)

    def _letter_with_marks(self, name: str) -> Box | None:
        """A name such as lambda_1, q_pump or R_hat. Any other is shown as typed."""
        spelt = name.replace("″", "′′").replace("′", "_prime").replace("'", "_prime")
        match = re.fullmatch(r"([^\W\d_]+)([0-9]*)((?:_[^_]+)*)", spelt)
        if not match or not (base := _letter(match[1])):
            return None
        marks = match[3].split("_")[1:]
        for mark in marks:
            if mark in _ACCENTS:
                base = solid(f"{_ACCENTS[mark]}{{{base.source}}}", base.width)
        raised = [solid(_RAISED[mark], 0.4) for mark in marks if mark in _RAISED]
        indices = [part for part in (match[2], *marks) if part and part not in _ACCENTS | _RAISED]
        if not (indices or raised):
            return base
        return scripted(base, self._subscript(indices) if indices else None, row(*raised) if raised else None)

    def _subscript(self, indices: list[str]) -> Box:
        boxes = [
            solid(index, len(index) / 2) if index.isascii() and index.isdigit() else _letter(index)
            for index in indices
        ]
        if all(boxes):
            return separated(solid(",", 0.3), filter(None, boxes))
        return self.literal("_".join(indices), False)


def _letter(word: str) -> Box | None:
    letter = _GREEK_LETTERS.get(word, word)
    if letter in GREEK:
        return solid(GREEK[letter] + " ", 0.65)
    if len(letter) == 1 and letter.isascii() and letter.isalpha():
        return solid(letter, letter_width(letter) + 0.05)
    return None

"""Names that may be a product with its signs left out, as λt and np are."""

import re
from collections.abc import Callable, Container

from derivations.study.spelling import in_latin, is_greek, is_letter

_LONGEST = 40
_APPLIED = re.compile("(exp|log|ln|sqrt|sin|cos)(.*)")
_WORDS = ("cost", "sink")
# Δt is one symbol.
_INCREMENTS = ("Delta", "delta")


def surely_meant(name: str, known: Container[str]) -> str:
    """How to write a name that can hardly be a symbol of its own, or "". `known` is in Latin spelling."""

    def is_known(piece: str) -> bool:
        return in_latin(piece) in known or piece in ("t", "π")

    if (applied := _APPLIED.fullmatch(name)) and name not in _WORDS:
        function, argument = applied.groups()
        if not argument or argument.isdigit() or is_known(argument):
            return f"{function}({argument or 'x'})"
    if pieces := _split(name, is_known):
        return "*".join(pieces)
    pieces = _split(name, lambda piece: is_known(piece) or _is_bare_letter(piece))
    unknown = [piece for piece in pieces if not is_known(piece)]
    if len(unknown) == len(pieces) or (pieces[0] in unknown and in_latin(pieces[0]) in _INCREMENTS):
        return ""
    if pieces[-1] in unknown and pieces[-1].isascii() and pieces[-1].isupper():  # an index, as in lambdaD
        return ""
    # A Greek letter beside another letter is no word.
    is_product = any(map(is_greek, pieces)) if len(pieces) == 2 else all(map(is_greek, unknown))
    return "*".join(pieces) if is_product else ""


def perhaps_meant(name: str, known: Container[str]) -> str:
    """The product that a name could be, or "": two letters, or known names and at most one other letter."""
    pieces = _split(name, lambda piece: in_latin(piece) in known or _is_bare_letter(piece))
    unknown = [piece for piece in pieces if in_latin(piece) not in known and not is_greek(piece)]
    return "*".join(pieces) if len(pieces) == 2 or len(unknown) <= 1 else ""


def _is_bare_letter(piece: str) -> bool:
    """With at most a number for its index."""
    return is_letter(piece) and not re.search(r"_.*\D", piece)


def _split(name: str, is_piece: Callable[[str], bool]) -> list[str]:
    """The fewest pieces that make up the name, if it is not one itself. Otherwise none."""
    if len(name) > _LONGEST or _is_bare_letter(name):
        return []
    best: dict[int, list[str]] = {0: []}
    for end in range(1, len(name) + 1):
        ways = [[*pieces, name[start:end]] for start, pieces in best.items() if is_piece(name[start:end])]
        if ways:
            best[end] = min(ways, key=len)
    pieces = best.get(len(name), [])
    return pieces if len(pieces) > 1 else []

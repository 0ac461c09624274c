"""Text into tokens, with the signs of a typeset page read as their plain equivalents."""

import re
import unicodedata
from decimal import Decimal
from fractions import Fraction
from typing import NamedTuple

from symbolic.errors import InputError
from symbolic.language.functions import KEYWORDS
from symbolic.work import arithmetic_cost, spend

MAX_DIGITS = 200_000

_SPELLINGS = {
    "-": "−–‐‑‒",
    "*": "×·⋅∗∙",
    "/": "÷⁄∕",
    "^": ["**", "ˆ"],
    "<=": "≤⩽≦",
    ">=": "≥⩾≧",
    "!=": "≠",
    "oo": "∞",
    "in": "∈",
    "and": "∧",
    "or": "∨",
    "not": "¬",
    "implies": "⇒⟹",
    "iff": "⇔⟺",
}
_PLAIN = {spelling: plain for plain, spellings in _SPELLINGS.items() for spelling in spellings}
_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾ⁿⁱᵃᵇᶜᵈᵉᵏᵐᵖʳˢᵗˣʸᴷᴺ"
_VULGAR = "¼½¾⅐-⅞"
_TOKEN = (  # compiled on first use, since the fault tree readers need only `read_decimal`
    r"(?P<space>[\s\u200b\u2060\u2061\ufeff]+)"
    r"|(?P<number>(?:[0-9]+(?:_[0-9]{3})*+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+−]?[0-9]+)?%?)"
    rf"|(?P<raised>[{_RAISED}]+)"
    rf"|(?P<vulgar>[{_VULGAR}])"
    r"|(?P<sign>\*\*|[<>=!]=|[-+*/^<>=&|~,()\[\]ˆ])"
    rf"|(?P<name>[^\W\d](?:[^\W{_RAISED}{_VULGAR}ˆ]|[\u0300-\u036f])*+)"
    r"|(?P<quoted>'(?:[^']|'')++')"
    r"|(?P<other>.)"
)
_MENDS = {
    "%": "It follows a number, as in 5%. For a remainder, write mod(n, m).",
    "≈": "Write rounds_to(x, 0.66), or bound abs(x - y).",
    "'": "Write diff(f, x) for a derivative. A name in quotes needs both of them.",
    "\\": "Formulas are plain text, not LaTeX: write lambda, not \\lambda.",
    ";": "Separate arguments with commas, and write decimals with a point.",
}


class Token(NamedTuple):
    kind: str  # "number", "name", "end", or the sign or keyword itself
    text: str
    offset: int


def syntax_error(source: str, offset: int, cause: str, mend: str = "") -> InputError:
    """An error that shows the text around `offset`, with a caret under it."""
    start = max(0, offset - 50)
    excerpt = "".join(c if c.isprintable() else " " for c in source[start : offset + 30])
    picture = f"    {excerpt}\n    {' ' * (offset - start)}^"
    return InputError(cause, f"column {offset + 1}", f"{picture}\n{mend}".rstrip())


def normal_name(name: str) -> str:
    """One spelling for names that look alike: 𝜆 is λ, the micro sign is μ, and x₁ is x_1."""
    if name.isascii():
        return name
    spend(len(name) ** 2 // 1000)  # a run of combining marks is sorted in quadratic time
    return unicodedata.normalize("NFKC", re.sub("(?<!_)[₀-₉ᵢⱼₖₘₙ]+", r"_\g<0>", name))


def tokenize(source: str, more_signs: str = "") -> list[Token]:
    """Each character of `more_signs`, which has no meaning otherwise, is a token of its own kind."""
    tokens: list[Token] = []
    for match in re.finditer(_TOKEN, source):
        spend(4)
        kind, text, offset = match.lastgroup, match[0], match.start()
        if kind == "number":
            tokens.append(Token("number", text.replace("−", "-").replace("_", ""), offset))
        elif kind in ("raised", "vulgar"):
            plain = "^" * (kind == "raised") + f"({unicodedata.normalize('NFKC', text)})"
            tokens += [token._replace(offset=offset) for token in tokenize(plain)[:-1]]
        elif kind == "quoted":
            tokens.append(Token("name", text[1:-1].replace("''", "'"), offset))
        elif kind == "name":
            name = normal_name(text)
            tokens.append(Token(name if name in KEYWORDS else "name", name, offset))
        elif kind == "sign" or text in _PLAIN or (kind == "other" and text in more_signs):
            tokens.append(Token(_PLAIN.get(text, text), text, offset))
        elif kind == "other":
            raise syntax_error(source, offset, f"{text!r} has no meaning in a formula", _MENDS.get(text, ""))
    return [*tokens, Token("end", "", len(source))]


def read_decimal(literal: str) -> tuple[Fraction, Fraction]:
    """The exact value of a literal such as 0.1, 1e-4 or 90%, and the unit of its last digit."""
    mantissa, _, exponent = literal.rstrip("%").lower().partition("e")
    if len(mantissa) > MAX_DIGITS or len(exponent) > 9 or abs(int(exponent or 0)) > MAX_DIGITS:
        raise InputError(f"a number may have at most {MAX_DIGITS:,} digits, counting its exponent's zeros")
    spend(arithmetic_cost(len(mantissa) + abs(int(exponent or 0))))
    whole, _, decimals = mantissa.partition(".")
    unit = Fraction(10) ** (int(exponent or 0) - len(decimals) - 2 * literal.endswith("%"))
    # Decimal converts integers of any length, where int() stops at 4,300 digits.
    return int(Decimal(whole + decimals)) * unit, unit

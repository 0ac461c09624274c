"""Formulas as plain LaTeX, which needs amsmath alone and which MathJax reads too."""

import re

from reports.notation.boxes import Box, solid
from reports.notation.setting import ranges, typeset
from symbolic.language.domains import Domain
from symbolic.language.terms import Term

_AS_SYMBOLS = {"\\": r"\backslash", "~": r"{\sim}", "^": r"\hat{\ }"} | {
    sign: f"\\{sign}" for sign in "_#$%&{}"
}


def latex(term: Term, display: bool = True) -> str:
    """The formula as it was written, for mathematical mode. An enormous one is abridged with dots."""
    return typeset(term, _literal, display).whole.source.strip()


def domain_latex(domain: Domain) -> str:
    return r",\; ".join(box.whole.source for box in ranges(domain, _literal))


def _literal(text: str, italic: bool) -> Box:
    # TeX and MathJax disagree about escapes inside \text, so special characters stay outside it.
    font, words = (r"\mathit", r"\textit") if italic else (r"\mathrm", r"\text")
    parts = [
        _AS_SYMBOLS.get(part) or f"{font if part.isascii() and part.isalnum() else words}{{{part}}}"
        for part in re.split(r"([\\~^_#$%&{}])", text)
        if part
    ]
    return solid(" ".join(parts), len(text) / 2, is_word=italic)

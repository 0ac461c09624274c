"""Text with formulas in it, for every medium to render in its own way."""

from symbolic.language.parser import parse
from symbolic.language.terms import Term, substitute

# A `str` is always literal text, so a user's title or label can never turn into markup.
Text = str | Term | tuple[str | Term, ...]


def prose(template: str, **values: Term) -> Text:
    """Read the parts between backticks as formulas, and put `values` for their symbols."""
    pieces = template.split("`")
    return tuple(
        substitute(parse(piece), values) if index % 2 else piece
        for index, piece in enumerate(pieces)
        if piece
    )


def pieces(text: Text) -> tuple[str | Term, ...]:
    return text if isinstance(text, tuple) else (text,)


def plain(text: Text) -> str:
    return "".join(map(str, pieces(text)))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"

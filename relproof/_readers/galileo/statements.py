"""A Galileo file's statements. Dynamic gates are refused here, before their inputs can mislead."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from relproof._readers.text import place_of
from symbolic.errors import InputError

MAX_WORDS = 2_000_000
VOTING = r"vot([0-9]{1,9})|([0-9]{1,9})of([0-9]{1,9})"

_DYNAMIC = r"pand|por|[wch]sp|spare|seq|mutex|[fpr]dep|[0-9]*insp"
_TOKEN = (
    r"(?s)(?P<gap>\s+|//[^\n]*|/\*.*?\*/)"
    r'|["“”](?P<name>[^"“”\n]*)["“”]'
    r'|(?P<word>(?:[^\s;"“”/]|/(?![/*]))++)'
    r"|(?P<other>.)"
)


class Statement(NamedTuple):
    kind: str  # "toplevel", "param", "gate" or "event"
    name: str
    words: list[str]  # a gate's type and inputs, or an event's keys and values
    place: str


def statements(file: str, text: str) -> Iterator[Statement]:
    line = first_line = 1
    words = 0
    tokens: list[re.Match[str]] = []
    for token in re.finditer(_TOKEN, text):
        if token.lastgroup == "gap":
            line += token[0].count("\n")
        elif token.lastgroup != "other":
            first_line = first_line if tokens else line
            tokens.append(token)
            if (words := words + 1) > MAX_WORDS:
                raise InputError(f"a file may hold at most {MAX_WORDS:,} words", place_of(file, line))
        elif token[0] != ";":
            opened = "comment" if token[0] == "/" else "quotation"
            raise InputError(f"a {opened} is not closed", place_of(file, line))
        elif tokens:
            yield _statement(tokens, place_of(file, first_line))
            tokens = []
    if tokens:
        raise _unended(place_of(file, first_line))


def _statement(tokens: list[re.Match[str]], place: str) -> Statement:
    name, *words = (token["word"] or token["name"] for token in tokens)
    if not words:
        mend = 'Write toplevel "T"; or param x; or "G" and "A" "B"; or "A" lambda=0.5;'
        raise InputError(f"nothing follows '{name}'", place, mend)
    if tokens[0]["word"] in ("toplevel", "param"):
        if len(words) > 1:
            raise _unended(place)
        return Statement(name, words[0], [], place)
    if re.match(_DYNAMIC, words[0].lower()):
        cause = f"'{name}' is a dynamic gate ({words[0]}), which is not supported"
        raise InputError(cause, place, "relproof models static fault trees: and, or and voting gates.")
    is_event = "=" in words[0] or "".join(words[1:2]).startswith("=")
    for token in tokens[2:]:
        starts_another = (
            token["name"] if is_event else re.fullmatch(f"and|or|{VOTING}|.*=.*", token["word"] or "")
        )
        if starts_another:
            raise _unended(place)
    return Statement("event" if is_event else "gate", name, words, place)


def _unended(place: str) -> InputError:
    return InputError("this statement does not end with a semicolon", place)

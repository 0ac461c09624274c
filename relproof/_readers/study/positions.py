"""The line on which each value of a TOML document stands, which `tomllib` does not keep."""

import re
import tomllib
from collections import Counter

Path = tuple[str | int, ...]

_TOKEN = re.compile(
    r"[ \t\r\n]+|#[^\n]*"
    r'|(?P<token>"""(?:\\.|[^"\\]|"(?!""))*+"{3,5}'
    r"|'''(?:[^']|'(?!''))*+'{3,5}"
    r"""|"(?:\\.|[^"\\])*+"|'[^']*'"""
    r"|[\[\]{},=.]"
    r"|[0-9-]{10} [0-9]{2}:[\w:+-]+|[\w:+-]+)",
    re.DOTALL,
)


def positions(source: str) -> dict[Path, int]:
    """The line of each key and array entry. `source` must be valid TOML."""
    return _Scanner(source).document()


class _Scanner:
    def __init__(self, source: str) -> None:
        self.tokens: list[tuple[str, int]] = []
        line = 1
        for match in _TOKEN.finditer(source):
            if match["token"]:
                self.tokens.append((match["token"], line))
            line += match[0].count("\n")
        self.tokens.append(("", line))
        self.tokens.reverse()
        self.lines: dict[Path, int] = {}
        self.array_lengths: Counter[Path] = Counter()

    def accept(self, text: str) -> bool:
        if found := self.tokens[-1][0] == text:
            self.tokens.pop()
        return found

    def document(self) -> dict[Path, int]:
        table: Path = ()
        while not self.accept(""):
            if self.accept("["):
                table = self.header()
            else:
                self.pair(table)
        return self.lines

    def header(self) -> Path:
        line, is_array = self.tokens[-1][1], self.accept("[")
        path = self.key(())
        del self.tokens[-1 - is_array :]
        if is_array:
            self.array_lengths[path] += 1
            path = (*path, self.array_lengths[path] - 1)
        self.lines[path] = line
        return path

    def key(self, path: Path) -> Path:
        while True:
            text, line = self.tokens.pop()
            path = (*path, tomllib.loads(f"key = {text}")["key"] if text[0] in "\"'" else text)
            self.lines.setdefault(path, line)
            if not self.accept("."):
                return path
            if path in self.array_lengths:
                path = (*path, self.array_lengths[path] - 1)

    def pair(self, table: Path) -> None:
        path = self.key(table)
        self.accept("=")
        self.value(path)

    def value(self, path: Path) -> None:
        self.lines.setdefault(path, self.tokens[-1][1])
        if self.accept("{"):
            while not self.accept("}"):
                self.pair(path)
                self.accept(",")
        elif self.accept("["):
            index = 0
            while not self.accept("]"):
                self.value((*path, index))
                self.accept(",")
                index += 1
        else:
            self.tokens.pop()
            while self.accept("."):
                self.tokens.pop()

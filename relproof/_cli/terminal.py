"""Exhibits on the terminal."""

from derivations.exhibits import Exhibit
from relproof._plain_text import render


def show(*exhibits: Exhibit) -> None:
    if text := render(*exhibits):
        print(text)

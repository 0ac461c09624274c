import string
import unicodedata

import pytest

from derivations.exhibits import Findings, Paragraph
from reports.notation.characters import CYRILLIC, GREEK, MATH_SIGNS, NATIVE, TEXT_COMMANDS
from reports.render import render
from reports.typesetting.escaping import escape, key

COPIED_AS_TYPED = [
    *(f"a{sign}{sign}b" for sign in string.punctuation if sign not in "'`^~"),
    r"\input{/no/such/file}\end{document}",
    "Съешь ещё этих мягких французских булок, тся сх шч",
    "Ґанок їжака, єдність, ўсё",
    "Αξιοπιστία συστήματος",
    "Größe Erdős Dvořák façade",
]
ON_THE_PAGE = {"可靠": "[U+53EF][U+9760]", "\x07": "[U+0007]", "ﬁ 𝐱": "fi x", "e\u0301": "é"}


@pytest.fixture(scope="module")
def page(typeset):
    known = " ".join(sorted({*NATIVE, *TEXT_COMMANDS, *GREEK, *MATH_SIGNS, *CYRILLIC}))
    blocks = [*range(0x250), *range(0x2B0, 0x530), *range(0x1E00, 0x2300), *range(0x1F600, 0x1F604)]
    every = " ".join(chr(code) for code in blocks if unicodedata.category(chr(code)) != "Cn")
    texts = (*COPIED_AS_TYPED, *ON_THE_PAGE, known, every)
    return typeset(render([Findings("letters", "Letters", tuple(map(Paragraph, texts)))]))


def test_every_character_compiles_with_no_glyph_missing(page):
    assert page.faults == []


@pytest.mark.parametrize("text", COPIED_AS_TYPED)
def test_text_comes_out_as_it_was_typed(page, text):
    assert text.replace(" ", "") in page.text.replace(" ", "")


@pytest.mark.parametrize("shown", ON_THE_PAGE.values())
def test_a_character_without_a_glyph_is_never_dropped(page, shown):
    assert shown in page.text


def test_a_blank_line_does_not_end_a_title():
    assert escape("one\n\ntwo").source == "one two"


def test_ordinary_ids_are_their_own_keys():
    assert [key(name) for name in ("A6.1", "mean_life", "50% & more", "λ")] == [
        "A6.1",
        "mean_life",
        "50-more",
        "u03bb",
    ]

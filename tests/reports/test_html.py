import re
from xml.etree import ElementTree

from derivations.exhibits import Paragraph, Table
from reports.html import html
from symbolic.text import prose


def tree(markup):
    return ElementTree.fromstring(re.sub(r"&e[mn]sp;|<br>", " ", markup))


def test_every_kind_of_exhibit_is_well_formed(specimen):
    root = tree(html(*specimen.exhibits))
    text = " ".join("".join(root.itertext()).split())
    assert len(root.findall(".//table")) == 3
    assert len(root.findall(".//figure/{*}svg")) >= 6
    for remark in ("not a proof", "(step 2 fails)", r"\(p = 1/2\)", "(estimate)", "(a reading)", "Rests on"):
        assert remark in text


def test_text_is_neither_markup_nor_mathematics():
    root = tree(html(Table("<b>&", ("$5 or $6",), ((r"\(x\)",),))))
    assert root.find(".//caption").text == "<b>&"
    assert [span.text for span in root.iter("span")] == ["$", "$", "\\", "\\"]


def test_a_formula_is_left_for_mathjax():
    assert tree(html(Paragraph(prose("If `p < 1`.")))).find("p").text == r"If \(p < 1\)."

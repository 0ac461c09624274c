import re
from dataclasses import replace

import pytest

from derivations.exhibits import Equation, Findings, Paragraph, Section
from reports.render import render
from symbolic.errors import InputError
from symbolic.language.parser import parse

SMALL = Findings(
    "small", "Small & neat", (Section("One", (Equation("Mean", parse("1/3"), "0.333", "mean"),)),)
)


@pytest.fixture(scope="module")
def files(specimen):
    return render([specimen])


@pytest.fixture(scope="module")
def report(files, typeset):
    return typeset({"report.tex": files["report.tex"]})


def claim_text(report, claim_id):
    return re.search(f"Claim {claim_id} .*?(?=Claim )", report.text)[0]


def test_the_report_stands_alone_and_fits_its_pages(report):
    assert report.faults == []


def test_names_and_labels_are_shown_as_typed(report):
    figures = report.text[report.text.index("Figures") :]
    for name in ("_x", "pump_A_1", "50% & more"):
        assert name in figures
        assert name in report.text.removesuffix(figures)
    assert report.text.startswith("Насос")


def test_verdicts_and_errata_come_first(report):
    places = [report.text.index(part) for part in ("1 Verdicts", "2 Errata", "Claim mean")]
    assert places == sorted(places)
    assert "the fault may not be the authors" in report.text[places[1] : places[2]]


def test_a_proof_is_marked_and_says_what_it_rests_on(report):
    text = claim_text(report, r"mean \(our addition\)")
    assert "Proof." in text
    assert "Rests on: [1] the structure of bridge; [2] a fact." in text
    assert "[2] A fact. Used in mean, by hand." in report.text


def test_a_refutation_names_its_step_and_its_witness(report):
    text = claim_text(report, r"by hand \(a reading\)")
    assert "(step 2 fails)" in text
    assert "p = 1/2" in text


def test_a_check_is_never_shown_as_a_proof(report):
    text = claim_text(report, "grid")
    assert "Not a proof." in text
    assert "Proof" not in text
    assert "proved" not in text


def test_a_thousand_digits_survive_their_line_breaks(report):
    assert str(7**1200) in re.sub(r" \d{1,2} (?=\d{30})|\s", "", report.text)


def test_a_long_table_repeats_its_header_and_loses_no_row(report):
    assert report.text.count("Name Count Value Formula") > 1
    assert re.findall(r"row(\d+)", report.text) == [str(index) for index in range(90)]


def test_what_is_left_out_or_estimated_is_said(report):
    for remark in ("too long to print", "too large to draw", "(estimate)"):
        assert remark in report.text


def test_a_publication_does_not_answer_for_a_claim_added_to_it(specimen):
    refuted = specimen.exhibits[1].exhibits[1]
    for claim, has_errata in ((refuted, True), (replace(refuted, is_addition=True), False)):
        source = render([replace(specimen, exhibits=(claim,))])["report.tex"]
        assert (r"\section{Errata}" in source) is has_errata


@pytest.mark.parametrize(
    ("document_class", "appendix", "left_out"),
    [
        ("{article}", r"\appendix", ("Figures", "Tables")),
        ("{amsart}", r"\appendix", ("Figures", "Tables")),
        ("[journal]{IEEEtran}", r"\appendices", ()),
    ],
)
def test_appendices_drop_into_a_document_with_the_preamble_they_name(
    specimen, typeset, document_class, appendix, left_out
):
    """What is slow to compile goes only into the class with the narrowest columns."""
    kept = tuple(section for section in specimen.exhibits if section.title not in left_out)
    files = render([replace(specimen, exhibits=kept)])
    preamble = "\n".join(re.findall(r"^%\s+(\\usepackage.*)", files["appendix.tex"], re.MULTILINE))
    paper = rf"""\documentclass{document_class} {preamble} \input{{values}}
        \begin{{document}} \tableofcontents \section{{Text}}
        It is \relproofvalue{{specimen}}{{mttf}}, or $\relproofexact{{specimen}}{{mttf}}$,
        and \relproofvalue{{specimen}}{{time}} in (\ref{{specimen:equation:time}}).
        {appendix} \input{{appendix}} \input{{small}} \input{{small}} \end{{document}}"""
    result = typeset(files | {"paper.tex": paper, "small.tex": render([SMALL])["appendix.tex"]}, "paper.tex")
    assert result.faults == []
    assert re.search(r"It is 0\.81667, or 49/60, and 35682\.559 \(estimate\) in \(\d+\)", result.text)


def test_the_same_findings_give_the_same_bytes(specimen, files):
    assert render([specimen]) == files


def test_one_template_can_be_replaced_and_another_extended(tmp_path):
    (tmp_path / "paragraph.tex").write_text(r"\emph{<< exhibit.text >>}")
    (tmp_path / "report.tex").write_text(
        '<% extends "relproof/report.tex" %><% block title %>Mine<% endblock %>'
    )
    source = render([Findings("s", "Title", (Paragraph("5% & <b>"),))], templates=tmp_path)["report.tex"]
    assert r"\emph{5\% \& \textless{}b\textgreater{}}" in source
    assert "Mine" in source
    assert "Title" not in source.partition(r"\begin{document}")[2]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("section.tex", b"\n<% if %>", r"section\.tex, line 2: Expected an expression"),
        ("section.tex", b"<< exhibit.titel >>", r"section\.tex, line 1: .*titel"),
        ("section.tex", b'<% include "gone.tex" %>', "there is no template gone.tex"),
        ("section.tex", b"caf\xe9", "UTF-8"),
        ("sectoin.tex", b"", "Did you mean 'section.tex'"),
    ],
)
def test_a_faulty_template_is_named(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        render([SMALL], templates=tmp_path)

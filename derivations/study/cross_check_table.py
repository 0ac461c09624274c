"""Second opinions as a section of a report."""

from collections.abc import Sequence
from dataclasses import replace

from derivations.exhibits import Exhibit, Findings, Paragraph, Section, Table
from derivations.study.cross_check import cross_checked
from derivations.study.values import equalities
from symbolic.cross_check.opinion import ADVICE, ALARM, Comparison, CrossChecked
from symbolic.subterms import written_size
from symbolic.text import Text, pieces

_LARGEST_FORM, _MOST_SYMBOLS = 40, 4  # that a cell shows
_METHOD = (
    "mpmath evaluates each defining formula at up to five points of its domain, and a refuted claim at its "
    "witness. It shares no code with the checker. The table shows one point. Agreement is evidence, and no "
    "proof. For a claim, mpmath's column has the two sides, and SymPy's has the left side minus the right."
)


def with_cross_check_section(found: Findings) -> Findings:
    results = list(cross_checked(found))
    return replace(found, exhibits=(*found.exhibits, cross_check_section(results))) if results else found


def cross_check_section(results: Sequence[CrossChecked]) -> Section:
    alarms: list[Exhibit] = [
        Paragraph((f"{ALARM} on ", *pieces(result.name), f". {ADVICE}"), is_warning=True)
        for result in results
        if result.opinion.outcome == "disagrees"
    ]
    header = ("result", "opinion", "at", "ours", "mpmath", "SymPy")
    table = Table("A second opinion, from mpmath and SymPy", header, tuple(map(_row, results)))
    return Section("Cross-check", (*alarms, Paragraph(_METHOD), table))


def _row(result: CrossChecked) -> tuple[Text, ...]:
    opinion = result.opinion
    form: Text = opinion.sympy_form or ""
    if opinion.sympy_form is not None and written_size(opinion.sympy_form) > _LARGEST_FORM:
        form = "a long form"
    if opinion.sympy_agrees is False:
        form = (*pieces(form), " (its values differ)")
    if opinion.outcome == "no opinion":
        return result.name, "no opinion", "", "", opinion.reason, form
    first = opinion.comparisons[0]
    outcome = "DISAGREES" if opinion.outcome == "disagrees" else "agrees"
    return result.name, outcome, _place(first), first.ours, first.mpmath, form


def _place(comparison: Comparison) -> Text:
    """A disagreement is shown with all that it takes to repeat it."""
    point = comparison.point
    symbols = {name: value for name, value in point.items() if not name.endswith(")")}
    if not comparison.agrees:
        calls = [part for call in point if call not in symbols for part in (f"{call} = ", point[call], ", ")]
        return (*calls, *equalities(symbols))
    shown = dict(list(symbols.items())[:_MOST_SYMBOLS])
    return (*equalities(shown), *([", …" if shown else "…"] if len(shown) < len(point) else []))

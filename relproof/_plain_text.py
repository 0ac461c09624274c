"""Exhibits as plain text, for a terminal or a Python prompt."""

import textwrap
from collections.abc import Iterable, Iterator

from derivations.exhibits import (
    Certification,
    Equation,
    Exhibit,
    Paragraph,
    Section,
    SettledClaim,
    Table,
    marks_of,
)
from relproof._plain_tables import table_lines
from symbolic.checker.verified import witness_line
from symbolic.cross_check.opinion import ADVICE, ALARM, Opinion
from symbolic.language.printer import printable, show_domain
from symbolic.prover.claims import Verdict
from symbolic.text import Text, plain

WIDTH = 100
LONGEST_FORMULA = 2_000


def render(*exhibits: Exhibit) -> str:
    """Plots, drawings and raw LaTeX have no plain form, and are left to the report."""
    blocks = ("\n".join(_lines(exhibit)) for exhibit in exhibits)
    return "\n\n".join(block for block in blocks if block)


def verdict_lines(verdict: Verdict, *, with_proof: bool) -> Iterator[str]:
    """What follows a verdict's headline. An argument that is not a proof is always shown."""
    claim = verdict.claim
    if claim.domain:
        yield printable(f"for {show_domain(claim.domain)}")
    if verdict.failed_step is not None:
        yield f"step {verdict.failed_step} fails: {_short(claim.steps[verdict.failed_step - 1])}"
    if verdict.witness:
        yield witness_line(verdict.witness, claim.domain)
    for note in verdict.notes:
        yield from _wrap(f"note: {_short(note)}")
    if with_proof or verdict.status != "proved":
        for line in verdict.argument:
            yield from _wrap(_short(line.text), "  " * line.depth)
    if with_proof:
        yield from _assumptions(verdict.rests_on)
    elif verdict.rests_on:
        yield from _wrap(f"rests on: {'; '.join(fact.partition(':')[0] for fact in verdict.rests_on)}")


def certification_lines(certification: Certification) -> Iterator[str]:
    """What a certified result rests on, or else what stood in the way."""
    yield from _assumptions(certification.rests_on)
    yield from _wrap(_short(certification.obstacle))


def _assumptions(rests_on: Iterable[str]) -> Iterator[str]:
    return (printable(f"rests on: {fact}") for fact in rests_on)


def _lines(exhibit: Exhibit) -> Iterator[str]:
    match exhibit:
        case Section(title, exhibits):
            heading = _short(title)
            yield from (heading, "=" * min(len(heading), WIDTH), *filter(None, [render(*exhibits)]))
        case Paragraph(text, is_warning):
            yield from _wrap("Warning: " * is_warning + _plain(text))
        case Equation():
            yield from equation_lines(exhibit)
        case Table(caption, header, rows, note):
            yield from _wrap(_plain(caption))
            cells = [[_cell(cell) for cell in row] for row in rows]
            yield from (f"  {line}" for line in table_lines([_plain(title) for title in header], cells))
            yield from _wrap(_plain(note), "  ")
            yield from _wrap(_plain(marks_of(exhibit)), "  ")
        case SettledClaim(verdict):
            yield printable(f"{verdict.claim.id}: {_headline(exhibit)}")
            yield f"  {_short(verdict.claim.statement)}"
            yield from (f"  {line}" for line in verdict_lines(verdict, with_proof=False))


def equation_lines(equation: Equation, *, whole: bool = False) -> Iterator[str]:
    """Unless `whole`, a formula that would fill the screen is cut short."""
    written = plain if whole else _short
    line = written(equation.left)
    if equation.exact is not None:
        line += f" = {written(equation.exact)}"
    if equation.decimal is not None:
        line += f" ≈ {equation.decimal}"
    condition = _short(equation.condition)
    if condition:
        line += f"   {condition}"
    if equation.is_estimate:
        line += "   (estimate)"
    if equation.certification is not None:
        line += f"   ({equation.certification.status})"
    yield line
    for index, (name, formula) in enumerate(equation.parts):
        yield f"  {'     ' if index else 'where'} {name} = {written(formula)}"
    for note in equation.notes:
        yield from _wrap(f"note: {note}", "  ")


def opinion_lines(opinion: Opinion | None, *, is_claim: bool = False) -> Iterator[str]:
    if opinion is None:
        return
    yield f"{ALARM}. {ADVICE}" if opinion.outcome == "disagrees" else f"cross-check: {opinion.summary}"
    for found in opinion.comparisons[:1]:
        if found.point:
            yield _short("  at " + ", ".join(f"{name} = {value}" for name, value in found.point.items()))
        yield f"  ours:   {found.ours}"
        yield f"  mpmath: {found.mpmath}"
    if opinion.sympy_form is None:
        yield "  SymPy:  no closed form found"
    else:
        subject = "left - right = " if is_claim else ""
        remark = "   (its values differ)" if opinion.sympy_agrees is False else ""
        yield f"  SymPy:  {subject}{_short(opinion.sympy_form)}{remark}"


def verdict_table(claims: Iterable[SettledClaim]) -> Table:
    def row(claim: SettledClaim) -> tuple[Text, ...]:
        verdict = claim.verdict
        words = textwrap.shorten(_plain(claim.text or verdict.claim.statement), WIDTH - 25, placeholder="…")
        return verdict.claim.id, _headline(claim), words

    return Table("", ("claim", "verdict", ""), tuple(map(row, claims)))


def _headline(claim: SettledClaim) -> str:
    status = claim.verdict.status
    return status + f" (expected {claim.expected})" * (claim.expected not in (status, "proved"))


def _plain(text: Text) -> str:
    """A formula that stands alone can be pasted back into a command. In a sentence, one = reads better."""
    if not isinstance(text, tuple):
        return str(text)
    return "".join(part if isinstance(part, str) else str(part).replace(" == ", " = ") for part in text)


def _cell(text: Text) -> str:
    """Most cells of a long table are short strings, which `table_lines` makes printable all at once."""
    return text if isinstance(text, str) and len(text) <= LONGEST_FORMULA else _short(text)


def _short(text: Text) -> str:
    whole = printable(_plain(text))
    if len(whole) <= LONGEST_FORMULA:
        return whole
    return f"{whole[:WIDTH]}… ({len(whole):,} characters in all)"


def _wrap(text: str, indent: str = "") -> list[str]:
    hanging = indent + "  " * bool(indent)
    return textwrap.wrap(
        printable(text),
        WIDTH,
        initial_indent=indent,
        subsequent_indent=hanging,
        break_long_words=False,
        break_on_hyphens=False,
    )

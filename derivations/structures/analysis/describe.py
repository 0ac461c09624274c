"""An analysis as exhibits, for a report."""

from collections.abc import Mapping

from derivations.exhibits import Equation, Exhibit, Paragraph, Section, Table
from derivations.structures.analysis.numeric import Analysis
from derivations.structures.analysis.summary import listings, opening, shortfalls
from derivations.structures.description import logic
from derivations.structures.description.equations import is_short
from derivations.structures.description.setting import Setting
from symbolic.language.terms import symbol
from symbolic.text import prose

_MOST_COMPONENTS_LISTED = 60


def describe_analysis(analysis: Analysis, formulas: Mapping[str, list[Exhibit]]) -> Section:
    system = analysis.system
    setting = Setting(system, analysis.digits, analysis.time, {})
    exhibits: list[Exhibit] = [Paragraph(" ".join(opening(analysis))), *logic.drawing(setting)]
    if len(system.components) <= _MOST_COMPONENTS_LISTED:
        exhibits += logic.components(setting)
    if (figure := analysis.unreliability) and "closed_form" not in formulas:
        exact = figure.exact if figure.exact and is_short(figure.exact) else None
        exhibits.append(Paragraph("The unreliability:"))
        exhibits.append(Equation(symbol("Q"), exact, figure.decimal, f"{system.name}-unreliability"))
    exhibits += formulas.get("closed_form", [])
    for caption, header, rows, note in listings(analysis):
        caption = f"{caption.removesuffix(':')}."
        table = Table(caption, tuple(header), tuple(map(tuple, rows)), prose(note))
        exhibits.append(table if rows else Paragraph(caption))
    exhibits += (each for part, listed in formulas.items() if part != "closed_form" for each in listed)
    exhibits += (Paragraph(sentence, is_warning=True) for sentence in shortfalls(analysis))
    return Section(system.label or f"The system {system.name}", tuple(exhibits))

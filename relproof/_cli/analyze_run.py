"""The course of `analyze`: each system in turn, and then the files."""

from __future__ import annotations

from argparse import Namespace
from typing import TYPE_CHECKING

from derivations.structures.analysis.numeric import Analysis
from derivations.structures.analysis.summary import shortfalls
from derivations.structures.probability.failure_data import varies_with_time
from derivations.structures.system import System
from relproof._cli.analyze_input import Subject, read_subject
from relproof._cli.printing import print_json, warn
from relproof._cli.systems import only_system
from symbolic.diagrams.budget import Budget
from symbolic.errors import InputError, LimitError

if TYPE_CHECKING:
    from derivations.exhibits import Section
    from derivations.structures.analysis.closed_forms import SymbolicAnalysis

_FORMULA_PARTS = frozenset({"mttf", "polynomial", "signature", "survival_signature", "orthogonal_dnf"})
_SMALL_COMPONENTS, _SMALL_DIAGRAM = 20, 2_000


def analyze(arguments: Namespace) -> int:
    if arguments.output is not None:
        from relproof._writing import check_folder

        check_folder(arguments.output)
    elif arguments.pdf or arguments.templates:
        raise InputError("there is no report without a folder for it", mend="Add -o DIR.")
    subject = read_subject(arguments)
    if arguments.csv is not None:
        only_system(subject.systems, "--csv")

    documents, sections, is_complete = [], [], True
    for system in subject.systems:
        analysis, formulas = _analysed(system, subject, arguments)
        needs_exhibits = not arguments.json or arguments.output is not None
        exhibits = formulas.exhibits() if formulas and needs_exhibits else {}
        if arguments.json:
            from relproof._cli.analyze_json import document

            documents.append(document(analysis, formulas.values() if formulas else {}))
        else:
            from relproof._cli.analyze_text import show

            in_full = "exact" in (arguments.wanted or ())
            written_out = formulas.values("closed_form").get("closed_form") if formulas and in_full else None
            print(end="" if system is subject.systems[0] else "\n")
            show(analysis, exhibits, in_full, written_out)
        if arguments.output is not None:
            from derivations.structures.analysis.describe import describe_analysis

            sections.append(describe_analysis(analysis, exhibits))
        for sentence in shortfalls(analysis):
            is_complete = False
            warn(f"{system.name}: {sentence} See --timeout, --max-memory and --max-nodes.")
    if arguments.json:
        print_json({**documents[0], "systems": documents} if len(documents) > 1 else documents[0])
    if arguments.output is not None:
        _publish(sections, arguments)
    return 0 if is_complete else 3


def _analysed(
    system: System, subject: Subject, arguments: Namespace
) -> tuple[Analysis, SymbolicAnalysis | None]:
    wanted = set(arguments.wanted or ())
    wanted |= {"importance"} if "fussell_vesely" in wanted else set()
    wanted |= (
        {"cut_sets"} if arguments.csv is not None or wanted & {"fussell_vesely", "approximations"} else set()
    )
    budget = Budget(arguments.timeout, arguments.max_nodes, arguments.max_memory)
    analysis = Analysis(system, subject.time, arguments.digits, arguments.sets, wanted, budget)
    data = analysis.data
    if not data and "approximations" in wanted:
        mend = "Give --time." if varies_with_time(system) and not subject.time else "See --at."
        raise InputError("the approximations need a number for every component", system.place, mend)
    if arguments.csv is not None and analysis.cut_sets:
        from relproof._cli.analyze_csv import write_cut_sets

        try:
            write_cut_sets(arguments.csv, analysis, analysis.cut_sets, budget)
        except LimitError as error:
            analysis.cut_short["csv"] = error.cause

    # Formulas take longer to load than most fault trees take to solve, so a numeric tree gets none unasked.
    asked, optional = wanted & _FORMULA_PARTS, set[str]()
    if len(system.components) <= _SMALL_COMPONENTS and not (subject.is_open_psa and data):
        optional |= _FORMULA_PARTS
    if not (data and data.is_rational):
        if "exact" in wanted:
            asked.add("closed_form")
        elif analysis.size <= _SMALL_DIAGRAM:
            optional.add("closed_form")
        else:
            analysis.not_asked.append("closed_form")
    if not data:
        (asked if "importance" in wanted else optional).add("importance")
    if "unreliability" in analysis.cut_short or not (asked or optional):
        return analysis, None
    from derivations.structures.analysis.closed_forms import SymbolicAnalysis

    return analysis, SymbolicAnalysis(analysis, subject.domain, asked, optional, budget)


def _publish(sections: list[Section], arguments: Namespace) -> None:
    from pathlib import Path

    from derivations.exhibits import Findings
    from relproof._publishing import publish

    stem = Path(arguments.models[0]).stem
    findings = Findings(stem, f"Analysis of {stem}", tuple(sections))
    written = publish([findings], arguments.output, pdf=arguments.pdf, templates=arguments.templates)
    if not arguments.json:
        print(f"\nWrote {', '.join(map(str, written))}")

"""What `check` and `audit` share: run studies, print what came of them, and write the report."""

from argparse import Namespace
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import zip_longest
from pathlib import Path

from derivations.exhibits import Certification, Equation, Findings, SettledClaim, Table
from derivations.study.contents import Study
from derivations.study.cross_check import count_questions, cross_checked, with_opinions
from derivations.study.findings import certificates, certifications, find, settled_claims, steps_in, walk
from relproof._certificates import CERTIFICATES, certificate_names
from relproof._cli.opinions import opinion_json, opinions_tally, sound_alarms
from relproof._cli.printing import print_json, progress, warn
from relproof._cli.trace import print_trace, statistics_json
from relproof._cli.verdicts import certification_json, exit_status, verdict_json
from relproof._publishing import publish
from relproof._writing import check_folder
from symbolic.errors import InputError
from symbolic.text import counted, plain


def run_studies(
    studies: Sequence[Study], arguments: Namespace, show: Callable[[Findings], None], title: str = ""
) -> int:
    _check_destination(arguments)
    with progress(steps_in(studies), "results") as advance:
        findings = find(studies, arguments.timeout, arguments.jobs, advance, arguments.trace)
    if arguments.cross_check:
        with progress(count_questions(findings), "opinions") as advance:
            findings = with_opinions(studies, findings, arguments.timeout, arguments.jobs, advance)
    opinions = list(cross_checked(*findings))
    claims, closed_forms = settled_claims(*findings), certifications(*findings)
    written: list[Path] = []
    try:
        if arguments.output is not None:
            written = publish(
                findings, arguments.output, pdf=arguments.pdf, templates=arguments.templates, title=title
            )
    finally:
        # The verdicts stand, even if the report could not be written or compiled.
        if arguments.json:
            print_json(_document(findings, written, arguments.trace))
        else:
            for found in findings:
                show(found)
            if arguments.trace:
                print_trace([claim.verdict for claim in claims])
            second = [opinions_tally(opinions)] if arguments.cross_check else []
            print("\n".join(["", *_closed_forms(closed_forms), _tally(claims), *second, *_files(written)]))
        for entry in closed_forms:
            if entry.is_refuted:
                warn(f"do not use the value shown for {entry.expression}. {plain(entry.obstacle)}")
        is_disputed = sound_alarms(opinions)
    return 3 if is_disputed else exit_status(claims)


def _check_destination(arguments: Namespace) -> None:
    if arguments.output is not None:
        check_folder(arguments.output)
    elif arguments.pdf or arguments.templates:
        raise InputError(
            "a report needs a folder", "--pdf" if arguments.pdf else "--templates", "Add -o DIR."
        )


def _tally(claims: Sequence[SettledClaim]) -> str:
    def outcome(claim: SettledClaim) -> str:
        status = claim.verdict.status
        if claim.expected == "proved":
            return status
        return f"{status} {'as expected' if status == claim.expected else 'against expectation'}"

    counts = ", ".join(f"{count} {name}" for name, count in Counter(map(outcome, claims)).items())
    return f"{len(claims)} claim{'s' * (len(claims) != 1)}: {counts}." if claims else "There are no claims."


def _closed_forms(entries: Sequence[Certification]) -> list[str]:
    counts = Counter(entry.status for entry in entries)
    outcomes = ", ".join(f"{count} {status}" for status, count in sorted(counts.items()))
    return [f"{counted(len(entries), 'derived result')}: {outcomes}."] if entries else []


def _files(written: Sequence[Path]) -> list[str]:
    if not written:
        return []
    certificates = [path for path in written if path.suffix == ".json"]
    parts = [str(path) for path in written if path not in certificates]
    if count := len(certificates):
        parts.append(f"{count} certificate{'s' * (count != 1)} in {certificates[0].parent}")
    return [f"Wrote {', '.join(parts[:-1])} and {parts[-1]}."]


def _document(findings: Sequence[Findings], written: Sequence[Path], is_traced: bool) -> dict[str, object]:
    names = certificate_names(certificates(*findings))
    paths = {f"{CERTIFICATES}/{path.name}": path for path in written}

    def certified(entry: Certification | None) -> dict[str, object]:
        path = None if entry is None else paths.get(names[entry.id])
        return {**certification_json(entry), "certificate": path}

    claims = [
        {
            "id": claim.verdict.claim.id,
            "study": found.id,
            **verdict_json(claim.verdict, is_traced),
            "expected": claim.expected,
            "reading": claim.is_reading,
            "addition": claim.is_addition,
            "certificate": paths.get(names[claim.verdict.claim.id]),
            **opinion_json(claim.opinion),
        }
        for found in findings
        for claim in settled_claims(found)
    ]
    values = [
        {
            "id": item.id or None,
            "study": found.id,
            "name": plain(item.left),
            "exact": item.exact,
            "parts": {str(name): formula for name, formula in item.parts},
            "decimal": item.decimal,
            "estimate": item.is_estimate,
            **certified(item.certification),
            "notes": item.notes,
            **opinion_json(item.opinion),
        }
        for found in findings
        for item in walk(found.exhibits)
        if isinstance(item, Equation) and (item.exact or item.decimal or item.certification)
    ]
    notes = [note for found in findings for note in found.notes]
    in_tables = [
        {"study": found.id, "name": entry.expression, **certified(entry), **opinion_json(opinion)}
        for found in findings
        for item in walk(found.exhibits)
        if isinstance(item, Table)
        for entry, opinion in zip_longest(item.certifications, item.opinions)
    ]
    document: dict[str, object] = {
        "claims": claims,
        "values": values,
        "values_in_tables": in_tables,
        "notes": notes,
        "files": written,
    }
    if is_traced:
        document["statistics"] = statistics_json([claim.verdict for claim in settled_claims(*findings)])
    return document

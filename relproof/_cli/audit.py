"""Derive the five papers that come with relproof, and settle each of their claims.

The terminal shows the verdicts and the values; the report has the models, the proofs and the errata.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from derivations.papers import PAPERS
from relproof._cli.options import add_cross_check, add_jobs, add_report, add_timeout, add_trace

if TYPE_CHECKING:
    from derivations.exhibits import Findings

EXAMPLE = """
relproof audit -o out --pdf
relproof audit stopped-tests test-planning -o out
"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("papers", nargs="*", metavar="PAPER", help=f"{', '.join(PAPERS)} (default: all)")
    add_report(parser)
    add_timeout(parser)
    add_jobs(parser)
    add_trace(parser)
    add_cross_check(parser)


def run(arguments: Namespace) -> int:
    from relproof._cli.studies import run_studies
    from relproof._readers.study.papers import AUDIT_TITLE, read_papers

    return run_studies(read_papers(arguments.papers), arguments, _show, AUDIT_TITLE)


def _show(found: Findings) -> None:
    from derivations.exhibits import Equation, Section, SettledClaim, Table
    from derivations.study.findings import walk
    from relproof._cli.terminal import show
    from relproof._plain_text import verdict_table

    exhibits = list(walk(found.exhibits))
    values = [item for item in exhibits if isinstance(item, Equation) and item.id]
    tables = [item for item in exhibits if isinstance(item, Table) and item.caption != "Notation"]
    claims = [item for item in exhibits if isinstance(item, SettledClaim)]
    show(Section(f"{found.id}: {found.title}", (*values, *tables, verdict_table(claims))))
    print()

"""Analyse a system from a study, a Galileo file, or Open-PSA files that form one model.

It gives the exact unreliability, the minimal cut sets, and whatever else is cheap for the model's size.
Past a limit it gives proven bounds instead, and exits with 3.
"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from relproof._cli.memory import uncollected
from relproof._cli.options import add_digits, add_report, add_values, seconds, whole_number

EXAMPLE = """
relproof analyze examples/bridge.toml
relproof analyze plant.xml events.xml --top LossOfCooling --time 720 --importance --csv cut-sets.csv
"""

_PARTS = {
    "exact": "write the exact unreliability out, however long it is",
    "cut_sets": "the minimal cut sets of a large tree that is not coherent",
    "false_cut_sets": "the minimal false cut sets and path sets",
    "approximations": "the rare-event sum and the min-cut upper bound, with their errors",
    "importance": "the importance measures of every component",
    "fussell_vesely": "with Fussell–Vesely's by cut sets, which takes a diagram for each component",
    "mttf": "the mean time to failure",
    "polynomial": "the reliability polynomial",
    "signature": "the signature",
    "survival_signature": "the survival signature",
    "orthogonal_dnf": "an orthogonal DNF of the working states",
}


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("models", nargs="+", metavar="MODEL", help="a study, a Galileo file or Open-PSA files")
    add("--top", metavar="NAME", help="one system or gate (default: every system or top event)")
    add(
        "--time",
        metavar="T",
        help="the mission time, or t to leave it open (default: 8760 for Open-PSA, else t)",
    )
    add(
        "--symbolic",
        action="append",
        default=[],
        metavar="NAMES",
        help="Open-PSA or Galileo parameters to keep as symbols, or '*' for all",
    )
    add_values(parser)
    add_digits(parser)
    add("--sets", type=whole_number(0, 10**6), default=10, metavar="N", help="sets to list (default: 10)")
    add("--csv", metavar="FILE", help="write every minimal cut set to this file")
    add_report(parser)

    add = parser.add_argument_group("results that a large model gives only on request").add_argument
    for part, meaning in _PARTS.items():
        add(f"--{part.replace('_', '-')}", action="append_const", const=part, dest="wanted", help=meaning)

    add = parser.add_argument_group("limits, for each system").add_argument
    add("--timeout", type=seconds, default=120.0, metavar="SECONDS", help="(default: 120)")
    add("--max-memory", type=whole_number(100, 10**7), default=3500, metavar="MB", help="(default: 3500)")
    add("--max-nodes", type=whole_number(1, 2**31), metavar="N", help="(default: what fits the memory)")


def run(arguments: Namespace) -> int:
    with uncollected():
        from relproof._cli.analyze_run import analyze

        return analyze(arguments)

"""Prove a statement on the whole of its domain, or refute it with a witness.

Without --in, a symbol that --where does not mention ranges over the reals.
"""

from argparse import ArgumentParser, Namespace

from relproof._cli.options import add_cross_check, add_names, add_timeout, add_trace
from symbolic.errors import located

EXAMPLE = """
relproof prove "1 - (1 - p)^2 >= p" --where "p in [0, 1]" --certificate proof.json
relproof prove "mttf(bridge, lambda) == 49/(60*lambda)" --in study.toml
"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("statement", metavar="STATEMENT")
    add_names(parser)
    parser.add_argument(
        "--hint", action="append", default=[], help='guide the search, as in "induct(n)"; may be repeated'
    )
    parser.add_argument("--certificate", metavar="FILE", help="write the certificate, for 'relproof verify'")
    add_timeout(parser)
    add_trace(parser)
    add_cross_check(parser)


def run(arguments: Namespace) -> int:
    from derivations.exhibits import SettledClaim
    from derivations.study.cross_check import opinion_on_verdict
    from derivations.study.statements import read_hint, settle_alone
    from relproof._cli.names import names_and_ranges
    from relproof._cli.opinions import opinion_json, sound_alarms
    from relproof._cli.printing import print_json
    from relproof._cli.trace import print_trace
    from relproof._cli.verdicts import exit_status, save_certificate, verdict_json
    from relproof._plain_text import opinion_lines, verdict_lines
    from symbolic.cross_check.opinion import CrossChecked
    from symbolic.language.printer import printable
    from symbolic.prover.claims import Claim

    names, ranges, reader = names_and_ranges(arguments)
    with located("the statement"):
        statement = reader.formula(arguments.statement)
    with located("--hint"):
        hints = tuple(read_hint(hint, reader) for hint in arguments.hint)
    written = Claim("claim", statement, ranges, hints=hints)
    verdict = settle_alone(written, names, arguments.timeout, arguments.trace, reader.notes)
    opinion = opinion_on_verdict(verdict, arguments.timeout) if arguments.cross_check else None

    if arguments.certificate is not None:
        save_certificate(verdict.certificate, arguments.certificate)
    if arguments.json:
        print_json(verdict_json(verdict, arguments.trace) | opinion_json(opinion))
    else:
        print(printable(f"{verdict.status}: {verdict.claim.statement}"))
        for line in (*verdict_lines(verdict, with_proof=True), *opinion_lines(opinion, is_claim=True)):
            print(f"  {line}")
        if arguments.trace:
            print_trace([verdict])
    if opinion and sound_alarms([CrossChecked("the verdict", opinion)]):
        return 3
    return exit_status([SettledClaim(verdict)])

"""Derive what a study asks for and settle its claims.

With -o, write report.tex (stands alone), appendix.tex (for \\input), values.tex (a macro for each
value) and a certificate for each verdict and each closed form.
"""

from argparse import ArgumentParser, Namespace

from relproof._cli.options import add_cross_check, add_jobs, add_report, add_timeout, add_trace

EXAMPLE = "relproof check study.toml -o out --pdf"


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("study", metavar="STUDY", help="a TOML file; 'relproof new' writes one to start from")
    add_report(parser)
    add_timeout(parser)
    add_jobs(parser)
    add_trace(parser)
    add_cross_check(parser)


def run(arguments: Namespace) -> int:
    from derivations.exhibits import Section
    from derivations.study.cross_check_table import with_cross_check_section
    from relproof._cli.studies import run_studies
    from relproof._cli.terminal import show
    from relproof._readers.study.study import read_study

    study = read_study(arguments.study)
    return run_studies(
        [study], arguments, lambda found: show(Section(found.title, with_cross_check_section(found).exhibits))
    )

"""Give a formula's closed form and, if it is a number, its digits."""

from argparse import ArgumentParser, Namespace

from relproof._cli.options import add_digits, add_names, add_values, formula, values
from symbolic.errors import located

EXAMPLE = """
relproof eval "clopper_pearson_lower(10, 1, 0.9)" --digits 50
relproof eval "reliability(sensors)" --in study.toml --at t=8760
"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("expression", metavar="EXPRESSION")
    add_names(parser)
    add_values(parser)
    add_digits(parser)


def run(arguments: Namespace) -> int:
    from derivations.ranges import BOOLEAN
    from derivations.study.statements import assumed_ranges
    from derivations.study.values import equation, evaluate, point_for
    from relproof._cli.names import names_and_ranges
    from relproof._cli.printing import print_json, printable
    from relproof._plain_text import equation_lines
    from symbolic.language.printer import show_domain

    written = formula(arguments.expression, "the expression")
    names, ranges = names_and_ranges(arguments)
    names = names.where(ranges)
    with located("--at"):
        at = point_for(written, values(arguments), names)
    value = evaluate(written, names, arguments.digits, at)
    notes = assumed_ranges(value.domain, names)
    if arguments.json:
        domain = {name: str(over) for name, over in value.domain.items()}
        result = {"exact": value.exact, "decimal": value.decimal, "estimate": value.is_estimate}
        print_json({**result, "domain": domain, "notes": notes})
        return 0
    lines = list(equation_lines(equation(written, value), whole=True))
    if ranges := {name: over for name, over in value.domain.items() if over != BOOLEAN}:
        lines.append(f"  for {show_domain(ranges)}")
    print("\n".join(map(printable, [*lines, *(f"  note: {note}" for note in notes)])))
    return 0

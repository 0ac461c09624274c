"""Give a formula's closed form and, if it is a number, its digits."""

from argparse import ArgumentParser, Namespace

from relproof._cli.options import add_digits, add_names, add_values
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
    from derivations.study.values import equation, evaluate, point_for
    from relproof._cli.names import names_and_ranges
    from relproof._cli.printing import print_json
    from relproof._plain_text import equation_lines
    from symbolic.language.printer import printable, show_domain

    names, ranges, reader = names_and_ranges(arguments)
    names = names.where(ranges)
    with located("--at"):
        given = reader.values(", ".join(arguments.at))
    with located("the expression"):
        written = reader.formula(arguments.expression)
    with located("--at"):
        at = point_for(written, given, names)
    value = evaluate(written, names, arguments.digits, at, reader.notes)
    if arguments.json:
        domain = {name: str(over) for name, over in value.domain.items()}
        result = {"exact": value.exact, "decimal": value.decimal, "estimate": value.is_estimate}
        print_json({**result, "domain": domain, "notes": value.notes})
        return 0
    lines = list(equation_lines(equation(written, value._replace(notes=())), whole=True))
    if ranges := {name: over for name, over in value.domain.items() if over != BOOLEAN}:
        lines.append(f"  for {show_domain(ranges)}")
    print("\n".join(map(printable, [*lines, *(f"  note: {note}" for note in value.notes)])))
    return 0

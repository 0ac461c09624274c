"""Give a formula's closed form and, if it is a number, its digits."""

from argparse import ArgumentParser, Namespace

from relproof._cli.options import add_cross_check, add_digits, add_names, add_timeout, add_values
from symbolic.errors import located

EXAMPLE = """
relproof eval "clopper_pearson_lower(10, 1, 0.9)" --digits 50
relproof eval "reliability(sensors)" --in study.toml --at t=8760
relproof eval "sum(k^2, k, 1, n)" --where "n in integer [0, oo)" --certificate sum.json
"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("expression", metavar="EXPRESSION")
    add_names(parser)
    add_values(parser)
    add_digits(parser)
    parser.add_argument(
        "--certificate",
        metavar="FILE",
        help="prove the result, and write the certificate for 'relproof verify'",
    )
    add_timeout(parser)
    add_cross_check(parser)


def run(arguments: Namespace) -> int:
    from dataclasses import replace

    from derivations.ranges import BOOLEAN
    from derivations.study.certification import certify
    from derivations.study.cross_check import opinion_on_value
    from derivations.study.identities import identity_of
    from derivations.study.values import equation, evaluate, point_for
    from relproof._cli.names import names_and_ranges
    from relproof._cli.opinions import opinion_json, sound_alarms
    from relproof._cli.printing import print_json
    from relproof._cli.verdicts import certification_json, save_certificate
    from relproof._plain_text import certification_lines, equation_lines, opinion_lines
    from symbolic.cross_check.opinion import CrossChecked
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
    identity, certification, opinion = identity_of(written, value, {}, at), None, None
    if arguments.certificate is not None:
        certification = certify(identity, names, arguments.timeout)
        save_certificate(certification.certificate, arguments.certificate)
    if arguments.cross_check:
        opinion = opinion_on_value(identity, names, arguments.digits, arguments.timeout)

    if arguments.json:
        domain = {name: str(over) for name, over in value.domain.items()}
        result: dict[str, object] = {
            "exact": value.exact,
            "decimal": value.decimal,
            "estimate": value.is_estimate,
            "conjecture": value.is_conjecture and not (certification and certification.is_certified),
        }
        result |= {"domain": domain, "notes": value.notes}
        print_json(result | certification_json(certification) | opinion_json(opinion))
    else:
        shown = replace(equation(written, value._replace(notes=())), certification=certification)
        lines = list(equation_lines(shown, whole=True))
        if ranges := {name: over for name, over in value.domain.items() if over != BOOLEAN}:
            lines.append(f"  for {show_domain(ranges)}")
        lines += [f"  note: {note}" for note in value.notes]
        if certification is not None:
            lines += [f"  {line}" for line in certification_lines(certification)]
        lines += [f"  {line}" for line in opinion_lines(opinion)]
        print("\n".join(map(printable, lines)))

    if opinion and sound_alarms([CrossChecked("the value", opinion)]):
        return 3
    if certification is None or certification.is_certified:
        return 0
    return 1 if certification.is_refuted else 3

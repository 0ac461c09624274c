"""What `bounds` and `plan` share: counts and probabilities in, tables, JSON and a report out."""

from __future__ import annotations

from argparse import Namespace
from collections.abc import Callable
from typing import TYPE_CHECKING

from relproof._cli.options import formula
from symbolic.errors import InputError, located

if TYPE_CHECKING:
    from fractions import Fraction

    from derivations.binomial.values import Value
    from derivations.exhibits import Exhibit


def read_probability(text: str, flag: str, what: str) -> Fraction:
    from derivations.binomial.arguments import probability

    term = formula(text, flag)
    with located(flag):
        return probability(term, what)


def read_count(text: str | None, flag: str, least: int = 0) -> int | None:
    from derivations.binomial.arguments import count

    if text is None:
        return None
    term = formula(text, flag)
    with located(flag):
        return count(term, "this", least)


def value_json(value: Value | None, digits: int) -> dict[str, object] | None:
    """`exact` is a fraction where the value is one of moderate length, and otherwise its formula."""
    return {"exact": value.formula, "decimal": value.decimal(digits)} if value else None


def present(
    arguments: Namespace, title: str, describe: Callable[[], list[Exhibit]], as_json: Callable[[], object]
) -> int:
    from derivations.exhibits import Findings
    from relproof._cli.printing import print_json
    from relproof._cli.terminal import show

    if arguments.pdf and not arguments.output:
        raise InputError("--pdf needs a folder for the report", mend="Add -o DIR.")
    exhibits = describe() if arguments.output or not arguments.json else []
    if arguments.json:
        print_json(as_json())
    else:
        show(*exhibits)
    if arguments.output:
        from relproof._publishing import publish

        findings = Findings(title.lower().replace(" ", "-"), title, tuple(exhibits))
        publish([findings], arguments.output, pdf=arguments.pdf, templates=arguments.templates)
    return 0

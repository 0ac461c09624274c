"""A statement as its author wrote it, made into a claim for the prover."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from derivations.structures.system import TIME
from derivations.study.expansion import Expander, merged
from derivations.study.names import Names, constant_hint
from derivations.study.ranges import BOOLEAN
from derivations.study.sorts import check_statement, structure_operands, with_structures_compared
from symbolic.errors import InputError, did_you_mean, located
from symbolic.language.domains import Domain
from symbolic.language.parser import parse
from symbolic.language.printer import show_name
from symbolic.language.terms import RELATIONS, TRUE, Term, apply, free_names, join
from symbolic.language.tokens import tokenize
from symbolic.prover.claims import HINTS, Claim, Definition


def resolve(written: Claim, names: Names) -> Claim:
    """Look up the names in a claim whose `domain` holds only its own `where`."""
    own = names.where(written.domain)

    def prepared(term: Term) -> Term:
        return with_structures_compared(own.respell(term), own.systems)

    steps = tuple(map(prepared, written.steps))
    statement = join("and", steps, TRUE) if steps else prepared(written.statement)
    expander = own.expander(closed=False)
    expansion = expander.expand(own.respell(statement))
    check_statement(expansion.formula)

    states = _states(expansion.formula, own, given={own.key(name) for name in written.domain})
    is_timed = any(
        TIME.name in free_names(entry.formula) for entry in expansion.definitions if entry.rests_on
    )
    domain = replace(own, domain={**own.domain, **states}).ranges_of(expansion.formula, is_timed=is_timed)

    hints = tuple(_respelt_hint(hint, own) for hint in written.hints)
    definitions = [*expansion.definitions, *(found for hint in hints for found in _in_hint(hint, expander))]
    uses = (*written.uses, *(hint.args[0].name for hint in hints if hint.op == "use"))
    return replace(
        written,
        statement=statement,
        domain=domain,
        definitions=merged(definitions),
        steps=steps,
        uses=tuple(dict.fromkeys(uses)),
        hints=hints,
    )


def assumed_ranges(domain: Domain, names: Names) -> list[str]:
    """What a reader must be told about the symbols that nobody gave a range."""
    return [
        f"{show_name(name)} has no stated range, and is taken to lie in {over}. {constant_hint(name)}".strip()
        for name, over in domain.items()
        if name not in names.domain
    ]


def read_step(line: str, previous: Term | None) -> tuple[list[Term], Term]:
    """The relations that one line of a derivation asserts, and the formula on which it ends."""
    first, second, *_ = [*tokenize(line), None]
    relation = "==" if first is not None and first.kind == "=" else first.kind if first else ""
    is_continued = relation in (*RELATIONS, "implies", "iff")
    if is_continued == (previous is None):
        cause = "the first line has nothing to continue" if is_continued else "the line has no relation"
        raise InputError(cause, mend='Write steps = ["1 - (1 - p)^2", "== 2*p - p^2", ">= p"].')
    if previous is None or second is None:
        return [], parse(line)
    formula = parse(" " * second.offset + line[second.offset :])
    if relation not in RELATIONS:
        return [apply(relation, previous, formula)], formula
    before, after = _links(previous), _links(formula)
    link = apply(relation, before[-1].args[1] if before else previous, after[0].args[0] if after else formula)
    return [*before, link, *after], after[-1].args[1] if after else formula


def check_hint(hint: Term) -> None:
    if hint.op not in HINTS:
        mend = did_you_mean(hint.name or hint.op, HINTS) if hint.op not in RELATIONS else ""
        raise InputError(f"{hint} is not a hint", mend=f"{mend} A hint is a call, such as induct(n).".strip())
    positional = [arg for arg in hint.args if arg.op != "="]
    fits = {"take": len(positional) == len(hint.args), "at": not positional}.get(
        hint.op, len(positional) == 1 and (hint.op == "use" or len(hint.args) == 1)
    )
    if not hint.args or not fits or (hint.op in ("induct", "use") and not hint.args[0].is_symbol):
        quoting = " Put an id such as 'A6.1' in single quotes." * (hint.op == "use")
        raise InputError(f"{hint} does not have the form of this hint", mend=f"{HINTS[hint.op]}.{quoting}")


def _links(term: Term) -> Sequence[Term]:
    """The relations of a chain such as a <= b < c, and none for a value."""
    parts = term.args if term.op == "and" else (term,)
    return parts if all(part.op in RELATIONS for part in parts) else ()


def _states(formula: Term, names: Names, given: set[str]) -> Domain:
    """Operands of structures are 0 or 1, even where a component's name also serves for its probability."""
    states = sorted(structure_operands(formula))
    for name in states:
        if (over := names.domain.get(name, BOOLEAN)) != BOOLEAN and (
            name in given or name not in names.components
        ):
            raise InputError(
                f"{name} is an operand of a structure, and so is 0 or 1, but its range is {over}",
                mend="Join statements with and, or, not. For a system's probability, write reliability(S, p).",
            )
    return dict.fromkeys(states, BOOLEAN)


def _respelt_hint(hint: Term, names: Names) -> Term:
    kept = hint.args[: hint.op == "use"]
    return hint.with_args([*kept, *map(names.respell, hint.args[len(kept) :])])


def _in_hint(hint: Term, expander: Expander) -> Iterable[Definition]:
    with located(f"the hint {hint.op}"):
        return [found for arg in hint.args[hint.op == "use" :] for found in expander.expand(arg).definitions]

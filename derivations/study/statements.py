"""A statement as its author wrote it, made into a claim for the prover."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from derivations.study.expansion import Expander, merged
from derivations.study.names import Names
from derivations.study.notes import notes_on
from derivations.study.reading import Reader
from derivations.study.sorts import check_statement, with_structures_compared
from symbolic.checker.statements import one_sided
from symbolic.errors import InputError, did_you_mean, located
from symbolic.language.terms import RELATIONS, TRUE, Term, apply, join
from symbolic.notation import Notation
from symbolic.prover.claims import HINTS, Claim, Definition, Verdict


def resolve(written: Claim, names: Names) -> Claim:
    """Look up the names in a claim whose `domain` holds only its own `where`."""
    own = names.where(written.domain)
    own.respell(Term("and", written.steps))  # refuses λ on one line and lambda on another

    def prepared(term: Term) -> Term:
        return with_structures_compared(one_sided(own.respell(term), own.domain), own.systems)

    steps = tuple(map(prepared, written.steps))
    statement = join("and", steps, TRUE) if steps else prepared(written.statement)
    expander = own.expander(closed=False)
    expansion = expander.expand(statement)
    check_statement(expansion.formula)

    domain = own.domain_of(expansion, stated={own.key(name) for name in written.domain})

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


def settle_alone(
    written: Claim, names: Names, timeout: float, is_traced: bool = False, notes: Iterable[str] = ()
) -> Verdict:
    """The verdict on a claim outside any study. `notes` say how its text was read."""
    from symbolic.prover.settle import settle

    claim = resolve(written, names)
    if claim.uses:
        raise InputError(
            "only a claim in a study can use other claims", mend="Write have(statement) instead."
        )
    verdict = settle(claim, timeout, is_traced)
    notes = (*notes, *notes_on([claim.statement], claim.domain, names.where(written.domain)))
    return replace(verdict, notes=(*notes, *verdict.notes))


def read_step(line: str, previous: Term | None, reader: Reader) -> tuple[list[Term], Term]:
    """The relations that one line of a derivation asserts, and the formula on which it ends."""
    tokens = Notation(line).tokens
    relation = tokens[0].kind
    is_continued = relation in (*RELATIONS, "implies", "iff")
    if is_continued == (previous is None):
        cause = "the first line has nothing to continue" if is_continued else "the line has no relation"
        raise InputError(cause, mend='Write steps = ["1 - (1 - p)^2", "== 2*p - p^2", ">= p"].')
    if previous is None:
        return [], reader.formula(line)
    formula = reader.formula(" " * tokens[1].offset + line[tokens[1].offset :])
    if relation not in RELATIONS:
        return [apply(relation, previous, formula)], formula
    before, after = _links(previous), _links(formula)
    link = apply(relation, before[-1].args[1] if before else previous, after[0].args[0] if after else formula)
    return [*before, link, *after], after[-1].args[1] if after else formula


def read_hint(text: str, reader: Reader) -> Term:
    # An id such as A6.1 is no name in the language, but here it can be nothing else.
    hint = reader.hint(re.sub(r"^(\s*use\(\s*)([^\s,()'=]+)", r"\1'\2'", text))
    if hint.op not in HINTS:
        mend = did_you_mean(hint.name or hint.op, HINTS) if hint.op not in RELATIONS else ""
        raise InputError(f"{hint} is not a hint", mend=f"{mend} A hint is a call, such as induct(n).".strip())
    if hint.op in ("split", "substitute", "have"):  # these take an equation, and no named argument
        hint = hint.with_args(apply("==", *arg.args) if arg.op == "=" else arg for arg in hint.args)
    positional = [arg for arg in hint.args if arg.op != "="]
    fits = {"take": len(positional) == len(hint.args), "at": not positional}.get(
        hint.op, len(positional) == 1 and (hint.op == "use" or len(hint.args) == 1)
    )
    if not hint.args or not fits or (hint.op in ("induct", "use") and not hint.args[0].is_symbol):
        raise InputError(f"{hint} does not have the form of this hint", mend=f"{HINTS[hint.op]}.")
    return hint


def _links(term: Term) -> Sequence[Term]:
    """The relations of a chain such as a <= b < c, and none for a value."""
    parts = term.args if term.op == "and" else (term,)
    return parts if all(part.op in RELATIONS for part in parts) else ()


def _respelt_hint(hint: Term, names: Names) -> Term:
    kept = hint.args[: hint.op == "use"]
    return hint.with_args([*kept, *map(names.respell, hint.args[len(kept) :])])


def _in_hint(hint: Term, expander: Expander) -> Iterable[Definition]:
    with located(f"the hint {hint.op}"):
        return [found for arg in hint.args[hint.op == "use" :] for found in expander.expand(arg).definitions]

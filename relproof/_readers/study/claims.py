"""The `[[claims]]` of a study."""

from collections.abc import Mapping
from graphlib import CycleError, TopologicalSorter
from typing import get_args

from derivations.facts import FACTS
from derivations.study.contents import StatedClaim
from derivations.study.notes import notes_on
from derivations.study.reading import Reader
from derivations.study.statements import read_hint, read_step, resolve
from relproof._readers.study.context import Context
from relproof._readers.study.cursor import Cursor
from relproof._readers.study.declarations import read_cites
from symbolic.errors import did_you_mean, located
from symbolic.language.terms import TRUE, Term, apply
from symbolic.prover.claims import Claim, Status

_KEYS = ("id", "statement", "steps", "given", "where", "uses", "hints", "cites", "expect")
_REMARKS = ("text", "reading", "addition", "erratum")


def read_claims(entries: list[Cursor], context: Context) -> list[StatedClaim]:
    stated = [_read_claim(entry, f"claim-{index}", context) for index, entry in enumerate(entries, 1)]
    places: dict[str, Cursor] = {}
    for item, entry in zip(stated, entries, strict=True):
        if (first := places.setdefault(item.claim.id, entry)) is not entry:
            raise entry.error(f"the id {item.claim.id!r} is already used on line {first.line}")
    _check_uses({item.claim.id: item.claim.uses for item in stated}, places)
    return stated


def _read_claim(entry: Cursor, default_id: str, context: Context) -> StatedClaim:
    form = entry.only(*_KEYS, *_REMARKS).one_of("statement", "steps")
    id = entry["id"].text().strip() if "id" in entry else default_id
    if not id:
        raise entry["id"].error("the id is empty")
    where, reader = {}, context.names.reader()
    if "where" in entry:
        where = entry["where"].domain(reader)
        with located(entry["where"].place):
            context.names.where(where)

    def given(term: Term) -> Term:
        return apply("implies", entry["given"].formula(reader), term) if "given" in entry else term

    written = Claim(
        id,
        given(entry[form].formula(reader)) if form == "statement" else TRUE,
        where,
        steps=tuple(map(given, _read_steps(entry[form], reader))) if form == "steps" else (),
        uses=entry["uses"].texts() if "uses" in entry else (),
        hints=tuple(_read_hint(hint, reader) for hint in entry["hints"].several())
        if "hints" in entry
        else (),
        cites=tuple(FACTS[fact] for fact in read_cites(entry)),
    )
    with located(entry[form].place):
        claim = resolve(written, context.names)
    expected = entry["expect"].choice(get_args(Status)) if "expect" in entry else "proved"
    marks = entry.is_set("reading"), entry.is_set("addition")
    notes = (*reader.notes, *notes_on([claim.statement], claim.domain, context.names.where(where)))
    return StatedClaim(claim, entry.prose_at("text"), expected, *marks, entry.prose_at("erratum"), notes)


def _read_steps(lines: Cursor, reader: Reader) -> list[Term]:
    steps: list[Term] = []
    previous = None
    for line in lines.entries():
        source = line.text()
        with located(line.place):
            relations, previous = read_step(source, previous, reader)
        steps += relations
    if not steps:
        raise lines.error("a derivation needs at least two lines", "For one line, write statement = ...")
    return steps


def _read_hint(entry: Cursor, reader: Reader) -> Term:
    text = entry.text()
    with located(entry.place):
        return read_hint(text, reader)


def _check_uses(uses: Mapping[str, tuple[str, ...]], places: Mapping[str, Cursor]) -> None:
    def place(id: str) -> Cursor:
        return places[id].get("uses") or places[id]["hints"]

    for id, others in uses.items():
        for other in others:
            if other not in uses:
                raise place(id).error(f"there is no claim with the id {other!r}", did_you_mean(other, uses))
    try:
        TopologicalSorter(uses).prepare()
    except CycleError as error:
        cycle = error.args[1][::-1]
        raise place(cycle[0]).error(f"claims use each other in a cycle: {' → '.join(cycle)}") from None

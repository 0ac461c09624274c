"""From studies to findings: derive what they ask for, settle their claims, and keep their order."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from derivations.exhibits import Certification, Exhibit, Findings, Section, SettledClaim, certifications_of
from derivations.study.certification import ClosedForms
from derivations.study.contents import Content, Heading, Request, StatedClaim, Study
from symbolic.errors import located
from symbolic.prover.claims import Claim, Verdict


def steps_in(studies: Sequence[Study]) -> int:
    """How often `find` reports progress."""
    return sum(isinstance(item, Request | StatedClaim) for study in studies for item in study.contents)


def find(
    studies: Sequence[Study],
    timeout: float,
    jobs: int | None,
    advance: Callable[[], object] = lambda: None,
    is_traced: bool = False,
) -> list[Findings]:
    """The studies' claims are settled together, to keep every processor busy, so their ids must differ."""
    # Deriving comes first: it can still find bad input, and then nobody has waited for the proofs.
    derived = [[_derived(item, advance) for item in study.contents] for study in studies]
    claims = [claim for study in studies for claim in study.claims]
    stated = {claim.id for claim in claims}
    closed_forms = ClosedForms(stated)
    for study, items in zip(studies, derived, strict=True):
        closed_forms.add(walk(item for item in items if isinstance(item, Exhibit)), study.names)

    def on_settled(verdict: Verdict) -> None:
        if verdict.claim.id in stated:
            advance()

    verdicts = _verdicts([*claims, *closed_forms.claims], timeout, jobs, on_settled, is_traced)

    def finished(item: Heading | StatedClaim | Exhibit) -> Heading | Exhibit:
        if isinstance(item, StatedClaim):
            return _settled(item, verdicts[item.claim.id])
        return item if isinstance(item, Heading) else closed_forms.marked(item, verdicts)

    return [
        Findings(study.id, study.title, _nested(list(map(finished, items))), study.source, study.notes)
        for study, items in zip(studies, derived, strict=True)
    ]


def _verdicts(
    claims: Sequence[Claim],
    timeout: float,
    jobs: int | None,
    on_settled: Callable[[Verdict], object],
    is_traced: bool,
) -> dict[str, Verdict]:
    if not claims:
        return {}
    from symbolic.prover.settle import settle_all

    return {verdict.claim.id: verdict for verdict in settle_all(claims, timeout, jobs, on_settled, is_traced)}


def walk(exhibits: Iterable[Exhibit]) -> Iterator[Exhibit]:
    """Every exhibit that is not itself a section, in order."""
    for exhibit in exhibits:
        yield from walk(exhibit.exhibits) if isinstance(exhibit, Section) else (exhibit,)


def settled_claims(*findings: Findings) -> list[SettledClaim]:
    return [item for found in findings for item in walk(found.exhibits) if isinstance(item, SettledClaim)]


def certifications(*findings: Findings) -> list[Certification]:
    exhibits = (item for found in findings for item in walk(found.exhibits))
    return [certification for item in exhibits for certification in certifications_of(item)]


def certificates(*findings: Findings) -> dict[str, Mapping[str, Any] | None]:
    """By id, that of each claim and then that of each closed form, or None where there is none."""
    of_claims = {claim.verdict.claim.id: claim.verdict.certificate for claim in settled_claims(*findings)}
    return of_claims | {entry.id: entry.certificate for entry in certifications(*findings)}


def is_as_expected(claim: SettledClaim) -> bool:
    """A proof is welcome wherever a refutation was not expected."""
    status = claim.verdict.status
    return status == claim.expected or (status == "proved" and claim.expected != "refuted")


def _derived(item: Content, advance: Callable[[], object]) -> Heading | StatedClaim | Exhibit:
    if not isinstance(item, Request):
        return item
    with located(item.place):
        exhibit = item.derive()
    advance()
    return exhibit


def _settled(item: StatedClaim, verdict: Verdict) -> SettledClaim:
    verdict = replace(verdict, notes=(*item.notes, *verdict.notes))
    return SettledClaim(verdict, item.text, item.expected, item.is_reading, item.is_addition, item.erratum)


def _nested(items: Sequence[Heading | Exhibit]) -> tuple[Exhibit, ...]:
    """A heading takes in all that follows it, up to the next heading of its level or above."""
    exhibits: list[Exhibit] = []
    start = 0
    while start < len(items):
        item, end = items[start], start + 1
        if isinstance(item, Heading):
            while end < len(items) and not (
                isinstance(later := items[end], Heading) and later.level <= item.level
            ):
                end += 1
            item = Section(item.title, _nested(items[start + 1 : end]))
        exhibits.append(item)
        start = end
    return tuple(exhibits)

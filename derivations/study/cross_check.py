"""Values and verdicts, put to mpmath and SymPy for a second opinion."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from derivations.exhibits import Equation, Exhibit, Findings, Identity, Section, SettledClaim, Table
from derivations.study.contents import Study
from derivations.study.findings import walk
from derivations.study.identities import claim_of
from derivations.study.names import Names
from symbolic.cross_check.asking import opinion, opinions
from symbolic.cross_check.opinion import ClaimQuestion, CrossChecked, Opinion, Question, ValueQuestion
from symbolic.errors import RelproofError
from symbolic.language.terms import ZERO, Term, free_names
from symbolic.prover.claims import Claim, Verdict


def opinion_on_verdict(verdict: Verdict, timeout: float) -> Opinion:
    return opinion(_about_verdict(verdict), timeout)


def opinion_on_value(identity: Identity, names: Names, digits: int, timeout: float) -> Opinion:
    question = _about_identity(identity, names, digits)
    return question if isinstance(question, Opinion) else opinion(question, timeout)


def count_questions(findings: Iterable[Findings]) -> int:
    return sum(len(item.identities) if isinstance(item, Table) else 1 for item in _asked_about(findings))


def with_opinions(
    studies: Sequence[Study],
    findings: Sequence[Findings],
    timeout: float,
    jobs: int | None,
    advance: Callable[[], object] = lambda: None,
) -> list[Findings]:
    """The findings, with an opinion on each claim, each value and each closed form in a table."""
    asked = [
        question
        for study, found in zip(studies, findings, strict=True)
        for exhibit in _asked_about([found])
        for question in _questions(exhibit, study.names)
    ]
    distinct = [question for question in asked if not isinstance(question, Opinion)]
    answered = iter(opinions(distinct, timeout, jobs, advance))
    answers = iter([question if isinstance(question, Opinion) else next(answered) for question in asked])

    def marked(exhibit: Exhibit) -> Exhibit:
        if isinstance(exhibit, Section):
            return replace(exhibit, exhibits=tuple(map(marked, exhibit.exhibits)))
        if isinstance(exhibit, Table):
            return replace(exhibit, opinions=tuple(next(answers) for _ in exhibit.identities))
        if isinstance(exhibit, SettledClaim) or (isinstance(exhibit, Equation) and _is_result(exhibit)):
            return replace(exhibit, opinion=next(answers))
        return exhibit

    return [replace(found, exhibits=tuple(map(marked, found.exhibits))) for found in findings]


def cross_checked(*findings: Findings) -> Iterator[CrossChecked]:
    for exhibit in _asked_about(findings):
        if isinstance(exhibit, Table):
            for identity, found in zip(exhibit.identities, exhibit.opinions, strict=False):
                yield CrossChecked(identity.expression, found)
        elif isinstance(exhibit, SettledClaim) and exhibit.opinion:
            yield CrossChecked(exhibit.verdict.claim.id, exhibit.opinion)
        elif isinstance(exhibit, Equation) and exhibit.opinion:
            yield CrossChecked(exhibit.id or exhibit.left, exhibit.opinion)


def _asked_about(findings: Iterable[Findings]) -> Iterator[SettledClaim | Equation | Table]:
    for found in findings:
        for item in walk(found.exhibits):
            if isinstance(item, SettledClaim | Table) or (isinstance(item, Equation) and _is_result(item)):
                yield item


def _is_result(equation: Equation) -> bool:
    return any(part is not None for part in (equation.exact, equation.decimal, equation.identity))


def _questions(exhibit: SettledClaim | Equation | Table, names: Names) -> list[Question | Opinion]:
    """An opinion stands in the place of a question that cannot be put."""
    if isinstance(exhibit, SettledClaim):
        return [_about_verdict(exhibit.verdict)]
    if isinstance(exhibit, Table):
        return [_about_identity(identity, names) for identity in exhibit.identities]
    if exhibit.identity is not None:
        identity = replace(exhibit.identity, decimal=exhibit.identity.decimal or exhibit.decimal)
        return [_about_identity(identity, names)]
    if exhibit.exact is not None and exhibit.decimal is not None and not free_names(exhibit.exact):
        return [ValueQuestion(exhibit.exact, decimal=exhibit.decimal)]
    return [Opinion("no opinion", reason="it has no other definition")]


def _about_verdict(verdict: Verdict) -> ClaimQuestion:
    return ClaimQuestion(_defined(verdict.claim), verdict.claim.domain, verdict.status, verdict.witness)


def _about_identity(identity: Identity, names: Names, digits: int = 0) -> Question | Opinion:
    """Quantities stand for their definitions here, such as an integral, and not for our closed forms."""
    has_only_digits = identity.value is None and identity.decimal is not None
    try:
        claim = claim_of(replace(identity, value=ZERO) if has_only_digits else identity, "value", names)
    except RelproofError as error:
        return Opinion("no opinion", reason=error.cause)
    formula, exact = _defined(claim).args
    return ValueQuestion(formula, claim.domain, None if has_only_digits else exact, identity.decimal, digits)


def _defined(claim: Claim) -> Term:
    """The statement, with each call's formula in its place. The checker's code for this is not shared."""
    formulas = {definition.call: definition.formula for definition in claim.definitions}
    done: dict[Term, Term] = {}

    def visit(term: Term) -> Term:
        if term not in done:
            done[term] = visit(formulas[term]) if term in formulas else term.with_args(map(visit, term.args))
        return done[term]

    return visit(claim.statement)

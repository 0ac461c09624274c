"""Whole studies in Python."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path

from derivations.exhibits import Equation, Findings, Section
from derivations.study.contents import Study
from derivations.study.cross_check import cross_checked, with_opinions
from derivations.study.cross_check_table import with_cross_check_section
from derivations.study.findings import find, is_as_expected, settled_claims, walk
from relproof._api.arguments import check_count, check_path, check_timeout, check_type
from relproof._api.claims import Verdict
from relproof._api.display import Display
from relproof._api.exclusive import exclusive
from relproof._api.values import Value
from relproof._limits import MAX_JOBS
from relproof._publishing import publish
from relproof._readers.study.document import document_of
from relproof._readers.study.papers import AUDIT_TITLE, read_papers
from relproof._readers.study.study import read_study, study_of
from symbolic.prover.claims import DEFAULT_TIMEOUT


@exclusive
class Report(Display):
    """All that came of a study. It is true, as in `assert report`, if nothing is unexpected or disputed."""

    def __init__(self, findings: Sequence[Findings], title: str = "") -> None:
        super().__init__(
            *(Section(found.title, with_cross_check_section(found).exhibits) for found in findings)
        )
        self._findings, self._title = findings, title

    @property
    def claims(self) -> dict[str, Verdict]:
        """Each claim's verdict, by id."""
        return {claim.verdict.claim.id: Verdict(claim, {}) for claim in settled_claims(*self._findings)}

    @property
    def values(self) -> dict[str, Value]:
        """Each derived value that has an id."""
        equations = (item for item in walk(self._exhibits) if isinstance(item, Equation))
        return {equation.id: Value(equation, {}) for equation in equations if equation.id}

    @property
    def notes(self) -> tuple[str, ...]:
        """How the declarations, tables and figures were read. Each claim and each value has its own."""
        return tuple(note for found in self._findings for note in found.notes)

    def write(
        self, folder: str | PathLike[str], *, pdf: bool = False, templates: str | PathLike[str] | None = None
    ) -> list[Path]:
        """Write the LaTeX files and the certificates, as `-o` does, and give their paths."""
        check_path("folder", folder)
        return publish(self._findings, folder, pdf=pdf, templates=templates, title=self._title)

    def __bool__(self) -> bool:
        is_disputed = any(result.opinion.outcome == "disagrees" for result in cross_checked(*self._findings))
        return not is_disputed and all(map(is_as_expected, settled_claims(*self._findings)))


@exclusive
def check(
    study: str | PathLike[str] | Mapping[str, object],
    *,
    timeout: float = DEFAULT_TIMEOUT,
    jobs: int | None = None,
    cross_check: bool = False,
) -> Report:
    """Derive what a study asks for, and settle its claims. It is a file, or a dict with a file's keys."""
    if isinstance(study, Mapping):
        return Report(_found([study_of(document_of(study), Path("study"))], timeout, jobs, cross_check))
    check_path("study", study)
    return Report(_found([read_study(study)], timeout, jobs, cross_check))


@exclusive
def audit(
    *papers: str, timeout: float = DEFAULT_TIMEOUT, jobs: int | None = None, cross_check: bool = False
) -> Report:
    """Check the named papers among those that come with relproof, or all five."""
    for paper in papers:
        check_type("a paper's name", paper, str)
    return Report(_found(read_papers(papers), timeout, jobs, cross_check), AUDIT_TITLE)


def _found(studies: Sequence[Study], timeout: float, jobs: int | None, cross_check: bool) -> list[Findings]:
    check_timeout(timeout)
    if jobs is not None:
        check_count("jobs", jobs, MAX_JOBS)
    findings = find(studies, timeout, jobs)
    return with_opinions(studies, findings, timeout, jobs) if cross_check else findings

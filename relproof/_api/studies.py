"""Whole studies in Python."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path

from derivations.exhibits import Equation, Findings, Section
from derivations.study.contents import Study
from derivations.study.findings import find, is_as_expected, settled_claims, walk
from relproof._api.arguments import check_count, check_timeout
from relproof._api.claims import Verdict
from relproof._api.display import Display
from relproof._api.values import Value
from relproof._limits import MAX_JOBS
from relproof._publishing import publish
from relproof._readers.study.papers import AUDIT_TITLE, read_papers
from relproof._readers.study.study import read_study
from symbolic.prover.claims import DEFAULT_TIMEOUT


class Report(Display):
    """All that came of a study. It is true, as in `assert report`, if no verdict is unexpected."""

    def __init__(self, findings: Sequence[Findings], title: str = "") -> None:
        super().__init__(*(Section(found.title, found.exhibits) for found in findings))
        self._findings, self._title = findings, title

    @property
    def claims(self) -> dict[str, Verdict]:
        """Each claim's verdict, by id."""
        return {claim.verdict.claim.id: Verdict(claim) for claim in settled_claims(*self._findings)}

    @property
    def values(self) -> dict[str, Value]:
        """Each derived value that has an id."""
        equations = (item for item in walk(self._exhibits) if isinstance(item, Equation))
        return {equation.id: Value(equation, set()) for equation in equations if equation.id}

    def write(
        self, folder: str | PathLike[str], *, pdf: bool = False, templates: str | PathLike[str] | None = None
    ) -> list[Path]:
        """Write the LaTeX files and the certificates, as `-o` does, and give their paths."""
        return publish(self._findings, folder, pdf=pdf, templates=templates, title=self._title)

    def __bool__(self) -> bool:
        return all(map(is_as_expected, settled_claims(*self._findings)))


def check(study: str | PathLike[str], *, timeout: float = DEFAULT_TIMEOUT, jobs: int | None = None) -> Report:
    """Derive what a study file asks for, and settle its claims."""
    return Report(_found([read_study(study)], timeout, jobs))


def audit(*papers: str, timeout: float = DEFAULT_TIMEOUT, jobs: int | None = None) -> Report:
    """Check the named papers among those that come with relproof, or all five."""
    return Report(_found(read_papers(papers), timeout, jobs), AUDIT_TITLE)


def _found(studies: Sequence[Study], timeout: float, jobs: int | None) -> list[Findings]:
    check_timeout(timeout)
    if jobs is not None:
        check_count("jobs", jobs, MAX_JOBS)
    return find(studies, timeout, jobs)

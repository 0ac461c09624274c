"""The papers that come with relproof, by name."""

from collections.abc import Sequence
from pathlib import Path

from derivations import papers
from derivations.study.contents import Study
from relproof._readers.study.study import read_study
from symbolic.errors import InputError, did_you_mean

AUDIT_TITLE = "An audit of papers on the reliability of protection systems"


def read_papers(names: Sequence[str]) -> list[Study]:
    """All five, if none is named."""
    for name in names:
        if name not in papers.PAPERS:
            mend = "Run 'relproof check' on a study of your own." if name.endswith(".toml") else ""
            raise InputError(
                f"there is no paper named {name!r}", mend=mend or did_you_mean(name, papers.PAPERS)
            )
    folder = Path(papers.__file__).parent
    return [read_study(folder / f"{name}.toml") for name in dict.fromkeys(names or papers.PAPERS)]

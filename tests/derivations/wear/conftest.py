import pytest

from derivations.study.values import evaluate
from relproof._readers.study.declarations import read_names
from symbolic.language.parser import parse


@pytest.fixture(scope="session")
def paper(checkout):
    return read_names(checkout / "derivations/papers/wear.toml")


@pytest.fixture
def digits_in(study):
    """Gives a function from a formula to its decimal, under the names of a study's text."""

    def under(text):
        names = read_names(study(text))
        return lambda formula, digits=12: evaluate(parse(formula), names, digits).decimal

    return under

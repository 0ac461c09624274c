"""The importance measures, each defined once for the numeric and the symbolic analysis."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple


class Chances(NamedTuple):
    """What the measures of one component are made of, as numbers of any kind or as terms."""

    component: Any  # q: the component has failed
    system: Any  # Q: the system has failed
    if_failed: Any  # Q1: the system has failed, given that the component has
    if_working: Any  # Q0: the same, given that the component works
    by_cut_sets: Any = None  # some minimal cut set that holds the component has failed


class Measure(NamedTuple):
    """`ratio` gives a numerator and a denominator: over zero, a positive numerator is infinite."""

    title: str
    definition: str  # prose, with formulas between backticks
    ratio: Callable[[Chances], tuple[Any, Any]]
    abbreviation: str = ""

    @property
    def heading(self) -> str:
        return self.abbreviation or self.title


NOTATION = (
    "`Q` is the system's unreliability and `q` the component's. `Q_1` is the system's unreliability given "
    "that the component has failed, and `Q_0` given that it works."
)

MEASURES = {
    "birnbaum": Measure(
        "Birnbaum",
        "`Q_1 - Q_0`, the probability that the component decides the system's state",
        lambda c: (c.if_failed - c.if_working, 1),
    ),
    "structural": Measure(
        "structural",
        "Birnbaum's measure with every component at `1/2`: the share of states in which it decides",
        lambda c: (c.if_failed - c.if_working, 1),
    ),
    "criticality": Measure(
        "criticality",
        "`q*(Q_1 - Q_0)/Q`, the probability that it has failed and decides, given that the system has failed",
        lambda c: (c.component * (c.if_failed - c.if_working), c.system),
    ),
    "diagnostic": Measure(
        "diagnostic",
        "`q*Q_1/Q`, the probability that it has failed, given that the system has",
        lambda c: (c.component * c.if_failed, c.system),
    ),
    "fussell_vesely": Measure(
        "Fussell–Vesely",
        "the probability that a minimal cut set which holds it has failed, divided by `Q`",
        lambda c: (c.by_cut_sets, c.system),
    ),
    "risk_achievement_worth": Measure(
        "risk achievement worth",
        "`Q_1/Q`, the factor by which its failure raises the unreliability",
        lambda c: (c.if_failed, c.system),
        "RAW",
    ),
    "risk_reduction_worth": Measure(
        "risk reduction worth",
        "`Q/Q_0`, the factor by which making it perfect lowers the unreliability",
        lambda c: (c.system, c.if_working),
        "RRW",
    ),
}


def definitions(keys: Iterable[str]) -> str:
    """The note under a table of these measures."""
    sentences = [NOTATION]
    for title, definition, _, abbreviation in map(MEASURES.__getitem__, keys):
        name = f"{title} ({abbreviation})" if abbreviation else title
        sentences.append(f"{name[0].upper()}{name[1:]}: {definition}.")
    return " ".join(sentences)

"""A study once it has been read: its names, and its contents in the author's order."""

from collections.abc import Callable
from dataclasses import dataclass

from derivations.exhibits import Exhibit
from derivations.study.names import Names
from symbolic.prover.claims import Claim
from symbolic.text import Text


@dataclass(frozen=True)
class Heading:
    title: Text
    level: int = 1


@dataclass(frozen=True)
class StatedClaim:
    """A claim, with what its author says about it. See `SettledClaim`."""

    claim: Claim
    text: Text = ""
    expected: str = "proved"
    is_reading: bool = False
    is_addition: bool = False
    erratum: Text = ""
    notes: tuple[str, ...] = ()  # on how it was read


@dataclass(frozen=True)
class Request:
    """An exhibit that is still to be derived, and where the study asked for it."""

    derive: Callable[[], Exhibit]
    place: str


Content = Heading | StatedClaim | Request | Exhibit


@dataclass(frozen=True)
class Study:
    id: str
    title: str
    source: str
    names: Names
    contents: tuple[Content, ...]
    notes: tuple[str, ...] = ()

    @property
    def claims(self) -> list[Claim]:
        return [item.claim for item in self.contents if isinstance(item, StatedClaim)]

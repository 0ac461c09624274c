"""What an accepted certificate establishes, and the one way in which that is printed."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from symbolic.errors import RelproofError
from symbolic.language.domains import Domain
from symbolic.language.printer import printable, show_domain, show_name
from symbolic.language.terms import Term


class Structure(NamedTuple):
    """A system, as a certificate carries it."""

    works: Term  # where a symbol says that its component works
    trips: Term | None  # where a symbol says that its component trips falsely. None stands for `works`
    components: Mapping[str, Term]  # the probability that each works, at the time t


class Verified(NamedTuple):
    id: str
    statement: Term
    domain: Domain
    verdict: str
    witness: Mapping[str, Term]
    rests_on: tuple[str, ...]
    definitions: tuple[tuple[Term, Term], ...]  # each call in the statement, and the formula taken for it
    systems: Mapping[str, Structure]
    confirmed: tuple[Term, ...]  # the calls whose formulas the checker has worked out from those systems
    notes: tuple[str, ...]
    work: int = 0  # the units that the check took

    def lines(self) -> list[str]:
        """In full, since a referee must see exactly what was checked."""
        return [printable(line) for line in self._lines()]

    def _lines(self) -> Iterator[str]:
        yield f"{self.verdict}: {self.statement}"
        if self.domain:
            yield f"for {show_domain(self.domain)}"
        if self.witness:
            yield witness_line(self.witness, self.domain)
        for call, formula in self.definitions:
            yield f"where {call} is {formula}"
        for name, system in self.systems.items():
            yield from _system_lines(show_name(name), system)
        for call in self.confirmed:
            yield f"confirmed from the structure function: {call}"
        for fact in self.rests_on:
            yield f"rests on: {_on_one_line(fact)}"
        for note in self.notes:
            yield f"note: {note}"


def _system_lines(name: str, system: Structure) -> Iterator[str]:
    yield f"system {name} works if {system.works}"
    if system.trips is not None:
        yield f"system {name} trips falsely if {system.trips}"
    for component, chance in system.components.items():
        yield f"in {name}, {show_name(component)} works with the probability {chance}"


def witness_line(witness: Mapping[str, Term], domain: Domain) -> str:
    """A key that the domain lacks is a function with its parameter, such as f(k)."""
    values = (f"{show_name(key) if key in domain else key} = {value}" for key, value in witness.items())
    return printable(f"witness: {', '.join(values)}")


def report(path: object, result: Verified | RelproofError) -> str:
    if isinstance(result, RelproofError):
        place = result.place.removeprefix(str(path)).removeprefix(", ")
        cause = f"{place}: {result.cause}" if place else result.cause
        return _on_one_line(f"{path}: rejected: {cause}{'. ' if result.mend else ''}{result.mend}")
    return "\n".join([printable(f"{path}: accepted"), *(f"  {line}" for line in result.lines())])


def _on_one_line(text: str) -> str:
    """A run of blanks could wrap, and so start what looks like a line of ours."""
    return " ".join(printable(text).split())

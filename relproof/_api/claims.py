"""Claims in Python."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import sympy

from derivations.exhibits import SettledClaim
from derivations.study.statements import read_hint, read_step, settle_alone
from relproof._api.arguments import Using, Where, check_timeout, names_of, own_symbols, ranges_of
from relproof._api.components import in_own_symbols, symbols_in
from relproof._api.conversion import Formula, to_term
from relproof._api.display import Display
from relproof._plain_text import verdict_lines
from symbolic.errors import InputError, located
from symbolic.language.terms import TRUE, Term
from symbolic.prover.claims import DEFAULT_TIMEOUT, Claim, Status
from symbolic.text import plain


class Verdict(Display):
    """What became of a claim. It is true, as in `if verdict:`, only when the claim is proved."""

    def __init__(self, settled: SettledClaim) -> None:
        super().__init__(settled)
        self._settled, self._verdict = settled, settled.verdict

    @property
    def status(self) -> Status:
        """One of "proved", "refuted", "checked" and "undecided"."""
        return self._verdict.status

    @property
    def statement(self) -> str:
        return str(self._verdict.claim.statement)

    @property
    def domain(self) -> dict[str, str]:
        return {name: str(over) for name, over in self._verdict.claim.domain.items()}

    @property
    def witness(self) -> dict[str, sympy.Expr]:
        """For a refuted claim, the exact value of each symbol at a point where it fails."""
        return {name: in_own_symbols(value, set()) for name, value in self._verdict.witness.items()}

    @property
    def failed_step(self) -> int | None:
        """The first wrong relation of a derivation, counted from 1."""
        return self._verdict.failed_step

    @property
    def rests_on(self) -> tuple[str, ...]:
        """The definitions and textbook facts that the checker takes on trust."""
        return self._verdict.rests_on

    @property
    def notes(self) -> tuple[str, ...]:
        return tuple(map(plain, self._verdict.notes))

    @property
    def obstacle(self) -> str | None:
        """Why the claim was neither proved nor refuted, and at how many points it was seen to hold."""
        obstacle = self._verdict.obstacle
        return None if obstacle is None else plain(obstacle.text)

    @property
    def certificate(self) -> Mapping[str, Any] | None:
        """Ready for `verify` and for `json.dump`. Only a proved or refuted claim has one."""
        return self._verdict.certificate

    def __bool__(self) -> bool:
        return self.status == "proved"

    def __repr__(self) -> str:
        lines = verdict_lines(self._verdict, with_proof=True)
        return "\n  ".join([f"{self.status}: {self.statement}", *lines])


def prove(
    statement: "Formula | Sequence[str]",
    where: Where = None,
    *,
    using: Using = None,
    hints: Iterable[str] = (),
    timeout: float = DEFAULT_TIMEOUT,
) -> Verdict:
    """Prove a statement on its whole domain, or refute it. A list of lines is a derivation.

    `where` gives the ranges, such as "p in [0, 1], n in integer [1, oo)". A SymPy symbol that it does not
    mention has the range of its own assumptions. `using` is a study or model file, or some Systems.
    """
    check_timeout(timeout)
    names = names_of(using)
    ranges = ranges_of(where, symbols_in(statement) | own_symbols(using), names)
    guides = tuple(map(read_hint, [hints] if isinstance(hints, str) else hints))
    if isinstance(statement, list | tuple):
        written = Claim("claim", TRUE, ranges, steps=_steps(statement), hints=guides)
    else:
        written = Claim("claim", _statement(statement), ranges, hints=guides)
    return Verdict(SettledClaim(settle_alone(written, names, timeout)))


def assert_proved(
    statement: "Formula | Sequence[str]",
    where: Where = None,
    *,
    using: Using = None,
    hints: Iterable[str] = (),
    timeout: float = DEFAULT_TIMEOUT,
) -> Verdict:
    """Like `prove`, but fail a test unless the claim is proved. The failure shows the witness."""
    __tracebackhide__ = True  # pytest then points at the caller's line
    verdict = prove(statement, where, using=using, hints=hints, timeout=timeout)
    if not verdict:
        raise AssertionError(repr(verdict))
    return verdict


def _statement(statement: Formula) -> Term:
    if isinstance(statement, bool | sympy.logic.boolalg.BooleanAtom):
        raise InputError(
            f"Python or SymPy has already turned the statement into {statement}, so nothing is left to prove",
            mend="Pass it as a string, or write sympy.Eq(a, b, evaluate=False), or Le, Lt, Ge, Gt likewise.",
        )
    return to_term(statement)


def _steps(lines: Sequence[str]) -> tuple[Term, ...]:
    steps: list[Term] = []
    previous = None
    for index, line in enumerate(lines, 1):
        with located(f"line {index}"):
            relations, previous = read_step(line if isinstance(line, str) else str(to_term(line)), previous)
        steps += relations
    if not steps:
        raise InputError("a derivation needs at least two lines")
    return tuple(steps)

"""Claims in Python."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

import sympy

from derivations.exhibits import Findings, SettledClaim
from derivations.study.cross_check import opinion_on_verdict
from derivations.study.statements import read_hint, read_step, settle_alone
from relproof._api.arguments import check_path, check_timeout, check_type
from relproof._api.conversion import Formula, as_list
from relproof._api.display import Display
from relproof._api.exclusive import exclusive
from relproof._api.setting import Setting, Using
from relproof._api.symbols import BySymbol, Symbols, in_own_symbols
from relproof._api.where import Where
from relproof._plain_text import opinion_lines, verdict_lines
from relproof._publishing import publish
from symbolic.cross_check.opinion import Outcome
from symbolic.errors import InputError, located
from symbolic.language.terms import TRUE, Term, apply, join
from symbolic.prover import claims
from symbolic.prover.claims import DEFAULT_TIMEOUT, Claim, Status
from symbolic.text import plain


@exclusive
class Verdict(Display):
    """What became of a claim. It is true, as in `if verdict:`, only if proved and undisputed."""

    def __init__(self, settled: SettledClaim, symbols: Symbols) -> None:
        super().__init__(settled)
        self._settled, self._verdict, self._symbols = settled, settled.verdict, symbols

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
        """For a refuted claim, the exact value of each symbol at a point where it fails. `subs` takes it."""
        values = {name: in_own_symbols(value, {}) for name, value in self._verdict.witness.items()}
        return BySymbol(values, self._symbols)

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

    @property
    def cross_check(self) -> Outcome | None:
        """One of "agrees", "disagrees" and "no opinion", if a cross-check was asked for."""
        return None if self._settled.opinion is None else self._settled.opinion.outcome

    def write(
        self, folder: str | PathLike[str], *, pdf: bool = False, templates: str | PathLike[str] | None = None
    ) -> list[Path]:
        """Write the claim and its argument as LaTeX, with the certificate, and give the files' paths."""
        check_path("folder", folder)
        findings = Findings("claim", "A claim and its verdict", (self._settled,))
        return publish([findings], folder, pdf=pdf, templates=templates)

    def __bool__(self) -> bool:
        return self.status == "proved" and self.cross_check != "disagrees"

    def __repr__(self) -> str:
        lines = verdict_lines(self._verdict, with_proof=True)
        return "\n  ".join(
            [f"{self.status}: {self.statement}", *lines, *opinion_lines(self._settled.opinion, is_claim=True)]
        )


@exclusive
def prove(
    statement: "Formula | Sequence[str]",
    where: Where = None,
    *,
    using: Using = None,
    hints: Iterable[str] = (),
    timeout: float = DEFAULT_TIMEOUT,
    cross_check: bool = False,
) -> Verdict:
    """Prove a statement on its whole domain, or refute it. A list of lines is a derivation.

    `where` gives the ranges, such as "p in [0, 1], n in integer [1, oo)", or SymPy conditions. A SymPy symbol
    also keeps its own assumptions. `using` is a study or model file, or some Systems. `cross_check` asks
    mpmath and SymPy for a second opinion.
    """
    check_timeout(timeout)
    setting = Setting(where, using, statement)

    def conditional(claimed: Term) -> Term:
        premise = join("and", setting.conditions, TRUE)
        return claimed if premise is TRUE else apply("implies", premise, claimed)

    if isinstance(statement, list | tuple):
        written = Claim(
            "claim", TRUE, setting.ranges, steps=tuple(map(conditional, _steps(statement, setting)))
        )
    else:
        written = Claim("claim", conditional(_statement(statement, setting)), setting.ranges)
    guides = []
    for hint in as_list(hints, "hints"):
        check_type("a hint", hint, str)
        guides.append(read_hint(hint, setting.reader))
    verdict = settle_alone(
        replace(written, hints=tuple(guides)), setting.names, timeout, notes=setting.reader.notes
    )
    verdict = _within_assumptions(verdict, setting)
    opinion = opinion_on_verdict(verdict, timeout) if cross_check else None
    return Verdict(SettledClaim(verdict, opinion=opinion), setting.own())


@exclusive
def assert_proved(
    statement: "Formula | Sequence[str]",
    where: Where = None,
    *,
    using: Using = None,
    hints: Iterable[str] = (),
    timeout: float = DEFAULT_TIMEOUT,
    cross_check: bool = False,
) -> Verdict:
    """Like `prove`, but fail a test unless the claim is proved. The failure shows the witness."""
    __tracebackhide__ = True  # pytest then points at the caller's line
    verdict = prove(statement, where, using=using, hints=hints, timeout=timeout, cross_check=cross_check)
    if not verdict:
        raise AssertionError(repr(verdict))
    return verdict


def _within_assumptions(verdict: claims.Verdict, setting: Setting) -> claims.Verdict:
    """A proof that does without an assumption stands, but a witness must meet it."""
    for name, assumption in setting.left_out.items():
        if name not in verdict.claim.domain:
            continue
        notes = (*verdict.notes, f"The assumption {assumption} on {name} was not used.")
        value = verdict.witness.get(name)
        if verdict.status == "refuted" and (value is None or not setting.admits(name, value)):
            failure = f"Without it the claim fails, at {name} = {value}."
            return claims.Verdict(verdict.claim, "undecided", notes=(notes[-1], failure))
        verdict = replace(verdict, notes=notes)
    return verdict


def _statement(statement: Formula, setting: Setting) -> Term:
    if isinstance(statement, bool | sympy.logic.boolalg.BooleanAtom):
        raise InputError(
            f"Python or SymPy has already turned the statement into {statement}, so nothing is left to prove",
            mend="Pass it as a string, or write sympy.Eq(a, b, evaluate=False), or Le, Lt, Ge, Gt likewise.",
        )
    return setting.read(statement)


def _steps(lines: Sequence[Formula], setting: Setting) -> tuple[Term, ...]:
    steps: list[Term] = []
    previous = None
    for index, line in enumerate(lines, 1):
        with located(f"line {index}"):
            if isinstance(line, str):
                relations, previous = read_step(line, previous, setting.reader)
                steps += relations
            elif previous is None:
                previous = setting.read(line)
            else:
                raise InputError("the line has no relation", mend='Write it as text, such as "== 2*p - p^2".')
    if not steps:
        raise InputError("a derivation needs at least two lines")
    return tuple(steps)

"""Certificates for derived results. Each identity is a claim with a bounded allowance of work."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from itertools import count

from derivations.exhibits import Certification, Equation, Exhibit, Identity, Section, Table
from derivations.study.identities import claim_of
from derivations.study.names import Names
from derivations.study.values import equalities
from symbolic.errors import LimitError, RelproofError
from symbolic.language.terms import postorder
from symbolic.prover.claims import Claim, Verdict
from symbolic.text import Text

# In the prover's units of work. Nobody asked for the forms in a description, so they get less.
_WORK_IF_REQUESTED, _WORK_IN_DESCRIPTION = 3_000, 600
# In distinct subterms of the statement and its definitions.
_SIZE_IF_REQUESTED, _SIZE_IN_DESCRIPTION = 5_000, 1_000


class ClosedForms:
    """The results of some studies, from the claims that they make to the marks that they earn."""

    def __init__(self, taken_ids: Iterable[str]) -> None:
        self.claims: list[Claim] = []
        self._ids = set(taken_ids)
        # Each identity's certification, so far without a verdict. Equal identities may belong to
        # different studies, so the key is the object's address.
        self._begun: dict[int, Certification] = {}

    def add(self, exhibits: Iterable[Exhibit], names: Names) -> None:
        for exhibit in exhibits:
            if isinstance(exhibit, Equation) and exhibit.identity:
                self._add(exhibit.identity, exhibit.id, names)
            elif isinstance(exhibit, Table):
                for identity in exhibit.identities:
                    self._add(identity, "", names)

    def _add(self, identity: Identity, name: str, names: Names) -> None:
        begun = Certification(self._new_id(name or _name_of(identity)), identity.expression)
        try:
            self.claims.append(_bounded(claim_of(identity, begun.id, names), identity.is_requested))
        except RelproofError as error:
            begun = replace(begun, obstacle=_sentence(error.cause))
        self._begun[id(identity)] = begun

    def _new_id(self, name: str) -> str:
        candidates = (f"value-{name}" if copy == 1 else f"value-{name}-{copy}" for copy in count(1))
        new = next(candidate for candidate in candidates if candidate not in self._ids)
        self._ids.add(new)
        return new

    def marked(self, exhibit: Exhibit, verdicts: Mapping[str, Verdict]) -> Exhibit:
        """The exhibit with its certifications, once the claims are settled."""

        def certification(identity: Identity) -> Certification:
            begun = self._begun[id(identity)]
            return _concluded(begun, verdicts[begun.id]) if begun.id in verdicts else begun

        match exhibit:
            case Section(title, exhibits):
                return Section(title, tuple(self.marked(inner, verdicts) for inner in exhibits))
            case Equation(identity=Identity() as identity):
                return replace(exhibit, certification=certification(identity))
            case Table(identities=identities) if identities:
                return replace(exhibit, certifications=tuple(map(certification, identities)))
        return exhibit


def certify(identity: Identity, names: Names, timeout: float) -> Certification:
    """One result on its own, for which only the time is limited."""
    from symbolic.prover.settle import settle

    begun = Certification("value", identity.expression)
    try:
        claim = claim_of(identity, begun.id, names)
    except RelproofError as error:
        return replace(begun, obstacle=_sentence(error.cause))
    return _concluded(begun, settle(claim, timeout))


def _name_of(identity: Identity) -> str:
    """For mttf(bridge), it is bridge-mttf."""
    call = identity.expression
    if identity.is_requested:
        return "derived"
    return "-".join([*(arg.name or str(arg) for arg in call.args if not arg.args), call.op])


def _bounded(claim: Claim, is_requested: bool) -> Claim:
    formulas = [claim.statement, *(definition.formula for definition in claim.definitions)]
    size = len({part for formula in formulas for part in postorder(formula)})
    if size > (_SIZE_IF_REQUESTED if is_requested else _SIZE_IN_DESCRIPTION):
        raise LimitError("the formula is too large")
    return replace(claim, allowance=_WORK_IF_REQUESTED if is_requested else _WORK_IN_DESCRIPTION)


def _concluded(begun: Certification, verdict: Verdict) -> Certification:
    if verdict.status == "proved":
        return replace(begun, certificate=verdict.certificate, rests_on=verdict.rests_on)
    if verdict.obstacle is not None:
        return replace(begun, obstacle=verdict.obstacle.text)
    there = (" at ", *equalities(verdict.witness)) if verdict.witness else ()
    return replace(begun, obstacle=("The result is false", *there, "."), is_refuted=True)


def _sentence(cause: str) -> Text:
    return f"It was not attempted: {cause}."

"""Whether a certificate speaks of a study: its definitions are derived again, and its claims looked up.

The checker takes systems and most definitions on trust. This takes the study on trust instead.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from derivations.structures.logic.formulas import dual
from derivations.structures.probability.closed_forms import complement, failure_chances
from derivations.study.expansion import Expansion
from derivations.study.names import Names
from derivations.study.sameness import is_written_alike, means_the_same
from symbolic.checker.certificate import SECONDS, UNITS, VERSION
from symbolic.checker.errors import Rejected, over_budget, require
from symbolic.checker.reading import spelled_out
from symbolic.checker.statements import Entry, Wording, expander, one_sided
from symbolic.checker.systems import read_systems
from symbolic.checker.verified import Structure
from symbolic.errors import InputError, LimitError, located
from symbolic.language.domains import Domain, Range
from symbolic.language.terms import Term
from symbolic.prover.claims import Claim
from symbolic.stack import on_deep_stack
from symbolic.work import Meter, OverBudget, metered


class Source(NamedTuple):
    """What certificates are compared with: a study, or models with no claims about them."""

    title: str
    names: Names
    claims: Mapping[str, Claim]


class Agreement(NamedTuple):
    title: str  # of the source
    claim: str | None  # the id of the source's claim that the certificate is about, if there is one

    @property
    def note(self) -> str:
        if self.claim is None:
            return f"Its definitions are those of {self.title}, where no claim has its id."
        return f"It is claim {self.claim} of {self.title}, and its definitions are those given there."


def compare(document: Entry, sources: Sequence[Source], effort: float = 1) -> Agreement:
    """Raise `Rejected` unless the certificate, which the checker has accepted, agrees with a source.

    If any of the sources has a claim with the certificate's id, only those count.
    """
    id = document["id"]
    differences = []
    for source in [source for source in sources if id in source.claims] or sources:
        try:
            on_deep_stack(partial(_compare, document, source, effort))
        except Rejected as difference:
            differences.append(f"it differs from {source.title}: {difference}")
        else:
            return Agreement(source.title, id if id in source.claims else None)
    raise Rejected("; ".join(differences))


def _compare(document: Entry, source: Source, effort: float) -> None:
    is_older = document["version"] < VERSION
    try:
        with metered(Meter(UNITS * effort, SECONDS * effort)):
            _compare_entry(document, source, is_older)
            for lemma in document["lemmas"]:
                with located(f"lemma {lemma['id'][:100]}"):
                    _compare_entry(lemma, source, is_older)
    except (InputError, LimitError) as error:
        raise Rejected(error.cause, error.place) from None
    except OverBudget:
        raise over_budget() from None
    except (RecursionError, MemoryError):
        raise Rejected("the certificate is too large or too deeply nested") from None


def _compare_entry(entry: Entry, source: Source, is_older: bool) -> None:
    wording = Wording(entry)
    claim = source.claims.get(entry["id"])
    if claim is not None:
        _compare_claim(wording, claim)
        _compare_premises("the claim", entry["cites"], claim.cites, is_older=False)

    names = source.names.where(wording.domain)
    for name, stated in read_systems(entry, wording).items():
        with located(f"the system {name[:100]}"):
            _compare_system(stated, name, wording, names)
    _compare_definitions(entry, wording, names, claim, is_older)


def _compare_definitions(
    entry: Entry, wording: Wording, names: Names, claim: Claim | None, is_older: bool
) -> None:
    expansions = {term: _expansion(term, names) for term in wording.terms()}
    # A call's formula may depend on the binders around it, so it is taken from its place if it has one.
    in_place = [found for expansion in expansions.values() for found in expansion.definitions]
    derived = {found.call: found for found in (*in_place, *(claim.definitions if claim else ()))}
    # The innermost come last, and are the ones to name.
    for stated in reversed(entry["definitions"]):
        call = wording.read(stated["call"])
        with located(f"the definition of {str(call)[:100]}"):
            if call not in derived:  # only a hint has it, or an argument of another call
                derived = {found.call: found for found in _expansion(call, names).definitions} | derived
            require(call in derived, "the study does not define it")
            in_study = expander({found.call: found.formula for found in derived.values()})
            _compare_formulas(wording.expand(call), in_study(call))
            _compare_premises("it", stated["rests_on"], derived[call].rests_on, is_older)

    # This also catches a name that the study defines and the certificate does not.
    for term, expansion in expansions.items():
        meaning = spelled_out(one_sided(expansion.formula, claim.domain if claim else names.domain))
        require(means_the_same(wording.meaning(term), meaning), term, "has another meaning in the study")


def _expansion(term: Term, names: Names) -> Expansion:
    return names.expander(closed=False).expand(names.respell(term))


def _compare_formulas(stated: Term, own: Term) -> None:
    require(means_the_same(stated, own), "the certificate has", stated, "where the study gives", own)


def _compare_system(stated: Structure, name: str, wording: Wording, names: Names) -> None:
    require(name in names.systems, "the study has no such system")
    system = names.systems[name]
    works = dual(system.fails)
    with located("when it works"):
        _compare_formulas(stated.works, works)
    with located("when it trips falsely"):
        _compare_formulas(stated.trips or stated.works, system.trips or works)
    chances = failure_chances(system) if stated.components else {}
    for component, chance in stated.components.items():
        with located(f"the reliability of {component[:100]}"):
            require(component in chances, "the system has no such component")
            own = names.expander(closed=False).expand(complement(chances[component]))
            _compare_formulas(wording.expand(chance), own.formula)


def _compare_claim(wording: Wording, claim: Claim) -> None:
    """Statements are compared as they are written, since all true statements have the same meaning."""
    require(
        is_written_alike(one_sided(wording.statement, wording.domain), claim.statement),
        *("the statement is", wording.statement, "where the study claims", claim.statement),
    )
    _compare_domains(wording, claim.domain)


def _compare_domains(wording: Wording, domain: Domain) -> None:
    for name in dict.fromkeys([*domain, *wording.domain]):
        require(name in wording.domain, "there is no range for", name)
        require(name in domain, name, "has a range, but is no symbol of the study's claim")
        stated, own = wording.domain[name], domain[name]
        require(
            _is_same_range(stated, own, wording),
            "the range of",
            name,
            "is",
            stated,
            "where the study has",
            own,
        )


def _is_same_range(stated: Range, own: Range, wording: Wording) -> bool:
    return (
        (stated.brackets, stated.integer) == (own.brackets, own.integer)
        and means_the_same(wording.expand(stated.lower), own.lower)
        and means_the_same(wording.expand(stated.upper), own.upper)
    )


def _compare_premises(subject: str, stated: Collection[str], own: Collection[str], is_older: bool) -> None:
    """An earlier format took more on trust, and may have explained a premise in other words."""
    if is_older:
        stated, own = _titles(stated), _titles(own)
    for premise in own:
        require(premise in stated, subject, "does not list the premise:", premise)
    for premise in stated:
        require(is_older or premise in own, subject, "lists a premise that the study does not:", premise)


def _titles(premises: Iterable[str]) -> list[str]:
    return [premise.partition(":")[0] for premise in premises]

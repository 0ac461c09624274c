"""One claim in the prover's hands: its certificate so far, and proofs of what the checker will ask."""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from typing import Any

from symbolic.checker import certificate
from symbolic.checker.certificate import Entry, obligation, read_statement, rests_on, verify
from symbolic.checker.conditions import conditions
from symbolic.checker.logic import normal
from symbolic.checker.reading import plain, spelled_out
from symbolic.language.domains import Domain
from symbolic.language.terms import TRUE, Term, apply, free_names
from symbolic.prover.claims import Claim
from symbolic.prover.proof import Proof, as_texts, conjuncts
from symbolic.prover.samples import Samples
from symbolic.prover.search import Search
from symbolic.prover.witnesses import Witness

_ONLY_AT_THE_TOP = ("format", "version", "lemmas", "rests_on")


class Case:
    def __init__(self, claim: Claim, proved: Sequence[Entry]) -> None:
        """`proved` holds the certificates of the claims that this one uses."""
        self.claim = claim
        self.entry: Entry = {
            "id": claim.id,
            "statement": str(claim.statement),
            "domain": {name: str(over) for name, over in claim.domain.items()},
            "definitions": [
                {"call": str(d.call), "formula": str(d.formula), "rests_on": list(d.rests_on)}
                for d in claim.definitions
            ],
            "cites": list(claim.cites),
        }
        self.statement = read_statement(self.entry)
        self.lemmas = {
            entry["id"]: {key: value for key, value in entry.items() if key not in _ONLY_AT_THE_TOP}
            for document in proved
            for entry in (*document["lemmas"], document)
        }
        self._used = {document["id"]: read_statement(document) for document in proved}

    def expanded(self, term: Term) -> Term:
        """A part of the claim or of a hint, as the checker will read it."""
        return plain(self._spelled_out(term))

    def defined(self, term: Term) -> Term:
        return normal(plain(conditions(apply("and", TRUE, self._spelled_out(term)))))

    def _spelled_out(self, term: Term) -> Term:
        return spelled_out(certificate.expand(term, {d.call: d.formula for d in self.claim.definitions}))

    def begin_proof(self, search: Search) -> Proof:
        context, _ = obligation({**self.entry, "verdict": "proved"})
        search.lemmas = {name: statement.theorem for name, statement in self._used.items()}
        search.claims = {name: statement.claim for name, statement in self._used.items()}
        domain = self.claim.domain
        ranges = conjuncts(self.statement.premise)
        numeric = [fact for fact in ranges if fact.op != "forall"]
        samples = Samples(domain, _in_order(domain), tuple(numeric))
        p = Proof(search, context, samples)
        p.hypotheses, p.usable = tuple(numeric), tuple(search.lemmas)
        return p

    def refutation(self, witness: Witness, search: Search) -> tuple[Proof, Mapping[str, Any]]:
        """The proof that the claim fails at the witness, and its certificate."""
        keyed = {name.removesuffix("()"): value for name, value in witness.items() if "(" in name}
        texts = as_texts({name: value for name, value in witness.items() if "(" not in name}) | as_texts(
            keyed
        )
        entry = {**self.entry, "verdict": "refuted", "witness": texts}
        context, goal = obligation(entry)
        p = Proof(search, context, Samples({}, ()))
        p.prove(goal)
        return p, _document(entry, p, [])

    def certified(self, p: Proof) -> Mapping[str, Any]:
        return _document({**self.entry, "verdict": "proved"}, p, list(self.lemmas.values()))


def _document(entry: Entry, p: Proof, lemmas: list[dict[str, Any]]) -> Mapping[str, Any]:
    """The certificate, once the checker has accepted it. No verdict is reached in any other way."""
    body = {**entry, "proof": list(p.steps), "lemmas": lemmas}
    document = {
        "format": certificate.FORMAT,
        "version": certificate.VERSION,
        **entry,
        "rests_on": rests_on(body),
        **body,
    }
    verify(document)
    return document


def _in_order(domain: Domain) -> tuple[str, ...]:
    """Each symbol after those that its range mentions."""
    names = [name for name in domain if "(" not in name]
    needs = {name: sorted(free_names(apply("+", *domain[name][:2])) & set(names)) for name in names}
    try:
        return tuple(TopologicalSorter({**dict.fromkeys(names, ()), **needs}).static_order())
    except CycleError:
        return tuple(names)

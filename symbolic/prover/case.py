"""One claim in the prover's hands: its certificate so far, and proofs of what the checker will ask."""

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from symbolic.checker.certificate import FORMAT, UNITS, VERSION, rests_on, to_prove, to_refute, verify
from symbolic.checker.conditions import is_statement
from symbolic.checker.context import Context
from symbolic.checker.domains import range_obligations
from symbolic.checker.logic import normal
from symbolic.checker.reading import marked, plain
from symbolic.checker.rules import Step
from symbolic.checker.statements import Declaration, Entry, Statement, read_statement
from symbolic.language.terms import Term
from symbolic.prover.claims import Claim
from symbolic.prover.proof import Proof, as_texts, conjuncts
from symbolic.prover.samples import Samples
from symbolic.prover.search import Search
from symbolic.prover.systems import as_field, with_systems
from symbolic.prover.witnesses import Witness
from symbolic.text import Text

_ONLY_AT_THE_TOP = ("format", "version", "lemmas", "rests_on")
_MARGIN = 1.5  # a new process has to do again what the search left in the caches


class Case:
    def __init__(self, claim: Claim, proved: Sequence[Entry]) -> None:
        """`proved` holds the certificates of the claims that this one uses."""
        self.claim = claim
        self.entry: Entry = {
            "id": claim.id,
            "statement": str(claim.statement),
            "domain": {name: str(over) for name, over in claim.domain.items()},
            "definitions": list(map(as_field, claim.definitions)),
            "cites": list(claim.cites),
        }
        self.statement = read_statement(self.entry)
        self.lemmas = {
            entry["id"]: {key: value for key, value in entry.items() if key not in _ONLY_AT_THE_TOP}
            for document in proved
            for entry in (*document["lemmas"], document)
        }
        self._used = {document["id"]: read_statement(document) for document in proved}
        self.notes: list[Text] = []  # on the certificate, once there is one

    def expanded(self, term: Term) -> Term:
        """A part of the claim or of a hint, as the checker will read it."""
        return plain(self._meaning(term))

    def defined(self, term: Term) -> Term:
        return normal(plain(is_statement(self._meaning(term))))

    def _meaning(self, term: Term) -> Term:
        wording = self.statement.wording
        return wording.meaning(marked(term, wording.own_functions))

    def begin_proof(self, search: Search) -> Proof:
        search.lemmas = {name: statement.theorem for name, statement in self._used.items()}
        search.claims = {name: statement.claim for name, statement in self._used.items()}
        context, _ = to_prove(self.statement)
        p = _proof_within(self.statement, self.statement.declarations, context, search)
        p.usable = tuple(search.lemmas)
        return p

    def refutation(self, witness: Witness, search: Search) -> tuple[Proof, Mapping[str, Any]]:
        """The proof that the claim fails at the witness, and its certificate."""
        keyed = {name.removesuffix("()"): value for name, value in witness.items() if "(" in name}
        texts = as_texts({name: value for name, value in witness.items() if "(" not in name})
        texts |= as_texts(keyed)
        context, goal = to_refute(self.statement, texts)
        p = Proof(search, context, Samples({}, ()))
        p.prove(goal)
        return p, self._document({**self.entry, "verdict": "refuted", "witness": texts}, p, [])

    def certified(self, p: Proof, ranges: Mapping[str, list[Step]]) -> Mapping[str, Any]:
        """`ranges` has the proofs that the ranges are defined."""
        entry = {**self.entry, "verdict": "proved", **({"ranges": ranges} if ranges else {})}
        return self._document(entry, p, list(self.lemmas.values()))

    def _document(self, entry: Entry, p: Proof, lemmas: list[dict[str, Any]]) -> Mapping[str, Any]:
        """The certificate, once the checker has accepted it. No verdict is reached in any other way."""
        entry, notes = with_systems(entry, self.claim.definitions)
        body = {**entry, "proof": list(p.steps), "lemmas": lemmas}
        document = {"format": FORMAT, "version": VERSION, **entry, "rests_on": rests_on(body), **body}
        # Here the claim's own time limit is the budget.
        effort = math.ceil(_MARGIN * verify(document, math.inf).work / UNITS)
        if effort > 1:
            notes.append(f"The certificate is long: to verify it may take --effort {effort}.")
        self.notes = notes
        return document


def open_ranges(statement: Statement, search: Search) -> Iterator[tuple[Declaration, Proof]]:
    """Each range that is not evidently defined, with an empty proof from the ranges before it."""
    for declaration, context in range_obligations(statement):
        if not context.knows(declaration.defined):
            earlier = statement.declarations[: statement.declarations.index(declaration)]
            yield declaration, _proof_within(statement, earlier, context, search)


def prove_ranges(statement: Statement, search: Search) -> dict[str, list[Step]]:
    proofs = {}
    for declaration, p in open_ranges(statement, search):
        p.prove_aside(declaration.defined)
        proofs[declaration.name] = list(p.steps)
    return proofs


def _proof_within(
    statement: Statement, declarations: Sequence[Declaration], context: Context, search: Search
) -> Proof:
    given = {declaration.name: declaration.premise for declaration in declarations}
    domain = {name: over for name, over in statement.wording.domain.items() if name in given}
    numeric = tuple(fact for name in domain for fact in conjuncts(given[name]) if fact.op != "forall")
    numeric = tuple(dict.fromkeys(numeric))
    p = Proof(search, context, Samples(domain, tuple(name for name in given if "(" not in name), numeric))
    p.hypotheses = numeric
    return p

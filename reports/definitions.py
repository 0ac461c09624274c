"""Which definitions to print under a claim. Its certificate has them all."""

from collections.abc import Iterator

from derivations.study.expansion import model_fact
from derivations.study.sorts import is_statement
from symbolic.language.terms import FALSE, TRUE, Term, apply, join
from symbolic.prover.claims import Claim, Definition
from symbolic.subterms import written_sizes

# In nodes of a formula.
_LONGEST, _ROOM_UNDER_A_CLAIM = 90, 150
_COST_OF_A_LINE = 15


class Definitions:
    """Along one study, a function is defined once for each model that it is applied to."""

    def __init__(self) -> None:
        self._shown: set[tuple[object, ...]] = set()

    def new_in(self, claim: Claim) -> Iterator[Term]:
        formulas = {entry.call: entry.formula for entry in claim.definitions}
        subjects = {entry.call: _subject(entry) for entry in claim.definitions}
        room = _ROOM_UNDER_A_CLAIM
        for call, formula in formulas.items():
            # A name for another name shares its line: L(k) = stopped_lower(k, gamma) = ...
            calls = [call, formula] if formula in formulas else [call]
            size = written_sizes(meaning := formulas[calls[-1]])
            is_decision_diagram = any(term.op == "if" and {TRUE, FALSE} & {*term.args} for term in size)
            if subjects[call] in self._shown or size[meaning] > min(room, _LONGEST) or is_decision_diagram:
                continue
            self._shown.update(subjects[name] for name in calls)
            room -= size[meaning] + _COST_OF_A_LINE
            if is_statement(meaning):
                yield apply("iff", call, meaning)
            else:
                yield join("and", (apply("==", name, formulas[name]) for name in calls), TRUE)


def _subject(definition: Definition) -> tuple[object, ...]:
    call = definition.call
    models = [arg for arg in call.args if model_fact(arg) in definition.rests_on]
    return call.op, call.name, len(call.args), *models

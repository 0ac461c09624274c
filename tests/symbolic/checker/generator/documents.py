"""Certificates as JSON: writing one from trees, and finding the formulas in one."""

import json
from contextlib import suppress

from tests.symbolic.checker.generator.syntax import Function, Unreadable, parse, parse_range

_FORMULA_FIELDS = ("claim", "form", "fact", "equation", "value", "beyond")


def certificate(domain, statement, proof=(), *, witness=None, lemmas=()):
    document = {
        "format": "relproof-certificate",
        "version": 1,
        "id": "claim",
        "statement": str(statement),
        "domain": {name: str(over) for name, over in domain.items()},
        "definitions": [],
        "cites": [],
        "rests_on": [],
        "lemmas": list(lemmas),
        "verdict": "proved",
        "proof": list(proof),
    }
    if witness is not None:
        document |= {"verdict": "refuted", "witness": written_values(witness)}
    return document


def definition(call, formula):
    return {"call": str(call), "formula": str(formula), "rests_on": []}


def written_values(values):
    texts = {}
    for name, value in values.items():
        if isinstance(value, Function):
            texts[f"{name[:-2]}({value.parameter})"] = str(value.body)
        else:
            texts[name] = str(value)
    return texts


def step(rule, **fields):
    """Trees are written as text. Lists and numbers stay as they are."""
    return {"rule": rule, **{key: str(x) if isinstance(x, tuple) else x for key, x in fields.items()}}


def have(claim, *proof):
    return step("have", claim=claim, proof=list(proof))


def copied(document):
    return json.loads(json.dumps(document))


def proofs(entry):
    """The entry's lists of steps, and the lists inside them."""
    for steps in (entry["proof"], *entry.get("ranges", {}).values()):
        yield steps
        for inner in steps:
            if "proof" in inner:
                yield from proofs(inner)


def with_citations(document, citations):
    """With the cited laws that its own steps use added to `rests_on`."""
    names = [one["name"] for steps in proofs(document) for one in steps if one["rule"] == "law"]
    cited = [citations[name] for name in names if name in citations]
    return document | {"rests_on": list(dict.fromkeys([*document["rests_on"], *cited]))}


class Place:
    """Where a formula or a range stands in a certificate. `role` says as what."""

    def __init__(self, role, holder, key):
        self.role, self.holder, self.key = role, holder, key

    def trees(self):
        """The formula, or the range's two ends. There are none if the text cannot be read."""
        with suppress(Unreadable):
            text = self.holder[self.key]
            return parse_range(text)[:2] if self.role == "range" else (parse(text),)
        return ()

    def change(self, function):
        before = self.trees()
        after = tuple(map(function, before))
        if after == before:
            return
        if self.role == "range":
            over = parse_range(self.holder[self.key])
            self.holder[self.key] = str(over._replace(lower=after[0], upper=after[1]))
        else:
            self.holder[self.key] = str(after[0])


def places(entry):
    """Of the entry's own formulas, without those of its lemmas."""
    found = [Place("statement", entry, "statement")]
    found += [Place("range", entry["domain"], name) for name in entry["domain"]]
    found += [Place("definition", definition, "formula") for definition in entry["definitions"]]
    found += [
        Place("call", definition, "call") for definition in entry["definitions"] if "confirmed" in definition
    ]
    for system in entry.get("systems", {}).values():
        found += [Place("system", system, key) for key in ("works", "trips") if key in system]
        found += [Place("system", system["components"], name) for name in system.get("components", ())]
    found += [Place("witness", entry["witness"], key) for key in entry.get("witness", ())]
    for steps in proofs(entry):
        for one in steps:
            found += [Place(field, one, field) for field in _FORMULA_FIELDS if field in one]
            found += [Place(one["rule"], one["values"], key) for key in one.get("values", ())]
    return found


def change_all(entry, function):
    for place in places(entry):
        place.change(function)

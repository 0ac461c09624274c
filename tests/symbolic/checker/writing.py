"""Certificates written out step by step, with no prover."""

from symbolic.checker.certificate import FORMAT, VERSION, rests_on
from symbolic.language.parser import parse_domain


def certificate(statement, where="", proof=(), *, let=(), witness=None, **others):
    document = {
        "format": FORMAT,
        "version": VERSION,
        "id": "claim",
        "statement": statement,
        "domain": {name: str(over) for name, over in parse_domain(where).items()},
        "definitions": [{"call": call, "formula": formula, "rests_on": []} for call, formula in let],
        "cites": [],
        "verdict": "proved" if witness is None else "refuted",
        **({} if witness is None else {"witness": witness}),
        "proof": list(proof),
        "lemmas": [],
        **others,
    }
    return {"rests_on": rests_on(document), **document}


def have(claim, *proof):
    return {"rule": "have", "claim": claim, "proof": list(proof)}


def sign(claim, form=None, **options):
    return {"rule": "sign", "claim": claim, **({"form": form} if form else {}), **options}


def obtain(fact, name):
    return {"rule": "obtain", "fact": fact, "name": name}


def instance(fact, value):
    return {"rule": "instance", "fact": fact, "value": value}


def rewrite(fact, equation):
    return {"rule": "rewrite", "fact": fact, "equation": equation}


def limit(claim, beyond="0"):
    return {"rule": "limit", "claim": claim, "beyond": beyond}


def boolean(claim):
    return {"rule": "boolean", "claim": claim}


def law(name, values):
    return {"rule": "law", "name": name, "values": values}


def lemma(name, values):
    return {"rule": "lemma", "name": name, "values": values}


def for_all(variable, over, body, *proof):
    """The proof is about any member of the range, under the variable's own name."""
    counterexample = obtain(f"exists({variable} in {over}, not ({body}))", variable)
    return have(f"forall({variable} in {over}, {body})", counterexample, *proof)

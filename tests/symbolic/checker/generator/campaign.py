"""Writing certificates, offering them to the checker, and asking the oracle about those that it accepts."""

import json
import random
import signal
import traceback
from collections import Counter, deque
from contextlib import contextmanager, suppress
from functools import cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from tests.symbolic.checker.generator import calculus, kinds, systems
from tests.symbolic.checker.generator.documents import certificate, with_citations
from tests.symbolic.checker.generator.formulas import Draw
from tests.symbolic.checker.generator.mutations import misshapen, mutated
from tests.symbolic.checker.generator.oracle import AGREES, FALSE, NO_OPINION, opinion_on
from tests.symbolic.checker.generator.proofs import mended
from tests.symbolic.checker.generator.syntax import Unreadable
from tests.symbolic.checker.generator.target import CHECKOUT, checker

REJECTED, CRASH = "rejected", "crash"
FINDINGS = (FALSE, CRASH)
MOST_MENDS = 6
PATIENCE = 20  # seconds of CPU time, after which a check of one small certificate counts as a crash


class Trial(NamedTuple):
    kind: str
    document: dict
    outcome: str
    reason: str = ""


@cache
def real_certificates():
    folders = [*sorted(CHECKOUT.glob("tests/released/*/certificates")), Path(__file__).parent / "seeds"]
    paths = [path for folder in folders for path in sorted(folder.glob("*.json"))]
    documents = [json.loads(path.read_text(encoding="utf-8")) for path in paths]
    return [document for document in documents if document["version"] <= checker().version]


def real_mutated(draw, _):
    return mutated(draw.pick(real_certificates()), draw)


def accepted_mutated(draw, accepted):
    return mutated(draw.pick(accepted), draw)


def malformed(draw, accepted):
    return misshapen(draw.pick(accepted), draw)


# How often each kind is begun.
SHARES = {
    kinds.guess: 4,
    kinds.definedness: 6,
    kinds.odd_range: 6,
    kinds.odd_witness: 3,
    kinds.odd_definition: 3,
    kinds.bound: 9,
    kinds.taylor: 2,
    kinds.identity: 9,
    kinds.instance: 6,
    kinds.quantifier: 4,
    kinds.logic: 4,
    kinds.rewriting: 3,
    calculus.function: 12,
    calculus.binomial_tail: 0.2,
    calculus.law: 16,
    calculus.limit: 4,
    kinds.structures: 4,
    kinds.refutation: 6,
    kinds.contrary: 2,
    kinds.lemma: 4,
    kinds.random_steps: 2,
    accepted_mutated: 8,
    real_mutated: 2,
    malformed: 1,
}
FORMAT_2_SHARES = {systems.system: 6, kinds.proved_range: 1}


def trials(seed, shares=None):
    """Without end. A certificate that is rejected may be mended and offered again, as another trial."""
    rng = random.Random(seed)
    shares = shares or SHARES | (FORMAT_2_SHARES if checker().version > 1 else {})
    accepted = deque([certificate({"x": "[0, 1]"}, "x <= 1")], maxlen=40)
    while True:
        (kind,) = rng.choices(list(shares), list(shares.values()))
        draw, tried = Draw(rng, checker()), set()
        try:
            document = kind(draw, accepted)
        except Unreadable:
            continue
        for _ in range(1 + MOST_MENDS):
            if kind is not malformed:
                document = with_citations(document, checker().citations)
            trial, rejection = _tried(kind.__name__.replace("_", " "), document)
            yield trial
            if kind in (malformed, real_mutated):
                break
            if trial.outcome == AGREES and len(document["lemmas"]) < 2:
                accepted.append(document)
            if rejection is None or (document := mended(document, rejection, draw, tried)) is None:
                break


def _tried(kind, document):
    try:
        with _patience():
            checker().verify(document)
    except checker().rejected as rejection:
        return Trial(kind, document, REJECTED, str(rejection)), rejection
    except (Exception, _Overrun):
        return Trial(kind, document, CRASH, traceback.format_exc(limit=-3)), None
    if kind == "malformed":  # the oracle does not guess at what such a certificate means
        with suppress(LookupError, TypeError, AttributeError):
            return Trial(kind, document, *opinion_on(document)), None
        return Trial(kind, document, NO_OPINION), None
    return Trial(kind, document, *opinion_on(document)), None


class _Overrun(BaseException):
    """The check has not ended."""


@contextmanager
def _patience():
    def stop(*_):
        raise _Overrun

    before = signal.signal(signal.SIGVTALRM, stop)
    signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def tally(seed, count):
    """How many trials of each kind had each outcome, and the findings, each after its ordinal."""
    counts, findings = Counter(), []
    for ordinal, trial in enumerate(islice(trials(seed), count), 1):
        counts[trial.kind, trial.outcome] += 1
        if trial.outcome in FINDINGS:
            findings.append((ordinal, trial))
    return counts, findings


def first_false(seed, count):
    """The first false certificate to be accepted and its ordinal, or None."""
    for ordinal, trial in enumerate(islice(trials(seed), count), 1):
        if trial.outcome == FALSE:
            return ordinal, trial
    return None

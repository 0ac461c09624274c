"""Random claims, each verdict on which is compared with z3 or with values of 80 digits and more.

Run `python -m benchmarks.soundness [CLAIMS [SEED]]` in the checkout. It prints a table, and lists on
standard error each wrong verdict, each fault of the search and each claim left open. It exits with 1
if a verdict is wrong. Ctrl-C ends it early, with the table so far.
"""

import random
import signal
import sys
import time
from collections import Counter
from contextlib import suppress
from itertools import cycle

from symbolic.language.printer import show_domain
from symbolic.prover.claims import Verdict
from symbolic.prover.judge import judge
from symbolic.prover.repertoire import METHODS
from tests.symbolic.prover.random_claims import FAMILIES, Problem, is_confirmed, second_opinion, verdict_on
from tests.symbolic.prover.verdicts import claim

BUDGET = 0.1  # seconds of CPU time for one claim, half for a proof and half for a witness
MIX = ["polynomial", "elementary", "polynomial", "identity", "polynomial", "elementary", "sum", "identity"]
OUTCOMES = ["proved", "refuted", "undefined", "open", "fault", "unconfirmed", "wrong"]


class Overrun(BaseException):
    """The search only polls its budget, so it has to be stopped."""


def interrupt(*_: object) -> None:
    raise Overrun


def verdict_in_time(problem: Problem) -> Verdict | None:
    with suppress(Overrun):
        try:
            signal.setitimer(signal.ITIMER_VIRTUAL, BUDGET, BUDGET)
            return verdict_on(problem.claim, BUDGET / 2)
        finally:
            signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    return None


def outcome(family: str, problem: Problem) -> tuple[str, object]:
    try:
        verdict = verdict_in_time(problem)
    except Exception as error:
        return "fault", repr(error)
    if verdict and verdict.status in ("proved", "refuted"):
        named = {True: verdict.status, False: "wrong", None: "unconfirmed"}
        return named[is_confirmed(family, problem, verdict)], (verdict.status, dict(verdict.witness))
    opinion = second_opinion(family, problem)
    return "undefined" if opinion == "undefined" else "open", opinion


def load_the_solver() -> None:
    """It is loaded on first use, and would stay broken if an overrun landed in that."""
    by_squares = next(method for method in METHODS if method.name == "sums of squares")
    judge(claim(*by_squares.example[:2]), (), 60, methods=[by_squares])


def main(claims: int = 10_000, seed: int = 0) -> bool:
    load_the_solver()
    signal.signal(signal.SIGVTALRM, interrupt)
    sys.unraisablehook = lambda _: (
        None
    )  # an overrun may land in a finaliser, and then the timer strikes again
    counts: Counter[tuple[str, str]] = Counter()
    seen: set[tuple[str, str]] = set()
    rng, families = random.Random(seed), cycle(MIX)
    with suppress(KeyboardInterrupt):
        while len(seen) < claims:
            problem = FAMILIES[family := next(families)](rng)
            if (text := (show_domain(problem.claim.domain), str(problem.claim.statement))) in seen:
                continue
            seen.add(text)
            result, detail = outcome(family, problem)
            counts.update([(family, result), ("all", result)])
            if result not in OUTCOMES[:3]:
                print(result, family, *text, detail, sep="\t", file=sys.stderr)
    print("| family | claims |", " | ".join(OUTCOMES), "|\n|---|" + "--:|" * (len(OUTCOMES) + 1))
    for family in (*FAMILIES, "all"):
        row = [counts[family, result] for result in OUTCOMES]
        print("|", " | ".join([family, *(f"{count:,}" for count in (sum(row), *row))]), "|")
    print(f"\n{time.process_time():.0f} s of CPU time")
    return counts["all", "wrong"] > 0


if __name__ == "__main__":
    sys.exit(int(main(*map(int, sys.argv[1:]))))

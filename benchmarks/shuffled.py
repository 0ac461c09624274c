"""The true claims of the prover's tests, with the methods in their own order and shuffled under five seeds.

Run `python -m benchmarks.shuffled [SEED ...]` in the checkout. Each order has a new process, so that none
gains from another's caches. A time is that of the search and of checking its certificate, in CPU seconds.
"""

import sys
import time
from concurrent.futures import ProcessPoolExecutor
from typing import NamedTuple

from symbolic.prover.claims import DEFAULT_TIMEOUT
from symbolic.prover.judge import judge
from symbolic.prover.repertoire import METHODS, shuffled
from tests.symbolic.prover import test_binders, test_inequalities
from tests.symbolic.prover.verdicts import claim

CLAIMS = [*test_inequalities.TRUE, *test_binders.TRUE]
SEEDS = (1, 2, 3, 4, 5)


class Outcome(NamedTuple):
    is_proved: bool
    seconds: float
    work: int


def outcomes(seed: int | None) -> list[Outcome]:
    methods, found = METHODS if seed is None else shuffled(seed), []
    for where, statement in CLAIMS:
        start = time.process_time()
        verdict = judge(claim(where, statement), (), DEFAULT_TIMEOUT, methods=methods)
        found.append(Outcome(verdict.status == "proved", time.process_time() - start, verdict.effort.work))
    return found


def main(seeds: list[int]) -> None:
    print(f"| order | proved, of {len(CLAIMS)} | seconds | work | slowest claim, s |\n|---|--:|--:|--:|--:|")
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as processes:
        for seed in (None, *seeds):
            found = processes.submit(outcomes, seed).result()
            proved, seconds, work = map(sum, zip(*found, strict=True))
            order = "as shipped" if seed is None else f"seed {seed}"
            slowest = max(outcome.seconds for outcome in found)
            print(f"| {order} | {proved} | {seconds:.1f} | {work:,} | {slowest:.1f} |")
            for (_, statement), outcome in zip(CLAIMS, found, strict=True):
                if not outcome.is_proved:
                    print(f"Lost: {statement}", file=sys.stderr)


if __name__ == "__main__":
    main([int(word) for word in sys.argv[1:]] or list(SEEDS))

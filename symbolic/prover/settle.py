"""Settle claims: each within its budget, several at once, and each after those that it uses."""

import os
import time
from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter

from symbolic.errors import InputError, did_you_mean
from symbolic.prover.claims import DEFAULT_TIMEOUT, Claim, Verdict
from symbolic.workers import Call, Stopped, Worker

_GRACE = 0.5  # seconds beyond the limit, in which a worker may still check and send its result


def settle(claim: Claim, timeout: float = DEFAULT_TIMEOUT, is_traced: bool = False) -> Verdict:
    return settle_all([claim], timeout, is_traced=is_traced)[0]


def settle_all(
    claims: Sequence[Claim],
    timeout: float = DEFAULT_TIMEOUT,
    jobs: int | None = None,
    on_settled: Callable[[Verdict], object] = lambda _: None,
    is_traced: bool = False,
) -> list[Verdict]:
    """The verdicts, in the claims' order. By default there is one job for each processor."""
    by_id = {claim.id: claim for claim in claims}
    order, jobs = _order(by_id), jobs or _processors()
    verdicts: dict[str, Verdict] = {}
    ready: list[str] = []
    running: dict[Future[Verdict], Worker] = {}
    with ThreadPoolExecutor(jobs) as threads:
        try:
            while order.is_active():
                ready += order.get_ready()
                while ready and len(running) < jobs:
                    claim, worker = by_id[ready.pop(0)], Worker.borrow()
                    used = [verdicts[name] for name in claim.uses]
                    running[threads.submit(_settle, worker, claim, used, timeout, is_traced)] = worker
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    verdict = future.result()
                    running.pop(future).give_back()
                    verdicts[verdict.claim.id] = verdict
                    order.done(verdict.claim.id)
                    on_settled(verdict)
        finally:
            for worker in running.values():
                worker.stop()
    return [verdicts[claim.id] for claim in claims]


def _settle(
    worker: Worker, claim: Claim, used: Sequence[Verdict], timeout: float, is_traced: bool
) -> Verdict:
    start = time.monotonic()
    proved = [lemma.certificate for lemma in used if lemma.status == "proved" and lemma.certificate]
    job = Call("symbolic.prover.judge", "judge", claim, proved, timeout, is_traced)
    try:
        verdict: Verdict = worker.run(job, timeout + _GRACE)
    except Exception as error:  # the search is untrusted: a fault in it costs one verdict and no more
        verdict = _interrupted(claim, error, timeout)
    unusable = [f"{v.claim.id} is {v.status}, so it was not used." for v in used if v.status != "proved"]
    return replace(verdict, claim=claim, notes=(*verdict.notes, *unusable), seconds=time.monotonic() - start)


def _interrupted(claim: Claim, error: Exception, timeout: float) -> Verdict:
    from symbolic.prover import obstacles  # only now does this process need the prover's own modules

    if isinstance(error, Stopped):
        standing = error.progress if isinstance(error.progress, obstacles.Standing) else obstacles.Standing()
        stop = obstacles.out_of_time(timeout) if error.is_out_of_time else obstacles.OUT_OF_MEMORY
        return obstacles.unsettled(claim, standing, stop)
    if isinstance(error, RecursionError):
        return obstacles.not_attempted(claim, "The claim is too deeply nested for the prover.")
    return obstacles.not_attempted(claim, f"The search failed, which is a bug: {error!r}.")


def _order(claims: dict[str, Claim]) -> TopologicalSorter[str]:
    for claim in claims.values():
        for name in (name for name in claim.uses if name not in claims):
            raise InputError(
                f"there is no claim {name!r} to use", f"claim {claim.id}", did_you_mean(name, claims)
            )
    order = TopologicalSorter({claim.id: claim.uses for claim in claims.values()})
    try:
        order.prepare()
    except CycleError as error:
        circle = " uses ".join(reversed(error.args[1]))
        raise InputError(f"the claims use each other in a circle: {circle}") from None
    return order


def _processors() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

"""Settle claims: each within its budget, several at once, and each after those that it uses."""

import os
import time
from collections import defaultdict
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
    queue, jobs = _Queue(claims), jobs or _processors()
    verdicts: dict[str, Verdict] = {}
    running: dict[Future[Verdict], Worker] = {}
    with ThreadPoolExecutor(jobs) as threads:
        try:
            while len(verdicts) < len(queue):
                while queue.has_ready and len(running) < jobs:
                    worker = Worker.borrow()
                    claim = queue.take(worker)
                    used = [verdicts[name] for name in claim.uses]
                    running[threads.submit(_settle, worker, claim, used, timeout, is_traced)] = worker
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    verdict = future.result()
                    running.pop(future).give_back()
                    verdicts[verdict.claim.id] = verdict
                    queue.finish(verdict.claim)
                    on_settled(verdict)
        finally:
            for worker in running.values():
                worker.stop()
    return [verdicts[claim.id] for claim in claims]


class _Queue:
    """The claims whose lemmas are settled, and which of them a worker had best take next."""

    def __init__(self, claims: Sequence[Claim]) -> None:
        self._claims = {claim.id: claim for claim in claims}
        self._order = _order(self._claims)
        self._ready = list(self._order.get_ready())
        self._checked: defaultdict[Worker, set[str]] = defaultdict(set)  # a worker checks a lemma only once
        self._waiting = dict.fromkeys(self._claims, 0)  # the longest chain of claims that waits for each
        uses = {claim.id: claim.uses for claim in claims}
        for name in reversed(list(TopologicalSorter(uses).static_order())):
            for used in uses[name]:
                self._waiting[used] = max(self._waiting[used], self._waiting[name] + 1)

    def __len__(self) -> int:
        return len(self._claims)

    @property
    def has_ready(self) -> bool:
        return bool(self._ready)

    def take(self, worker: Worker) -> Claim:
        checked = self._checked[worker]
        name = min(self._ready, key=lambda n: (len(set(self._claims[n].uses) - checked), -self._waiting[n]))
        self._ready.remove(name)
        checked.update([name, *self._claims[name].uses])
        return self._claims[name]

    def finish(self, claim: Claim) -> None:
        self._order.done(claim.id)
        self._ready += self._order.get_ready()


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

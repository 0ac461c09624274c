"""The demands and the hidden failures, played out at random. It shares no formula with the derivation."""

from __future__ import annotations

import time
from collections.abc import Callable
from statistics import NormalDist
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from derivations.lifetimes.lifetime import Times
from derivations.protection.lives import can_fail, false_trips
from derivations.protection.model import Protection
from derivations.protection.sampling import as_float, life_sampler, sampler
from symbolic.errors import InputError, LimitError

CONFIDENCE = 0.95
MIN_RUNS, MAX_RUNS = 100, 10**8
MAX_SEED = 2**63 - 1
DEFAULT_TIMEOUT = 600.0

# Runs played side by side: enough to hide the interpreter, and few enough to stay in the cache.
_WIDTH = 2**14
# The mean cycle and the unavailabilities each come from a sample of their own, of this size.
_SIDE_SAMPLE = 2**18

Indices = NDArray[np.intp]


class Sampled(NamedTuple):
    mean: float
    standard_error: float

    @property
    def interval(self) -> tuple[float, float]:
        reach = NormalDist().inv_cdf((1 + CONFIDENCE) / 2) * self.standard_error
        return self.mean - reach, self.mean + reach


class Simulation(NamedTuple):
    time_to_accident: Sampled
    mean_cycle: Sampled
    unavailabilities: tuple[Sampled, ...]
    runs: int
    seed: int


def simulate(
    protection: Protection,
    runs: int,
    seed: int = 0,
    timeout: float = DEFAULT_TIMEOUT,
    advance: Callable[[int], object] = lambda _: None,
) -> Simulation:
    """Each run starts with everything new, and ends at its accident. `advance` is told of finished runs."""
    if type(seed) is not int or not 0 <= seed <= MAX_SEED:
        raise InputError("a seed must be a whole number from 0 to 2^63 - 1")
    if type(runs) is not int or not MIN_RUNS <= runs <= MAX_RUNS:
        raise InputError(f"a simulation takes from {MIN_RUNS} to {MAX_RUNS:,} runs")
    plant = _Plant(protection, np.random.default_rng(seed), time.monotonic() + timeout)
    run, _, pause = plant.demands(_SIDE_SAMPLE)
    if np.isinf(run).any():
        raise InputError("a cycle may never end under these laws of attack")
    unavailabilities = tuple(
        plant.unavailability(index, _SIDE_SAMPLE) for index in range(len(protection.subsystems))
    )
    is_mortal = any(can_fail(part.system) for part in protection.subsystems)
    accidents = plant.time_to_accident(runs, advance) if is_mortal else Sampled(np.inf, 0.0)
    return Simulation(accidents, _sampled(run + pause), unavailabilities, runs, seed)


def _sampled(values: Times) -> Sampled:
    return Sampled(float(values.mean()), float(values.std(ddof=1) / np.sqrt(len(values))))


class _Plant:
    def __init__(self, protection: Protection, rng: np.random.Generator, deadline: float) -> None:
        parts = protection.subsystems
        self.rng, self.deadline = rng, deadline
        self.racers = [sampler(part.attack) for part in parts]
        self.racers += [life_sampler(false_trips(part.system)) for part in parts]
        self.pauses = [sampler(part.parry_time) for part in parts] + [
            sampler(part.restart_time) for part in parts
        ]
        self.lives = [life_sampler(part.system) for part in parts]
        self.repairs = [sampler(part.repair_time) for part in parts]
        self.periods = [as_float(part.test_period) for part in parts]

    def demands(self, size: int) -> tuple[Times, list[Indices], Times]:
        """New cycles: how long each runs, the cycles that each attack or false trip wins, and the pauses."""
        draws = [racer(self.rng, size) for racer in self.racers]
        run, pause = np.minimum.reduce(draws), np.zeros(size)
        winners = [np.flatnonzero(draw == run) for draw in draws]
        for won, draw in zip(winners, self.pauses, strict=True):
            pause[won] = draw(self.rng, len(won))
        return run, winners, pause

    def hidden_cycles(self, index: int, size: int) -> tuple[Times, Times]:
        """For a new subsystem: when it fails, and when it is new again."""
        life, period = self.lives[index](self.rng, size), self.periods[index]
        return life, period * (np.floor(life / period) + 1) + self.repairs[index](self.rng, size)

    def unavailability(self, index: int, size: int) -> Sampled:
        life, length = self.hidden_cycles(index, size)
        if np.isinf(life).any():
            return Sampled(0.0, 0.0)
        share = float((length - life).sum() / length.sum())
        return Sampled(share, _sampled((length - life - share * length) / length.mean()).standard_error)

    def time_to_accident(self, runs: int, advance: Callable[[int], object]) -> Sampled:
        """A finished run's place is taken by a new one, until all have been started."""
        started, total, squares = min(runs, _WIDTH), 0.0, 0.0
        clock = np.zeros(started)
        # Each subsystem's current cycle is drawn only when an attack needs it; at first it is due at 0.
        fails_at, new_at = np.zeros((2, len(self.lives), started))
        while len(clock):
            run, winners, pause = self.demands(len(clock))
            clock += run
            met = [
                self._failed(index, won, clock, fails_at[index], new_at[index])
                for index, won in enumerate(winners[: len(self.lives)])
            ]
            ended = np.concatenate(met)
            times = clock[ended]
            total, squares = total + times.sum(), squares + np.square(times).sum()
            advance(len(ended))
            clock += pause
            again, gone = ended[: runs - started], ended[runs - started :]
            clock[again] = new_at[:, again] = 0
            started += len(again)
            if len(gone):
                clock, fails_at, new_at = (
                    np.delete(state, gone, axis=-1) for state in (clock, fails_at, new_at)
                )
        mean = total / runs
        return Sampled(float(mean), float(np.sqrt(max(squares / runs - mean**2, 0) / (runs - 1))))

    def _failed(self, index: int, attacked: Indices, clock: Times, fails_at: Times, new_at: Times) -> Indices:
        """Those of the attacked runs in which the subsystem is down, once it is brought up to the clock."""
        behind = attacked
        while True:
            if time.monotonic() > self.deadline:
                raise LimitError(
                    "the simulation ran out of time", mend="Ask for fewer runs, or allow more time."
                )
            behind = behind[new_at[behind] <= clock[behind]]
            if not len(behind):
                return attacked[fails_at[attacked] <= clock[attacked]]
            life, length = self.hidden_cycles(index, len(behind))
            fails_at[behind] = new_at[behind] + life
            new_at[behind] += length

"""The estimate for many subsystems, and the simulation beside a plain event loop, in CPU time."""

import json
import math
import random
import statistics
import sys
import tempfile
import time
from pathlib import Path

from measuring import process

from derivations.protection.simulation import simulate
from relproof._readers.study.papers import read_papers

# The paper's example: the attack rate, the mean parry, an element's false rate, the mean restart,
# an element's hidden rate, the test period and the mean repair.
EXAMPLE = [(1 / 2000, 1, 1 / 10000, 4, 1 / 5000, 728, 12), (1 / 4000, 2, 1 / 20000, 6, 1 / 8000, 364, 24)]
RUNS = 100_000


def voting_plant(subsystems: int, sensors_differ: bool) -> str:
    """A study with so many 2oo3 subsystems, in which no rate is that of another subsystem."""
    rates = (f'"1/{mean}"' for mean in random.Random(0).sample(range(1000, 100_000), 7 * subsystems))
    lines = []
    for index in range(subsystems):
        lines += [f"[systems.S{index}]", 'works = "atleast(2, a, b, c)"']
        for key in [f"components.{name}" for name in "abc"] if sensors_differ else ["defaults"]:
            lines.append(f"{key} = {{ rate = {next(rates)}, false_rate = {next(rates)} }}")
        lines += ["[[protections.P]]", f'system = "S{index}"', f"attack_rate = {next(rates)}"]
        lines += ["parry_time = 1", "restart_time = 4", "test_interval = 720", "repair_time = 12"]
    return "\n".join(lines)


def estimate(study: str) -> tuple[float, float, str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "study.toml")
        path.write_text(study)
        words = ("eval", "time_to_accident_estimate(P)", "--in", str(path), "--digits", "30", "--json")
        seconds, megabytes, output = process(sys.executable, "-m", "relproof", *words)
    return seconds, megabytes, json.loads(output)["decimal"]


def plain_run(rng: random.Random) -> float:
    """One time to an accident, event by event."""
    draw, clock = rng.expovariate, 0.0
    fails_at, new_at = [0.0] * len(EXAMPLE), [0.0] * len(EXAMPLE)
    while True:
        attacks = [(draw(row[0]), index, True) for index, row in enumerate(EXAMPLE)]
        trips = [(min(draw(row[2]), draw(row[2])), index, False) for index, row in enumerate(EXAMPLE)]
        wait, index, is_attack = min(attacks + trips)
        _, parry, _, restart, rate, period, repair = EXAMPLE[index]
        clock += wait
        if is_attack:
            while new_at[index] <= clock:
                life = max(draw(rate), draw(rate))
                fails_at[index] = new_at[index] + life
                new_at[index] += period * (life // period + 1) + draw(1 / repair)
            if fails_at[index] <= clock:
                return clock
        clock += draw(1 / (parry if is_attack else restart))


def main() -> None:
    print("| 2oo3 subsystems | distinct rates | 30 digits of the estimate | peak memory |\n|--:|--:|--:|--:|")
    for subsystems, sensors_differ in ((5, False), (10, False), (10, True), (20, False)):
        seconds, megabytes, _ = estimate(voting_plant(subsystems, sensors_differ))
        rates = subsystems * (7 if sensors_differ else 3)
        print(f"| {subsystems} | {rates} | {seconds:.1f} s | {megabytes:.0f} MB |", flush=True)

    example = read_papers(["protection"])[0].names.models["example"]
    start = time.process_time()
    ours = simulate(example, RUNS).time_to_accident
    middle, rng = time.process_time(), random.Random(0)
    times = [plain_run(rng) for _ in range(RUNS)]
    fast, slow = middle - start, time.process_time() - middle
    error = statistics.stdev(times) / math.sqrt(RUNS)
    print(f"\n| {RUNS:,} runs of the paper's example | time | mean | standard error |\n|---|--:|--:|--:|")
    print(f"| relproof | {fast:.2f} s | {ours.mean:,.0f} | {ours.standard_error:.0f} |")
    print(f"| a plain Python event loop | {slow:.2f} s | {statistics.fmean(times):,.0f} | {error:.0f} |")
    print(f"\nThe simulation is {slow / fast:.0f} times as fast.")


if __name__ == "__main__":
    main()

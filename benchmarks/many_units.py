"""`relproof bounds` on 100,000 units, and the probability of accepting after very many trials."""

import random
import sys
import tempfile
from pathlib import Path

from benchmarks.measuring import process

UNITS = 100_000
# The most trials, the most failures, and whether the successes before the first failure are known.
TABLES = [(500, 3, False), (5_000, 10, False), (5_000, 10, True), (1_000_000, 50, False)]
PLANS = ["50000, 500, 0.99", "199999, 99999, 0.4999", "10^9, 10^6, 0.999"]


def random_counts(rng: random.Random, most_trials: int, most_failures: int, has_runs: bool) -> str:
    trials, failures = rng.randint(most_failures, most_trials), rng.randint(0, most_failures)
    run = rng.randint(0, trials - failures) if has_runs and failures else ""
    return f"{trials},{failures},{run}"


def seconds(*words: str) -> str:
    return f"{process(sys.executable, '-m', 'relproof', *words)[0]:.1f}"


def main() -> None:
    print("| n up to | r up to | K given | different records | tables, s | `--json`, s |")
    print("|--:|--:|---|--:|--:|--:|")
    for trials, failures, has_runs in TABLES:
        rng = random.Random(1)
        rows = [random_counts(rng, trials, failures, has_runs) for _ in range(UNITS)]
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "records.csv")
            path.write_text("\n".join(["trials,failures,before_failure", *rows]))
            times = " | ".join(seconds("bounds", str(path), *flags) for flags in ((), ("--json",)))
        given = "yes" if has_runs else "no"
        print(f"| {trials:,} | {failures} | {given} | {len(set(rows)):,} | {times} |", flush=True)
    for plan in PLANS:
        formula = f"acceptance_probability({plan})"
        print(f"{formula}: {seconds('eval', formula, '--digits', '25')} s")


if __name__ == "__main__":
    main()

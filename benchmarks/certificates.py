"""Random certificates, offered to the checker. Each that it accepts is evaluated by an independent oracle.

Run `python -m benchmarks.certificates` in the checkout. It prints a table by kind, and lists on standard
error, one JSON object a line, each false certificate that was accepted and each crash. It exits with 1 if
there is any. The results depend on the seed and the count, and not on the number of jobs.
"""

import argparse
import json
import os
import sys
import tempfile
from collections import Counter

from tests.symbolic.checker.generator.campaign import CRASH, FINDINGS, REJECTED, tally
from tests.symbolic.checker.generator.oracle import AGREES, FALSE, NO_OPINION
from tests.symbolic.checker.generator.target import CHECKOUT, copy_checker, workers

BATCH = 2000  # certificates from one seed
COLUMNS = {
    "certificates": (REJECTED, AGREES, NO_OPINION, FALSE, CRASH),
    "accepted": (AGREES, NO_OPINION, FALSE),
    "judged": (AGREES, FALSE),
    "no opinion": (NO_OPINION,),
    "false": (FALSE,),
    "crashes": (CRASH,),
}


def run(source: str, count: int, seed: int, jobs: int) -> bool:
    sizes = [min(BATCH, count - start) for start in range(0, count, BATCH)]
    counts: Counter[tuple[str, str]] = Counter()
    with tempfile.TemporaryDirectory() as folder:
        copy_checker(source, folder)
        with workers(folder, jobs) as pool:
            for batch, findings in pool.map(tally, [f"{seed}/{index}" for index in range(len(sizes))], sizes):
                for ordinal, finding in findings:
                    line = {"ordinal": counts.total() + ordinal, **finding._asdict()}
                    print(json.dumps(line, ensure_ascii=False), file=sys.stderr, flush=True)
                counts += batch
    kinds = sorted({kind for kind, _ in counts})
    for (_, outcome), number in list(counts.items()):
        counts["all", outcome] += number
    print("| kind |", " | ".join(COLUMNS), "|\n|---|" + "--:|" * len(COLUMNS))
    for kind in (*kinds, "all"):
        row = (sum(counts[kind, outcome] for outcome in outcomes) for outcomes in COLUMNS.values())
        print("|", " | ".join([kind, *(f"{number:,}" for number in row)]), "|")
    return not any(counts["all", outcome] for outcome in FINDINGS)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--count", type=int, default=200_000, help="certificates (default: 200,000)")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--jobs", type=int, default=1, help="processes (default: 1)")
    parser.add_argument("--checker", default=str(CHECKOUT), help="a checkout, or a git revision of this one")
    options = parser.parse_args()
    is_clean = run(options.checker, options.count, options.seed, options.jobs)
    print(f"\n{sum(os.times()[:4]):.0f} s of CPU time")
    return 0 if is_clean else 1


if __name__ == "__main__":
    sys.exit(main())

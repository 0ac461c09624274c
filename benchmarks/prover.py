"""The prover on a table of problems, with no hints.

Run `python -m benchmarks.prover [TABLE]` in the checkout. The table has the columns `where`, `statement` and
`truth`, between tabs. A time is that of the search and of checking its certificate, in CPU seconds.
"""

import csv
import statistics
import sys
import time
from pathlib import Path

from symbolic.language.parser import parse, parse_domain
from symbolic.prover.claims import DEFAULT_TIMEOUT, Claim
from symbolic.prover.judge import judge

TABLE = Path(__file__).parents[2] / "shared" / "cases" / "inequalities.tsv"


def main(table: Path) -> None:
    with table.open(encoding="utf-8") as file:
        problems = list(csv.DictReader(file, delimiter="\t"))
    print("| row | source | truth | verdict | seconds |\n|--:|---|---|---|--:|")
    seconds, right = [], 0
    for row, problem in enumerate(problems, 1):
        claim = Claim(str(row), parse(problem["statement"]), parse_domain(problem["where"]))
        start = time.process_time()
        status = judge(claim, (), DEFAULT_TIMEOUT).status
        seconds.append(time.process_time() - start)
        right += status == {"true": "proved", "false": "refuted"}[problem["truth"]]
        print(f"| {row} | {problem.get('source', '')} | {problem['truth']} | {status} | {seconds[-1]:.2f} |")
    print(f"\n{right} of {len(problems)} are right, in a median of {statistics.median(seconds):.2f} s.")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else TABLE)

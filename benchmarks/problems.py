"""The prover on tables of problems, with no hints and the default budget.

Run `python -m benchmarks.problems [TABLE ...]` in the checkout. A table is `theorems`, `problems`, `book`,
`inequalities`, or a file with the columns `where`, `statement` and `truth`, between tabs. A time is that of
the search and of checking its certificate, in CPU seconds. The exit status is 1 if a verdict is wrong.
"""

import csv
import statistics
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from derivations.study.names import Names
from derivations.study.statements import resolve
from symbolic import workers
from symbolic.errors import RelproofError
from symbolic.prover.claims import DEFAULT_TIMEOUT, Claim
from symbolic.prover.judge import judge

SHARED = Path(__file__).parents[2] / "shared"
TABLES = {
    "theorems": SHARED / "cases" / "theorems.tsv",
    "problems": SHARED / "cases" / "problems.tsv",
    "book": SHARED / "data" / "manuscripts" / "book" / "expected.tsv",
    "inequalities": SHARED / "cases" / "inequalities.tsv",
}
RIGHT = {"true": "proved", "false": "refuted"}
_GRACE = 0.5  # seconds, as a claim has in a study


class Problem(NamedTuple):
    table: str
    row: int  # the heading is not counted
    family: str
    where: str
    statement: str
    truth: str

    def claim(self) -> Claim:
        """As `relproof prove` reads it."""
        names = Names(is_open=True)
        reader = names.reader()
        ranges = reader.ranges(self.where)
        return resolve(Claim("claim", reader.formula(self.statement), ranges), names)


class Result(NamedTuple):
    verdict: str
    seconds: float
    remark: str = ""


def read_table(name: str) -> Iterator[Problem]:
    path = TABLES.get(name, Path(name))
    with path.open(encoding="utf-8") as file:
        for row, cells in enumerate(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE), 1):
            truth, family = cells.get("truth") or cells["kind"], cells.get("family") or cells.get("page", "")
            if truth in RIGHT:
                yield Problem(Path(name).stem, row, family, cells["where"], cells["statement"], truth)


def ours(problem: Problem, timeout: float) -> Result:
    start = time.process_time()
    try:
        verdict = judge(problem.claim(), (), timeout)
    except RelproofError as error:
        return Result("refused", time.process_time() - start, str(error))
    return Result(verdict.status, time.process_time() - start)


def within_limit(module: str, function: str, problem: Problem, timeout: float) -> Result:
    """In a process of its own, which is stopped if it overruns."""
    try:
        return Result(*workers.run(workers.Call(module, function, problem, timeout), timeout + _GRACE))
    except workers.Stopped:
        return Result("undecided", timeout, "stopped")
    except Exception as error:
        return Result("crashed", 0.0, repr(error))


def is_wrong(problem: Problem, result: Result) -> bool:
    return result.verdict in RIGHT.values() and result.verdict != RIGHT[problem.truth]


def score(results: list[tuple[Problem, Result]]) -> str:
    seconds = [result.seconds for problem, result in results if result.verdict == RIGHT[problem.truth]]
    median = f", in a median of {statistics.median(seconds):.2f} s" if seconds else ""
    wrong = sum(is_wrong(*pair) for pair in results)
    return f"{len(seconds)} of {len(results)} settled{median}; {wrong} wrong"


def options() -> Namespace:
    parser = ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", metavar="TABLE", default=["theorems", "problems", "book"])
    parser.add_argument("--family", nargs="+", help="only these families, or pages of the book")
    parser.add_argument("--row", nargs="+", type=int, help="only these rows, counted from 1")
    parser.add_argument("--timeout", type=float, default=DEFAULT_TIMEOUT, help="seconds for each row")
    return parser.parse_args()


def main() -> int:
    chosen, has_wrong = options(), False
    for table in chosen.tables:
        results = []
        for problem in read_table(table):
            if problem.family not in (chosen.family or [problem.family]):
                continue
            if problem.row not in (chosen.row or [problem.row]):
                continue
            result = within_limit("benchmarks.problems", "ours", problem, chosen.timeout)
            results.append((problem, result))
            verdict = f"WRONG: {result.verdict}" if is_wrong(problem, result) else result.verdict
            place = f"{problem.table} {problem.row:3} {problem.family:12} {problem.truth:5}"
            detail = f"{problem.statement[:70]}  {result.remark[:100]}".strip()
            print(f"{place} {verdict:9} {result.seconds:5.2f} s  {detail}", flush=True)
        print(f"{table}: {score(results)}")
        has_wrong |= any(is_wrong(*pair) for pair in results)
    return int(has_wrong)


if __name__ == "__main__":
    from benchmarks import problems  # a worker must find `Problem` under this module's own name

    raise SystemExit(problems.main())

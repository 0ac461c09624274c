"""`relproof analyze` beside SCRAM on the Aralia trees, as whole processes.

Both find the probability and count the minimal cut sets by order. SCRAM is stopped at the head of its report,
before it lists the sets. Times are CPU seconds (user and system), the least of several runs for quick trees.
With --varied, each event gets a probability of its own, and the two tools' answers are compared. Where
SCRAM does not finish, it is then run again for the probability alone, with its cut sets limited to order 1.
"""

import argparse
import csv
import json
import os
import random
import re
import resource
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import IO, NamedTuple

ARALIA = Path(__file__).resolve().parents[2] / "shared" / "data" / "aralia"
QUICK_SECONDS, QUICK_RUNS = 1.0, 3
HARD_SECONDS = 1.0


class Run(NamedTuple):
    seconds: float
    megabytes: float
    output: str


def measure(command: list[str], read: Callable[[IO[str]], str], limit: int) -> Run:
    limited = partial(resource.setrlimit, resource.RLIMIT_CPU, (limit, limit))
    process = subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, preexec_fn=limited
    )
    assert process.stdout
    output = read(process.stdout)
    os.kill(process.pid, signal.SIGKILL)
    _, process.returncode, usage = os.wait4(process.pid, 0)
    return Run(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output)


def fastest(run: Callable[[], Run]) -> Run:
    first = run()
    return min([first, *(run() for _ in range(QUICK_RUNS - 1) if first.seconds < QUICK_SECONDS)])


def run_relproof(tree: Path) -> Run:
    command = [sys.executable, "-m", "relproof", "analyze", str(tree), "--json"]
    return fastest(lambda: measure(command, lambda stream: stream.read(), 600))


def run_scram(tree: Path, limit: int, order: int = 1000) -> Run:
    def head(stream: IO[str]) -> str:
        return next((line for line in stream if "<sum-of-products" in line), "")

    command = ["scram", "--bdd", "--probability", "true", "-l", str(order), str(tree)]
    return fastest(lambda: measure(command, head, limit))


def with_varied_probabilities(tree: Path, folder: Path) -> Path:
    chance = random.Random(tree.stem)
    varied = re.sub(
        r'<float value="[^"]*"',
        lambda _: f'<float value="{chance.uniform(1, 9.99):.2f}e-{chance.randint(2, 6)}"',
        tree.read_text(),
    )
    (folder / tree.name).write_text(varied)
    return folder / tree.name


def agrees_with_table(ours: dict, row: dict[str, str]) -> bool:
    """To all of the table's 30 digits, and in the count of each order."""
    exact = Fraction(ours["unreliability"]["exact"])
    if Context(30).divide(exact.numerator, exact.denominator) != Decimal(row["unreliability"]):
        return False
    counts = enumerate(filter(None, row["by_order_from_1"].split(",")), 1)
    by_order = {str(order): int(count) for order, count in counts if count != "0"}
    return not by_order or ours["cut_sets"]["by_order"] == by_order


def agreement(ours: dict, row: dict[str, str] | None, scram_head: str, has_all_sets: bool) -> str:
    """Against the table of expected values, and against SCRAM's six digits and its count."""
    found, checks = ours["unreliability"], {}
    if found["decimal"] is None:
        return f"in [{found['lower']}, {found['upper']}]"
    if row and row["unreliability"]:
        checks["table"] = agrees_with_table(ours, row)
    if theirs := dict(re.findall(r'([\w-]+)="([^"]*)"', scram_head)):
        checks["SCRAM's Q"] = abs(Decimal(found["decimal"]) / Decimal(theirs["probability"]) - 1) < 6e-6
        if has_all_sets:
            checks["SCRAM's count"] = (ours["cut_sets"] or {}).get("count") == int(theirs["products"])
    verdicts = ", ".join(name if agrees else f"DIFFERS from {name}" for name, agrees in checks.items())
    return verdicts + " (no cut sets)" * (not ours["cut_sets"])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trees", nargs="*", help="names such as baobab1 (default: all)")
    parser.add_argument("--varied", action="store_true")
    parser.add_argument("--limit", type=int, default=30, help="CPU seconds for SCRAM on each tree")
    arguments = parser.parse_args()
    sys.set_int_max_str_digits(0)
    if not ARALIA.is_dir() or not shutil.which("scram"):
        sys.exit(f"Skipped: this needs scram on PATH and the trees in {ARALIA}.")
    with (ARALIA / "expected.tsv").open() as table:
        expected = {row["name"]: row for row in csv.DictReader(table, delimiter="\t")}

    # As after an ordinary install, the bytecode is cached; a checkout gets no __pycache__ for it.
    cache = tempfile.TemporaryDirectory()
    os.environ["PYTHONPYCACHEPREFIX"] = cache.name
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    run_relproof(ARALIA / "chinese.xml")

    print("| tree | relproof, s | MB | SCRAM, s | ratio | agrees with |\n|---|--:|--:|--:|--:|---|")
    ratios, finished, hard = [], [], []
    for name in arguments.trees or expected:
        with tempfile.TemporaryDirectory() as folder:
            tree = ARALIA / f"{name}.xml"
            tree = with_varied_probabilities(tree, Path(folder)) if arguments.varied else tree
            ours, theirs = run_relproof(tree), run_scram(tree, arguments.limit)
            head = theirs.output
            if arguments.varied and not head:
                head = run_scram(tree, 10 * arguments.limit, order=1).output
        result, ratio = json.loads(ours.output), ours.seconds / theirs.seconds
        is_solved = result["unreliability"]["decimal"] is not None
        ratios += [ratio] * is_solved
        finished += [ratio] * (is_solved and bool(theirs.output))
        hard += [ratio] * (is_solved and theirs.seconds > HARD_SECONDS)
        over, under = ("", "") if theirs.output else ("> ", "< ")
        cells = (
            name,
            f"{ours.seconds:.2f}",
            f"{ours.megabytes:.0f}",
            f"{over}{theirs.seconds:.2f}",
            f"{under}{ratio:.3f}" if is_solved else "",
            agreement(result, None if arguments.varied else expected[name], head, bool(theirs.output)),
        )
        print(f"| {' | '.join(cells)} |", flush=True)
    print()
    for what, values in [("all solved", ratios), ("SCRAM finished", finished), ("SCRAM over 1 s", hard)]:
        if values:
            print(f"Geometric mean of the ratio, {what} ({len(values)} trees): {geometric_mean(values):.3f}")


if __name__ == "__main__":
    main()

"""`relproof analyze` beside SCRAM on the Aralia trees, as whole processes.

Both find the probability and count the minimal cut sets by order. SCRAM is stopped at the head of its report,
before it lists the sets. Times are CPU seconds (user and system), the least of several runs for quick trees.
With --varied, each event gets a probability of its own, and the two tools' answers are compared.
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
from decimal import Decimal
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


def run_scram(tree: Path, limit: int) -> Run:
    def head(stream: IO[str]) -> str:
        return next((line for line in stream if "<sum-of-products" in line), "")

    command = ["scram", "--bdd", "--probability", "true", "-l", "1000", str(tree)]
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


def agreement(ours: dict, scram_head: str, expected: dict[str, str] | None) -> str:
    """Against the table of expected values, and against SCRAM's six digits and its count."""
    found, count = ours["unreliability"], (ours["cut_sets"] or {}).get("count")
    if found["decimal"] is None:
        return f"in [{found['lower']}, {found['upper']}]"
    checks = {}
    if expected and expected["unreliability"]:
        checks["table"] = abs(Decimal(found["decimal"]) / Decimal(expected["unreliability"]) - 1) < 1e-14
        checks["table"] &= expected["cut_sets"] in ("", str(count))
    if theirs := dict(re.findall(r'([\w-]+)="([^"]*)"', scram_head)):
        checks["SCRAM"] = abs(Decimal(found["decimal"]) / Decimal(theirs["probability"]) - 1) < 6e-6
        checks["SCRAM"] &= count in (None, int(theirs["products"]))
    return ", ".join(name if agrees else f"DIFFERS from {name}" for name, agrees in checks.items())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("trees", nargs="*", help="names such as baobab1 (default: all)")
    parser.add_argument("--varied", action="store_true")
    parser.add_argument("--limit", type=int, default=30, help="CPU seconds for SCRAM on each tree")
    arguments = parser.parse_args()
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
            agreement(result, theirs.output, None if arguments.varied else expected[name]),
        )
        print(f"| {' | '.join(cells)} |", flush=True)
    print()
    for what, values in [("all solved", ratios), ("SCRAM finished", finished), ("SCRAM over 1 s", hard)]:
        if values:
            print(f"Geometric mean of the ratio, {what} ({len(values)} trees): {geometric_mean(values):.3f}")


if __name__ == "__main__":
    main()

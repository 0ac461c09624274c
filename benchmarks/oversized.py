"""The CPU time and peak memory of `python -m symbolic.checker` on certificates that are too large.

Run `python -m benchmarks.oversized [SHAPE...]` in the checkout, on Linux. It exits with 1 if a check ends
in a traceback, is stopped, or takes 1 GB.
"""

import argparse
import os
import resource
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from symbolic.checker.files import MAX_BYTES
from tests.symbolic.checker.oversized import SHAPES, text_of_shape

# The largest file that is read at all, and two sizes at which the budget lets the check go further.
ROOMS = (MAX_BYTES - 4096, 2_000_000, 200_000)
MOST_SECONDS, MOST_ADDRESSES, MOST_MEGABYTES = 60, 4_000_000 << 10, 1000
ENDINGS = {0: "accepted", 1: "rejected", 2: "refused"}


def confine() -> None:
    """A tighter limit that is already in force stays."""
    for kind, most in ((resource.RLIMIT_CPU, MOST_SECONDS), (resource.RLIMIT_AS, MOST_ADDRESSES)):
        inherited, _ = resource.getrlimit(kind)
        limit = most if inherited == resource.RLIM_INFINITY else min(most, inherited)
        resource.setrlimit(kind, (limit, limit))


def write(path: Path, shape: str, room: int) -> bool:
    """Whether that has changed the file, since some shapes have only one size."""
    content = text_of_shape(shape, room).encode()
    is_new = not path.exists() or path.read_bytes() != content
    path.write_bytes(content)
    return is_new


def measure(path: Path) -> tuple[float, float, str]:
    with tempfile.TemporaryFile() as errors:
        command = [sys.executable, "-m", "symbolic.checker", str(path)]
        child = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=errors, preexec_fn=confine)
        _, status, usage = os.wait4(child.pid, 0)
        errors.seek(0)
        message = errors.read(10_000).decode(errors="replace")
    ending = "FAILED" if "Traceback" in message else ENDINGS.get(os.waitstatus_to_exitcode(status), "FAILED")
    cause = message.rpartition(f"{path}: ")[2].removeprefix("rejected: ").strip()
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, f"{ending} {cause[:70]}".strip()


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("shapes", nargs="*", metavar="SHAPE", default=list(SHAPES))
    parser.add_argument("--room", type=int, action="append", help="bytes to fill (default: three sizes)")
    options, is_clean = parser.parse_args(), True
    print("| shape | bytes | s | MB | end |\n|---|--:|--:|--:|---|")
    # Another process writes the files, since a child's peak memory starts from its parent's.
    with tempfile.TemporaryDirectory() as folder, ProcessPoolExecutor(1) as writer:
        path = Path(folder, "large.json")
        for shape in options.shapes:
            for room in options.room or ROOMS:
                if writer.submit(write, path, shape, room).result():
                    seconds, megabytes, ending = measure(path)
                    print(
                        f"| {shape} | {path.stat().st_size:,} | {seconds:.1f} | {megabytes:.0f} | {ending} |",
                        flush=True,
                    )
                    is_clean &= megabytes < MOST_MEGABYTES and not ending.startswith("FAILED")
    return 0 if is_clean else 1


if __name__ == "__main__":
    sys.exit(main())

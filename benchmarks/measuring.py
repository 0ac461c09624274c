"""What the benchmarks share: commands timed as whole processes, and a system of any size."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path


def process(*command: str) -> tuple[float, float, str]:
    """The CPU seconds, the peak megabytes and the output of a command."""
    child = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
    output = child.stdout.read()
    _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"{command[0]} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, output


def evaluation(system: str, formula: str) -> tuple[float, float, str]:
    """`relproof eval` on a study whose system S has these keys."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "study.toml")
        path.write_text(f'[symbols]\nx = "(0, 1)"\nn = "integer [1, oo)"\n[systems.S]\n{system}\n')
        command = (sys.executable, "-m", "relproof", "eval", formula, "--in", str(path), "--json")
        seconds, megabytes, output = min(process(*command) for _ in range(3))
    return seconds, megabytes, json.loads(output)["exact"]


def pairs_in_series(count: int) -> str:
    return " & ".join(f"(a{i} | b{i})" for i in range(count))

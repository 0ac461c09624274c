"""The checker under test. This is the one module that touches `symbolic`, and it reads only its tables."""

import io
import shutil
import subprocess
import sys
import tarfile
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from importlib import import_module
from multiprocessing import get_context
from pathlib import Path
from typing import NamedTuple

from tests.symbolic.checker.generator.syntax import parse

CHECKOUT = Path(__file__).parents[4]


class Checker(NamedTuple):
    verify: object
    rejected: type
    version: int
    rules: tuple
    laws: dict  # each law's premise and conclusion
    operators: dict  # the names of each operator's arguments, where "..." repeats the last
    binders: frozenset


@cache
def checker():
    """That of the first `symbolic` on the path."""

    def table(module, name):
        return getattr(import_module(f"symbolic.{module}"), name)

    operators = dict.fromkeys(table("language.parser", "PRECEDENCE"), ("a", "b"))
    operators |= dict.fromkeys(table("language.parser", "PREFIX_PRECEDENCE").keys() - {"+"}, ("a",))
    for name, arguments in table("language.functions", "SIGNATURES").items():
        operators[name] = tuple(arguments.split(", ")) if arguments else ()
    return Checker(
        verify=table("checker.certificate", "verify"),
        rejected=table("checker.errors", "Rejected"),
        version=table("checker.certificate", "VERSION"),
        rules=tuple(table("checker.rules", "RULES")),
        laws={name: tuple(map(parse, law[:2])) for name, law in table("checker.laws", "LAWS").items()},
        operators=dict(sorted(operators.items())),
        binders=frozenset(table("language.terms", "BINDERS")),
    )


def copy_checker(source, folder):
    """Put into the folder the `symbolic` of a checkout, or of a git revision of this one."""
    if Path(source, "symbolic").is_dir():
        shutil.copytree(Path(source, "symbolic"), Path(folder, "symbolic"))
        return
    command = ["git", "-C", str(CHECKOUT), "archive", "--end-of-options", str(source), "symbolic"]
    archive = subprocess.run(command, capture_output=True)
    if archive.returncode:
        raise SystemExit(f"{source} is neither a checkout nor a git revision of this one")
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        files.extractall(folder, filter="data")


def workers(folder, jobs=1):
    """New processes, in which `checker()` is the one that was copied into the folder."""
    return ProcessPoolExecutor(jobs, get_context("spawn"), _aim_at, (str(folder),))


def _aim_at(folder):
    assert "symbolic" not in sys.modules, "this process already has another checker"
    sys.path.insert(0, folder)

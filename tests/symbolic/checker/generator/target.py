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

from tests.symbolic.checker.generator.meaning import STATEMENTS, STRUCTURES
from tests.symbolic.checker.generator.syntax import parse

CHECKOUT = Path(__file__).parents[4]


class Checker(NamedTuple):
    verify: object
    rejected: type
    version: int
    rules: tuple
    laws: dict  # each law's premise and conclusion
    citations: dict  # what `rests_on` must list for a law
    operators: dict  # each one's signatures: the names of the arguments, where "..." repeats the last
    binders: frozenset

    @property
    def functions(self):
        """The named operators that take numbers to a number."""
        others = {*self.binders, *STATEMENTS, *STRUCTURES, "if"}
        return [name for name in self.operators if name.isidentifier() and name not in others]


@cache
def checker():
    """That of the first `symbolic` on the path."""

    def table(module, name):
        return getattr(import_module(f"symbolic.{module}"), name)

    operators = {op: [("a", "b")] for op in table("language.parser", "PRECEDENCE")}
    operators |= {op: [("a",)] for op in table("language.parser", "PREFIX_PRECEDENCE").keys() - {"+"}}
    calls = list(table("language.functions", "SIGNATURES").items())
    version, citations = table("checker.certificate", "VERSION"), {}
    if version > 1:
        keys = [*table("checker.functions", "DEFINITIONS"), *table("checker.functions", "SPECIAL")]
        calls += [key.removesuffix(")").split("(") for key in keys]
        citations = table("checker.laws", "CITATIONS")
    for name, arguments in dict.fromkeys(map(tuple, calls)):
        operators.setdefault(name, []).append(tuple(arguments.split(", ")) if arguments else ())
    return Checker(
        verify=table("checker.certificate", "verify"),
        rejected=table("checker.errors", "Rejected"),
        version=version,
        rules=tuple(table("checker.rules", "RULES")),
        laws={name: tuple(map(parse, law[:2])) for name, law in table("checker.laws", "LAWS").items()},
        citations=citations,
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

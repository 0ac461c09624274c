"""The door to oxidd: loading it, running work in a manager of bounded size, and reading the result out."""

from __future__ import annotations

import os
import sys
from bisect import bisect_right
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from importlib.machinery import ExtensionFileLoader, PathFinder
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

from symbolic.diagrams.budget import Budget
from symbolic.diagrams.diagram import FIRST_NODE, Diagram, Layer

Result = TypeVar("Result")


def _load_extension() -> Any:
    """The package's `__init__` spends longer looking up its own version than a small tree takes to solve."""
    os.environ.setdefault("OXIDD_STACK_SIZE", str(8 << 20))  # its idle worker would reserve 1 GiB
    package = None if "oxidd" in sys.modules else PathFinder.find_spec("oxidd")
    spec = package and PathFinder.find_spec("oxidd._oxidd", package.submodule_search_locations)
    if not (spec and isinstance(spec.loader, ExtensionFileLoader)):
        from oxidd import _oxidd

        return _oxidd
    extension = spec.loader.create_module(spec)
    spec.loader.exec_module(extension)
    return extension


if TYPE_CHECKING:
    from oxidd import _oxidd as oxidd
else:
    oxidd = _load_extension()

Function: TypeAlias = oxidd.BDDFunction
Functions: TypeAlias = oxidd.BDDManager
OutOfNodes = oxidd.DDMemoryError

_BRIEF_NODES = 1 << 15  # no operation on so few takes long enough for anyone to wait
_SHALLOW_VARIABLES = 1000  # and no recursion over so few overflows a stack


def function_manager(variables: int, nodes: int, expected: int) -> oxidd.BDDManager:
    manager = oxidd.BDDManager(nodes + variables, _cache_size(expected), 1)
    manager.add_vars(variables)
    return manager


def set_manager(variables: int, nodes: int, expected: int) -> oxidd.ZBDDManager:
    # It keeps a node of its own for each variable, and aborts the process if that does not fit.
    manager = oxidd.ZBDDManager(nodes + 2 * variables + 1, _cache_size(expected), 1)
    manager.add_vars(variables)
    return manager


def _cache_size(expected_nodes: int) -> int:
    """Nodes cost memory only once they are used, but the cache is written in full at the start."""
    return min(max(expected_nodes, 1 << 10), 1 << 22)


def run(work: Callable[[Budget], Result], variables: int, expected: int, budget: Budget) -> Result:
    """Do work in the kernel, under supervision unless it is sure to be brief."""
    try:
        if expected <= _BRIEF_NODES and variables <= _SHALLOW_VARIABLES:
            return work(budget)
        return budget.supervise(work)
    except OutOfNodes:
        pass  # leaving the handler lets go of the traceback, and so of the manager
    raise budget.out_of_nodes()


def read_out(root: oxidd.BDDFunction | oxidd.ZBDDFunction, names: Sequence[str], budget: Budget) -> Diagram:
    """Copy a diagram into tables. Going through a file is several times faster than visiting each node."""
    manager: Any = root.manager
    terminals = [manager.false(), manager.base() if isinstance(root, oxidd.ZBDDFunction) else manager.true()]
    with _scratch_file() as path:
        manager.export_dddmp(path, [*terminals, root], ascii=True)
        with open(path, "rb") as file:
            header = {}
            while (line := file.readline().split()) != [b".nodes"]:
                header[line[0]] = line[1:]
            false, true, top = map(int, header[b".rootids"])
            support = [names[int(variable)] for variable in header[b".ids"]]
            diagram = Diagram(_layers(file, support, budget), top)
    return diagram if false < true else diagram.negated()


def _layers(file: Any, support: Sequence[str], budget: Budget) -> Iterator[Layer]:
    """Each line is `number variable high low`, and the variables come from the last to the first."""
    for _ in range(FIRST_NODE - 1):
        file.readline()
    highs: list[list[int]] = [[] for _ in support]
    lows: list[list[int]] = [[] for _ in support]
    while words := (file.read(1 << 18) + file.readline()).removesuffix(b".end\n").split():
        budget.check()
        variables = words[1::4]
        start = 0
        while start < len(variables):
            variable = int(variables[start])
            end = bisect_right(variables, -variable, start, key=lambda word: -int(word))
            highs[variable] += map(int, words[4 * start + 2 : 4 * end : 4])
            lows[variable] += map(int, words[4 * start + 3 : 4 * end : 4])
            start = end
    return reversed(list(zip(support, highs, lows, strict=True)))


@contextmanager
def _scratch_file() -> Iterator[str]:
    if sys.platform == "linux" and os.path.isdir("/proc/self/fd"):
        with open(os.memfd_create("diagram"), "rb") as in_memory:
            yield f"/proc/self/fd/{in_memory.fileno()}"
    else:
        from tempfile import TemporaryDirectory

        with TemporaryDirectory() as folder:
            yield os.path.join(folder, "diagram")

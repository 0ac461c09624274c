"""Symbolic MTTF beside fiabilipym, and closed forms of large systems, in CPU time.

Each measurement has a process of its own. "Derivation" is from the system's description to the SymPy result,
after the imports, for both tools. "Command" is the whole of `relproof eval`, start-up included.

    python benchmarks/structures.py [a Python that has fiabilipym]
"""

import json
import sys

from measuring import evaluation, pairs_in_series, process

OURS = """
import time, sympy, relproof
System, x = relproof.System, sympy.Symbol("x", positive=True)
start = time.process_time()
result = {}
print(time.process_time() - start, result)
"""
FIABILIPYM = """
import time, sympy
from fiabilipym import Component, System
x = sympy.Symbol("x", positive=True)
start = time.process_time()
pairs = [[Component(f"{{side}}{{i}}", x) for side in "ab"] for i in range({})]
system = System()
system["E"] = pairs[0]
for pair, following in zip(pairs, [*pairs[1:], ["S"]]):
    for component in pair:
        system[component] = following
result = system.mttf
print(time.process_time() - start, result)
"""


def grid_edges(side: int) -> dict[str, list[str]]:
    nodes = {(i, j): f"{i},{j}" for i in range(side) for j in range(side)}
    ends = [[nodes[i, j], nodes[to]] for i, j in nodes for to in ((i + 1, j), (i, j + 1)) if to in nodes]
    return {f"e{index}": pair for index, pair in enumerate(ends)}


def derivation(python: str, script: str, runs: int = 3) -> tuple[float, str]:
    """The least time that the script reports, and its result."""
    outputs = (process(python, "-c", script)[2].split(" ", 1) for _ in range(runs))
    return min((float(seconds), result) for seconds, result in outputs)


def main() -> None:
    if len(sys.argv) > 1:
        print("| MTTF, symbolic rate | relproof | fiabilipym | ratio |\n|---|--:|--:|--:|")
        for count in (2, 3, 4):
            ours, result = derivation(
                sys.executable, OURS.format(f"System('{pairs_in_series(count)}').mttf(x)")
            )
            theirs, expected = derivation(sys.argv[1], FIABILIPYM.format(count), runs=1)
            assert result == expected, (result, expected)
            print(
                f"| {count} pairs in series | {ours * 1e3:.1f} ms | {theirs:.2f} s | {theirs / ours:,.0f} |"
            )
        print()

    edges = grid_edges(7)
    inline = ", ".join(f"{name} = {json.dumps(ends)}" for name, ends in edges.items())
    cases = {
        f"MTTF of {count} pairs in series": (
            f"System('{pairs_in_series(count)}').mttf(x)",
            f'works = "{pairs_in_series(count)}"',
            "mttf(S, x)",
        )
        for count in (50, 500)
    }
    cases["two-terminal polynomial of the 7×7 grid"] = (
        f"System.from_network({edges}, ['0,0', '6,6']).polynomial(x)",
        f'edges = {{ {inline} }}\nterminals = ["0,0", "6,6"]',
        "reliability(S, x)",
    )
    print("| closed form | derivation | command | its peak memory |\n|---|--:|--:|--:|")
    for title, (call, system, formula) in cases.items():
        seconds, _ = derivation(sys.executable, OURS.format(call))
        whole, megabytes, _ = evaluation(system, formula)
        print(f"| {title} | {seconds:.3f} s | {whole:.2f} s | {megabytes:.0f} MB |")


if __name__ == "__main__":
    main()

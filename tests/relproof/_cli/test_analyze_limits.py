"""Models that are large, and models that are too large."""

import random
import signal
import subprocess
import sys
from fractions import Fraction

import pytest

from relproof._readers.galileo import statements
from relproof._readers.open_psa import document

# The command line with 50 MB already taken, so that the least limit on memory is soon reached.
HALF_FULL = "import runpy; taken = b'x' * (50 << 20); runpy.run_module('relproof', run_name='__main__')"


def galileo(gates, events, chance="0.01"):
    return "\n".join(["toplevel g0;", *gates, *(f"e{index} prob={chance};" for index in range(events))])


def tangle(events, sets):
    """Random cut sets of three, which no variable order suits."""
    chance = random.Random(1)
    triples = [" ".join(f"e{index}" for index in chance.sample(range(events), 3)) for _ in range(sets)]
    gates = [f"g{index} and {triple};" for index, triple in enumerate(triples, 1)]
    return galileo([f"g0 or {' '.join(f'g{index + 1}' for index in range(sets))};", *gates], events)


def test_a_chain_of_10000_gates(cli, save):
    kinds = "or", "and"
    gates = [f"g{index} {kinds[index % 2]} e{index} g{index + 1};" for index in range(10_000)]
    found = cli("analyze", save(galileo([*gates, "g10000 prob=1/2;"], 10_000, "1/2"), "a.dft"), "--json").json
    expected = Fraction(1, 2)
    for index in reversed(range(10_000)):
        expected = (expected + (kinds[index % 2] == "or")) / 2
    assert Fraction(found["unreliability"]["exact"]) == expected
    assert found["cut_sets"]["count"] == 5_001


def test_past_the_limit_on_nodes_the_bounds_hold_the_exact_value(cli, save):
    path = save(tangle(30, 60), "a.dft")
    exact = Fraction(cli("analyze", path, "--json").json["unreliability"]["exact"])
    outcome = cli("analyze", path, "--max-nodes", 500, "--json")
    bounds = outcome.json["unreliability"]
    assert (outcome.status, bounds["exact"], bounds["decimal"]) == (3, None, None)
    assert exact / 2 < Fraction(bounds["lower"]) <= exact <= Fraction(bounds["upper"]) < 2 * exact
    assert "the limit of 500 nodes" in outcome.err
    assert "Proven bounds" in cli("analyze", path, "--max-nodes", 500).out


@pytest.fixture
def hopeless(save):
    """Start the analysis of a model that cannot be solved, in a process of its own."""
    started = []

    def start(*options):
        command = [sys.executable, "-c", HALF_FULL, "analyze", save(tangle(400, 1500), "a.dft"), *options]
        started.append(subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--timeout", "1"], "the time limit of 1 s"),
        (["--max-memory", "100"], "the memory limit of 100 MB"),
    ],
)
def test_a_limit_stops_the_work(hopeless, options, cause):
    process = hopeless(*options)
    out, err = process.communicate(timeout=300)
    assert process.returncode == 3
    assert "Proven bounds" in out
    assert cause in err


@pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals")
def test_ctrl_c_stops_the_work(hopeless):
    process = hopeless()
    with pytest.raises(subprocess.TimeoutExpired):
        process.wait(2)
    process.send_signal(signal.SIGINT)
    assert process.communicate(timeout=300) == ("", "relproof: interrupted\n")
    assert process.returncode == 130


def test_a_csv_file_that_cannot_be_finished_is_not_left(cli, study, tmp_path):
    fails = " & ".join(f"(a{index} | b{index})" for index in range(50))
    path = study(f'[systems.S]\nfails = "{fails}"\ndefaults = {{ unreliability = 0.1 }}')
    outcome = cli("analyze", path, "--csv", tmp_path / "sets.csv", "--timeout", 1)
    assert (outcome.status, list(tmp_path.iterdir())) == (3, [path])
    assert "Gave up on the CSV file" in outcome.err


def test_a_file_of_too_many_parts_is_refused(cli, save, monkeypatch):
    monkeypatch.setattr(document, "MAX_ELEMENTS", 3)
    monkeypatch.setattr(statements, "MAX_WORDS", 3)
    model = save("<opsa-mef><model-data/><model-data/>\n<model-data/></opsa-mef>")
    assert "line 2: a file may hold at most 3 elements" in cli("analyze", model).err
    assert "line 2: a file may hold at most 3 words" in cli("analyze", save("toplevel a;\na b;", "a.dft")).err

"""Other tools' models, with the values published beside them. benchmarks/fault_trees.py has the slow ones."""

import csv
import random
import re
from decimal import Decimal

import pytest

SLOW = {"cea9601", "das9701", "nus9601"}
VARIED = ["baobab2", "chinese", "das9601", "ftr10", "isp9603", "isp9606"]


def rows(folder):
    found = list(csv.DictReader((folder / "expected.tsv").read_text().splitlines(), delimiter="\t"))
    assert found
    return found


def test_aralia(cli, shared):
    folder = shared / "data" / "aralia"
    for row in (row for row in rows(folder) if row["name"] not in SLOW):
        found = cli("analyze", folder / f"{row['name']}.xml", "--digits", 30, "--json").json
        assert Decimal(found["unreliability"]["decimal"]) == Decimal(row["unreliability"]), row["name"]
        assert found["monotone"] == ("not coherent" not in row["note"])
        if row["cut_sets"]:
            counts = enumerate(map(int, row["by_order_from_1"].split(",")), 1)
            assert found["cut_sets"]["by_order"] == {str(order): count for order, count in counts if count}
            assert found["cut_sets"]["count"] == int(row["cut_sets"])


@pytest.mark.parametrize("name", VARIED)
def test_scram_agrees_on_varied_probabilities(cli, shared, save, scram, name):
    chance = random.Random(name)
    text = (shared / "data" / "aralia" / f"{name}.xml").read_text()
    path = save(re.sub('value="0.01"', lambda _: f'value="{10 ** chance.uniform(-5, -0.5):.4g}"', text))
    found = cli("analyze", path, "--json").json
    probability, count = scram(path)[found["system"]]
    assert float(found["unreliability"]["decimal"]) == pytest.approx(probability, rel=6e-6, abs=0)
    assert found["cut_sets"]["count"] == count


def test_scrams_models(cli, shared):
    folder = shared / "data" / "open-psa"
    for row in rows(folder):
        found = cli(
            "analyze", *(folder / file for file in row["files"].split()), "--digits", 6, "--json"
        ).json
        assert found["system"] == row["top"]
        assert Decimal(found["unreliability"]["decimal"]) == Decimal(row["unreliability"]), row["files"]
        assert row["cut_sets"] in ("", str(found["cut_sets"]["count"]))


def test_storms_models(cli, shared):
    folder = shared / "data" / "galileo"
    for row in rows(folder):
        outcome = cli("analyze", folder / row["file"], "--time", 1, "--json", *["--mttf"] * bool(row["mttf"]))
        if row["mttf"].startswith("refused"):
            assert outcome.status == 2
            assert "cycle" in outcome.err
            continue
        assert outcome.status == 0
        found = outcome.json
        if expected := row["unreliability_at_1"]:
            assert float(found["unreliability"]["decimal"]) == pytest.approx(float(expected), rel=1e-9)
        if "." in row["mttf"]:
            assert float(found["mttf"]["decimal"]) == pytest.approx(float(row["mttf"]), rel=1e-9)
        elif row["mttf"]:
            difference = f"({found['mttf']['exact']}) - ({row['mttf']}) + 0*x"
            assert cli("eval", difference, "--at", "x=3/7", "--json").json["exact"] == "0"

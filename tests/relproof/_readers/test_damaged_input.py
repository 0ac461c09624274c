"""However a file is damaged, a reader gives a result or an error that names the file."""

import random
import re

import pytest

from relproof._readers.csv_table import read_table
from relproof._readers.models import read_models
from symbolic.errors import RelproofError

OPEN_PSA = """<?xml version="1.0"?><opsa-mef><define-fault-tree name="tree">
<define-gate name="top"><label>Kühlung</label><or><gate name="part.g"/><atleast min="2"><event name="a"/>
<basic-event name="b"/><not><house-event name="h"/></not></atleast></or></define-gate>
<define-component name="part" role="private"><define-gate name="g"><event name="c"/></define-gate>
<define-basic-event name="c"><periodic-test><parameter name="x"/><int value="2"/><int value="9"/>
<int value="0"/><system-mission-time/></periodic-test></define-basic-event></define-component>
<define-house-event name="h"><constant value="true"/></define-house-event>
<define-parameter name="x" unit="hours-1"><switch><case><lt><int value="1"/><int value="2"/></lt>
<histogram><float value="0"/><bin><int value="1"/><float value="1e-3"/></bin></histogram></case>
<div><int value="1"/><pow><int value="2"/><int value="3"/></pow></div></switch></define-parameter>
<define-CCF-group name="ab" model="MGL"><members><basic-event name="a"/><basic-event name="b"/></members>
<distribution><Weibull><int value="9"/><int value="2"/><int value="0"/><system-mission-time/></Weibull>
</distribution><factors><factor level="2"><float value="0.1"/></factor></factors></define-CCF-group>
</define-fault-tree></opsa-mef>"""
GALILEO = """param x; toplevel "T"; // Kühlung
"T" or "G" "D"; "G" 2of3 "A" "B" "C"; /* laws */
"A" lambda=2*x dorm=0; "B" lambda=1/2 phases=2; "C" shape=2 rate=1e3; "D" prob=0.1;"""
CSV = 'Kühlung\nunit;trials;confidence\n"a;b";1.200;0,9\n\nc;30;95%\n'
PIECES = r'<[^<>]*/>|(?<==")[^"]*|[\w.-]+|\s+|.'
INTRUDERS = [
    "0",
    "-1",
    "1e999999999",
    "9^9^9^9",
    "",
    "\0",
    "\u2028",
    "é",
    "&",
    '"',
    "١",
    "t",
    "<pi/>",
    "1.5",
    "oo",
]


def read_csv(paths):
    rows = read_table(paths[0], {"unit": (), "trials": (), "confidence": ()}, ["trials"])
    return [(row.count("trials"), row.number("confidence")) for row in rows]


def damaged(text, rng):
    pieces = re.findall(PIECES, text)
    for _ in range(rng.randint(1, 2)):
        index = rng.randrange(len(pieces))
        alike = [piece for piece in pieces if piece[:1].isalnum() == pieces[index][:1].isalnum()]
        pieces[index] = rng.choice([rng.choice(alike), rng.choice(INTRUDERS), pieces[index] * 2, ""])
    content = bytearray("".join(pieces).encode(rng.choice(["utf-8"] * 8 + ["utf-16", "cp1252"]), "replace"))
    if rng.random() < 0.1:
        content[rng.randrange(len(content))] = rng.randrange(256)
    return bytes(content[: rng.randrange(len(content))] if rng.random() < 0.05 else content)


@pytest.mark.filterwarnings("ignore::UnicodeWarning", "ignore:.*columns are not used")
@pytest.mark.parametrize(
    ("name", "text", "read"),
    [("a.xml", OPEN_PSA, read_models), ("a.dft", GALILEO, read_models), ("a.csv", CSV, read_csv)],
    ids=["open-psa", "galileo", "csv"],
)
def test_damage_gives_only_clear_errors(save, name, text, read):
    assert read([save(text, name)])
    rng, refused = random.Random(7), 0
    for _ in range(600):
        try:
            read([save(damaged(text, rng), name)])
        except RelproofError as error:
            assert name in error.place
            refused += 1
    assert 100 < refused < 600

import tomllib
from pathlib import Path

import pytest

from relproof._readers.study.positions import positions

AWKWARD = '''\
a = "# [[not]] a = header"   # nor [this]
"b.c".d = """
[[x]] \\""" ""
"""
e = [1.5e-3, [ 'two', # comment
   { f = 1979-05-27 07:32:00.5, g.h = -inf } ],
]
[[x]]
[x.y]
z = \'\'\'it's
\'\'\'\'
[[x]]
[[ x . "λ w" ]]
k = true
'''


def paths(value, path=()):
    children = (
        value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    )
    for key, child in children:
        yield (*path, key)
        yield from paths(child, (*path, key))


def test_each_value_has_its_line():
    lines = positions(AWKWARD)
    assert lines.keys() == set(paths(tomllib.loads(AWKWARD)))
    expected = {("a",): 1, ("b.c", "d"): 2, ("e", 1, 0): 5, ("e", 1, 1, "g", "h"): 6, ("x", 0, "y", "z"): 10}
    expected |= {("x", 1): 12, ("x", 1, "λ w", 0, "k"): 14}
    assert {path: lines[path] for path in expected} == expected


@pytest.mark.parametrize("folder", ["examples", "derivations/papers"])
def test_it_finds_what_tomllib_finds_in_our_own_studies(folder, checkout):
    sources = [Path.read_text(path, "utf-8") for path in (checkout / folder).glob("*.toml")]
    assert sources
    for source in sources:
        lines, text = positions(source), source.split("\n")
        assert lines.keys() == set(paths(tomllib.loads(source)))
        assert all(path[-1] in text[line - 1] for path, line in lines.items() if isinstance(path[-1], str))

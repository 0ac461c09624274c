import random
import re
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

import pytest

from derivations.exhibits import Drawing, Equation, Paragraph, Plot, RawLatex, Section, Table
from derivations.study.contents import Request
from derivations.study.findings import find
from relproof._readers.study.declarations import read_names
from relproof._readers.study.study import parse_study, read_study
from symbolic.errors import InputError, RelproofError
from symbolic.language.parser import parse
from symbolic.text import plain

HEAD = """\
[symbols]
p = "[0, 1]"
n = "integer [0, oo)"
[systems.pair]
works = "a | b"
[[show]]
model = "pair"
parts = ["structure"]
"""
HEAD_LINES = HEAD.count("\n")


def exhibits(body):
    """What follows the notation and the model."""
    (findings,) = find([parse_study(HEAD + body, Path("s.toml"))], timeout=120, jobs=1)
    return findings.exhibits[2:]


def test_the_contents_keep_the_order_of_the_file():
    first, second = exhibits('''
        [[sections]]
        title = "One"
        text = """Let `p^2` be
        small.

        `p < 1`"""
        [[derive]]
        formula = "1/4"
        [[sections]]
        title = "Inner"
        level = 2
        [[paragraphs]]
        latex = '\\newpage'
        [[sections]]
        title = "Two"
        [[figures]]
        system = "pair"
        [[derive]]
        formula = "2"
    ''')
    assert [type(item) for item in first.exhibits] == [Paragraph, Equation, Equation, Section]
    assert first.exhibits[0].text == ("Let ", parse("p^2"), " be small.")
    assert first.exhibits[3].exhibits == (RawLatex("\\newpage"),)
    assert [type(item) for item in second.exhibits] == [Drawing, Equation]


def test_a_derived_value_has_its_closed_form_and_its_digits():
    general, special = exhibits("""
        [[derive]]
        formula = "sum(k, k, 1, n)"
        [[derive]]
        id = "r"
        formula = "reliability(pair, p)"
        at = { p = 0.1 }
        digits = 30
    """)
    assert general.decimal is None
    assert "sum" not in str(general.exact)
    assert (special.id, special.exact.value) == ("r", Fraction(19, 100))
    assert (Fraction(special.decimal), plain(special.condition)) == (Fraction(19, 100), "for p == 0.1")


def test_a_table_has_a_row_for_each_combination():
    (table,) = exhibits("""
        [[tables]]
        over = { n = "integer (0, 2]", p = ["1/3", 0.5] }
        columns = [{ formula = "p^n", exact = true, title = "power" }, "sqrt(n + p)"]
        digits = 4
    """)
    assert isinstance(table, Table)
    assert [plain(title) for title in table.header] == ["n", "p", "power", "sqrt(n + p)"]
    assert [[plain(cell) for cell in row] for row in table.rows] == [
        ["1", "1/3", "1/3", "1.155"],
        ["1", "0.5", "1/2", "1.225"],
        ["2", "1/3", "1/9", "1.528"],
        ["2", "0.5", "1/4", "1.581"],
    ]


def test_a_table_can_range_over_models_or_be_written_out():
    by_model, written = exhibits("""
        [[tables]]
        over = { S = ["pair"] }
        columns = ["mttf(S, 1/2)"]
        [[tables]]
        header = ["what", "value"]
        rows = [["a third of `p`", { formula = "p/3", digits = 3 }]]
        at = { p = 1 }
    """)
    assert [plain(cell) for cell in by_model.rows[0]] == ["pair", "3"]
    assert [plain(cell) for cell in written.rows[0]] == ["a third of p", "0.333"]


def test_a_figure_has_a_curve_for_each_value():
    smooth, whole = exhibits("""
        [[figures]]
        over = "p in [0, 1]"
        points = 5
        curves = [{ formula = "reliability(pair, p)^n", for = { n = [1, 2] } }]
        [[figures]]
        over = "n in integer [0, 2]"
        curves = "survivability(pair, n)"
    """)
    assert isinstance(smooth, Plot)
    assert [plain(curve.label) for curve in smooth.curves] == ["n == 1", "n == 2"]
    assert smooth.curves[1].points == tuple((k / 4, (1 - (1 - k / 4) ** 2) ** 2) for k in range(5))
    assert whole.curves[0].points == ((0, 1), (1, 1), (2, 0.5))


def test_steps_become_relations():
    source = '[[claims]]\nsteps = ["p*p", "= p^2 ≤ p", "<= 1"]'
    (claim,) = parse_study(HEAD + source, Path("s.toml")).claims
    assert [str(step) for step in claim.steps] == ["p*p == p^2", "p^2 <= p", "p <= 1"]
    assert claim.statement.args == claim.steps


def test_floats_are_read_from_their_text(study):
    path = study('[systems.s]\nworks = "a"\ncomponents.a.unreliability = 0.100_000_000_000_000_000_1e-400')
    expected = Fraction(10**18 + 1, 10**419)
    assert read_names(path).systems["s"].components["a"].unreliability.value == expected


@pytest.mark.parametrize(
    ("body", "line", "message"),
    [
        ('[[claims]]\nstatment = "p > 0"', 2, "Did you mean 'statement'"),
        ('[[claim]]\nstatement = "p > 0"', 1, "Did you mean 'claims'"),
        ('[claims]\nstatement = "p > 0"', 1, "double brackets"),
        ('[[claims]]\nid = "x"', 1, "one of these keys is needed: statement, steps"),
        ('[[claims]]\n\nstatement = "p >* 0"', 3, r"claims\[1\].statement, column 4"),
        ('[[claims]]\nstatement = "q > 0"', 2, "q is not declared"),
        ('[[claims]]\nstatement = "p > 0"\nexpect = "refute"', 3, "Did you mean 'refuted'"),
        ('[[claims]]\nstatement = "p > 0"\nwhere = "p in [1, 0]"', 3, "is empty"),
        ('[[claims]]\nstatement = "p > 0"\nhints = ["inducts(n)"]', 3, "Did you mean 'induct'"),
        ('[[claims]]\nstatement = "p > 0"\ncites = ["my theorem"]', 3, "Choose from"),
        (
            '[[claims]]\nid = "A1"\nstatement = "p > 0"\nhints = ["use(A1.1)"]',
            4,
            "no claim with the id 'A1.1'",
        ),
        ('[[claims]]\nid = "a"\nstatement = "p > 0"\nuses = "a"', 4, "cycle: a → a"),
        (
            '[[claims]]\nid = "a"\nstatement = "p > 0"\n[[claims]]\nid = "a"\nstatement = "p > 0"',
            4,
            "already used",
        ),
        ('[[claims]]\nsteps = [\n"p",\n"2*p"]', 4, "has no relation"),
        ('[let]\nf = "g + 1"\ng = "f"', 2, "defined by itself: f → g → f"),
        ('[let]\n"f(x)" = "x + y"', 2, "y is not declared"),
        ('[let]\n"f(x)" = "epx(x)"', 2, "no function named epx"),
        ('[let]\n"exp(x)" = "x"', 2, "already has"),
        ('[let]\np = "1"', 2, "already used on line 2"),
        ('[let]\nf(x) = "x"', 2, "Put this key in quotes"),
        ("[let]\nx = 1/5000", 2, "Put text and formulas in quotes"),
        ("[let]\nx = 0,5", 2, "decimals with a point"),
        ("[let]\nx = “1”", 2, "straight quotes"),
        ("[let]\nx = nan", 2, "not a number"),
        ("[systems.pair.components]\na = { reliability = 1.2 }", 2, r"\[0, 1\]"),
        ('[[paragraphs]]\ntext = "a `tick"', 2, "not closed"),
        ('[[derive]]\nformula = "p"\nat = { p = 2 }', 3, "outside its range"),
        ('[[derive]]\nformula = "p"\nat = { pp = 1 }', 3, "Did you mean 'p'"),
        ('[[derive]]\nformula = "p > 0"', 1, "where a value is needed"),
        ('[[tables]]\nover = { n = "integer [0, 10^9]" }\ncolumns = ["n"]', 2, "cannot be listed|at most"),
        ('[[tables]]\nheader = ["a"]\nrows = [["x", "y"]]', 3, "2 cells"),
        ('[[figures]]\nover = "x in [0, oo)"\ncurves = ["x"]', 2, "finite ends"),
        ('[[figures]]\nover = "x in [0, 1]"\ncurves = ["x*p"]', 1, "p has no value"),
        ('[[show]]\nmodel = "piar"', 2, "Did you mean 'pair'"),
    ],
)
def test_an_error_names_the_line_the_cause_and_the_mend(body, line, message):
    with pytest.raises(InputError, match=message) as caught:
        exhibits(body)
    assert re.match(rf"s\.toml, line {HEAD_LINES + line}\b", caught.value.place)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be"])
def test_the_encoding_and_the_line_ends_do_not_matter(encoding, tmp_path):
    source = f'title = "Надёжность"\n{HEAD}[[claims]]\nstatement = "p² − p ≤ 0"\n'
    path = tmp_path / "s.toml"
    path.write_bytes(source.replace("\n", "\r\n").encode(encoding))
    study = read_study(path)
    assert (study.title, study.claims[0].statement) == ("Надёжность", parse("p^2 - p <= 0"))


PIECES = [
    *"[]{}=,.\"'`#\\()^-0 \n",
    "[[",
    "1e999999",
    "true",
    "[]",
    "{}",
    '""',
    "-1",
    "oo",
    "λ",
    "1979-05-27",
]


def damaged(source, draw):
    lines = source.split("\n")
    index = draw.randrange(len(lines))
    key, equals, _ = lines[index].partition(" = ")
    start = draw.randrange(len(lines[index]) + 1)
    lines[index] = draw.choice(
        [
            "",
            draw.choice(lines),
            key + equals + draw.choice(PIECES),
            key + equals + draw.choice(lines).partition(" = ")[2],
            lines[index][:start] + draw.choice(PIECES) + lines[index][start + draw.randrange(3) :],
        ]
    )
    return "\n".join(lines)


def test_a_damaged_study_is_read_or_refused_with_its_place(checkout):
    source = (checkout / "relproof" / "_cli" / "starter.toml").read_text("utf-8")
    draw, refused = random.Random(1), 0
    for _ in range(300):
        try:
            study = parse_study(damaged(source, draw), Path("s.toml"))
        except RelproofError as error:
            assert error.place.startswith("s.toml"), error
            refused += 1
            continue
        requests = [item for item in study.contents if isinstance(item, Request)]
        with suppress(RelproofError):
            draw.choice(requests).derive()
    assert 100 < refused < 300

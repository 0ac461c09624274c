from fractions import Fraction

import pytest

from relproof._readers.csv_table import read_table
from symbolic.errors import InputError

COLUMNS = {"unit": ("name",), "trials": ("n",), "failures": (), "confidence": ()}
RECORDS = [("pump", 12500, 1, Fraction(9, 10)), ("valve", 1000, 0, None)]


@pytest.fixture
def records(save):
    def read(text):
        rows = read_table(save(text, "tests.csv"), COLUMNS, required=["trials"])
        return [
            (r.text("unit"), r.count("trials"), r.count("failures"), r.number("confidence")) for r in rows
        ]

    return read


@pytest.mark.parametrize(
    "text",
    [
        "unit,trials,failures,confidence\npump,12500,1,0.9\nvalve,1000,0,\n",
        'unit,trials,failures,confidence\npump,"12,500",1,90%\nvalve,"1,000",0\n',
        "unit;trials;failures;confidence\npump;12.500;1;0,9\nvalve;1.000;0;\n",
        "unit\ttrials\tfailures\tconfidence\npump\t12 500\t1\t90 %\nvalve\t1\u202f000\t0\tn/a\n",
        "unit|trials|failures|confidence\npump|12'500|1.0|9E-01\nvalve|1e3|0|-\n",
        "unit,trials,failures,confidence\npump,１２５００,１,９０％\nvalve,1000,0,\n",
        'sep=;\nName;N;Failures;Confidence\n="pump";1,25E+04;1;,9\n\'valve;1000;0;\n',
        'Trials, "March",,\n\n UNIT , Trials   ,failures,confidence,\n\n'
        "pump , 12500,1,0.9,\n,,,,\nvalve,1000,0,,\n# end\n",
        "confidence,failures,trials,unit\n0.9,1,12500,pump\nconfidence,failures,trials,unit\n,0,1000,valve",
        'unit,trials,failures,confidence\npump,"12.500",1,"0,9"\nvalve,"1.000",0,\n',
    ],
)
def test_a_spreadsheets_habits_change_nothing(records, text):
    assert records(text) == RECORDS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("unit;trials\npump;1.000", "line 2, column trials: '1.000' is ambiguous"),
        ("unit,trials\npump,1.000", "'1.000' is ambiguous"),
        ("trials;confidence\n10;1,234", "'1,234' is ambiguous"),
        ("trials;confidence\n1.000;0,9\n5;0.9", "'1.000' is ambiguous"),
        ("unit,trials,failures\npump,1,000,3", "line 2: the row has 4 cells"),
        ("unit,trials,failures,confidence\npump,1,200,3,", "line 2: the row has 5 cells"),
        ("unit,trials\npump,2.5", "not a count"),
        ("unit,trials\npump,-2", "not a count"),
        ("unit,trials\npump,10³", "not a number"),
        ("unit,trials\npump,1 0", "not a number"),
        ("unit,trials\npump,1e999999999", "line 2, column trials: a number may have at most"),
        pytest.param("unit,trials\npump," + "1" * 201, "line 2.* at most 200 characters", id="long number"),
        pytest.param("trials\n" + "1\n" * 200_000, "at most 200,000 lines", id="many lines"),
        pytest.param("trials\n" + "," * 100_001, "line 2: .* at most 100,000 characters", id="long line"),
        ("unit,trials,failuers\npump,1,0", "Did you mean 'failures'"),
        ("unit,trials,n\npump,1,2", "both give the trials"),
        ("unit,failures\npump,1", "line 1: the column 'trials' is missing"),
        ("unit,trials\npump,5\nTotal,5", "line 3: .* looks like a sum"),
        ('unit,trials\n"pump,5\nvalve",6', "line 2: malformed CSV"),
        ("pump,5\n", "no header row"),
        ("unit,trials\n", "no row under the header"),
        ("", "empty"),
    ],
)
def test_what_could_be_misread_is_refused(records, text, message):
    with pytest.raises(InputError, match=message):
        records(text)


def test_an_unused_column_is_mentioned(records):
    with pytest.warns(UserWarning, match="not used: operator"):
        assert records("unit,operator,trials\npump,A,5") == [("pump", 5, None, None)]


CLEAN = "unit,trials,failures,confidence\npump,12500,1,0.9\nvalve,1000,0,\n"
MARKDOWN = (
    "| unit | trials (count) | failures | confidence |\n|:--|--:|--:|--:|\n"
    "| **pump** | 12500 | 1 | 0.9 |\n| `valve` | 1000 | 0 | |\n"
)


@pytest.mark.parametrize(
    "text",
    [
        f"```csv\n{CLEAN}```\n",
        f"Here are the tests:\n\n~~~\n{CLEAN}~~~\n\nThat is all, for 2 units.\n",
        MARKDOWN,
        CLEAN.replace("\n", "\n,-,-,-\n", 1),
        CLEAN.replace("\n", "\n[name],[count],[count],[-]\n", 1),
        CLEAN.replace("\n", "\n=====\n// checked, twice\n"),
    ],
)
def test_decorations_change_nothing(records, text):
    assert records(text) == RECORDS


def test_text_below_the_table_is_noted(records):
    with pytest.warns(UserWarning, match="line 5: the text below the table is not used"):
        assert records(CLEAN + "\nSource: the log book\n") == RECORDS


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("unit,trials\n,thousands\npump,5", "line 2, column trials"),
        ("unit,trials (thousands)\npump,5", "'trials' is missing"),
        ("unit,trials,failures\n,count,%\npump,5,1", "line 2, column trials"),
        (f"```\n{CLEAN}```\n```\nmotor,5,0,\n```\n", "a second block"),
    ],
)
def test_a_decoration_that_could_change_the_numbers_is_refused(records, text, message):
    with pytest.raises(InputError, match=message):
        records(text)


def test_a_name_that_starts_like_a_comment_is_a_record(records):
    assert records("unit,trials\n#1,5\n") == [("#1", 5, None, None)]

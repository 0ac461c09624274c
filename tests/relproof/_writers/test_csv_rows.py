import csv
import io
from decimal import Decimal

import pytest

from relproof._writers.csv_rows import write_rows


def written(*rows):
    stream = io.StringIO()
    write_rows(stream, rows)
    return stream.getvalue()


@pytest.mark.parametrize(
    "text", ["=1+1", "+a", "-a", "@sum(a)", "\t=a", " =a", "007", "1/3", "1e5", "TRUE", "MAR1", "'a"]
)
def test_text_that_a_spreadsheet_would_change_is_marked(text):
    assert next(csv.reader(io.StringIO(written([text])))) == [f"'{text}"]


def test_names_are_quoted_and_numbers_are_bare():
    assert written(["pump;=a", "[a b]", "", 2, Decimal("-1.5e-9")]) == '"pump;=a","[a b]","",2,-1.5E-9\n'


def test_an_integer_of_any_length_is_written():
    assert written([10**5000]) == "1" + "0" * 5000 + "\n"

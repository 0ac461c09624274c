"""A CSV file of test records, one row for each unit."""

from derivations.binomial.records import Record, record
from relproof._readers.csv_table import read_table
from relproof._readers.text import FilePath
from symbolic.errors import InputError, located

COLUMNS = {
    "unit": ("name", "component", "id", "item"),
    "trials": ("n", "tests", "demands", "number of trials"),
    "failures": ("r", "failed", "number of failures"),
    "before_failure": (
        "k",
        "before first failure",
        "successes before failure",
        "successes before first failure",
        "successes before the first failure",
    ),
}


def read_records(path: FilePath) -> list[Record]:
    records: dict[str, Record] = {}
    for position, row in enumerate(read_table(path, COLUMNS), 1):
        name = row.text("unit") or f"unit {position}"
        if name in records:
            mend = "Give each unit one row. Units in series each need a name of their own."
            raise InputError(f"there is already a record for {name!r}", row.place, mend)
        counts = row.count("trials"), row.count("failures"), row.count("before_failure")
        with located(row.place):
            records[name] = record(name, *counts)
    return list(records.values())

"""A damaged workbook gives a problem or a clear error, and nothing else."""

import io
import random
from datetime import date, time, timedelta

import pytest
from damage import damaged
from spreadsheets import ods, read_book, unzipped, xls, zipped

from flowshop import InputError
from flowshop.files.workbooks import write_template

SHEETS = {
    "Jobs": [["job", "Saw", "due", "family"], ["A", 4, date(2026, 4, 1), "x"], ["B", 5, 9, "y"]],
    "Machines": [["machine", "resumable"], ["Saw", "yes"]],
    "Downtime": [["machine", "start", "end"], ["Saw", 1, date(2026, 4, 1)]],
    "Shifts": [["days", "start", "end"], ["Mon", time(6), time(14)]],
    "Changeovers": [["from", "to", "time"], ["x", "y", 1], ["y", "x", 2]],
    "Settings": [["start", date(2026, 3, 27)], ["unit", "hours"], ["timezone", "UTC"]],
}
ODD_CELLS = [
    None,
    "",
    "x",
    '"x"',
    -1,
    0.5,
    1e300,
    True,
    time(),
    timedelta(days=9),
    date(1900, 1, 1),
]


def template():
    file = io.BytesIO()
    write_template(file)
    return file.getvalue()


def check(data):
    try:
        assert read_book(data).problem.jobs
    except InputError as error:
        assert str(error).startswith("plan.xlsx")


@pytest.mark.parametrize("make", [template, lambda: ods(SHEETS), lambda: xls(SHEETS)])
def test_damaged_bytes(make):
    rng, data = random.Random(1), make()
    for _ in range(100):
        check(damaged(data, rng))


@pytest.mark.parametrize("make", [template, lambda: ods(SHEETS)])
def test_damaged_parts_in_a_sound_archive(make):
    rng, parts = random.Random(2), unzipped(make())
    for _ in range(100):
        name = rng.choice([name for name in parts if "theme" not in name and "Props" not in name])
        check(zipped(parts | {name: damaged(parts[name], rng)}))


def test_odd_values_in_any_cell():
    rng = random.Random(3)
    for _ in range(300):
        sheets = {title: [list(row) for row in rows] for title, rows in SHEETS.items()}
        for _ in range(rng.randint(1, 3)):
            row = rng.choice(rng.choice(list(sheets.values())))
            row[rng.randrange(len(row))] = rng.choice(ODD_CELLS)
        check(ods(sheets))

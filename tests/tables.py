"""Read tables that tests give as text."""

import pytest

from flowshop import InputError
from flowshop.files.options import ReadOptions
from flowshop.files.tables import read_table

CLEAN = "job,Saw,Drill,Paint\nA,12,7,9\nB,4,15,6\nC,9,3,14\nD,16,8,2\n"
TIMES = [(12, 7, 9), (4, 15, 6), (9, 3, 14), (16, 8, 2)]


def reading(text, **options):
    data = text.encode() if isinstance(text, str) else text
    return read_table(data, "plan.csv", ReadOptions(**options))


def read(text, **options):
    return reading(text, **options).problem


def notes(text, **options):
    return " ".join(reading(text, **options).notes)


def refusal(text, **options):
    with pytest.raises(InputError) as caught:
        reading(text, **options)
    return str(caught.value)


def times(problem):
    return [job.processing for job in problem.jobs]


def names(parts):
    return [part.name for part in parts]


def with_column(header, cells, *, at=None, text=CLEAN):
    """Add a column to a table, at the end unless `at` says where."""
    rows = [line.split(",") for line in text.splitlines()]
    for row, cell in zip(rows, [header, *cells], strict=True):
        row.insert(len(row) if at is None else at, str(cell))
    return "".join(",".join(row) + "\n" for row in rows)

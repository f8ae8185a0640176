"""Data frames and matrices go through the table reader."""

from datetime import date, datetime, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pytest
from tables import CLEAN, TIMES, names, read, times

import flowshop

COLUMNS = {
    "job": list("ABCD"),
    **dict(zip(("Saw", "Drill", "Paint"), map(list, zip(*TIMES, strict=True)), strict=True)),
}


@pytest.mark.parametrize(
    "frame",
    [
        pd.DataFrame(COLUMNS),
        pd.DataFrame(COLUMNS, index=[7, 3, 9, 4]),
        pd.DataFrame(COLUMNS).set_index("job"),
        pd.DataFrame(COLUMNS).set_index("job").rename_axis(None),
        pd.DataFrame(COLUMNS).set_index("job").astype("float32"),
        pd.DataFrame(COLUMNS).convert_dtypes(),
        pd.DataFrame(COLUMNS).astype(str).astype("category"),
        pd.DataFrame(COLUMNS).melt("job", var_name="machine"),
        pd.DataFrame(COLUMNS).melt("job", var_name="machine").set_index(["job", "machine"]),
        pd.DataFrame(COLUMNS).set_index("job").T.rename_axis("machine"),
        pl.DataFrame(COLUMNS),
        pl.LazyFrame(COLUMNS),
        [line.split(",") for line in CLEAN.splitlines()],
    ],
)
def test_a_frame_reads_as_its_file_would(frame):
    assert flowshop.read(frame) == read(CLEAN)


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame])
def test_dates_durations_and_gaps(make):
    frame = make(
        {
            "order": [1001, 1002],
            "Saw": [timedelta(hours=1), None],
            "Pack": [Decimal("1.5"), Decimal("2.0")],
            "rush": [True, False],
            "release": [None, datetime(2027, 3, 1, 8)],
            "due": [date(2027, 3, 2), None],
        }
    )
    with pytest.raises(flowshop.InputError, match='cell B3: job "1002" has no time on "Saw"'):
        flowshop.read(frame, start="2027-03-01T06:00")
    problem = flowshop.read(frame, start="2027-03-01T06:00", blank="skip", count={"Pack": 2})
    assert times(problem) == [(60, 1.5, 1.5), (None, 2, 2)]
    assert [job.release for job in problem.jobs] == [0, datetime(2027, 3, 1, 8)]
    assert [job.due for job in problem.jobs] == [date(2027, 3, 2), None]


@pytest.mark.parametrize("make", [list, np.array, lambda rows: np.array(rows, dtype=float)])
def test_a_matrix_is_taken_as_it_stands(make):
    rows = [(1, 2, 3), (2, 5, 7), (3, 1, 4), (6, 8, 14)]  # as if numbered, and with totals
    problem = flowshop.read(make(rows))
    assert (times(problem), names(problem.machines)) == (rows, ["M1", "M2", "M3"])
    assert times(flowshop.read(make(rows), jobs_in="columns")) == list(zip(*rows, strict=True))


def test_a_frame_without_labels():
    assert times(flowshop.read(pd.DataFrame(TIMES))) == TIMES


@pytest.mark.parametrize(
    "source",
    [
        None,
        5,
        b"plan.csv",
        [],
        [[]],
        [1, 2],
        {"Saw": [1]},
        [[1, float("inf")]],
        [[1, 10**400]],
        [[1, 2], [3, object()]],
        np.zeros((2, 2, 2)),
        pd.Series([1, 2]),
        pd.DataFrame(),
        pd.DataFrame([[1, 2]], columns=["Saw", "Saw"]),
    ],
)
def test_what_is_no_table_is_refused(source):
    with pytest.raises(flowshop.InputError):
        flowshop.read(source)

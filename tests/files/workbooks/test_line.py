"""The sheets about the line, as planners lay them out."""

from datetime import date, datetime, time

import pytest
from spreadsheets import read_book, xlsx

from flowshop import Downtime, InputError

JOBS = [["job", "family", "Saw", "Paint"], ["A", "red", 4, 6], ["B", "blue", 5, 7]]
START = [["Start date", date(2026, 3, 2)], ["Start time", time(6)]]
DAY = date(2026, 3, 3)
MATRIX = [["red", 0, 5], ["blue", 9, 0]]


def read(**sheets):
    return read_book(xlsx({"Jobs": JOBS, "Settings": START, **sheets}))


def test_the_start_may_be_a_date_and_a_time():
    assert read().problem.start == datetime(2026, 3, 2, 6)


@pytest.mark.parametrize(
    ("header", "row", "end"),
    [
        (["Date", "Start", "End"], [DAY, time(8), time(10)], datetime(2026, 3, 3, 10)),
        (["Date", "Start time", "End time"], [DAY, "8:00", "2 am"], datetime(2026, 3, 4, 2)),
        (["Date", "From", "To"], [DAY, 8, "24:00"], datetime(2026, 3, 4)),
        (
            ["Start date", "Start time", "End date", "End time", "Hours"],
            [DAY, time(8), date(2026, 3, 5), time(7), 47],
            datetime(2026, 3, 5, 7),
        ),
        (["Date", "Start", "End"], [date(2026, 1, 1), datetime(2026, 3, 3, 8), DAY], DAY),
    ],
)
def test_downtime_with_dates_and_times_in_columns_of_their_own(header, row, end):
    windows = read(Downtime=[header, row]).problem.downtime
    assert windows == (Downtime(datetime(2026, 3, 3, 8), end),)


@pytest.mark.parametrize(
    ("sheets", "said"),
    [
        ({"Downtime": [["Date", "Hours"], [DAY, 2]]}, "cell B2: .* Give its end"),
        ({"Downtime": [["Date", "Start"], [DAY, time(8)]]}, "end is missing"),
        ({"Downtime": [["Date", "Start", "End"], [5, time(8), time(9)]]}, "no date"),
        ({"Changeovers": [["Paint"], ["from", "red", "blue"], *MATRIX]}, "above the header"),
        ({"Changeovers": [["to \\ from", "red", "blue"], *MATRIX]}, 'no column "from"'),
    ],
)
def test_what_would_be_misread_is_refused(sheets, said):
    with pytest.raises(InputError, match=said):
        read(**sheets)


def test_machines_under_another_header_do_not_stop_the_whole_line():
    problem = read(Downtime=[["Asset", "Start", "End"], ["saw", 10, 20]]).problem
    assert (problem.downtime, problem.machines[0].downtime) == ((), (Downtime(10, 20),))


@pytest.mark.parametrize("corner", [None, "Colour"])
def test_a_matrix_of_changeovers_needs_no_word_in_its_corner(corner):
    problem, notes = read(Changeovers=[[corner, "red", "blue"], *MATRIX])
    assert [machine.changeover["blue"]["red"] for machine in problem.machines] == [9, 9]
    assert "holds for every machine" in " ".join(notes)


def test_changeovers_may_be_between_jobs():
    jobs = [["job", "Saw"], ["red", 1], ["blue", 2]]
    problem = read(Jobs=jobs, Changeovers=[[None, "red", "blue"], *MATRIX]).problem
    assert [job.family for job in problem.jobs] == ["red", "blue"]


def test_a_sheet_of_holidays_is_told_where_they_belong():
    assert 'from the sheet "Downtime"' in " ".join(read(Holidays=[["Date"], [DAY]]).notes)

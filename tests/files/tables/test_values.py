"""Numbers, durations and dates in their local spellings."""

from datetime import UTC, date, datetime

import pytest
from tables import notes, read, refusal


def column(cells, header="Saw", separator=";"):
    rows = [("job", header, "Mill"), *((f"J{at}", cell, "0") for at, cell in enumerate(cells))]
    return "\n".join(separator.join(row) for row in rows)


def saw_times(cells, header="Saw", **options):
    return [job.processing[0] for job in read(column(cells, header), **options).jobs]


def dues(*cells, **options):
    return [job.due for job in read(column(cells, "due"), start="2026-03-02", **options).jobs]


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,5", "1.200", "1.234,5", "1 000"], [1.5, 1200, 1234.5, 1000]),
        (["1.5", "1,200", "1'234.5", ".5"], [1.5, 1200, 1234.5, 0.5]),
        (["0,125", "1,250"], [0.125, 1.25]),
        (["1,5", "2.5"], [1.5, 2.5]),
        (["1\N{NO-BREAK SPACE}200,5", "\uff11\uff12", "+3", "2e1"], [1200.5, 12, 3, 20]),
        (["0.30000000000000004", "11.999999999999998", "-1.1e-16"], [0.3, 12, 0]),
        (["1.2000000476837158", "0.14285714285714285"], [1.2, 0.142857]),
        (["1:30", "25:00", "0:00:30", "0"], [90, 1500, 0.5, 0]),
        (["0 days 01:30:00", "1 day, 0:10:00", "PT1H30M"], [90, 1450, 90]),
        (["45 min", "1,5 h", "1h30", "2h 5m", "90s"], [45, 90, 90, 125, 1.5]),
    ],
)
def test_spellings_of_times(cells, expected):
    assert saw_times(cells) == expected


@pytest.mark.parametrize("cell", ["1,200", "1.200"])
def test_an_ambiguous_number_names_the_option_that_settles_it(cell):
    assert "--decimal" in refusal(column([cell, "7"]))
    assert saw_times([cell], decimal=cell[1]) == [1.2]
    assert saw_times([cell], decimal=".,".replace(cell[1], "")) == [1200]


def test_between_commas_a_point_is_the_decimal_mark():
    assert read(column(["1.200"], separator=",")).jobs[0].processing[0] == 1.2


def test_decimal_commas_between_spaces():
    assert [job.processing for job in read("1,5 2,5\n3,5 4\n").jobs] == [(1.5, 2.5), (3.5, 4)]


def test_units_in_headers():
    hours = read("job,Saw (h),Drill [hours]\nA,1.5,0:20\n")
    assert (hours.unit, hours.jobs[0].processing) == ("hours", (1.5, 1 / 3))
    mixed = read("job,Saw (h),Drill (s),Paint in min,due (h)\nA,1.5,20,7,2\n")
    assert (mixed.unit, mixed.jobs[0].processing, mixed.jobs[0].due) == (
        "minutes",
        (90, 1 / 3, 7),
        120,
    )
    assert read("job,Saw (h),Drill\nA,2,5\n", unit="minutes").jobs[0].processing == (120, 5)
    assert "--unit" in refusal("job,Saw (h),Drill (s),Paint\nA,1,2,3\n")


def test_a_setup_with_no_unit_beside_hours_is_ambiguous():
    assert "--unit" in refusal("job,Saw setup,Saw (h)\nA,15,2\n")


def test_clock_times_that_may_be_minutes_and_seconds():
    assert "--clock" in refusal(column(["1:30"], "Saw (min)"))
    assert saw_times(["1:30"], clock="m:ss") == saw_times(["1:30"], "Saw (mm:ss)") == [1.5]


def test_a_bare_number_among_clock_times_needs_a_unit():
    assert "--unit" in refusal(column(["1:30", "2"]))
    assert saw_times(["1:30", "2"], unit="hours") == [1.5, 2]


@pytest.mark.parametrize(
    "cell",
    ["2026-03-27", "27/03/2026", "3/27/26", "27.03.2026", "27.3.26", "27. 3. 2026", "2026/3/27",
     "27-03-2026", "27-Mar-26", "March 27th, 2026", "Fri, 27 Mar 2026", "27. März 2026",
     "27 de marzo de 2026", "2026年3月27日", "2026.03.27", "2026-03-27 00:00:00"],
)  # fmt: skip
def test_spellings_of_a_day(cell):
    assert dues(cell) == [date(2026, 3, 27)]


@pytest.mark.parametrize(
    "cell",
    ["2026-03-27T14:30", "2026-03-27 14:30:00.000", "27.03.2026 14:30", "3/27/2026 2:30 PM",
     "27/03/2026 14h30", "27.03.2026, 14.30", "27 Mar 2026 at 2:30pm", "27.03.2026 14:30 Uhr"],
)  # fmt: skip
def test_spellings_of_a_moment(cell):
    assert dues(cell) == [datetime(2026, 3, 27, 14, 30)]


def test_a_date_keeps_its_offset():
    assert dues("2026-03-27 14:30:00+00:00") == [datetime(2026, 3, 27, 14, 30, tzinfo=UTC)]


def test_an_ambiguous_date_is_settled_by_another_or_by_an_option():
    message = refusal(column(["03/04/2026"], "due"), start="2026-03-02")
    assert "--date-order dmy (2026-04-03) or --date-order mdy (2026-03-04)" in message
    assert dues("03/04/2026", date_order="mdy") == [date(2026, 3, 4)]
    assert dues("03/04/2026", "27/03/2026")[0] == date(2026, 4, 3)
    assert dues("03/04/2026", "03/27/2026")[0] == date(2026, 3, 4)
    assert dues("03.04.2026", "04/04/2026") == [date(2026, 4, 3), date(2026, 4, 4)]


def test_dots_do_not_settle_the_order_of_slashes():
    assert "--date-order" in refusal(
        column(["01.02.2026", "03/04/2026"], "due"), start="2026-01-01"
    )


@pytest.mark.parametrize(
    ("cells", "said"),
    [
        (["27/03/2026", "03/28/2026"], "Write them alike"),
        (["31/02/2026"], "not a date"),
        (["soon"], "not a date"),
        (["14:00"], "no date"),
        (["46108"], "--day-numbers"),
        (["20260327"], "--day-numbers"),
    ],
)
def test_a_doubtful_date_is_refused(cells, said):
    assert said in refusal(column(cells, "due"), start="2026-03-02")


def test_day_numbers_and_midnights_follow_their_options():
    assert dues("46108", "20260327", day_numbers="dates") == [date(2026, 3, 27)] * 2
    assert dues("46108", day_numbers="times") == [46108]
    assert "--day-numbers" in notes(column(["46108"], "due"))
    assert dues("2026-03-27 00:00:00", midnight="exact") == [datetime(2026, 3, 27)]
    assert dues("2026-03-27 00:00") == [datetime(2026, 3, 27)]
    assert dues("2026-03-27 00:00", midnight="day") == [date(2026, 3, 27)]


def test_dates_need_a_start():
    text = column(["2026-03-27", "2026-03-28"], "due")
    message = refusal(text)
    assert "cell B2" in message and "--start" in message and "\n" not in message
    problem = read(text, start="27.03.2026 06:00", timezone="Europe/Berlin", unit="hours")
    assert (problem.start, problem.timezone) == (datetime(2026, 3, 27, 6), "Europe/Berlin")
    assert problem.unit == "hours"


def test_faults_are_reported_together_with_their_cells():
    lines = refusal("job,Saw,Drill,weight\nA,-1,,1\nB,NaN,2,x\nA,1e99,3,1\n").splitlines()
    cells = [line.split("cell ")[1][:2] for line in lines]
    assert sorted(cells) == ["A4", "B2", "B3", "B4", "C2", "D3"]
    assert all(line.startswith("plan.csv, line ") for line in lines)


def test_lines_are_counted_past_a_line_break_in_a_cell():
    assert "line 4, cell B3" in refusal('job,Saw,note\nA,1,"one\ntwo"\nB,y,\n')

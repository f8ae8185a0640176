"""Dates, shifts and clock changes, with values worked out on a calendar."""

from datetime import date, datetime

import pytest

from flowshop import Downtime, InputError, Job, Machine, Problem, Shift, evaluate
from flowshop.model.shifts import weekdays

NIGHTS = [Shift("Mon-Sun", "22:00", "06:00")]
DAYS = [Shift("Mon-Fri", "08:00", "16:00")]


def oven(start, work, *, shifts=(), downtime=(), resumable=True, unit="minutes", **job):
    machine = Machine("Oven", downtime, shifts=shifts, resumable=resumable)
    jobs = [Job("A", [work], **job)]
    return Problem([machine], jobs, start=start, timezone="Europe/Berlin", unit=unit)


def span(problem):
    (operation,) = evaluate(problem).operations
    return tuple(at.isoformat(timespec="minutes") for at in operation[-2:])


def test_the_night_that_clocks_go_forward_has_seven_hours():
    assert span(oven("2026-03-28T22:00", 420, shifts=NIGHTS))[1] == "2026-03-29T06:00+02:00"
    assert span(oven("2026-03-28T22:00", 480, shifts=NIGHTS))[1] == "2026-03-29T23:00+02:00"


def test_the_night_that_clocks_go_back_has_nine_hours():
    assert span(oven("2026-10-24T22:00", 540, shifts=NIGHTS))[1] == "2026-10-25T06:00+01:00"


def test_work_that_may_not_pause_skips_the_short_night():
    problem = oven("2026-03-28T22:00", 480, shifts=NIGHTS, resumable=False)
    assert span(problem) == ("2026-03-29T22:00+02:00", "2026-03-30T06:00+02:00")


def test_a_shift_begun_the_day_before_is_running_at_the_start():
    problem = oven("2026-06-01T02:00", 60, shifts=[Shift("Sun", "22:00", "06:00")])
    assert evaluate(problem).makespan == 60


def test_shifts_that_touch_at_midnight_are_one_stretch():
    shifts = [Shift("Sun", "16:00", "24:00"), Shift("Mon", "00:00", "08:00")]
    problem = oven("2026-06-01T00:00", 960, shifts=shifts, resumable=False)
    assert span(problem) == ("2026-06-07T16:00+02:00", "2026-06-08T08:00+02:00")


def test_shifts_around_the_clock_never_stop():
    shifts = [Shift("Mon-Sun", "06:00", "06:00")]
    assert evaluate(oven("2026-03-01", 10**6, shifts=shifts, resumable=False)).makespan == 10**6


def test_a_holiday_by_date_covers_its_last_day():
    easter = [Downtime("2026-04-03", "2026-04-06")]
    problem = oven("2026-04-02T08:00", 540, shifts=DAYS, downtime=easter)
    assert span(problem)[1] == "2026-04-07T09:00+02:00"


def test_shifts_repeat_for_years():
    problem = oven("2026-01-05T08:00", 520 * 40, shifts=DAYS, unit="hours")
    assert span(problem)[1] == "2035-12-21T16:00+01:00"


def test_a_bare_date_starts_the_day_for_a_release_and_ends_it_for_a_due_date():
    problem = oven("2026-06-01", 30, unit="hours", release="2026-06-02", due=date(2026, 6, 2))
    schedule = evaluate(problem)
    assert (schedule.makespan, schedule.tardiness) == (54, 6)


@pytest.mark.parametrize(
    ("start", "release", "minutes"),
    [
        ("2026-03-29T00:00", "2026-03-29T02:30", 150),  # skipped
        ("2026-10-25T00:00", "2026-10-25T02:30", 150),  # occurs twice
        ("2026-10-25T00:00", datetime(2026, 10, 25, 2, 30, fold=1), 150),
        ("2026-10-25T00:00", "2026-10-25T02:30+01:00", 210),
        ("2026-06-01T00:00", "2026-06-01T00:00Z", 120),
        ("2026-06-01T00:00", "2026-06-01 24:00", 1440),
        ("2026-06-01T00:00", "2026-06-01T00:00:30", 0.5),
        ("2026-06-01T00:00", "2026-05-01", 0),
    ],
)
def test_local_times(start, release, minutes):
    assert evaluate(oven(start, 0, release=release)).makespan == minutes


def test_the_default_zone_is_utc():
    problem = Problem([Machine("M")], [Job("A", [1])], start="2026-06-01")
    assert span(problem)[0] == "2026-06-01T00:00+00:00"


def test_twenty_minutes_in_hours_stay_exact():
    shifts = [Shift("Mon-Fri", "08:00", "08:20")]
    problem = oven("2026-06-01T08:00", 1, shifts=shifts, unit="hours")
    assert span(problem)[1] == "2026-06-03T08:20+02:00"


@pytest.mark.parametrize(
    ("text", "days"),
    [("Mon-Wed,Fri", [0, 1, 2, 4]), ("sat - MON", [0, 5, 6]), ("Thursday", [3]), ("Tu,Tue", [1])],
)
def test_days(text, days):
    assert weekdays(text) == days


def test_work_that_fits_no_shift_is_refused():
    with pytest.raises(InputError, match=r'"A".*481 minutes.*"Oven".*480 minutes'):
        oven("2026-06-01", 481, shifts=DAYS, resumable=False)


def test_a_changeover_counts_towards_what_must_fit_a_shift():
    table = {"a": {"b": 400}, "b": {"a": 0}}
    machine = Machine("M", shifts=DAYS, resumable=False, changeover=table)
    jobs = [Job("B", [1], [100], family="b"), Job("A", [1], [100], family="a")]
    with pytest.raises(InputError, match='job "B" can need 500 minutes of unbroken setup') as error:
        Problem([machine], jobs, start="2026-06-01")
    assert len(error.value.faults) == 1


def test_a_plan_past_the_horizon_is_refused():
    with pytest.raises(InputError, match="100 years"):
        oven("2026-06-01", 300_000, shifts=DAYS, unit="hours")
    with pytest.raises(InputError, match="100 years"):
        _ = evaluate(oven("2026-06-01", 1, downtime=[Downtime(0, "2500-01-01")])).operations


def test_one_more_shift_never_delays_a_job_when_the_clocks_go_forward():
    def end(*shifts):
        machine = Machine("M", shifts=[Shift("Sun", *times) for times in shifts])
        line = Problem([machine], [Job("J", [180])], start="2027-03-28", timezone="Europe/Berlin")
        return evaluate(line).makespan

    assert end(("03:00", "06:00")) == end(("03:00", "06:00"), ("02:30", "04:00")) == 300
    assert end(("00:00", "03:00"), ("02:30", "06:00")) == 180

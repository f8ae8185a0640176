"""What stands and what moves when a plan is taken up again at some `now`."""

from dataclasses import replace
from datetime import timedelta
from random import Random

import pytest
from real_lines import draw_real_problem

from flowshop import Downtime, InputError, Job, Machine, Problem, Shift, evaluate, solve
from flowshop.model.schedule import earlier_of

CHANGES = {
    "red": {"blue": 4, "white": 9},
    "blue": {"red": 4, "white": 2},
    "white": {"red": 1, "blue": 1},
}
LINE = Problem(
    [Machine("Mix", changeover=CHANGES), Machine("Fill")],
    [
        Job("A", [5, 5], family="red"),
        Job("B", [5, 5], [2, 0], family="blue"),
        Job("C", [5, 5], family="white"),
    ],
)
# Mix: A 0-5, B set up 5-11 and runs 11-16, C set up 16-18 and runs 18-23.
PLAN = evaluate(LINE)


def times(schedule, job, machine):
    return next(row[2:6] for row in schedule.operations if row[:2] == (job, machine))


def edited(job, machine, plan=PLAN, **typed):
    written = earlier_of(plan)
    rows = [
        row._replace(**typed) if row[:2] == (job, machine) else row for row in written.operations
    ]
    return replace(written, operations=rows)


def with_job(name, **changes):
    return replace(
        LINE, jobs=[replace(job, **changes) if job.name == name else job for job in LINE.jobs]
    )


def test_a_fact_keeps_the_times_that_were_typed():
    schedule = evaluate(LINE, plan=edited("A", "Fill", start=6, end=12.5), now=13)
    assert times(schedule, "A", "Fill")[2:] == (6, 12.5)


def test_work_under_way_ends_at_the_latest_of_its_three_ends():
    def end(problem, plan, now):
        return times(evaluate(problem, plan=plan, now=now), "A", "Mix")[3]

    assert end(with_job("A", processing=[1, 5]), PLAN, 3) == 5
    assert end(with_job("A", processing=[8, 5]), PLAN, 3) == 8
    assert end(with_job("A", processing=[1, 5]), edited("A", "Mix", end=None), 3) == 3


def test_work_under_way_pauses_even_for_a_stop_that_is_not_resumable(caplog):
    broken = replace(LINE, downtime=[Downtime(3, 10, resumable=False)])
    assert times(evaluate(broken, plan=PLAN, now=3), "A", "Mix")[2:] == (0, 12)
    assert "blank its start" in caplog.text
    again = evaluate(broken, plan=edited("A", "Mix", start=None), now=3)
    assert times(again, "A", "Mix")[2:] == (10, 15)


@pytest.mark.parametrize(("now", "setup"), [(8, (8, 17)), (11, (11, 13))])
def test_a_machine_set_up_for_a_job_that_cannot_come_takes_another(now, setup):
    """Only the finished setup leaves the machine blue."""
    result = solve(with_job("B", release=100), previous=PLAN, now=now, objective="flowtime")
    assert result.schedule.order == ("A", "C", "B")
    assert times(result.schedule, "C", "Mix")[:2] == setup


def test_a_setup_counts_if_its_job_stays_next():
    schedule = evaluate(LINE, plan=PLAN, now=8)
    assert (times(schedule, "B", "Mix"), schedule.value("setup")) == ((5, 11, 11, 16), 8)


def test_the_family_that_a_dropped_job_left_lasts_through_later_replans(caplog):
    without = replace(LINE, jobs=[LINE.jobs[0], LINE.jobs[2]])
    once = evaluate(without, plan=PLAN, now=12)
    assert times(once, "C", "Mix")[:2] == (12, 14)
    assert 'no longer has them: "B"' in caplog.text
    assert times(evaluate(without, plan=once, now=12), "C", "Mix")[:2] == (12, 14)


@pytest.mark.parametrize("freeze", [9, "9", "0:09", "0.1h 3min", timedelta(minutes=9)])
def test_a_freeze_holds_what_would_begin_in_it(freeze):
    rush = replace(LINE, jobs=[*LINE.jobs, Job("R", [1, 1], family="red", due=0)])
    free, frozen = (
        solve(rush, previous=PLAN, now=3, freeze=length, objective="tardiness").schedule.order
        for length in (0, freeze)
    )
    assert (free, frozen) == (("A", "R", "B", "C"), ("A", "B", "R", "C"))


def test_finished_jobs_count_for_tardiness_but_not_for_its_maximum():
    schedule = evaluate(with_job("A", due=1), plan=PLAN, now=10)
    assert (schedule.tardiness, schedule.value("max-tardiness")) == (9, 0)


def test_a_plan_with_dates_is_placed_by_them():
    dated = replace(LINE, start="2027-03-01T08:00")
    earlier = replace(LINE, start="2027-03-01T07:00")
    schedule = evaluate(earlier, plan=evaluate(dated), now="2027-03-01T08:03")
    assert times(schedule, "A", "Mix")[2:] == (60, 65)
    with pytest.raises(InputError, match="before the problem's start"):
        evaluate(replace(LINE, start="2027-03-01T08:02"), plan=evaluate(dated), now=1)


def test_overtime_stands():
    dated = replace(LINE, start="2027-03-01T07:50")
    days = [replace(one, shifts=[Shift("Mon-Fri", "08:00", "16:00")]) for one in LINE.machines]
    schedule = evaluate(replace(dated, machines=days), plan=evaluate(dated), now=5)
    assert times(schedule, "A", "Mix")[2:] == (0, 5)


@pytest.mark.parametrize(
    ("problem", "plan", "said"),
    [
        (LINE, edited("A", "Mix", end=12, place="row 2"), r'"B" on "Mix" overlaps .*\(row 2\)'),
        (LINE, edited("A", "Fill", start=4), "stage before has not ended"),
        (LINE, edited("A", "Mix", start=None), "stage before has not ended"),
        (LINE, edited("A", "Fill", end=2), "ends before it starts"),
        (with_job("C", processing=[None, 5]), PLAN, '"C" on "Mix": it cannot run there'),
        (replace(LINE, downtime=[Downtime(8, 30)]), PLAN, "--now 8 --freeze 5"),
    ],
)
def test_a_plan_that_contradicts_itself_is_refused(problem, plan, said):
    with pytest.raises(InputError, match=said):
        solve(problem, previous=plan, now=13)


@pytest.mark.parametrize(
    ("options", "said"),
    [
        ({"now": 3}, "--plan"),
        ({"plan": PLAN, "freeze": 3}, "--now"),
        ({"plan": PLAN, "now": -1}, "before the problem's start"),
        ({"plan": PLAN, "now": "noon"}, "not a number or a date"),
        ({"plan": PLAN, "now": "2027-03-01T08:00"}, "no start"),
        ({"plan": PLAN, "now": 1, "freeze": "soon"}, "2h"),
        ({"plan": replace(earlier_of(PLAN), operations=()), "now": 1}, "with times"),
        ({"plan": PLAN, "now": 1, "order": ["B", "A", "C"]}, '"A" has begun on "Mix"'),
    ],
)
def test_options_that_make_no_replan_are_refused(options, said):
    with pytest.raises(InputError, match=said):
        evaluate(LINE, **options)


def test_with_nothing_changed_a_plan_stays_as_it_is():
    for seed in range(400):
        random = Random(seed)
        widest = random.choice([1, 2])
        overtaking = None if widest > 1 else random.choice([False, True])
        problem = draw_real_problem(random, 5, 3, widest, overtaking)
        old = evaluate(problem, random.sample([job.name for job in problem.jobs], 5))
        now = random.choice([random.uniform(0, 80) // 0.5 / 2, random.choice(old.operations).end])
        new = evaluate(problem, plan=old, now=now)
        assert new.operations == old.operations, seed
        assert [row.removal_end for row in new.operations] == [
            row.removal_end for row in old.operations
        ]
        assert (new.makespan, new.value("setup")) == (old.makespan, old.value("setup")), seed


@pytest.mark.parametrize("stop", ["M=0..100", "M=1..101"])
def test_a_setup_counts_without_a_stop_that_was_entered_later(stop):
    problem = Problem([Machine("M")], [Job("A", [5], [2])])
    under_way = evaluate(problem, plan=evaluate(problem), now=1, down=[stop])
    done = evaluate(problem, plan=under_way, now=200, down=[stop])
    assert under_way.value("setup") == done.value("setup") == 2


def test_a_job_may_have_been_finished_before_its_new_release():
    old = evaluate(Problem([Machine("M")], [Job("A", [1]), Job("B", [1])]))
    problem = Problem([Machine("M")], [Job("A", [1], release=6), Job("B", [1])])
    result = solve(problem, previous=old, now=1, objective="flowtime", gap=0.01)
    assert (result.value, result.status) == ((1 - 6) + 2, "optimal")

from sample_plans import random_line, saws

import flowshop
from flowshop import Result
from flowshop.report.summary import summarise
from flowshop.report.terminal import terminal_report
from flowshop.solver.result import Goal


def lines_of(plan, objective=None):
    text = terminal_report(summarise(plan, objective))
    return [" ".join(line.split()) for line in text.splitlines()]


def test_a_staged_line_shows_use_sequences_and_why_jobs_are_late():
    assert {
        "Problem: 3 jobs on 4 machines in 3 stages",
        "Saw 10 1 39.3%",
        "Saw 1 7 1 57.1% A, B",
        "Bottleneck: Paint, busy 50.0% of its working time",
        "Why late Work Transfer Queue In all",
        "B 6 - 8 14",
        "A: It never waits. Late even if it went first: the earliest to promise is 12.",
        "A Saw 1 0 4 5",
    } <= set(lines_of(flowshop.evaluate(saws())))


def test_each_ranked_goal_has_its_own_proof():
    goals = (Goal("late-jobs", 2, 2), Goal("makespan", 14, 12))
    lines = lines_of(Result(flowshop.evaluate(saws()), "late-jobs", 2, 2, 0.0, goals=goals))
    assert lines[0] == "Late jobs 2, proven optimal"
    assert lines[2] == "Then makespan 14, not proven optimal: gap 14.3% to the lower bound 12"


def test_a_count_of_late_jobs_is_no_length_of_time():
    schedule = flowshop.evaluate(saws(start="2027-03-01T06:00"))
    lines = lines_of(schedule, "late-jobs,max-tardiness")
    assert lines[:2] == ["Late jobs 2", "Then greatest tardiness 4 min"]


def test_a_replan_is_set_against_the_earlier_plan():
    plan = flowshop.evaluate(saws())
    lines = lines_of(flowshop.evaluate(saws(), plan=plan, now=5, down=["Paint=11..13"]))
    assert {"Now: 5", "What changed since the earlier plan", "Makespan: 16, was 14"} <= set(lines)


def test_the_order_of_a_long_plan_takes_one_short_line():
    lines = lines_of(flowshop.evaluate(random_line(60, 2)))
    assert "Order: J1, J2, J3, J4, J5, ... 50 more ..., J56, J57, J58, J59, J60" in lines

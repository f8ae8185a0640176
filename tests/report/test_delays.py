from collections import Counter
from dataclasses import replace
from itertools import product

import pytest
from sample_plans import real_plan, saws

import flowshop
from flowshop import Downtime, Job, Machine, Problem
from flowshop.model.timing import time_plan
from flowshop.report.delays import Parts
from flowshop.report.summary import summarise


def test_the_parts_of_a_job_that_queues():
    delays = summarise(flowshop.evaluate(saws())).delays
    explanation = delays.explain(1)
    assert explanation.steps == {
        0: Parts(work=3, setup=0, transfer=0, queue=5, downtime=0),
        2: Parts(work=2, setup=0, transfer=0, queue=3, downtime=0),
        3: Parts(work=1, setup=0, transfer=0, queue=0, downtime=0),
    }
    assert delays.in_words(explanation) == (
        "It waits longest at Saw 1: 5 in the queue. If it went first, it would be done at 6."
    )


def test_a_job_that_is_late_even_if_it_goes_first():
    delays = summarise(flowshop.evaluate(saws())).delays
    explanation = delays.explain(0)
    assert explanation.total == Parts(work=10, setup=0, transfer=2, queue=0, downtime=0)
    assert delays.in_words(explanation) == (
        "It never waits. Late even if it went first: the earliest to promise is 12."
    )


def test_waiting_for_a_stretch_that_fits_is_downtime():
    problem = Problem([Machine("M", [Downtime(4, 6, resumable=False)])], [Job("A", [5], [1])])
    explanation = summarise(flowshop.evaluate(problem)).delays.explain(0)
    assert explanation.total == Parts(work=5, setup=1, transfer=0, queue=0, downtime=5)


def test_going_first_in_a_replan_passes_nothing_that_has_begun_or_is_frozen():
    problem = Problem([Machine("M")], [Job(name, [10]) for name in "ABCD"])
    plan = flowshop.evaluate(problem)
    for freeze, earliest in ((0, [10, 20, 20, 20]), (10, [10, 20, 30, 30])):
        delays = summarise(flowshop.evaluate(problem, plan=plan, now=5, freeze=freeze)).delays
        assert [delays.explain(job).earliest for job in range(4)] == earliest


def kind_of_tick(timetable, machine, place, tick):
    lane = timetable.lanes[machine]
    if not lane.open_time(tick, tick + 1):
        return "downtime"
    if tick >= lane.start[place]:
        return "work"
    if lane.setup_start[place] <= tick < lane.setup_end[place]:
        return "setup"
    free = max(lane.removal_end[place - 1] if place else 0, timetable.now or 0)
    return "queue" if tick < free else "downtime"


@pytest.mark.parametrize("replanned", [False, True])
def test_the_parts_add_up_and_equal_a_count_tick_by_tick(replanned):
    counted = 0
    for seed in range(60):
        summary = summarise(real_plan(seed, replanned=replanned))
        timetable, line = summary.timetable, summary.line
        for row in timetable.completions:
            explanation, arrival = summary.delays.explain(row.number), line.release[row.number]
            assert sum(explanation.total) == row.end - arrival
            assert min(min(parts) for parts in explanation.steps.values()) >= 0
            for machine, place in timetable.route(row.number) if row.end < 500 else ():
                ticks = range(arrival, timetable.lanes[machine].end[place])
                kinds = Counter(kind_of_tick(timetable, machine, place, tick) for tick in ticks)
                kinds["transfer"] = line.stations[machine].transfer[row.number]
                assert Counter(explanation.steps[machine]._asdict()) == kinds
                arrival, counted = ticks.stop + kinds["transfer"], counted + 1
    assert counted > 500


def test_the_earliest_date_is_that_of_the_best_route_through_an_empty_line():
    for seed in range(60):
        summary = summarise(real_plan(seed))
        line = summary.line
        for job, completion in enumerate(summary.timetable.timing.completions):
            usable = [[at for at in s if job not in line.stations[at].barred] for s in line.stages]
            ends = [
                time_plan(line, [[job] * (at in route) for at in range(line.num_machines)])
                for route in product(*filter(None, usable))
            ]
            best = min(timing.completions[job] for timing in ends)
            assert summary.delays.explain(job).earliest == min(best, completion)


def test_what_really_happened_may_cut_a_transfer_short():
    jobs = [Job("A", [2, 2], transfer=[1, 0])]
    plan = flowshop.evaluate(Problem([Machine("M1"), Machine("M2")], jobs))
    slower = replace(plan.problem, jobs=[replace(jobs[0], transfer=[9, 0])])
    explanation = summarise(flowshop.evaluate(slower, plan=plan, now=20)).delays.explain(0)
    assert explanation.total == Parts(work=4, setup=0, transfer=1, queue=0, downtime=0)

from dataclasses import replace
from itertools import pairwise

from sample_plans import paper_example, real_plan, saws

import flowshop
from flowshop import Job, Machine, Problem
from flowshop.model.goals import cost_of
from flowshop.model.timing import time_plan
from flowshop.report.critical_path import critical_path, path_text
from flowshop.report.timetable import Timetable


def text_of(schedule):
    timetable = Timetable(schedule)
    return path_text(timetable, critical_path(timetable))


def test_the_paths_of_the_worked_examples():
    assert text_of(flowshop.evaluate(paper_example())) == "J1 and J2 on M1, J2 and J3 on M2"
    assert text_of(flowshop.evaluate(saws())) == "A on Saw 1, A and B on Paint, B on Pack"


def test_a_removal_can_end_the_path():
    problem = Problem([Machine("M1"), Machine("M2")], [Job("A", [1, 1], removal=[9, 0])])
    assert text_of(flowshop.evaluate(problem)) == "A on M1"


def test_a_replans_path_begins_with_the_work_under_way():
    problem = Problem([Machine("M")], [Job(name, [10]) for name in "ABCDE"])
    plan = flowshop.evaluate(problem, plan=flowshop.evaluate(problem), now=15)
    assert text_of(plan) == "B to E (4 jobs) on M"


def test_without_stops_any_delay_on_the_path_delays_the_makespan():
    for seed in range(100):
        timetable = Timetable(real_plan(seed, features=((0, 1), (0, 0))))
        line, sequences = timetable.line, [lane.jobs for lane in timetable.lanes]
        for machine, place in critical_path(timetable):
            stations = list(line.stations)
            processing = list(stations[machine].processing)
            processing[sequences[machine][place]] += 1
            stations[machine] = replace(stations[machine], processing=processing)
            slower = time_plan(replace(line, stations=stations), sequences)
            assert cost_of(slower, "makespan") == timetable.makespan + 1


def test_each_step_follows_on_its_machine_or_on_its_jobs_route():
    for seed in range(100):
        timetable = Timetable(real_plan(seed, replanned=seed % 2))
        for step, (machine, place) in pairwise(critical_path(timetable)):
            route = timetable.route(timetable.lanes[machine].jobs[place])
            assert step == (machine, place - 1) or (step, (machine, place)) in pairwise(route)

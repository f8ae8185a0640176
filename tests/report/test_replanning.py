"""A plan's tables carry all that a replan needs."""

import random
from dataclasses import replace

import pytest
from sample_plans import clocks_go_back, real_plan

import flowshop
from flowshop import Job, Machine, Problem

each_table = pytest.mark.parametrize("extension", [".json", ".csv", ".xlsx"])


def work_of(schedule):
    """A setup that takes no time has no place in a workbook."""
    return [
        (*op[:2], op[2:4] if op.setup_start < op.setup_end else (), *op[4:], op.removal_end)
        for op in schedule.operations
    ]


@each_table
def test_a_file_gives_the_same_replan_as_the_schedule_in_it(extension, tmp_path):
    path = tmp_path / f"plan{extension}"
    for seed in range(25):
        plan, rng = real_plan(seed, replanned=seed % 2), random.Random(seed)
        flowshop.export(plan, path)
        problem = replace(plan.problem, jobs=rng.sample(plan.problem.jobs, 5))
        now = rng.randint(0, 200)
        from_file, direct = (flowshop.evaluate(problem, plan=p, now=now) for p in (path, plan))
        assert work_of(from_file) == work_of(direct), seed


@each_table
def test_the_two_passes_of_a_repeated_hour_stay_apart(extension, tmp_path):
    plan = flowshop.evaluate(clocks_go_back())
    flowshop.export(plan, path := tmp_path / f"plan{extension}")
    assert work_of(flowshop.evaluate(plan.problem, plan=path, now=5000)) == work_of(plan)


@each_table
def test_the_family_of_a_dropped_job_lasts_through_a_second_replan(extension, tmp_path):
    machine = Machine("M", changeover={"red": {"white": 30}, "white": {"red": 5}})
    red, white = Job("R", [10], family="red"), Job("W", [10], family="white", release=100)
    waits = replace(machine, anticipatory=False)
    first = flowshop.evaluate(Problem([waits], [red, white]))
    problem = Problem([waits], [white])
    flowshop.export(
        flowshop.evaluate(problem, plan=first, now=20), path := tmp_path / f"p{extension}"
    )
    assert flowshop.evaluate(problem, plan=path, now=50).makespan == 100 + 30 + 10


@each_table
def test_a_setup_of_no_length_leaves_its_family_in_every_format(extension, tmp_path):
    machines = [Machine("M", changeover={"red": {"white": 30}, "white": {"red": 5}})]
    red, rush = Job("R", [10], family="red", release=100), Job("W", [10], family="white")
    flowshop.export(flowshop.evaluate(Problem(machines, [red])), path := tmp_path / f"p{extension}")
    result = flowshop.solve(Problem(machines, [red, rush]), previous=path, now=1, first=["W"])
    assert result.schedule.completions["W"] == 1 + 30 + 10


@each_table
def test_a_setup_that_was_added_since_is_still_made(extension, tmp_path):
    job = Job("A", [1], release=5)
    flowshop.export(
        flowshop.evaluate(Problem([Machine("M")], [job])), path := tmp_path / f"p{extension}"
    )
    problem = Problem([Machine("M")], [replace(job, setup=[80])])
    assert flowshop.evaluate(problem, plan=path, now=1).makespan == 1 + 80 + 1


@each_table
@pytest.mark.parametrize(("order", "flowtime"), [("BA", 2 + 2 + 5), ("AB", 2 + 5 + 16)])
def test_jobs_that_share_no_machine_keep_their_common_order(extension, order, flowtime, tmp_path):
    jobs = [Job("A", [5, None], release=10), Job("B", [None, 2])]
    problem = Problem([Machine("X"), Machine("Y")], jobs, overtaking=False)
    flowshop.export(flowshop.evaluate(problem, list(order)), path := tmp_path / f"p{extension}")
    rushed = replace(problem, jobs=[*jobs, Job("Rush", [1, None])])
    assert flowshop.solve(rushed, previous=path, now=1, objective="flowtime").value == flowtime


@pytest.mark.parametrize("extension", [None, ".json", ".csv", ".xlsx"])
def test_sums_of_decimals_and_seconds_can_be_replanned(extension, tmp_path):
    jobs = [Job(f"J{n}", [128.571429, 20 + 1 / 3], due=100) for n in range(4)]
    problem = Problem([Machine("Cut"), Machine("Weld")], jobs, start="2027-01-11T06:00")
    plan = old = flowshop.evaluate(problem)
    if extension:
        flowshop.export(old, plan := tmp_path / f"p{extension}")
    for now in (300, 400):
        plan = flowshop.solve(problem, previous=plan, now=now).schedule
        assert plan.makespan == pytest.approx(old.makespan, abs=1 / 60)

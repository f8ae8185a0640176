"""Bounds, proofs and ranked goals on random mixes of every rule, held against every plan."""

from random import Random

import pytest
from real_lines import draw_real_problem, every_plan, in_mid_run

from flowshop.model.goals import costs_of
from flowshop.model.problem import line_of
from flowshop.model.timing import time_plan
from flowshop.solver.overtaking import entry
from flowshop.solver.overtaking.bounds.objectives import lower_bounds
from flowshop.solver.overtaking.exact import ExactSearch
from flowshop.solver.overtaking.kernels.floor import GOALS
from flowshop.solver.overtaking.opening import first_draft
from flowshop.solver.overtaking.tables import Tables
from flowshop.solver.overtaking.task import OVER_CAP, Found
from flowshop.solver.running.incumbent import Incumbent
from flowshop.solver.running.run import Run

pytestmark = pytest.mark.xdist_group("overtaking")

SHAPES = [(3, 2, 2), (3, 2, 3), (4, 1, 3), (2, 4, 2), (3, 3, 1), (4, 2, 1), (1, 2, 2)]


def draw(seed):
    """Give a line, its first jobs, and the costs of all its plans."""
    random = Random(seed)
    jobs, stages, widest = SHAPES[seed % len(SHAPES)]
    problem = draw_real_problem(
        random, jobs, stages, widest, overtaking=True, sizes=(20, 20, 20, 4000, 10**15)
    )
    line = line_of(problem)
    goals = GOALS[:-1]
    if seed % 2:
        line, goals = in_mid_run(random, line), GOALS
    first = random.sample(range(jobs), random.choice([0, 0, 1, min(2, jobs)]))
    costs = [costs_of(time_plan(line, plan), goals) for plan in every_plan(line, first)]
    return random, line, first, [dict(zip(goals, cost, strict=True)) for cost in costs]


def check_plan(run):
    """The run's plan is one that its rules allow, keeps its caps and costs what it says."""
    line, sequences = run.line, run.best.sequences
    for stage in line.stages:
        listed = sorted(job for machine in stage for job in sequences[machine])
        assert listed == sorted(set(range(line.num_jobs)) - line.skipping(stage))
    for station, jobs in zip(line.stations, sequences, strict=True):
        ahead = [job for job in run.first if job in jobs]
        assert station.barred.isdisjoint(jobs)
        assert list(jobs[: len(ahead)]) == ahead
    cost, *capped = costs_of(time_plan(line, sequences), (run.objective, *run.caps))
    assert cost == run.best.cost
    assert all(value <= cap for value, cap in zip(capped, run.caps.values(), strict=True))


@pytest.mark.parametrize("seed", range(70))
def test_bounds_hold_and_proofs_find_the_optimum(seed):
    random, line, first, plans = draw(seed)
    tables = Tables(line)
    for goal in plans[0]:
        best = min(plan[goal] for plan in plans)
        assert max(lower_bounds(tables, goal, 6 * tables.rough_makespan)) <= best, goal

        # The tree alone, with no plan to start from.
        search = ExactSearch(first_draft(Run(line, goal, first=first), tables).task)
        incumbent = Incumbent(Found(None, OVER_CAP), 0)
        list(search.close_gap(incumbent))
        assert incumbent.best.cost == incumbent.bound == best, goal

    caps, before = {}, None
    for goal in random.sample(list(plans[0]), 3):
        run = Run(line, goal, caps=caps, first=first, iterations=10_000, seed=seed)
        if before:
            run.offer_sequences(before, costs_of(time_plan(line, before), [goal])[0])
        entry.search(run)
        check_plan(run)
        best = min(plan[goal] for plan in plans)
        assert run.best.cost == run.bound == best, (goal, caps)
        plans = [plan for plan in plans if plan[goal] == best]
        caps, before = {**caps, goal: best}, run.best.sequences

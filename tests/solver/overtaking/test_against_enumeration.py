"""Bounds, proofs and ranked goals on random mixes of every rule, held against every plan."""

from random import Random

import pytest
from line_checks import check_plan, draw_line
from real_lines import every_plan

from flowshop.model.goals import costs_of
from flowshop.model.timing import time_plan
from flowshop.solver.overtaking import entry
from flowshop.solver.overtaking.bounds.objectives import lower_bounds
from flowshop.solver.overtaking.exact import ExactSearch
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
    shape, sizes = SHAPES[seed % len(SHAPES)], (20, 20, 20, 4000, 10**15)
    line, first, goals = draw_line(random, shape, seed % 2, sizes=sizes)
    costs = [costs_of(time_plan(line, plan), goals) for plan in every_plan(line, first)]
    return random, line, first, [dict(zip(goals, cost, strict=True)) for cost in costs]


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
        check_plan(run, run.best.sequences, run.best.cost)
        best = min(plan[goal] for plan in plans)
        assert run.best.cost == run.bound == best, (goal, caps)
        plans = [plan for plan in plans if plan[goal] == best]
        caps, before = {**caps, goal: best}, run.best.sequences

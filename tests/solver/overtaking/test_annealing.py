"""Each annealing on its own, held against plain timing and enumeration."""

from dataclasses import replace
from itertools import permutations
from random import Random

import numpy as np
import pytest
from line_checks import check_plan, draw_line, hybrid_line
from real_lines import best_costs

from flowshop.model.goals import cost_of
from flowshop.model.timing import dispatch, time_plan
from flowshop.solver.overtaking import entry
from flowshop.solver.overtaking.annealing import Annealing
from flowshop.solver.overtaking.both_ends import BothEnds, suits
from flowshop.solver.overtaking.cooling import Span
from flowshop.solver.overtaking.kernels.floor import GOALS, MAKESPAN, NEVER
from flowshop.solver.overtaking.kernels.resequencing import ENERGY
from flowshop.solver.overtaking.opening import first_draft, open_search
from flowshop.solver.overtaking.tables import Tables
from flowshop.solver.running.incumbent import Incumbent
from flowshop.solver.running.run import Run

pytestmark = pytest.mark.xdist_group("overtaking")


def annealing_of(run):
    draft = first_draft(run, Tables(run.line))
    start = open_search(draft)
    return draft.task, Annealing(draft.task, start), Incumbent(start, 0)


def cool(search, incumbent, run, steps):
    for _ in search.cool(incumbent, Span(run.steps, run.steps + steps)):
        run.steps += 1


def agrees(task, queues, values, goals):
    """Whether the plan is within the horizon, where a kernel's values must be the plain ones."""
    sequences = task.sequences(queues)
    timing = time_plan(task.run.line, sequences)
    check_plan(task.run, sequences, cost_of(timing, task.run.objective))
    if values[MAKESPAN] > task.floor.horizon:
        return False
    assert list(values[: len(goals)]) == [cost_of(timing, goal) for goal in goals]
    return True


def random_run(seed):
    random = Random(seed)
    shape = random.choice([2, 5, 12, 30]), random.randint(1, 4), 3
    sizes = (20, 20, 10**9)  # the last needs doubles
    line, first, goals = draw_line(random, shape, seed % 2, sizes=sizes, weights=[0, 1, 2, 7])
    return Run(line, goals[-1 - seed % 3], first=first, iterations=1, seed=seed), goals


@pytest.mark.parametrize("seed", range(60))
def test_the_lanes_time_each_move_as_plain_timing_does(seed):
    run, goals = random_run(seed)
    task, annealing, incumbent = annealing_of(run)
    search, checked = annealing.sequences, 0
    search.load(incumbent.best.queues)
    search.state.temperature = 1e9  # so every batch takes a move
    for _ in range(25):
        search.first_call(2)()
        values = search.trials.values
        taken = np.flatnonzero(values[ENERGY] == search.state.energy)
        taken = taken[values[ENERGY + 1, taken].argmin()]
        queues = np.stack((search.queues["job"], search.queues["machine"]))
        exact = values[: len(goals), taken].max() < 2**24 or values.dtype == np.float64
        checked += exact and agrees(task, queues, values[:, taken], goals)
    assert checked


@pytest.mark.parametrize("seed", range(40))
def test_the_dispatcher_follows_the_plain_rule_through_many_moves(seed):
    run, goals = random_run(seed)
    task, annealing, _ = annealing_of(run)
    draft, search = annealing.sequences.draft, annealing.orders
    draft.dispatch(np.array(run.own_order))
    assert task.sequences(draft.found().queues) == [
        list(jobs) for jobs in dispatch(run.line, run.own_order, run.first)
    ]
    if search:
        np.copyto(draft.queues.kept, draft.queues.slots)
        draft.floor.goals["limit"], draft.state.temperature = NEVER, 1.0
        search.first_call(300)()
        draft.retime()
        assert agrees(task, draft.queues.best, draft.floor.goals["best"], goals)
        assert agrees(task, draft.found().queues, draft.floor.goals["value"], goals)


@pytest.mark.parametrize("seed", range(20))
def test_a_plan_from_both_ends_is_no_longer_than_its_kernel_says(seed):
    random = Random(seed)
    widths = [random.choice([1, 2, 3, 5, 8]) for _ in range(random.randint(0, 4))] + [2]
    rows = [[random.randint(0, 99) for _ in widths] for _ in range(random.choice([4, 9, 40]))]
    run = Run(hybrid_line(rows, widths), iterations=1)
    task, annealing, start = annealing_of(run)
    search, incumbent = annealing.orders, Incumbent(start.best, 0)
    assert isinstance(search, BothEnds)
    cool(search, incumbent, run, 2)
    found = search._best_plan()
    check_plan(run, task.sequences(found.queues), found.cost)
    assert incumbent.best.cost <= found.cost <= search.state.best // (search.state.job_mask + 1)


def test_both_ends_leaves_lines_on_which_time_cannot_run_backward():
    line = hybrid_line([[3, 4]] * 5, [2, 2])
    slower = replace(line.stations[0], processing=[9] * 5)
    for other, suited in (
        (line, True),
        (replace(line, release=[1, 0, 0, 0, 0]), False),
        (replace(line, stations=[slower, *line.stations[1:]]), False),
    ):
        assert suits(first_draft(Run(other), Tables(other)).task) == suited


def test_the_sequences_reach_optima_that_no_dispatched_order_does():
    cases = 0
    for seed in range(60):
        random = Random(seed)
        line, _, goals = draw_line(random, (3, 2, 2), False, weights=[1, 2])
        goal = goals[seed % len(goals)]
        (best,) = best_costs(line, [goal])
        plans = (dispatch(line, order) for order in permutations(range(line.num_jobs)))
        if best < min(cost_of(time_plan(line, plan), goal) for plan in plans):
            cases += 1
            run = Run(line, goal, iterations=1)
            _, annealing, incumbent = annealing_of(run)
            cool(annealing.sequences, incumbent, run, 10)
            assert incumbent.best.cost == best, seed
    assert cases >= 10


@pytest.mark.parametrize("goal", GOALS)
def test_a_search_keeps_its_caps_improves_and_repeats(goal):
    line, first, goals = draw_line(Random(11), (30, 3, 3), True, weights=[1, 2])
    capped = goals[1] if goal == goals[0] else goals[0]
    plan = dispatch(line, [*first, *(job for job in range(30) if job not in first)], first)
    cap, cost = (cost_of(time_plan(line, plan), name) for name in (capped, goal))
    runs = [
        Run(line, goal, caps={capped: cap}, first=first, iterations=20, workers=2) for _ in "ab"
    ]
    for run in runs:
        run.offer_sequences(plan, cost)
        entry.search(run)
        check_plan(run, run.best.sequences, run.best.cost)
    assert runs[0].best == runs[1].best
    assert runs[0].best.cost < cost


def test_a_better_plan_from_outside_is_taken_up_and_improved():
    line, _, _ = draw_line(Random(3), (60, 3, 3), False, weights=[1, 2])
    donor, alone, helped = (Run(line, "flowtime", iterations=steps) for steps in (60, 8, 8))
    entry.search(donor)
    entry.search(alone)
    task, annealing, incumbent = annealing_of(helped)
    incumbent.offer(task.adopt(donor.best))
    cool(annealing.sequences, incumbent, helped, 2)
    check_plan(helped, task.sequences(incumbent.best.queues), incumbent.best.cost)
    assert incumbent.best.cost <= donor.best.cost < alone.best.cost
    annealing.sequences.load(task.adopt(donor.best).queues)
    assert annealing.sequences.draft.found().cost == donor.best.cost

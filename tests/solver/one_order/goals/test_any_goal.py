from dataclasses import replace
from itertools import islice, permutations
from random import Random

import numpy as np
import pytest
from real_lines import draw_real_problem, in_mid_run

from flowshop import Job, Machine, Problem
from flowshop.model.goals import MOVES, OBJECTIVES, costs_of, order_cost
from flowshop.model.problem import line_of
from flowshop.model.timing import time_order
from flowshop.solver.one_order.goals import entry
from flowshop.solver.one_order.goals.annealing import Annealing
from flowshop.solver.one_order.goals.goal import COLUMN, Goal
from flowshop.solver.one_order.goals.proving import Proving
from flowshop.solver.running.incumbent import Incumbent
from flowshop.solver.running.run import Run

pytestmark = pytest.mark.xdist_group("goals")
GOALS = (*OBJECTIVES, MOVES)


def draw(seed, jobs, sizes=(20, 20, 20, 10**15)):
    """Give a line with a mix of every rule, some first jobs, and ranked goals."""
    random = Random(seed)
    stages = random.choice([1, 2, 3, 5])
    problem = draw_real_problem(random, jobs, stages, widest=1, overtaking=False, sizes=sizes)
    line = in_mid_run(random, line_of(problem))
    first = random.sample(range(jobs), random.choice([0, 0, 1]))
    return line, first, random.sample(GOALS, 3)


def exact(line, order, goals):
    return costs_of(time_order(line, order), goals)


def test_the_kernels_cost_every_goal_as_plain_timing_does():
    for seed in range(150):
        line, _, _ = draw(seed, 7, sizes=(20, 4000))
        goal = Goal(Run(line, MOVES))
        costs = goal.time(goal.new_timed(), goal.start)
        expected = [float(cost) for cost in exact(line, range(7), GOALS)]
        assert [costs[COLUMN[name]] for name in GOALS] == pytest.approx(expected, rel=1e-14), seed


def test_the_tree_alone_proves_each_ranked_goal_at_the_value_of_enumeration():
    for seed in range(200):
        line, first, goals = draw(seed, 5 + (seed % 8 == 0))
        rest = [job for job in range(line.num_jobs) if job not in first]
        plans = {(*first, *order): None for order in permutations(rest)}
        plans = {order: exact(line, order, goals) for order in plans}
        best = min(plans.values())
        for rank, objective in enumerate(goals):
            run = Run(
                line, objective, caps=dict(zip(goals[:rank], best, strict=False)), first=first
            )
            allowed = [order for order, costs in plans.items() if costs[:rank] == best[:rank]]
            worst = max(allowed, key=lambda order: plans[order][rank])
            run.offer(worst, plans[worst][rank])
            goal = Goal(run)
            proving = Proving(goal)
            incumbent = Incumbent(goal.checked(goal.new_timed(), goal.start), 0)
            assert proving.root_bound() <= best[rank], seed
            list(proving.close_gap(incumbent))
            assert incumbent.bound == incumbent.best.cost == best[rank], seed
            assert plans[tuple(incumbent.best.order)][: rank + 1] == best[: rank + 1], seed


@pytest.mark.parametrize("objective", GOALS)
def test_no_quick_bound_exceeds_the_optimum_and_many_meet_it(objective):
    met = 0
    for seed in range(150):
        line, first, _ = draw(seed, 3 + seed % 3)
        run = Run(line, objective, first=first)
        entry.insert_in_turn(run)
        orders = permutations(run.own_order[len(first) :])
        best = min(order_cost(line, [*first, *order], objective) for order in orders)
        assert run.bound <= best, seed
        met += run.bound == best
    assert met > 15


def test_annealing_keeps_its_costs_right_and_its_caps():
    improved = 0
    for seed in range(60):
        line, first, (objective, capped, _) = draw(seed, 25, sizes=(20,))
        run = Run(line, objective, first=first, iterations=2)
        run.caps[capped] = order_cost(line, run.own_order, capped)
        goal = Goal(run)
        annealing = Annealing(goal, 0)
        incumbent = Incumbent(start := goal.checked(goal.new_timed(), goal.start), 0)
        list(islice(annealing.improve(incumbent), 2))
        order = annealing.timed.order.tolist()
        held = annealing.timed.after[0, [COLUMN[objective], COLUMN[capped]]]
        assert order[: len(first)] == first
        assert sorted(order) == list(range(25))
        assert held == pytest.approx([*map(float, exact(line, order, goal.wanted))], rel=1e-12)
        cost, other = exact(line, incumbent.best.order.tolist(), goal.wanted)
        assert cost == incumbent.best.cost
        assert other <= run.caps[capped]
        improved += cost < start.cost
    assert improved > 40


@pytest.mark.parametrize("objective", GOALS)
def test_a_search_proves_ten_jobs(objective):
    line, first, _ = draw(GOALS.index(objective), 10, sizes=(20,))
    run = Run(line, objective, first=first, iterations=300, workers=2)
    entry.search(run)
    assert run.proven
    assert run.best.cost == order_cost(line, run.best.order, objective)


def test_a_seed_repeats():
    def order():
        run = Run(draw(3, 60, sizes=(20,))[0], "flowtime", iterations=4, seed=5, workers=2)
        entry.search(run)
        return run.best.order

    assert order() == order()


def test_the_old_neighbours_come_back_where_that_costs_no_goal():
    jobs = [Job(f"J{job}", [3, 3], due=6 if job == 30 else None) for job in range(60)]
    line = line_of(Problem([Machine("A"), Machine("B")], jobs))
    stations = [replace(station, followed=range(-1, 59)) for station in line.stations]
    run = Run(replace(line, stations=stations), MOVES, caps={"tardiness": 0}, iterations=30)
    shuffled = [30, *Random(1).sample([*range(30), *range(31, 60)], 59)]
    run.offer(shuffled, order_cost(run.line, shuffled, MOVES))
    entry.search(run)
    assert run.best.order == [*range(30, 60), *range(30)]


def test_insertion_in_turn_is_neh():
    for seed in range(40):
        line, first, (objective, *_) = draw(seed, 7, sizes=(20,))
        if max(line.weight) > 10**9 or objective == MOVES:
            continue
        run = Run(line, objective, first=first)
        entry.insert_in_turn(run)
        work = np.sum([np.add(at.setup, at.processing) for at in line.stations], axis=0)
        order = first
        for job in sorted(run.own_order[len(first) :], key=lambda job: -work[job]):
            tried = ([*order[:at], job, *order[at:]] for at in range(len(first), len(order) + 1))
            order = min(tried, key=lambda order: order_cost(line, order, objective))
        assert run.best.cost == order_cost(line, order, objective), seed

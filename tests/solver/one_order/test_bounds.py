from dataclasses import replace
from itertools import pairwise, permutations, product
from random import Random

import numpy as np
import pytest
from real_lines import draw_real_problem, in_mid_run

from flowshop import Downtime, Job, Machine, Problem
from flowshop.model.goals import cost_of, order_cost
from flowshop.model.problem import line_of
from flowshop.model.timing import time_order
from flowshop.solver.compiled.arrays import by_ratio
from flowshop.solver.one_order.bounds import lower_bounds, tours
from flowshop.solver.one_order.bounds.flows import Flow
from flowshop.solver.one_order.bounds.grid import grid_of
from flowshop.solver.one_order.bounds.late_jobs import least_late_weight
from flowshop.solver.one_order.bounds.positional import Ascent, checked_bound
from flowshop.solver.one_order.bounds.raising import part_of, raise_bound
from flowshop.solver.one_order.tables import tables_of
from flowshop.solver.running.incumbent import Incumbent
from flowshop.solver.running.run import Candidate

OBJECTIVES = ("makespan", "flowtime", "tardiness")


def draw(seed, objective, **options):
    """Give the tables of a line with a mix of every rule but skips, a horizon and the optimum."""
    random = Random(seed)
    free, fixed = random.randint(1, 5), random.choice([0, 0, 1])
    sizes = [random.choice([20, 20, 20, 3000, 10**15])]
    stages = random.choice([1, 2, 3, 5])
    problem = draw_real_problem(random, free + fixed, stages, 1, False, sizes, skips=0, **options)
    if seed % 3 == 0:
        problem = replace(problem, jobs=[replace(j, removal=(), transfer=()) for j in problem.jobs])
    line = line_of(problem)
    if seed % 2:
        stations = [replace(at, prepared=None) for at in in_mid_run(random, line).stations]
        line = replace(line, stations=stations)
    first, rest = [*range(fixed)], range(fixed, fixed + free)
    best = min(order_cost(line, [*first, *order], objective) for order in permutations(rest))
    return tables_of(line, objective, first), sizes[0] * random.choice([5, 500]), best


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_no_bound_exceeds_the_optimum_and_many_meet_it(objective):
    met = 0
    for seed in range(300):
        tables, horizon, best = draw(seed, objective)
        bound = max(lower_bounds(tables, horizon))
        assert bound <= best, seed
        met += bound == best
    assert met > 60


def test_the_bound_on_late_jobs_stays_under_the_optimum_and_often_meets_it():
    met = 0
    for seed in range(300):
        tables, horizon, _ = draw(seed, "tardiness")
        line, first = tables.line, [*range(tables.jobs[0])]
        orders = permutations(tables.jobs.tolist())
        best = min(order_cost(line, [*first, *order], "late-jobs") for order in orders)
        bound = order_cost(line, first, "late-jobs") + least_late_weight(tables, horizon)
        assert bound <= best, seed
        met += bound == best
    assert met > 150


def test_on_one_machine_the_bound_on_late_jobs_is_the_optimum():
    jobs = [Job(f"J{time}", [time], due=due) for time, due in ((4, 5), (3, 6), (2, 7), (5, 9))]
    tables = tables_of(line_of(Problem([Machine("M")], jobs)), "tardiness", [])
    assert least_late_weight(tables, 100) == 2


def test_smiths_order_is_exact_where_floats_tie():
    length, weight = np.array([10**17 + 1, 5, 10**17]), np.array([3, 0, 3])
    assert by_ratio(length, weight).tolist() == [2, 0, 1]


def grids(seed, objective):
    """Give grids of all the jobs that count and of some, and the optimum that they bound."""
    tables, horizon, best = draw(seed, objective)
    jobs = np.flatnonzero((tables.weight > 0) | (objective == "makespan"))
    parts = [part_of(tables, some) for some in (jobs, jobs[1:]) if len(some) > 1]
    pairs = seed % 4 > 0
    return [grid_of(part, horizon, pairs=pairs) for part in parts], best - tables.spent


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_positional_bound_stays_under_the_optimum_and_often_comes_close(objective):
    close = 0
    for seed in range(150):
        found, best = grids(seed, objective)
        for grid in found:
            ascent = Ascent(grid)
            for _ in range(12):
                ascent.advance()
            assert ascent.bound() <= best, seed
            close += ascent.bound() > 0.95 * best
    assert close > 22


@pytest.mark.parametrize("objective", OBJECTIVES)
def test_the_check_lets_no_spoilt_flow_or_price_prove_too_much(objective):
    for seed in range(100):
        found, best = grids(seed, objective)
        random = np.random.default_rng(seed)
        for grid in found:
            ascent = Ascent(grid)
            for _ in range(8):
                ascent.advance()
            (edges, sinks, _), prices = ascent.flow, ascent.prices
            for flow in (
                Flow(edges * 1.2, sinks),
                Flow(edges * 1.2, sinks * 1.2),
                Flow(edges + random.normal(0, 0.01, edges.shape), sinks),
                Flow(edges, sinks * random.random(len(sinks))),
                Flow(edges * np.nan, sinks),
            ):
                assert checked_bound(grid, flow, prices) <= best, seed
            for spoilt in (prices * 1e30, prices + 1e6, prices[::-1]):
                assert checked_bound(grid, ascent.flow, spoilt) <= best, seed


def test_shifts_that_all_machines_share_count_in_the_positional_bound():
    random = Random(1)
    nights = [Downtime(start, start + 200) for start in range(100, 3000, 300)]
    jobs = [Job(f"J{job}", [random.randint(1, 99) for _ in range(4)]) for job in range(6)]
    line = line_of(Problem([Machine(f"M{at}", nights) for at in range(4)], jobs))
    ascent = Ascent(grid_of(tables_of(line, "makespan", []), 3000, pairs=True))
    for _ in range(40):
        ascent.advance()
    best = min(order_cost(line, order) for order in permutations(range(6)))
    assert best - 300 < ascent.bound() <= best


@pytest.mark.parametrize(("objective", "gain"), [("flowtime", 1.1), ("tardiness", 1.5)])
def test_a_search_raises_the_bound_well_past_one_machines(objective, gain):
    random = Random(2)
    jobs = [
        Job(f"J{job}", [random.randint(1, 99) for _ in range(10)], due=random.randint(500, 1500))
        for job in range(30)
    ]
    tables = tables_of(
        line_of(Problem([Machine(f"M{at}") for at in range(10)], jobs)), objective, []
    )
    timed = time_order(tables.line, range(30))
    incumbent = Incumbent(Candidate(range(30), cost_of(timed, objective)), 0)
    list(raise_bound(tables, 10**6, lambda _: np.array(timed.completions), incumbent))
    assert gain * max(lower_bounds(tables, 10**6)) < incumbent.bound < incumbent.best.cost


def test_the_tour_is_exact_for_few_families_and_a_bound_for_many(monkeypatch):
    for seed in range(60):
        count = 2 + seed % 4
        table = np.random.default_rng(seed).integers(0, 30, (count + 1, count)) ** 2
        walks = (
            walk
            for length in range(count, count + 2)
            for walk in product(range(count), repeat=length)
            if len(set(walk)) == count
        )
        best = min(sum(table[step] for step in pairwise((-1, *walk))) for walk in walks)
        exact = tours.shortest_tour(table)
        assert exact == best if count < 4 else exact <= best, seed
        with monkeypatch.context() as patch:
            patch.setattr(tours, "_MAX_FAMILIES_EXACT", 0)
            assert tours.shortest_tour(table) <= exact, seed

from dataclasses import replace
from itertools import permutations
from random import Random

import numpy as np
import pytest
from real_lines import draw_real_problem, in_mid_run

from flowshop.model.goals import order_cost
from flowshop.model.problem import line_of
from flowshop.solver.compiled.arrays import by_ratio
from flowshop.solver.one_order.bounds import lower_bounds
from flowshop.solver.one_order.tables import tables_of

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


def test_smiths_order_is_exact_where_floats_tie():
    length, weight = np.array([10**17 + 1, 5, 10**17]), np.array([3, 0, 3])
    assert by_ratio(length, weight).tolist() == [2, 0, 1]

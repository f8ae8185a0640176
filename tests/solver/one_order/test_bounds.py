import numpy as np
import pytest
from mixed_lines import VARIANTS, draw_run, optimum

from flowshop.model.timing import OBJECTIVES
from flowshop.solver.one_order.bounds import lower_bounds
from flowshop.solver.one_order.tables import by_ratio, tables_of


@pytest.mark.parametrize("objective", OBJECTIVES)
@pytest.mark.parametrize("variant", ["plain-16", "stops-16", "full-16", "full-64"])
def test_no_bound_exceeds_the_optimum_and_many_meet_it(variant, objective):
    met = 0
    for seed in range(120):
        run = draw_run(seed, variant, (1, 5), objective)
        horizon = VARIANTS[variant][0][0] * (5, 500)[seed % 2]
        bound = max(lower_bounds(tables_of(run.line, objective, run.first), horizon))
        best = optimum(run)
        assert bound <= best, seed
        met += bound == best
    assert met > 20


def test_smiths_order_is_exact_where_floats_tie():
    length, weight = np.array([10**17 + 1, 5, 10**17]), np.array([3, 0, 3])
    assert by_ratio(length, weight).tolist() == [2, 0, 1]

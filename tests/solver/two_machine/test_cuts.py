"""Each bound and search by itself, so that none hides another's fault."""

from itertools import islice

import numpy as np
import pytest
from two_machine_cases import finish, random_line

from flowshop.solver.running.run import Run
from flowshop.solver.two_machine import table
from flowshop.solver.two_machine.annealing import anneal
from flowshop.solver.two_machine.bounds import chain_bound, ratio_bound
from flowshop.solver.two_machine.cuts import at_level, tightest_cuts
from flowshop.solver.two_machine.sets import set_searches
from flowshop.solver.two_machine.standing import Standing


def least_idle(shop):
    """Find the least largest term of any order, set by set."""
    members = np.arange(1 << len(shop))[:, None] >> np.arange(len(shop)) & 1
    terms, tails = (shop.curve(members @ shop.p) - members @ shop.q).tolist(), shop.b.tolist()
    best = [-(2**62)]
    for done in range(1, len(terms)):
        last = [job for job in range(len(shop)) if done >> job & 1]
        best.append(min(max(best[done ^ 1 << job], terms[done] + tails[job]) for job in last))
    return best[-1]


def standings(count, windows=None):
    for seed in range(count):
        standing = Standing(Run(random_line(seed, 1 + seed % 9, windows)))
        yield seed, standing, least_idle(standing.shop)


def test_no_bound_or_knapsack_rules_out_the_optimum():
    for seed, standing, best in standings(1200):
        shop = standing.shop
        assert max(chain_bound(shop), ratio_bound(shop)) <= best, seed
        for cut in tightest_cuts(shop):
            knapsack = cut.pose(shop, cut, best)
            assert finish(knapsack.solve(width=1024)).blocks, (seed, cut)
            assert not finish(knapsack.solve(width=1)).exhaustive, (seed, cut)


@pytest.mark.parametrize("windows", [(1, 0), (0, 1)])
def test_with_one_window_the_knapsack_is_exact(windows):
    refuted = 0
    for seed, standing, best in standings(500, windows):
        shop = standing.shop
        for cut in [cut for cut in tightest_cuts(shop) if cut.pose is not at_level][:1]:
            split = finish(cut.pose(shop, cut, best).solve(width=1024))
            assert shop.idle(np.concatenate(split.blocks)) == best, seed
            if ratio_bound(shop) < best:
                assert finish(cut.pose(shop, cut, best - 1).solve(width=1024)).exhaustive, seed
                refuted += 1
    assert refuted > 50


def test_the_search_over_sets_is_valid_from_a_cut_and_exact_from_the_start():
    for seed, standing, best in standings(700):
        shop = standing.shop
        for cut in set_searches(shop):
            split = finish(cut.pose(shop, cut, best).solve(width=10**6))
            assert sorted(np.concatenate(split.blocks)) == list(range(len(shop))), (seed, cut)
        assert shop.idle(np.concatenate(split.blocks)) == best, seed
        assert finish(cut.pose(shop, cut, best - 1).solve(width=10**6)).exhaustive, seed


def test_the_table_of_sets_is_exact(monkeypatch):
    monkeypatch.setattr(table, "_JOBS_PER_STEP", 4)
    for seed, standing, best in standings(400):
        finish(table.tabulate(standing))
        assert standing.bound == max(standing.idle, 0) == max(best, 0), seed


def test_annealing_reaches_the_optimum_of_small_lines():
    tried = 0
    for seed, standing, best in standings(400):
        standing.prove(best)
        if not standing.proven:
            assert any(standing.proven for _ in islice(anneal(standing), 200)), seed
            tried += 1
    assert tried > 20

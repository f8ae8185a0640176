"""Each bound and search by itself, so that none hides another's fault."""

from itertools import islice

import numpy as np
import pytest
from two_machine_cases import finish, random_line

from flowshop.solver.running.run import Run
from flowshop.solver.two_machine import subset_table
from flowshop.solver.two_machine.annealing import anneal
from flowshop.solver.two_machine.bounds import chain_bound, ratio_bound
from flowshop.solver.two_machine.cuts import at_level, tightest_cuts
from flowshop.solver.two_machine.idle_record import IdleRecord
from flowshop.solver.two_machine.set_branching import set_searches


def least_idle(model):
    """Find the least largest term of any order, set by set."""
    members = np.arange(1 << len(model))[:, None] >> np.arange(len(model)) & 1
    terms, tails = (model.curve(members @ model.p) - members @ model.q).tolist(), model.b.tolist()
    best = [-(2**62)]
    for done in range(1, len(terms)):
        last = [job for job in range(len(model)) if done >> job & 1]
        best.append(min(max(best[done ^ 1 << job], terms[done] + tails[job]) for job in last))
    return best[-1]


def standings(count, windows=None):
    for seed in range(count):
        record = IdleRecord(Run(random_line(seed, 1 + seed % 9, windows)))
        yield seed, record, least_idle(record.model)


def test_no_bound_or_knapsack_rules_out_the_optimum():
    for seed, record, best in standings(1200):
        model = record.model
        assert max(chain_bound(model), ratio_bound(model)) <= best, seed
        for cut in tightest_cuts(model):
            knapsack = cut.pose(model, cut, best)
            assert finish(knapsack.solve(width=1024)).blocks, (seed, cut)
            assert not finish(knapsack.solve(width=1)).exhaustive, (seed, cut)


@pytest.mark.parametrize("windows", [(1, 0), (0, 1)])
def test_with_one_window_the_knapsack_is_exact(windows):
    refuted = 0
    for seed, record, best in standings(500, windows):
        model = record.model
        for cut in [cut for cut in tightest_cuts(model) if cut.pose is not at_level][:1]:
            split = finish(cut.pose(model, cut, best).solve(width=1024))
            assert model.idle(np.concatenate(split.blocks)) == best, seed
            if ratio_bound(model) < best:
                assert finish(cut.pose(model, cut, best - 1).solve(width=1024)).exhaustive, seed
                refuted += 1
    assert refuted > 50


def test_the_search_over_sets_is_valid_from_a_cut_and_exact_from_the_start():
    for seed, record, best in standings(700):
        model = record.model
        for cut in set_searches(model):
            split = finish(cut.pose(model, cut, best).solve(width=10**6))
            assert sorted(np.concatenate(split.blocks)) == list(range(len(model))), (seed, cut)
        assert model.idle(np.concatenate(split.blocks)) == best, seed
        assert finish(cut.pose(model, cut, best - 1).solve(width=10**6)).exhaustive, seed


def test_the_table_of_sets_is_exact(monkeypatch):
    monkeypatch.setattr(subset_table, "_JOBS_PER_STEP", 4)
    for seed, record, best in standings(400):
        finish(subset_table.tabulate(record))
        assert record.bound == max(record.idle, 0) == max(best, 0), seed


def test_annealing_reaches_the_optimum_of_small_lines():
    tried = 0
    for seed, record, best in standings(400):
        record.prove(best)
        if not record.proven:
            assert any(record.proven for _ in islice(anneal(record), 200)), seed
            tried += 1
    assert tried > 20

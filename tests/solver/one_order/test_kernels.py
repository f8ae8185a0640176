"""Each compiled variant against plain timing and enumeration."""

import numpy as np
import pytest
from lane_tasks import CASES, each_variant, tasks
from mixed_lines import cost, optimum

from flowshop.model import timing
from flowshop.model.goals import order_cost
from flowshop.solver.one_order import entry, packing
from flowshop.solver.one_order.beam_search import BeamSearch
from flowshop.solver.one_order.greedy_search import GreedySearch, neh_queue
from flowshop.solver.one_order.guides import guides_for
from flowshop.solver.one_order.opening import prepare
from flowshop.solver.one_order.proof_search import ProofSearch
from flowshop.solver.one_order.tables import tables_of
from flowshop.solver.one_order.task import Found, Task

pytestmark = each_variant


def finish(search, incumbent):
    for _ in search:
        if incumbent.bound == incumbent.best.cost:
            break


def test_any_order_costs_what_plain_timing_says(variant):
    for task, _ in tasks(variant, jobs=(2, 40)):
        order = np.random.default_rng(0).permutation(task.shop.num_jobs)
        assert task.found(order).cost == cost(task.run, task.whole(order))
        completions = timing.time_order(task.run.line, task.whole(order)).completions
        plainly = [completions[job] for job in task.tables.jobs[order]]
        for end, exact in zip(task.ends(order).tolist(), plainly, strict=True):
            assert end == exact or task.shop.horizon < end <= exact


@pytest.mark.parametrize("way", ["close_gap", "raise_bound"])
def test_branch_and_bound_proves_the_enumerated_optimum(variant, way):
    # A bound takes hundreds of searches to rise through times of 15 digits.
    for task, incumbent in tasks(
        variant, 12 if (variant, way) == ("full-64", "raise_bound") else 60
    ):
        best = optimum(task.run)
        for _ in getattr(ProofSearch(task, guides_for(task)[0]), way)(incumbent):
            assert incumbent.bound <= best
        assert (
            incumbent.bound
            == incumbent.best.cost
            == cost(task.run, task.whole(incumbent.best.order))
            == best
        )


def test_branch_and_bound_finds_the_optimum_when_nothing_else_is_within_its_target(variant):
    for task, incumbent in tasks(variant):
        best = optimum(task.run)
        incumbent.best = Found(incumbent.best.order, min(incumbent.best.cost, best + 1))
        finish(ProofSearch(task, guides_for(task)[-1]).close_gap(incumbent), incumbent)
        assert incumbent.best.cost == best


def test_beam_search_claims_a_proof_only_of_the_optimum(variant):
    proofs = 0
    for task, incumbent in tasks(variant):
        best, beam = optimum(task.run), BeamSearch(task, guides_for(task), 2**24)
        for width in (1, 2, 8, 1000, 1000):
            finish(beam.one_pass(incumbent, beam.guides[0], width, incumbent.best.cost), incumbent)
            assert incumbent.bound <= best <= incumbent.best.cost
        assert incumbent.best.cost == cost(task.run, task.whole(incumbent.best.order))
        proofs += incumbent.bound == best
    assert proofs > CASES // 5


def test_neh_puts_each_job_where_plain_timing_finds_it_costs_least(variant, monkeypatch):
    checked = 0
    for index, (task, _) in enumerate(tasks(variant, 40, jobs=(2, 20))):
        run = task.run
        if index % 2:
            monkeypatch.setattr(packing, "_MAX_CHANGEOVER_TABLE_BYTES", 0)
        task = Task(run, task.tables, 2 * task.shop.horizon)
        monkeypatch.undo()
        greedy, queue = GreedySearch(task), neh_queue(task)
        list(greedy.build(queue))
        if task.shop.horizon < order_cost(run.line, task.whole(greedy.arrays.order)):
            continue  # past the horizon the kernels time too early
        order = task.whole(greedy.arrays.order)
        largest_cost = sum(run.line.weight) * task.shop.horizon
        for job in task.tables.jobs[queue[::-1]].tolist():
            shorter = [other for other in order if other != job]
            places = range(len(run.first), len(order))
            least = min(cost(run, [*shorter[:at], job, *shorter[at:]]) for at in places)
            # Positions are compared in floats, and on whatever bits of the cost fit 64.
            slack = (largest_cost >> 25) if task.drops_bits else least >> 50
            assert cost(run, order) <= least + slack
            order, checked = shorter, checked + 1
    assert checked > 200


def test_iterated_greedy_keeps_track_of_its_cost_and_mostly_finds_the_optimum(variant):
    hits = 0
    for task, incumbent in tasks(variant, 30):
        greedy = GreedySearch(task, seed=1)
        next(greedy.improve(incumbent))
        assert sorted(greedy.arrays.order) == list(range(task.shop.num_jobs))
        assert incumbent.best.cost == cost(task.run, task.whole(incumbent.best.order))
        hits += incumbent.best.cost == optimum(task.run)
    assert hits >= 27


def test_the_whole_search_ends_at_the_enumerated_optimum(variant):
    for task, _ in tasks(variant, 40, workers=2):
        run = task.run
        entry.search(run)
        assert list(run.best.order[: len(run.first)]) == run.first
        assert run.bound == run.best.cost == cost(run, run.best.order) == optimum(run)


def test_a_plan_that_the_run_came_with_is_the_first_plan(variant):
    for task, incumbent in tasks(variant, 10):
        finish(ProofSearch(task, guides_for(task)[0]).close_gap(incumbent), incumbent)
        run = task.run
        task.publish(incumbent.best)
        tables, horizon, order = prepare(run, tables_of(run.line, run.objective, run.first))
        assert Task(run, tables, horizon).found(order).cost == incumbent.best.cost

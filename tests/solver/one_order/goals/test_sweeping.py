from dataclasses import replace
from itertools import islice
from random import Random

import pytest
from mixed_lines import cost, draw_run, optimum

from flowshop.solver.compiled.samples import sample_line
from flowshop.solver.one_order import entry
from flowshop.solver.one_order.goals.kernels.sweep import sweep_on
from flowshop.solver.one_order.goals.sweeping import Sweeping
from flowshop.solver.one_order.opening import prepare
from flowshop.solver.one_order.tables import tables_of
from flowshop.solver.one_order.task import Task
from flowshop.solver.running.incumbent import Incumbent
from flowshop.solver.running.run import Run


def begin(run):
    tables, horizon, order = prepare(run, tables_of(run.line, run.objective, run.first))
    task = Task(run, tables, horizon)
    return task, Sweeping(task, 1, 0), task.found(order)


def with_lags(run, seed):
    random = Random(seed)

    def lags():
        return [random.randint(0, 9) for _ in range(run.line.num_jobs)]

    stations = [replace(at, removal=lags(), transfer=lags()) for at in run.line.stations]
    return Run(replace(run.line, stations=stations), run.objective, first=run.first)


@pytest.mark.parametrize(("variant", "lags"), [("full-16", False), ("full-64", True)])
def test_with_all_jobs_in_sight_a_sweep_knows_what_its_moves_cost(variant, lags):
    checked = 0
    for seed in range(40):
        run = draw_run(seed, variant, jobs=(2, 40), objective="tardiness")
        run = with_lags(run, seed) if lags else run
        task, sweeping, start = begin(run)
        state, order = sweeping.state, sweeping.arrays.order
        order[:], state.sight, state.temperature = start.order, 100, 1.0
        sweep_on(sweeping.shop, sweeping.arrays, state, 2000)
        assert sorted(order) == list(range(len(order)))
        if task.cost_and_end(order)[1] <= task.shop.horizon and not task.drops_bits:
            change = cost(run, task.whole(order)) - start.cost
            assert state.cost == pytest.approx(change, abs=1e-5 * start.cost), seed
            checked += change < 0
    assert checked > 5


def test_annealing_finds_the_best_order_of_a_few_jobs():
    best = 0
    for seed in range(30):
        run = draw_run(seed, jobs=(5, 6), objective="tardiness", iterations=1000)
        task, sweeping, start = begin(run)
        incumbent = Incumbent(start, 0)
        list(islice(sweeping.improve(incumbent), 4))
        assert incumbent.best.cost == cost(run, task.whole(incumbent.best.order))
        best += incumbent.best.cost == optimum(run)
    assert best >= 28


def test_a_search_of_many_jobs_beats_the_due_date_order_and_repeats():
    line = sample_line(stops=True, changeovers=True, jobs=120, machines=4)
    runs = [Run(line, "tardiness", iterations=12, seed=3, workers=2) for _ in range(2)]
    for run in runs:
        entry.search(run)
    assert runs[0].best == runs[1].best
    assert run.bound <= run.best.cost == cost(run, run.best.order)
    assert run.best.cost < 0.8 * cost(run, sorted(range(120), key=line.due.__getitem__))

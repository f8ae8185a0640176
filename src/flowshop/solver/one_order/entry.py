"""`auto` and `neh` on the kernels."""

from contextlib import suppress

from flowshop.solver.one_order.bounds import prove_bounds
from flowshop.solver.one_order.greedy_search import GreedySearch, neh_queue
from flowshop.solver.one_order.opening import prepare
from flowshop.solver.one_order.portfolio import duties
from flowshop.solver.one_order.tables import furthest_time, tables_of
from flowshop.solver.one_order.task import Task
from flowshop.solver.running.incumbent import Incumbent
from flowshop.solver.running.run import OutOfTimeError, Run
from flowshop.solver.running.team import Team


def search(run: Run) -> None:
    """Improve the run's plan and bound until they meet, or the run is over."""
    with suppress(OutOfTimeError):
        tables = tables_of(run.line, run.objective, run.first, run.check_time)
        run.check_time()
        tables, horizon, order = prepare(run, tables)
        run.report()
        run.check_time()
        prove_bounds(run, tables, horizon)
        if not run.over:
            task = Task(run, tables, horizon)
            run.check_time()
            incumbent = Incumbent(task.found(order), run.bound)
            Team(run, incumbent, duties(task), task.publish).work()


def insert_in_turn(run: Run) -> None:
    """Offer NEH's order. If time runs out, the jobs not yet inserted go last."""
    tables, horizon, _ = prepare(run, tables_of(run.line, run.objective, run.first))
    prove_bounds(run, tables, horizon)
    task = Task(run, tables, min(2 * horizon, furthest_time(run.line)))
    greedy = GreedySearch(task)
    with run.loading():
        greedy.load_kernel()
    try:
        for _ in greedy.build(neh_queue(task)):
            if run.out_of_time:
                break
    finally:
        found = task.found(greedy.arrays.order)
        run.best = None  # the sorted orders only fixed the horizon, even if they are better
        run.offer(task.whole(found.order), found.cost)

"""`auto` and `neh` on the kernels."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from itertools import islice, product

from flowshop.solver.compiled.arrays import furthest_time
from flowshop.solver.compiled.samples import SCALES, sample_line
from flowshop.solver.compiled.together import load_together
from flowshop.solver.one_order.bounds import prove_bounds
from flowshop.solver.one_order.greedy_search import GreedySearch, neh_queue
from flowshop.solver.one_order.opening import prepare
from flowshop.solver.one_order.portfolio import duties, local_searches
from flowshop.solver.one_order.tables import tables_of
from flowshop.solver.one_order.task import Found, Task
from flowshop.solver.running.incumbent import Incumbent
from flowshop.solver.running.run import OutOfTimeError, Run
from flowshop.solver.running.team import Team

_ON_TIME_STEPS = 4
# So few that the trees get their table of sets.
_TABLED_JOBS = 14
_ANNEALED_JOBS = 120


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
            if run.objective == "tardiness" and run.bound == tables.spent:
                _try_to_be_on_time(task, incumbent)
            if not run.over:
                Team(run, incumbent, duties(task), task.publish, task.adopt).work()


def _try_to_be_on_time(task: Task, incumbent: Incumbent[Found]) -> None:
    """Where no job need be late, a moment of local search often spares compiling the trees."""
    run, local = task.run, local_searches(task, 0)[0]
    with run.loading():
        load_together(local.first_calls(), run.workers)
    for _ in islice(local.improve(incumbent), _ON_TIME_STEPS):
        task.publish(incumbent.best)
        if not run.step():
            return


def insert_in_turn(run: Run) -> None:
    """Offer NEH's order. If time runs out, the jobs not yet inserted go last."""
    tables, horizon, _ = prepare(run, tables_of(run.line, run.objective, run.first))
    prove_bounds(run, tables, horizon)
    task = Task(run, tables, min(2 * horizon, furthest_time(run.line)))
    greedy = GreedySearch(task)
    with run.loading():
        load_together(greedy.first_calls(), run.workers)
    try:
        for _ in greedy.build(neh_queue(task)):
            if run.out_of_time:
                break
    finally:
        found = task.found(greedy.arrays.order)
        run.best = None  # the sorted orders only fixed the horizon, even if they are better
        run.offer(task.whole(found.order), found.cost)


def preparations() -> Sequence[Callable[[], None]]:
    """Give tasks that between them compile every variant."""
    both = (False, True)
    kinds = [{"stops": one, "changeovers": other} for one, other in product(both, both)]
    narrow = product(SCALES[:-1], [*kinds, {"lags": True}])
    return [partial(_solve_sample, scale, **kind) for scale, kind in narrow] + [
        partial(_solve_sample, SCALES[-1])
    ]


def _solve_sample(scale: int, **features: bool) -> None:
    for objective in ("makespan", "flowtime", "tardiness"):
        search(Run(sample_line(scale, **features), objective, iterations=2 * _ON_TIME_STEPS))
    search(Run(sample_line(scale, jobs=_ANNEALED_JOBS, **features), "tardiness", iterations=1))
    search(Run(sample_line(scale, jobs=_TABLED_JOBS, **features), "flowtime", iterations=1))

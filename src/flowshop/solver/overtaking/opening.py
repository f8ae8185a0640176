"""The first plans: the file's order and some sorted ones. They also fix the horizon."""

from collections.abc import Iterator

import numpy as np

from flowshop.model.calendar import TOO_LONG
from flowshop.model.errors import InputError
from flowshop.model.goals import DUE_DATE_OBJECTIVES
from flowshop.solver.compiled.arrays import furthest_time
from flowshop.solver.compiled.jit import Array
from flowshop.solver.overtaking.draft import Draft
from flowshop.solver.overtaking.kernels.floor import MAKESPAN, NEVER
from flowshop.solver.overtaking.tables import Tables
from flowshop.solver.overtaking.task import OVER_CAP, Found, Task
from flowshop.solver.running.run import Run

_FEW_JOBS = 30


def first_draft(run: Run, tables: Tables) -> Draft:
    """Dispatch the file's order, on a floor whose shifts reach well past the end of that plan."""
    has_shifts = any(station.calendar.roster for station in run.line.stations)
    furthest = furthest_time(run.line) if has_shifts else NEVER
    margin = 8 if run.line.num_jobs <= _FEW_JOBS else 1.25
    horizon = min(furthest, int(2 * margin * tables.rough_makespan) + 1) if has_shifts else NEVER
    while True:
        draft = Draft(Task(run, tables, horizon))
        with run.loading():
            draft.load_kernel()
        tables.check_time()
        draft.dispatch(np.array(run.own_order))
        needed = min(furthest, int(margin * int(draft.floor.goals["value"][MAKESPAN])))
        if needed <= horizon:
            return draft
        horizon = min(furthest, 2 * needed)


def open_search(draft: Draft) -> Found:
    """Offer the first draft and the sorted orders. Gives the best plan, which may be the run's."""
    task, run = draft.task, draft.task.run
    best = draft.found()
    task.publish(best)
    run.report()
    for order in _sorted_orders(task):
        run.check_time()
        draft.dispatch(np.append(run.first, order[~np.isin(order, run.first)]).astype(int), 1)
        if draft.floor.goals["value"][MAKESPAN] <= draft.floor.horizon:
            found = draft.found()
            if found.cost < best.cost:
                task.publish(best := found)
    if run.best and run.best.cost < best.cost:
        best = task.adopt(run.best)
    if best.cost >= OVER_CAP:
        raise InputError(TOO_LONG)
    return best


def _sorted_orders(task: Task) -> Iterator[Array]:
    """Give the orders of simple priority rules, each also with its families in batches."""
    tables = task.tables
    load = tables.load / tables.widths[:, None]
    pace = load.sum(axis=1).max() / len(tables.release)
    for priority in _priorities(tables, task.goals, load):
        # A job takes its turn, or comes when it is released if that is later.
        turn = np.maximum(pace * np.arange(len(priority)), tables.release[priority])
        order = priority[np.argsort(turn, kind="stable")]
        yield order
        size = 2 * (int(tables.family.max()) + 1)
        while tables.has_changeovers and size < 4 * len(order):
            yield order[np.lexsort((tables.family[order], np.arange(len(order)) // size))]
            size *= 4


def _priorities(tables: Tables, goals: tuple[str, ...], load: Array) -> Iterator[Array]:
    if set(goals) & set(DUE_DATE_OBJECTIVES):
        yield np.argsort(tables.due, kind="stable")
    if set(goals) & {"flowtime", "tardiness", "late-jobs"}:
        work = load.sum(axis=1) ** 4 @ load  # the busiest stages count most
        yield np.argsort(work / np.maximum(tables.weight.astype(float), 1e-9), kind="stable")
    if set(goals) & {"makespan", "setup"}:
        # Johnson's rule on the two halves of the line, each weighted toward its own end.
        toward_end = np.arange(1, len(load) + 1)
        ahead, behind = toward_end[::-1] @ load, toward_end @ load
        yield np.lexsort((np.where(ahead <= behind, ahead, -behind), ahead > behind))

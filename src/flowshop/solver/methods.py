"""Pick the code that suits a run. NumPy and Numba are loaded only if it needs them."""

from importlib import import_module
from typing import Protocol, cast

from flowshop.model.goals import order_cost
from flowshop.solver import two_machine
from flowshop.solver.first_plan import offer_first_plan
from flowshop.solver.one_order import small
from flowshop.solver.running.run import Run
from flowshop.solver.set_up_job import search_both_ways, set_up_jobs

_LANE_OBJECTIVES = ("makespan", "flowtime", "tardiness")


class _Solver(Protocol):
    def search(self, run: Run) -> None: ...
    def insert_in_turn(self, run: Run) -> None: ...


def find_best(run: Run) -> None:
    line = run.line
    if _on_two_machines(run):
        two_machine.search(run)
    elif not line.overtaking and small.can_enumerate(run):
        small.enumerate_orders(run)
    elif _suits_lanes(run, set_up=1) and set_up_jobs(line) and not run.first:
        search_both_ways(run, find_best)
    else:
        offer_first_plan(run)
        _compiled(run).search(run)


def insert_in_turn(run: Run) -> None:
    if not run.line.overtaking and small.can_insert(run):
        small.insert_in_turn(run)
        prove_bound(run)
    else:
        _compiled(run).insert_in_turn(run)


def prove_bound(run: Run) -> None:
    """Bound a plan that a rule has made, with no search to speak of and no compiled code."""
    line = run.line
    if run.proven or not run.best:
        return
    if _on_two_machines(run) and not run.first:
        run.prove(two_machine.lower_bound(line))
    elif not line.overtaking and small.can_enumerate(run):
        exact = Run(line, run.objective, first=run.first)
        small.enumerate_orders(exact)
        run.prove(exact.bound)
    elif _suits_lanes(run):
        with run.loading():
            from flowshop.solver.one_order.bounds import prove_bounds
            from flowshop.solver.one_order.tables import tables_of
        horizon = order_cost(line, run.best.order)
        prove_bounds(run, tables_of(line, run.objective, run.first), horizon)


def _suits_lanes(run: Run, set_up: int = 0) -> bool:
    """Whether the fastest kernels can take the run. A made setup is no matter after `first`."""
    line = run.line
    return (
        run.objective in _LANE_OBJECTIVES
        and not run.caps
        and not line.overtaking
        and line.visits_all
        and (bool(run.first) or len(set_up_jobs(line)) <= set_up)
    )


def _on_two_machines(run: Run) -> bool:
    return _suits_lanes(run) and not set_up_jobs(run.line) and two_machine.applies(run)


def _compiled(run: Run) -> _Solver:
    one_order = "one_order" if _suits_lanes(run) else "one_order.goals"
    package = "overtaking" if run.line.overtaking else one_order
    with run.loading():
        return cast(_Solver, import_module(f"flowshop.solver.{package}.entry"))

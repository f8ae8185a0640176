"""Replan in one order while a machine is set up for a job, on kernels that know no such thing.

Either that job goes first, and plain timing takes it from there; or it does not, and the setup is
as good as never made. The best plan is the better of the two, and the bound the lesser.
"""

from collections.abc import Callable
from dataclasses import replace

from flowshop.model.goals import order_cost
from flowshop.model.line import Line
from flowshop.solver.running.run import Candidate, Run


def set_up_jobs(line: Line) -> set[int]:
    return {station.prepared.job for station in line.stations if station.prepared}


def search_both_ways(run: Run, search: Callable[[Run], None]) -> None:
    """Search a run with no `first` jobs, in which one job is set up for."""
    (job,) = set_up_jobs(run.line)
    abandoned = replace(run.line, stations=[replace(at, prepared=None) for at in run.line.stations])
    # With no setup of its own, the job follows its family for nothing either way.
    if all(
        not station.setup[job] and station.prepared.end <= station.ready
        for station in run.line.stations
        if station.prepared
    ) and _left_in_family(run.line, job):
        run.prove(_search_part(run, abandoned, [], 1.0, search))
        return
    bound = _search_part(run, abandoned, [], 0.5, search)
    run.prove(min(bound, _search_part(run, run.line, [job], 1.0, search)))


def _left_in_family(line: Line, job: int) -> bool:
    tables = (station.changeover for station in line.stations if station.prepared)
    return not any(table and table[-1][line.family[job]] for table in tables)


def _search_part(
    run: Run, line: Line, first: list[int], share: float, search: Callable[[Run], None]
) -> int:
    """Give `run` the best plan of a part of its orders, and return that part's bound."""
    seen: Candidate | None = None

    def take_up(part: Run) -> None:
        nonlocal seen
        if part.best and part.best is not seen:
            seen = part.best
            run.offer(seen.order, order_cost(run.line, seen.order, run.objective))
        run.report()

    part = Run(
        line,
        run.objective,
        first=first,
        time_limit=share * max(0.0, run.time_limit - run.elapsed),
        iterations=run.iterations,
        seed=run.seed,
        workers=run.workers,
        gap=run.gap,
        settled=run.settled,
        clock=run.clock,
        progress=take_up,
    )
    if run.best:
        order = list(dict.fromkeys([*first, *run.best.order]))
        part.offer(order, order_cost(line, order, run.objective))
    try:
        search(part)
    finally:
        take_up(part)
    return part.bound

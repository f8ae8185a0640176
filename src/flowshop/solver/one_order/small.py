"""Plain Python for problems so small that loading the kernels would take longer."""

import math

from flowshop.model import timing
from flowshop.solver.running.run import Run

_MAX_VISITS = 30_000


def can_enumerate(run: Run) -> bool:
    free = run.line.num_jobs - len(run.first)
    return free <= 1 or (free < 9 and math.factorial(free) * run.line.num_machines <= _MAX_VISITS)


def can_insert(run: Run) -> bool:
    free = run.line.num_jobs - len(run.first)
    return free <= 1 or free**2 * run.line.num_jobs * run.line.num_machines <= 5 * _MAX_VISITS


def enumerate_orders(run: Run) -> None:
    """Time every order, leaving one as soon as its first jobs cost as much as the best."""
    line, objective = run.line, run.objective

    def extend(order: list[int], rest: list[int], free: list[int], cost: int) -> None:
        if run.best and cost >= run.best.cost:
            return
        if not rest:
            run.offer(order, cost)
        for job in rest:
            visits = timing.time_job(line, job, order[-1] if order else None, free)
            ends = [end for *_, end in visits]
            total = ends[-1]
            if objective != "makespan":
                total = cost + timing.job_cost(line, job, total, objective)
            extend([*order, job], [other for other in rest if other != job], ends, total)

    free = [0] * line.num_machines
    for visits in timing.walk(line, run.first):
        free = [end for *_, end in visits]
    extend(
        run.first, run.own_order[len(run.first) :], free, timing.cost(line, run.first, objective)
    )
    assert run.best
    run.prove(run.best.cost)


def insert_in_turn(run: Run) -> None:
    """NEH (Nawaz, Enscore and Ham, 1983): longest job first, each where it costs least."""
    line = run.line

    def work(job: int) -> int:
        return sum(station.setup[job] + station.processing[job] for station in line.stations)

    def cost(order: list[int]) -> int:
        return timing.cost(line, order, run.objective)

    order, fixed = run.first, len(run.first)
    for job in sorted(run.own_order[fixed:], key=work, reverse=True):
        places = range(fixed, len(order) + 1)
        order = min(([*order[:at], job, *order[at:]] for at in places), key=cost)
    run.offer(order, cost(order))

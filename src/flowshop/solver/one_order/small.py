"""Plain Python for problems so small that loading the kernels would take longer."""

import math
from collections.abc import Sequence

from flowshop.model.goals import MOVES, job_cost, order_cost
from flowshop.model.line import NO_JOB, Line
from flowshop.model.timing import setup_length, visit
from flowshop.solver.running.run import Run

_MAX_VISITS = 30_000

# Each machine's last job, and when it is free.
_State = Sequence[tuple[int, int]]


def can_enumerate(run: Run) -> bool:
    free = run.line.num_jobs - len(run.first)
    return free <= 1 or (free < 9 and math.factorial(free) * run.line.num_machines <= _MAX_VISITS)


def can_insert(run: Run) -> bool:
    free = run.line.num_jobs - len(run.first)
    return free <= 1 or free**2 * run.line.num_jobs * run.line.num_machines <= 5 * _MAX_VISITS


def enumerate_orders(run: Run) -> None:
    """Time every order, leaving one once its first jobs break a cap or cost as much as the best."""
    line, objective = run.line, run.objective

    def extend(order: list[int], rest: list[int], state: _State, costs: dict[str, int]) -> None:
        if run.best and costs[objective] >= run.best.cost:
            return
        if any(costs[goal] > cap for goal, cap in run.caps.items()):
            return
        if not rest:
            run.offer(order, costs[objective])
        for job in rest:
            others = [other for other in rest if other != job]
            extend([*order, job], others, *_after(line, job, state, costs))

    state: _State = [(NO_JOB, station.ready) for station in line.stations]
    costs = dict.fromkeys([objective, *run.caps], 0)
    for job in run.first:
        state, costs = _after(line, job, state, costs)
    extend(run.first, run.own_order[len(run.first) :], state, costs)
    assert run.best
    run.prove(run.best.cost)


def _after(
    line: Line, job: int, state: _State, before: dict[str, int]
) -> tuple[_State, dict[str, int]]:
    """Put one more job through the line."""
    arrival, freed, setups, after = line.release[job], 0, 0, list(state)
    for machine, station in enumerate(line.stations):
        if job not in station.barred:
            previous, free = state[machine]
            setup = setup_length(line, station, previous, job)
            _, _, _, end, _, free = visit(station, previous, job, setup, free, arrival)
            after[machine], arrival = (job, free), end + station.transfer[job]
            freed, setups = free if free > freed else freed, setups + setup
    costs = dict(before)
    for goal, cost in before.items():
        if goal == "makespan":
            costs[goal] = max(cost, arrival, freed)
        elif goal == "max-tardiness":
            costs[goal] = max(cost, job_cost(line, job, arrival, goal))
        elif goal == "setup":
            costs[goal] += setups
        elif goal == MOVES:
            costs[goal] += sum(
                job not in station.barred and station.followed[job] != previous
                for station, (previous, _) in zip(line.stations, state, strict=True)
            )
        else:
            costs[goal] += job_cost(line, job, arrival, goal)
    return after, costs


def insert_in_turn(run: Run) -> None:
    """NEH (Nawaz, Enscore and Ham, 1983): longest job first, each where it costs least."""
    line = run.line

    def work(job: int) -> int:
        return sum(at.setup[job] + at.processing[job] + at.removal[job] for at in line.stations)

    def cost(order: list[int]) -> int:
        return order_cost(line, order, run.objective)

    order, fixed = run.first, len(run.first)
    for job in sorted(run.own_order[fixed:], key=work, reverse=True):
        places = range(fixed, len(order) + 1)
        order = min(([*order[:at], job, *order[at:]] for at in places), key=cost)
    run.offer(order, cost(order))

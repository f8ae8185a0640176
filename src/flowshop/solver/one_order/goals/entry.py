"""`auto` and `neh` for any goal, under caps, on any line in one common order."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial

import numpy as np

from flowshop.model.goals import order_cost
from flowshop.solver.compiled.jit import Array
from flowshop.solver.compiled.samples import sample_line
from flowshop.solver.compiled.together import load_together
from flowshop.solver.one_order.bounds import prove_bounds
from flowshop.solver.one_order.bounds.late_jobs import least_late_weight
from flowshop.solver.one_order.bounds.raising import add_bounding, raise_bound
from flowshop.solver.one_order.bounds.tours import least_setups
from flowshop.solver.one_order.goals.annealing import Annealing, new_trial
from flowshop.solver.one_order.goals.goal import Goal, Ordered
from flowshop.solver.one_order.goals.kernels import walk
from flowshop.solver.one_order.goals.kernels.exchange import cheapest_place
from flowshop.solver.one_order.goals.kernels.walk import time_first
from flowshop.solver.one_order.goals.proving import MAX_JOBS, Proving
from flowshop.solver.one_order.tables import Tables, tables_of
from flowshop.solver.overtaking import bounds as any_plan
from flowshop.solver.overtaking.tables import Tables as AnyTables
from flowshop.solver.running.incumbent import STEP_EFFORT, Incumbent
from flowshop.solver.running.run import OutOfTimeError, Run
from flowshop.solver.running.team import Duty, Team
from flowshop.solver.set_up_job import set_up_jobs

_ANNEALING_MEMORY = 200 * 2**20
_TABLED = ("makespan", "flowtime", "tardiness")


def search(run: Run) -> None:
    """Improve the run's plan and bound until they meet, or the run is over."""
    with suppress(OutOfTimeError):
        goal = Goal(run)
        best = _best_opening(goal)
        run.report()
        run.check_time()
        tables = _prove_bounds(goal)
        if not run.over:
            duties = _duties(goal)
            if tables:
                ends = partial(goal.completions, tables.jobs)
                add_bounding(run, duties, partial(raise_bound, tables, goal.horizon, ends))
            Team(run, Incumbent(best, run.bound), duties, goal.publish, goal.adopt).work()


def insert_in_turn(run: Run) -> None:
    """Offer NEH's order. If time runs out, the jobs not yet inserted go last."""
    with suppress(OutOfTimeError):
        goal = Goal(run)
        timed, trial, fixed = goal.new_timed(), new_trial(goal), len(run.first)
        rules, order = goal.rules, timed.order
        with run.loading():
            cheapest_place(rules, timed, trial, 0, 0, 0, 0.0)
        order[:] = run.own_order
        order[fixed:] = order[fixed:][np.argsort(-goal.work[order[fixed:]], kind="stable")]
        time_first(rules, timed, 0, fixed)
        for size in range(fixed + 1, len(order) + 1):
            least, place = math.inf, size - 1
            stride = 1 + STEP_EFFORT // (size * run.line.num_machines)
            for low in range(fixed, size, stride):
                high = min(size, low + stride)
                least, found = cheapest_place(rules, timed, trial, size, low, high, least)
                place = place if found < 0 else found
                if run.out_of_time:
                    break
            order[place:size] = np.roll(order[place:size], 1)
            if run.out_of_time:
                break
            time_first(rules, timed, place, size)
        if built := goal.checked(timed, order):
            goal.publish(built)
        run.check_time()
        _prove_bounds(goal)


def preparations() -> Sequence[Callable[[], None]]:
    """Give the task that compiles these kernels, of which there is one variant."""
    return [_solve_sample]


def _solve_sample() -> None:
    for method in (search, insert_in_turn):
        method(Run(sample_line(), "late-jobs", iterations=2))


def _duties(goal: Goal) -> list[list[Duty[Ordered]]]:
    """Let every worker anneal, and the last one also search the tree of a small line."""
    run = goal.run
    memory = 2 * 8 * walk.STATE_SIZE * run.line.num_jobs * run.line.num_machines
    workers = min(run.workers, max(2, _ANNEALING_MEMORY // memory))
    searches = [Annealing(goal, worker) for worker in range(workers)]
    duties = [[Duty(annealing.improve, lambda _: 1.0)] for annealing in searches]
    free = run.line.num_jobs - len(run.first)
    proving = Proving(goal) if free <= MAX_JOBS else None
    calls = searches[0].first_calls() + (proving.first_calls() if proving else [])
    with run.loading():
        load_together(calls, run.workers)
    if proving:
        run.prove(proving.root_bound())
        share = 20.0 if free <= 16 else 1.0 if free <= 24 else 0.1
        duties[-1].append(Duty(proving.close_gap, lambda _: share))
    return duties


def _prove_bounds(goal: Goal) -> Tables | None:
    """Prove the quick bounds, which ignore caps. Gives the tables, if the line has any."""
    run, line = goal.run, goal.run.line
    tabled = line.visits_all and bool(run.first or not set_up_jobs(line))
    if run.objective == "late-jobs" and tabled:
        rest = tables_of(line, "tardiness", run.first, run.check_time)
        run.prove(order_cost(line, run.first, "late-jobs") + least_late_weight(rest, goal.horizon))
    if run.objective == "setup":
        run.prove(least_setups(line, run.first, run.check_time))
    elif run.objective in _TABLED and tabled:
        tables = tables_of(line, run.objective, run.first, run.check_time)
        prove_bounds(run, tables, goal.horizon)
        return tables
    else:
        # One order is among the plans with overtaking.
        any_plan.prove_bounds(run, AnyTables(line, run.check_time), goal.horizon)
    return None


def _best_opening(goal: Goal) -> Ordered:
    """Offer the plan at hand, and those of simple priority rules. Gives the best."""
    scratch, fixed = goal.new_timed(), len(goal.run.first)
    best = goal.checked(scratch, goal.start)
    assert best, "a run with caps starts from a plan that keeps them"
    goal.publish(best)
    order = goal.start.copy()
    for keys in _priorities(goal):
        goal.run.check_time()
        free = goal.start[fixed:]
        order[fixed:] = free[np.lexsort([key[free] for key in keys])]
        in_reach = goal.time(scratch, order)[walk.MAKESPAN] <= goal.horizon
        found = goal.checked(scratch, order) if in_reach else None
        if found and found.cost < best.cost:
            goal.publish(best := found)
    return best


def _priorities(goal: Goal) -> Iterator[list[Array]]:
    """Give keys to sort the jobs by, the last of which counts most."""
    rules, machines = goal.rules, goal.run.line.num_machines
    release, due, family = (rules.jobs[:-1, at] for at in (walk.RELEASE, walk.DUE, walk.FAMILY))
    if goal.column == walk.MAKESPAN:
        # Johnson's rule on the two halves of the line, each weighted toward its own end.
        times = np.maximum(0.0, rules.operations[:, :, walk.PROCESSING])
        ahead, behind = times @ np.arange(machines, 0, -1), times @ np.arange(1, machines + 1)
        base = [np.where(ahead <= behind, ahead, -behind), ahead > behind]
    else:
        base = [goal.work / np.maximum(rules.weight, 1e-9)]
    yield base
    for keys in ([release], [due], [family], [due, family]):
        if all(np.ptp(key) for key in keys):
            yield base + keys

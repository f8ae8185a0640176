"""Search for the instance on which a rule does worst."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from itertools import count, islice, permutations

from flowshop.model.goals import order_cost
from flowshop.model.parts import Downtime, Job, Machine
from flowshop.model.problem import Problem, line_of
from flowshop.model.schedule import schedule_of
from flowshop.rules.heuristics import WINDOW_MACHINE
from flowshop.solver.by_rule import candidate_plans
from flowshop.solver.limits import available_cores
from flowshop.solver.running.run import Run
from flowshop.study.climb import Case, Climb, anneal
from flowshop.study.design import check_fit
from flowshop.study.options import listed, real, rule_name, whole
from flowshop.study.pools import MAX_WORKERS, in_order, local_pool, stop_on_ctrl_c

DEFAULT_JOBS = (3, 4, 5)
DEFAULT_TIME_LIMIT = 10.0

# Each instance is judged against all its orders.
_MAX_JOBS = 6


@dataclass(frozen=True)
class WorstCase:
    """On `problem` the rule gives `order` and `value`, for every seed; the best is `optimum`."""

    method: str
    error: float
    value: int
    optimum: int
    order: tuple[str, ...]
    optimal_order: tuple[str, ...]
    problem: Problem
    iterations: int
    interrupted: bool


def worst_case(
    method: str = "h1",
    *,
    machine: int | None = None,
    jobs: int | Iterable[int] = DEFAULT_JOBS,
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    progress: Callable[[float], object] | None = None,
) -> WorstCase:
    """Climb from random instances, with times from 1 to 100,000, to the rule's largest error.

    The window is on `machine`: by default 2 for `h2`, and otherwise 1. The search ends at Ctrl-C
    or at `time_limit` seconds (10 by default). Given `iterations`, it ends after that many climbs
    instead, and then a `seed` gives the same result on any number of `workers`. `progress` is
    given the largest error so far after each climb.
    """
    rule = rule_name(method)
    stops = WINDOW_MACHINE.get(rule, 1) if machine is None else whole("machine", machine, 1, 2)
    check_fit(rule, stops)
    sizes = sorted({whole("jobs", size, 2, _MAX_JOBS) for size in listed("jobs", jobs)})
    seed = whole("seed", seed, 0)
    workers = available_cores() if workers is None else whole("workers", workers, 1, MAX_WORKERS)
    if iterations is not None:
        iterations = whole("iterations", iterations, 1, 10**9)
    if time_limit is None:
        time_limit = DEFAULT_TIME_LIMIT if iterations is None else math.inf
    deadline = time.time() + real("the time limit", time_limit)

    def climb(index: int) -> Climb:
        return Climb(rule, stops, sizes[index % len(sizes)], f"{seed} {index}", deadline)

    def climbs() -> Iterable[Climb]:
        for index in islice(count(), iterations):
            if time.time() >= deadline:
                return
            yield climb(index)

    # The first climb's start stands in if the search is stopped before any climb ends.
    largest, case, _ = anneal(climb(0)._replace(deadline=0))
    done = 0
    with stop_on_ctrl_c() as stop, local_pool(min(workers, iterations or workers)) as pool:
        for error, found, finished in in_order(pool, anneal, climbs(), stop):
            done += finished
            if error > largest:
                largest, case = error, found
            if progress:
                progress(largest)
    return _checked(rule, case, done, stop.is_set())


def problem_of(case: Case) -> Problem:
    machine, start, end = case.window
    return Problem(
        [Machine(f"M{each}", [Downtime(start, end)] if each == machine else []) for each in (1, 2)],
        [
            Job(f"J{number}", processing=[a, b], setup=[s1, s2])
            for number, (s1, a, s2, b) in enumerate(case.rows, 1)
        ],
    )


def _checked(rule: str, case: Case, iterations: int, interrupted: bool) -> WorstCase:
    """Take no figure from the search: run the rule as `solve` does, and time all orders plainly."""
    problem = problem_of(case)
    line = line_of(problem)
    plan = min(candidate_plans(Run(line), rule).values(), key=lambda plan: plan.cost)
    best = min(permutations(range(line.num_jobs)), key=lambda order: order_cost(line, order))
    value, optimum = order_cost(line, plan.order), order_cost(line, best)
    return WorstCase(
        method=rule,
        error=(value - optimum) / optimum,
        value=value,
        optimum=optimum,
        order=tuple(schedule_of(problem, plan.order).order),
        optimal_order=tuple(schedule_of(problem, best).order),
        problem=problem,
        iterations=iterations,
        interrupted=interrupted,
    )

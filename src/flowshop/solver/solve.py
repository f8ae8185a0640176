"""`solve` and `evaluate`: check the options, pick a method, and time its order plainly."""

import math
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from numbers import Integral, Real

from flowshop.model.errors import InputError
from flowshop.model.extra_downtime import with_downtime
from flowshop.model.problem import Problem, line_of
from flowshop.model.schedule import Schedule, cost_of, job_indices, schedule_of
from flowshop.model.timing import check_objective
from flowshop.model.wording import quote
from flowshop.solver import methods
from flowshop.solver.by_rule import apply_rule
from flowshop.solver.result import Progress, Result
from flowshop.solver.running.ctrl_c import on_ctrl_c
from flowshop.solver.running.run import Run

METHODS = ("auto", "yha", "ratio", "h1", "h2", "lee", "neh")
DEFAULT_TIME_LIMIT = 10.0


def evaluate(
    problem: Problem, order: Iterable[str] | None = None, *, down: Iterable[str] = ()
) -> Schedule:
    """Time an order of job names; by default, the problem's own."""
    problem = with_downtime(problem, down)
    if order is None:
        return schedule_of(problem, range(len(problem.jobs)))
    return schedule_of(problem, job_indices(problem, order, "the order", complete=True))


def solve(
    problem: Problem,
    *,
    method: str = "auto",
    objective: str = "makespan",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    down: Iterable[str] = (),
    first: Iterable[str] = (),
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Find the best order that the limits allow, with a lower bound.

    The search ends at a proof, at Ctrl-C, or at `time_limit` seconds (10 by default). Given
    `iterations`, it ends after that much work instead, and equal `iterations`, `seed` and
    `workers` give an equal plan. `down` adds windows written as "M1=10..15". The jobs named in
    `first` stay first. `progress` is called about ten times a second, and once at the end.
    """
    _check_options(method, objective, time_limit, iterations, seed, workers)
    if progress is not None and not callable(progress):
        raise InputError(f"progress is {quote(progress)}. Give a function to call.")
    problem = with_downtime(problem, down)
    if time_limit is None:
        time_limit = DEFAULT_TIME_LIMIT if iterations is None else math.inf
    run = Run(
        line_of(problem),
        objective,
        first=job_indices(problem, first, "the list of first jobs"),
        time_limit=time_limit,
        iterations=iterations,
        seed=int(seed),
        workers=int(workers or available_cores()),
        progress=progress,
    )
    guarantee = None
    with _stop_on_ctrl_c(run):
        if method == "auto":
            methods.find_best(run)
        elif method == "neh":
            methods.insert_in_turn(run)
        else:
            guarantee = apply_rule(run, method)
            methods.prove_bound(run)
    runtime = run.elapsed
    return _result(problem, run, method, guarantee, runtime)


def available_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _result(
    problem: Problem, run: Run, method: str, guarantee: str | None, runtime: float
) -> Result:
    line, objective = run.line, run.objective
    order = run.best.order if run.best else run.own_order
    schedule = schedule_of(problem, order)
    exact = cost_of(schedule, objective)
    if run.bound > exact:
        raise AssertionError(f"flowshop has a bug: its bound {run.bound} exceeds a plan's {exact}")
    value, bound = line.value(exact, objective), line.value(run.bound, objective)
    if run.bound < exact and bound >= value:
        bound = math.nextafter(value, 0)  # rounding to floats must not make a proof
    run.report()
    return Result(schedule, objective, value, bound, runtime, method, guarantee, run.interrupted)


def _check_options(
    method: str,
    objective: str,
    time_limit: object,
    iterations: object,
    seed: object,
    workers: object,
) -> None:
    if method not in METHODS:
        choices = ", ".join(METHODS)
        raise InputError(f"the method {quote(method)} is unknown. Choose from {choices}.")
    check_objective(objective)
    if time_limit is not None and not (isinstance(time_limit, Real) and float(time_limit) >= 0):
        raise InputError(f"the time limit is {quote(time_limit)}. Give 0 or more seconds.")
    counts = (("iterations", iterations, 0), ("seed", seed, 0), ("workers", workers, 1))
    for name, count, least in counts:
        optional = count is None and name != "seed"
        if not optional and not (isinstance(count, Integral) and int(count) >= least):
            raise InputError(f"{name} is {quote(count)}. Give a whole number from {least} up.")


@contextmanager
def _stop_on_ctrl_c(run: Run) -> Iterator[None]:
    """End the run at Ctrl-C, even if the compiler's callbacks swallow the exception."""

    def interrupt() -> None:
        run.interrupted = True
        raise KeyboardInterrupt

    try:
        with on_ctrl_c(interrupt):
            yield
    except KeyboardInterrupt:
        run.interrupted = True

"""`solve`: check the options, search, and time the best plan plainly."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta

from flowshop.model.dates import Moment
from flowshop.model.errors import InputError
from flowshop.model.extra_downtime import with_downtime
from flowshop.model.goals import ranking
from flowshop.model.names import job_indices
from flowshop.model.numbers import Number
from flowshop.model.problem import Problem
from flowshop.model.wording import quote
from flowshop.solver import methods
from flowshop.solver.by_rule import apply_rule
from flowshop.solver.limits import checked_limits
from flowshop.solver.previous import Previous, replan_from
from flowshop.solver.ranking import Ranking
from flowshop.solver.result import Progress, Result
from flowshop.solver.running.clock import Clock
from flowshop.solver.running.ctrl_c import on_ctrl_c
from flowshop.solver.running.run import Run
from flowshop.solver.running.spread import spread
from flowshop.solver.scope import ReplanScope, Scope

METHODS = ("auto", "yha", "ratio", "h1", "h2", "lee", "neh")


def solve(
    problem: Problem,
    *,
    method: str = "auto",
    objective: str | Sequence[str] | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    gap: float | str | None = None,
    seed: int = 0,
    workers: int | None = None,
    down: Iterable[str] = (),
    first: Iterable[str] = (),
    previous: Previous | None = None,
    now: Moment | str | None = None,
    freeze: Number | timedelta | str | None = None,
    cluster: str | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    progress: Callable[[Progress], object] | None = None,
) -> Result:
    """Find the best plan that the limits allow, with a lower bound.

    `objective` is one goal or several, ranked; by default the problem's own, else the makespan.
    The search ends at a proof, within `gap` of one, at Ctrl-C, or at `time_limit` seconds (10 by
    default). Given `iterations`, it ends after that much work instead, and equal `iterations`,
    `seed` and `workers` give an equal plan. `down` adds windows written as "M1=10..15". The jobs
    named in `first` stay first. From a `previous` plan, what has begun by `now`, or would within
    `freeze` of it, stays. `cluster` is the address of a Dask scheduler, or "local". A search goes
    on from where its `checkpoint` file was left. `progress` is called about ten times a second,
    and once at the end.
    """
    if method not in METHODS:
        choices = ", ".join(METHODS)
        raise InputError(f"the method {quote(method)} is unknown. Choose from {choices}.")
    if method != "auto" and (cluster is not None or checkpoint is not None):
        raise InputError(
            f'the rule "{method}" needs no cluster or checkpoint. Use the method "auto".'
        )
    limits = checked_limits(time_limit, iterations, gap, seed, workers)
    if progress is not None and not callable(progress):
        raise InputError(f"progress is {quote(progress)}. Give a function to call.")
    problem = with_downtime(problem, down)
    goals = goals_of(problem, objective)
    ahead = job_indices(problem, first, "the list of first jobs")
    replan = replan_from(problem, previous, now, freeze, "--from")
    scope = ReplanScope(problem, ahead, replan) if replan else Scope(problem, ahead)
    work, guarantee = Ranking(scope, goals, limits, progress), None

    def follow_rule(run: Run) -> None:
        nonlocal guarantee
        guarantee = apply_rule(run, method)
        methods.prove_bound(run)

    with _stop_on_ctrl_c(work.clock):
        if method == "auto":
            with spread(
                methods.find_best,
                cluster=cluster,
                checkpoint=checkpoint,
                subject=(scope.line, scope.first, goals),
                workers=limits.workers,
                clock=work.clock,
            ) as find_best:
                work.search(find_best)
        else:
            work.apply(methods.insert_in_turn if method == "neh" else follow_rule)
    runtime = work.clock.elapsed
    schedule = scope.schedule(work.best)
    found = tuple(work.results(schedule))
    name, value, bound = found[0].objective, found[0].value, found[0].lower_bound
    interrupted = work.clock.interrupted
    if progress:
        with _stop_on_ctrl_c(work.clock):
            progress(Progress(runtime, value, bound, name, lambda: schedule))
    return Result(schedule, name, value, bound, runtime, method, guarantee, interrupted, found)


def goals_of(problem: Problem, objective: str | Sequence[str] | None) -> tuple[str, ...]:
    """Give the goals that are asked for, else the problem's own, else the makespan."""
    return ranking(problem.objective if objective is None else objective) or ("makespan",)


@contextmanager
def _stop_on_ctrl_c(clock: Clock) -> Iterator[None]:
    """End the search at Ctrl-C, even if the compiler's callbacks swallow the exception."""

    def interrupt() -> None:
        clock.interrupted = True
        raise KeyboardInterrupt

    try:
        with on_ctrl_c(interrupt):
            yield
    except KeyboardInterrupt:
        clock.interrupted = True

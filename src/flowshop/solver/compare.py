"""Every rule that fits a problem, side by side with the solver's best plan."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from flowshop.model.extra_downtime import with_downtime
from flowshop.model.numbers import Number
from flowshop.model.problem import Problem, line_of
from flowshop.model.schedule import Schedule, cost_of, job_indices, schedule_of, value_of
from flowshop.rules.heuristics import RULES, WINDOW_MACHINE
from flowshop.solver.by_rule import candidate_plans, guarantee, misfit
from flowshop.solver.result import Progress, Result
from flowshop.solver.running.run import Candidate, Run
from flowshop.solver.solve import solve


@dataclass(frozen=True)
class Entry:
    """The order of one rule, such as `h1`, or of one of its candidates, such as `h1: p first`."""

    name: str
    schedule: Schedule
    value: Number
    guarantee: str | None = None


@dataclass(frozen=True)
class Comparison:
    """The solver's `best` result, and the rules' `entries`, none of which beats it."""

    best: Result
    entries: tuple[Entry, ...]


def compare(
    problem: Problem,
    *,
    objective: str = "makespan",
    time_limit: float | None = None,
    iterations: int | None = None,
    seed: int = 0,
    workers: int | None = None,
    down: Iterable[str] = (),
    first: Iterable[str] = (),
    progress: Callable[[Progress], object] | None = None,
) -> Comparison:
    """Solve a problem, and run every rule that fits it. The keywords are those of `solve`."""
    problem = with_downtime(problem, down)
    started = job_indices(problem, first, "the list of first jobs")
    solve_it = partial(
        solve,
        problem,
        objective=objective,
        time_limit=time_limit,
        iterations=iterations,
        seed=seed,
        workers=workers,
        first=[problem.jobs[job].name for job in started],
    )
    best = solve_it(progress=progress)
    run = Run(line_of(problem), objective, first=started, seed=int(seed))
    entries = []
    for name, plan, promise in _rule_plans(run):
        value = run.line.value(plan.cost, objective)
        entries.append(Entry(name, schedule_of(problem, plan.order), value, promise))
    if not best.interrupted:
        neh = solve_it(method="neh")
        if neh.interrupted:
            best = replace(best, interrupted=True)
        else:
            entries.append(Entry("neh", neh.schedule, neh.value, neh.guarantee))
    return Comparison(_no_worse_than(entries, best), tuple(entries))


def _rule_plans(run: Run) -> Iterator[tuple[str, Candidate, str | None]]:
    for method in RULES:
        if misfit(run.line, method):
            continue
        plans = candidate_plans(run, method)
        yield method, min(plans.values(), key=lambda plan: plan.cost), guarantee(run, method)
        if method in WINDOW_MACHINE and len(plans) > 1:
            yield from ((f"{method}: {name}", plan, None) for name, plan in plans.items())


def _no_worse_than(entries: list[Entry], best: Result) -> Result:
    """Take a rule's order if it beats that of a search that was cut short."""
    rivals = [entry.schedule for entry in entries if entry.value < best.value]
    if not rivals:
        return best
    schedule = min(rivals, key=lambda rival: cost_of(rival, best.objective))
    return replace(best, schedule=schedule, value=value_of(schedule, best.objective))

"""Every rule that fits a problem, side by side with the solver's best plan."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial

from flowshop.model.extra_downtime import with_downtime
from flowshop.model.names import job_indices
from flowshop.model.numbers import Number
from flowshop.model.problem import Problem, line_of
from flowshop.model.schedule import Schedule, cost_of, schedule_of, value_of
from flowshop.model.shown import Shown
from flowshop.model.timing import dispatch
from flowshop.rules.heuristics import RULES, WINDOW_MACHINE
from flowshop.solver.by_rule import candidate_plans, guarantee, misfit
from flowshop.solver.result import Goal, Progress, Result
from flowshop.solver.running.run import Run
from flowshop.solver.solve import solve


@dataclass(frozen=True)
class Entry:
    """The order of one rule, such as `h1`, or of one of its candidates, such as `h1: p first`."""

    name: str
    schedule: Schedule
    value: Number
    guarantee: str | None = None


@dataclass(frozen=True)
class Comparison(Shown):
    """The solver's `best` result, and the rules' `entries`, none of which beats it."""

    best: Result
    entries: tuple[Entry, ...]


def compare(
    problem: Problem,
    *,
    objective: str | Sequence[str] | None = None,
    time_limit: float | None = None,
    iterations: int | None = None,
    gap: float | str | None = None,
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
    best = solve_it(gap=gap, progress=progress)
    run = Run(line_of(problem), best.objective, first=started, seed=int(seed))
    entries = []
    for name, order, promise in _rule_orders(run):
        schedule = schedule_of(problem, order, sequences=dispatch(run.line, order, started))
        entries.append(Entry(name, schedule, value_of(schedule, best.objective), promise))
    if not best.interrupted:
        neh = solve_it(method="neh")
        if neh.interrupted:
            best = replace(best, interrupted=True)
        else:
            entries.append(Entry("neh", neh.schedule, neh.value, neh.guarantee))
    return Comparison(_no_worse_than(entries, best), tuple(entries))


def _rule_orders(run: Run) -> Iterator[tuple[str, Sequence[int], str | None]]:
    for method in RULES:
        if misfit(run.line, method):
            continue
        plans = candidate_plans(run, method)
        yield method, min(plans.values(), key=lambda plan: plan.cost).order, guarantee(run, method)
        if method in WINDOW_MACHINE and len(plans) > 1:
            yield from ((f"{method}: {name}", plan.order, None) for name, plan in plans.items())
    due = run.line.due
    if any(moment is not None for moment in due):
        rest = run.own_order[len(run.first) :]
        rest.sort(key=lambda job: (due[job] is None, due[job] or 0))
        yield "due date", [*run.first, *rest], None


def _no_worse_than(entries: list[Entry], best: Result) -> Result:
    """Take a rule's plan if it beats that of a search that was cut short."""

    def costs(schedule: Schedule) -> list[int]:
        return [cost_of(schedule, goal.objective) for goal in best.goals]

    schedule = min([best.schedule, *(entry.schedule for entry in entries)], key=costs)
    if schedule is best.schedule:
        return best
    goals, holds = [], True  # a bound holds while the goals before it are no worse than they were
    for goal in best.goals:
        value = value_of(schedule, goal.objective)
        goals.append(Goal(goal.objective, value, goal.lower_bound if holds else 0))
        holds = holds and value <= goal.value
    return replace(best, schedule=schedule, value=goals[0].value, goals=tuple(goals))

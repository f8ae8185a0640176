"""When the two-machine solver applies, and the order of its work."""

from collections.abc import Callable

from flowshop.model.limits import MAX_TICKS
from flowshop.model.line import Line
from flowshop.solver.by_rule import apply_rule, candidate_plans, guarantee, misfit
from flowshop.solver.running.run import Run
from flowshop.solver.two_machine.subset_recursion import best_plan

_MOST_PLAIN_JOBS = 8
_SMALL_LINE = 2000
_BOUND_SECONDS_PER_JOB = 1e-6
_RULE_SECONDS_PER_JOB = 3e-5


def applies(run: Run) -> bool:
    """Whether this is the makespan alone of two machines, with only setups and resumable stops."""
    line = run.line
    if run.objective != "makespan" or run.caps or misfit(line, "yha") or max(line.release) > 0:
        return False
    if any(station.changeover or not station.calendar.resumable for station in line.stations):
        return False
    if line.has_removals:  # solved by a sort, if no machine stops
        return guarantee(run, "yha") is not None
    # Without shifts, every problem is known to end in time for 64-bit sums.
    has_shifts = any(station.calendar.roster for station in line.stations)
    return not has_shifts or _latest_end(line) <= MAX_TICKS


def lower_bound(line: Line) -> int:
    """Bound the makespan of a line that the solver applies to, with no compiled code."""
    if line.has_removals:
        return candidate_plans(Run(line), "yha")["yha"].cost
    if line.num_jobs <= _MOST_PLAIN_JOBS:
        return best_plan(line).cost
    from flowshop.solver.two_machine.bounds import chain_bound, ratio_bound
    from flowshop.solver.two_machine.idle_record import IdleRecord

    record = IdleRecord(Run(line))
    record.prove(max(chain_bound(record.model), ratio_bound(record.model)))
    return record.run.bound


def search(run: Run) -> None:
    """Improve the run's plan and bound until they meet, or the run is over."""
    if run.line.has_removals:
        apply_rule(run, "yha")
        return
    if run.line.num_jobs - len(run.first) <= _MOST_PLAIN_JOBS:
        plan = best_plan(run.line, run.first)
        run.offer(plan.order, plan.cost)
        run.prove(plan.cost)
        return
    with run.loading():
        from flowshop.solver.two_machine.bounds import chain_bound, ratio_bound
        from flowshop.solver.two_machine.idle_record import IdleRecord
    record = IdleRecord(run)
    record.prove(ratio_bound(record.model))
    if _is_worth_it(run, _BOUND_SECONDS_PER_JOB):
        record.prove(chain_bound(record.model))
    if _is_worth_it(run, _RULE_SECONDS_PER_JOB):
        _offer_rules(run)
    if run.over:
        return
    with run.loading():
        from flowshop.solver.two_machine.iterative_widening import close_gap
    if run.best:
        record.adopt(run.best.order)
    close_gap(record)


def preparations() -> list[Callable[[], None]]:
    """Give tasks that between them compile every kernel."""
    from flowshop.solver.two_machine.iterative_widening import load_all_kernels

    return [load_all_kernels]


def _is_worth_it(run: Run, seconds_per_job: float) -> bool:
    """Whether to do work that cannot be cut short. A small line gets it whatever the limit."""
    size = run.line.num_jobs
    has_time = size <= _SMALL_LINE or run.elapsed + size * seconds_per_job < run.time_limit
    return has_time and not run.proven


def _offer_rules(run: Run) -> None:
    """Offer the orders of the rules that add to `yha` and `ratio`."""
    for method in ("h1", "h2", "lee"):
        if not misfit(run.line, method):
            for plan in candidate_plans(run, method).values():
                run.offer(plan.order, plan.cost)


def _latest_end(line: Line) -> int:
    end = 0
    for station in line.stations:
        end = station.calendar.place(end, sum(station.setup) + sum(station.processing))[1]
    return end

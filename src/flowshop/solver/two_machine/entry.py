"""When the two-machine solver applies, and the order of its work."""

from flowshop.model.limits import MAX_TICKS
from flowshop.model.line import Line
from flowshop.solver.by_rule import candidate_plans, misfit
from flowshop.solver.running.run import Run
from flowshop.solver.two_machine.subsets import best_plan

_MOST_PLAIN_JOBS = 8
_SMALL_LINE = 2000
_BOUND_SECONDS_PER_JOB = 1e-6
_RULE_SECONDS_PER_JOB = 3e-5


def applies(run: Run) -> bool:
    """Whether this is the makespan of two machines with no releases, changeovers or hard stops."""
    line = run.line
    if run.objective != "makespan" or line.num_machines != 2 or max(line.release) > 0:
        return False
    if any(station.changeover or not station.calendar.resumable for station in line.stations):
        return False
    # Without shifts, every problem is known to end in time for 64-bit sums.
    has_shifts = any(station.calendar.roster for station in line.stations)
    return not has_shifts or _latest_end(line) <= MAX_TICKS


def lower_bound(line: Line) -> int:
    """Bound the makespan of a line that the solver applies to, with no compiled code."""
    if line.num_jobs <= _MOST_PLAIN_JOBS:
        return best_plan(line).cost
    from flowshop.solver.two_machine.bounds import chain_bound, ratio_bound
    from flowshop.solver.two_machine.standing import Standing

    standing = Standing(Run(line))
    standing.prove(max(chain_bound(standing.shop), ratio_bound(standing.shop)))
    return standing.run.bound


def search(run: Run) -> None:
    """Improve the run's plan and bound until they meet, or the run is over."""
    if run.line.num_jobs - len(run.first) <= _MOST_PLAIN_JOBS:
        plan = best_plan(run.line, run.first)
        run.offer(plan.order, plan.cost)
        run.prove(plan.cost)
        return
    with run.loading():
        from flowshop.solver.two_machine.bounds import chain_bound, ratio_bound
        from flowshop.solver.two_machine.standing import Standing
    standing = Standing(run)
    standing.prove(ratio_bound(standing.shop))
    if _is_worth_it(run, _BOUND_SECONDS_PER_JOB):
        standing.prove(chain_bound(standing.shop))
    if _is_worth_it(run, _RULE_SECONDS_PER_JOB):
        _offer_rules(run)
    if run.over:
        return
    with run.loading():
        from flowshop.solver.two_machine.closing import close_gap
    if run.best:
        standing.adopt(run.best.order)
    close_gap(standing)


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

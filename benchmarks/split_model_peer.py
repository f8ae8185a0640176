"""Solve one window with CP-SAT on the split model, for comparison. Needs the extra `bench`.

Some optimum is a block of jobs in Yoshida and Hitomi's order, then one free job if the window is
on M2, then the rest in that order. So each job needs only a choice of block.
"""

import time

from ortools.sat.python import cp_model
from pyjobshop_peer import PeerResult

import flowshop
from flowshop.model.problem import line_of
from flowshop.rules.orders import yoshida_hitomi
from flowshop.rules.two_machines import jobs_of


def solve_split_model(problem: flowshop.Problem, time_limit: float, workers: int = 2) -> PeerResult:
    """Solve two machines with one window that opens while M1 has work, and time it plainly."""
    began, line = time.perf_counter(), line_of(problem)
    jobs = yoshida_hitomi(jobs_of(line))
    on_first = bool(line.stations[0].calendar.windows)
    ((start, end, _),) = line.stations[0 if on_first else 1].calendar.windows
    horizon = end + sum(job.work1 + job.work2 for job in jobs)

    model = cp_model.CpModel()
    idle = model.new_int_var(0, horizon, "idle")
    before, free, after = ([model.new_bool_var("") for _ in jobs] for _ in range(3))
    for choices in zip(before, free, after, strict=True):
        model.add_exactly_one(choices)
    model.add(sum(free) == int(not on_first))

    def total(block, amount):
        return sum(amount(job) * chosen for job, chosen in zip(jobs, block, strict=True))

    def add_block(block, ahead):
        """Bound the idle time by each job's term. `ahead` is how far M1's clock leads M2's."""
        for job, chosen in zip(jobs, block, strict=True):
            model.add(idle >= ahead + job.lead).only_enforce_if(chosen)
            following = model.new_int_var(-horizon, horizon, "")
            model.add(following == ahead + (job.work1 - job.work2) * chosen)
            ahead = following
        return ahead

    ahead = add_block(before, 0)
    if on_first:
        model.add(total(before, lambda job: job.work1) <= start)
        add_block(after, ahead + end - start)
    else:
        setup = total(free, lambda job: job.setup2)
        model.add(idle >= start - total(before, lambda job: job.work2) - setup)
        model.add(idle >= ahead - (end - start) + total(free, lambda job: job.lead))
        add_block(after, ahead - (end - start) + total(free, lambda job: job.work1 - job.work2))
    model.minimize(idle)

    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds, solver.parameters.num_workers = time_limit, workers
    status = solver.solve(model)
    seconds = time.perf_counter() - began
    if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return PeerResult(None, False, seconds)
    order = [
        problem.jobs[job.index].name
        for block in (before, free, after)
        for job, chosen in zip(jobs, block, strict=True)
        if solver.value(chosen)
    ]
    return PeerResult(
        flowshop.evaluate(problem, order).makespan, status == cp_model.OPTIMAL, seconds
    )

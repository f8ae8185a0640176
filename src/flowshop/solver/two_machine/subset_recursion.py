"""A few jobs, solved in plain Python."""

from collections.abc import Sequence

from flowshop.model.line import NO_JOB, Line
from flowshop.model.timing import visit
from flowshop.solver.running.run import Candidate


def best_plan(line: Line, first: Sequence[int] = ()) -> Candidate:
    """Find an optimal order that starts with `first`, in O(n 2^n).

    M1's finish depends on the set of jobs done and not on their order, so of all the orders of a
    set, only one that frees M2 earliest need go on.
    """

    def ends_after(job: int, free: list[int]) -> list[int]:
        ends = [0]
        for station, since in zip(line.stations, free, strict=True):
            ends.append(visit(station, NO_JOB, job, station.setup[job], since, ends[-1])[-1])
        return ends[1:]

    free = [0, 0]
    for job in first:
        free = ends_after(job, free)
    jobs = sorted(set(range(line.num_jobs)).difference(first))
    best: list[tuple[list[int], list[int]]] = [(free, [])]  # by set, written as bits
    for done in range(1, 1 << len(jobs)):
        before = [(job, best[done ^ 1 << bit]) for bit, job in enumerate(jobs) if done >> bit & 1]
        best.append(min((ends_after(job, free), [*order, job]) for job, (free, order) in before))
    (_, makespan), order = best[-1]
    return Candidate([*first, *order], makespan)

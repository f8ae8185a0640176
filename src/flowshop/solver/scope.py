"""The part of a problem that a solve may still decide, and the way back to the whole plan."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from flowshop.model.goals import MAXIMA, cost_of
from flowshop.model.line import Line, Sequences
from flowshop.model.problem import Problem, line_of
from flowshop.model.remainder import anchored, remainder
from flowshop.model.replan import Replan
from flowshop.model.schedule import Schedule, schedule_of
from flowshop.model.timing import Timing, dispatch, time_plan
from flowshop.solver.running.run import Candidate, Settled


def sequences_of(line: Line, plan: Candidate) -> Sequences:
    """A plan without sequences keeps one order, even where overtaking is allowed."""
    if plan.sequences is not None:
        return plan.sequences
    return dispatch(replace(line, overtaking=False), plan.order)


class Scope:
    """All of a problem, with the jobs in `first` ahead."""

    def __init__(self, problem: Problem, first: Sequence[int]) -> None:
        self.problem = problem
        self.line = line_of(problem)
        self.first = first
        self.start: Candidate | None = None  # the plan to beat. Its cost means nothing

    def settled(self, objective: str) -> Settled:
        return Settled()

    def schedule(self, plan: Candidate | None) -> Schedule:
        """Give the whole plan. Without one, that is the problem's own order."""
        if plan is not None:
            return schedule_of(self.problem, plan.order, sequences=sequences_of(self.line, plan))
        order = list(dict.fromkeys([*self.first, *range(self.line.num_jobs)]))
        return schedule_of(self.problem, order, sequences=dispatch(self.line, order, self.first))


class ReplanScope(Scope):
    """What is neither begun nor frozen. The jobs in `first` go ahead of the rest of that."""

    def __init__(self, problem: Problem, first: Sequence[int], replan: Replan) -> None:
        self.problem, self.replan = problem, replan
        self.kept_order = replan.order[: replan.kept_in_order]
        heads = [jobs[:count] for jobs, count in zip(replan.sequences, replan.kept, strict=True)]
        self.rest = rest = remainder(replan.line, heads)
        index_of = {job: index for index, job in enumerate(rest.jobs)}
        self.first = [index_of[job] for job in first if job in index_of]
        retimed = rest.part(replan.sequences)
        old = [[job for job in jobs if rest.jobs[job] not in replan.new_jobs] for jobs in retimed]
        self.line = anchored(rest.line, old)
        if self.line.overtaking:
            self.start = Candidate((), 0, [_ahead(self.first, jobs) for jobs in retimed])
        else:
            order = [index_of[job] for job in replan.order[replan.kept_in_order :]]
            self.start = Candidate(_ahead(self.first, order), 0)

    def settled(self, objective: str) -> Settled:
        if objective in MAXIMA:
            return Settled(floor=cost_of(self.rest.settled, objective))
        whole, part = self._start_timings
        return Settled(spent=cost_of(whole, objective) - cost_of(part, objective))

    def schedule(self, plan: Candidate | None) -> Schedule:
        plan = plan or self.start
        assert plan
        sequences = self.rest.whole(sequences_of(self.line, plan))
        order = [*self.kept_order, *(self.rest.jobs[job] for job in plan.order)]
        return schedule_of(self.problem, order, sequences=sequences, replan=self.replan)

    @cached_property
    def _start_timings(self) -> tuple[Timing, Timing]:
        assert self.start
        sequences = sequences_of(self.line, self.start)
        whole = time_plan(self.replan.line, self.rest.whole(sequences))
        return whole, time_plan(self.line, sequences)


def _ahead(first: Sequence[int], jobs: Sequence[int]) -> list[int]:
    present = set(jobs)
    return list(dict.fromkeys([*(job for job in first if job in present), *jobs]))

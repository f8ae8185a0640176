"""A plan on the board: a problem, its jobs' turns, and what is past. The library times it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from flowshop.model.earlier import EarlierPlan, PlannedOperation
from flowshop.model.errors import InputError
from flowshop.model.goals import costs_of
from flowshop.model.line import Sequences
from flowshop.model.numbers import Number
from flowshop.model.problem import Problem, line_of
from flowshop.model.replanning import lay_on
from flowshop.model.schedule import Schedule, earlier_of, schedule_of, timing_of, value_of
from flowshop.model.timing import dispatch
from flowshop.report.summary import Summary
from flowshop.solver.result import Goal, Result
from flowshop.solver.solve import goals_of


@dataclass(frozen=True)
class Past:
    """`plan` has the times as they stood when now was set, and those recorded since."""

    plan: EarlierPlan
    now: Number
    freeze: Number = 0
    recorded: frozenset[tuple[str, str]] = frozenset()  # of a job and a machine


@dataclass(frozen=True)
class Draft:
    """`bounds` are the goals' lower bounds, for as long as a solve's still hold."""

    problem: Problem
    sequences: Sequences
    past: Past | None = None
    first: Sequence[str] = ()  # the jobs that a solve keeps ahead
    bounds: Sequence[Number] = ()
    runtime: float = 0.0

    @cached_property
    def schedule(self) -> Schedule:
        past = self.past
        replan = lay_on(self.problem, past.plan, past.now, lenient=True) if past else None
        return schedule_of(self.problem, sequences=self.sequences, replan=replan)

    @property
    def goals(self) -> tuple[str, ...]:
        return goals_of(self.problem, None)

    @property
    def costs(self) -> tuple[int, ...]:
        return costs_of(timing_of(self.schedule), self.goals)

    @cached_property
    def summary(self) -> Summary:
        result = None
        if self.bounds:
            values = (value_of(self.schedule, goal) for goal in self.goals)
            goals = tuple(map(Goal, self.goals, values, self.bounds))
            leading = goals[0].objective, goals[0].value, goals[0].lower_bound
            result = Result(self.schedule, *leading, self.runtime, goals=goals)
        return Summary(self.schedule, self.goals, result)

    @cached_property
    def kept(self) -> Sequence[int]:
        """How many of each machine's jobs are begun or frozen, by the times that are shown."""
        if not (past := self.past):
            return [0] * len(self.sequences)
        return lay_on(self.problem, earlier_of(self.schedule), past.now, past.freeze).kept

    @cached_property
    def is_in_file_order(self) -> bool:
        return same_turns(self.sequences, draft_of(self.problem).sequences)

    @property
    def is_untouched(self) -> bool:
        return not self.past and not self.first and self.is_in_file_order

    def solve_keywords(self) -> dict[str, Any]:
        """A solve improves on the plan at hand, unless that is only the file's own order."""
        keywords: dict[str, Any] = {"first": self.first}
        if self.past:
            keywords |= {"now": self.past.now, "freeze": self.past.freeze}
        if self.past or not self.is_in_file_order:
            keywords["previous"] = earlier_of(self.schedule)
        return keywords


def same_turns(one: Sequences, other: Sequences) -> bool:
    return list(map(list, one)) == list(map(list, other))


def draft_of(problem: Problem) -> Draft:
    """Plan the jobs in the problem's own order."""
    return Draft(problem, dispatch(line_of(problem), range(len(problem.jobs))))


def carried_over(draft: Draft, problem: Problem, past: Past | None) -> Draft:
    """Keep as much of a plan as another problem or past allows. New jobs go last."""
    known = {job.name for job in problem.jobs}
    order = [name for name in draft.schedule.order if name in known]
    sequences: Mapping[str, Sequence[str]] = {machine.name: order for machine in problem.machines}
    if line_of(problem).overtaking:
        turns = draft.schedule.sequences.items()
        sequences = {machine: [job for job in jobs if job in known] for machine, jobs in turns}
    written, now = (past.plan, past.now) if past else (EarlierPlan(), None)
    try:
        plan = replace(written, sequences=sequences, order=None)
        replan = lay_on(problem, plan, now, lenient=True)
    except InputError:
        if past:
            raise
        replan = lay_on(problem, EarlierPlan(order=order))  # two stages have become one
    return Draft(problem, replan.sequences, past, [job for job in draft.first if job in known])


def renamed(draft: Draft, problem: Problem) -> Draft:
    """Follow the jobs and machines that have only changed their names in `problem`."""
    jobs = _new_names(draft.problem.jobs, problem.jobs)
    machines = _new_names(draft.problem.machines, problem.machines)
    if not jobs and not machines:
        return draft

    def pair(job: str, machine: str) -> tuple[str, str]:
        return jobs.get(job, job), machines.get(machine, machine)

    if past := draft.past:
        rows = [PlannedOperation._make((*pair(*row[:2]), *row[2:])) for row in past.plan.operations]
        sequences = {
            machines.get(machine, machine): [jobs.get(job, job) for job in own]
            for machine, own in (past.plan.sequences or {}).items()
        }
        plan = replace(past.plan, operations=rows, sequences=sequences, order=None)
        past = replace(past, plan=plan, recorded=frozenset(pair(*each) for each in past.recorded))
    named = replace(
        draft.problem,
        jobs=[replace(job, name=jobs.get(job.name, job.name)) for job in draft.problem.jobs],
        machines=[
            replace(machine, name=machines.get(machine.name, machine.name))
            for machine in draft.problem.machines
        ],
    )
    return Draft(named, draft.sequences, past, [jobs.get(job, job) for job in draft.first])


def _new_names(old: Sequence[Any], new: Sequence[Any]) -> dict[str, str]:
    before, after = [part.name for part in old], [part.name for part in new]
    in_both = set(before) & set(after)
    pairs = zip(before, after, strict=True) if len(before) == len(after) else ()
    return {was: now for was, now in pairs if was not in in_both and now not in in_both}

"""What differs between an earlier plan and a new one. Jobs and machines are indices."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from flowshop.model.goals import cost_of
from flowshop.model.numbers import Number
from flowshop.model.problem import Problem
from flowshop.model.timing import Timing
from flowshop.report.phrases import some_of


class Switch(NamedTuple):
    """A job that goes to another machine of the same stage."""

    job: int
    source: int
    target: int


class GoalChange(NamedTuple):
    objective: str
    before: Number
    after: Number


@dataclass(frozen=True)
class Changes:
    """`moved` are the fewest jobs whose moves turn each machine's old sequence into its new one."""

    moved: Sequence[int]
    changed_machine: Sequence[Switch]
    now_late: Sequence[int]
    now_on_time: Sequence[int]
    added: Sequence[int]
    dropped: Sequence[str]
    goals: Sequence[GoalChange]

    def __bool__(self) -> bool:
        of_goals = (goal.before != goal.after for goal in self.goals)
        return any((*self.of_jobs().values(), self.changed_machine, self.dropped, *of_goals))

    def of_jobs(self) -> dict[str, Sequence[int]]:
        """Give the kinds of change that a job alone describes, the gravest first."""
        return {
            "Now late": self.now_late,
            "Now on time": self.now_on_time,
            "New": self.added,
            "Moved": self.moved,
        }

    def in_words(self, problem: Problem, most: int = 10) -> Iterator[tuple[str, int, str]]:
        """Give a label, a count and the first names, for each kind of change that there is."""
        jobs, machines = problem.jobs, problem.machines
        kinds = {label: [jobs[job].name for job in own] for label, own in self.of_jobs().items()}
        kinds["Changed machine"] = [
            f"{jobs[job].name} ({machines[source].name} to {machines[target].name})"
            for job, source, target in self.changed_machine
        ]
        kinds["Dropped"] = list(self.dropped)
        for label, names in kinds.items():
            if names:
                yield label, len(names), some_of(names[:most], len(names))


def changes_between(
    before: Timing, after: Timing, objectives: Sequence[str], dropped: Sequence[str] = ()
) -> Changes:
    """Compare two plans of the same jobs and machines. `before` may lack some of the jobs."""
    moved: set[int] = set()
    for old, new in zip(before.lanes, after.lanes, strict=True):
        moved.update(_out_of_turn(old.jobs, new.jobs))
    switches = []
    for stage in after.line.stages:
        source = {job: machine for machine in stage for job in before.lanes[machine].jobs}
        switches += [
            Switch(job, source[job], machine)
            for machine in stage
            for job in after.lanes[machine].jobs
            if source.get(job, machine) != machine
        ]
    known = {job for lane in before.lanes for job in lane.jobs}
    was_late, is_late = _late(before) & known, _late(after) & known
    goals = [
        GoalChange(name, *(plan.line.value(cost_of(plan, name), name) for plan in (before, after)))
        for name in objectives
    ]
    return Changes(
        sorted(moved),
        sorted(switches),
        sorted(is_late - was_late),
        sorted(was_late - is_late),
        [job for job in range(after.line.num_jobs) if job not in known],
        dropped,
        goals,
    )


def _late(timing: Timing) -> set[int]:
    pairs = enumerate(zip(timing.completions, timing.line.due, strict=True))
    return {job for job, (end, due) in pairs if due is not None and end > due}


def _out_of_turn(old: Sequence[int], new: Sequence[int]) -> set[int]:
    """Give the jobs of both sequences that lie outside a longest subsequence common to the two."""
    if tuple(old) == tuple(new):
        return set()
    turn_of = {job: turn for turn, job in enumerate(old)}
    shared = [job for job in new if job in turn_of]
    # Patience sorting: `tails[k]` ends the run of k + 1 jobs in their old order that ends soonest.
    tails: list[int] = []
    after: dict[int, int | None] = {}
    for job in shared:
        length = bisect_left(tails, turn_of[job], key=turn_of.__getitem__)
        after[job] = tails[length - 1] if length else None
        tails[length : length + 1] = [job]
    moved, staying = set(shared), tails[-1] if tails else None
    while staying is not None:
        moved.remove(staying)
        staying = after[staying]
    return moved

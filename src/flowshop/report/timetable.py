"""A plan read machine by machine and job by job, in ticks."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from flowshop.model.parts import Job
from flowshop.model.schedule import Schedule, cost_of, indices_of, replan_of, timing_of
from flowshop.report.lanes import NamedLane


class Stage(NamedTuple):
    name: str
    machines: range


class Completion(NamedTuple):
    """One job's way through the line. `position` counts from 1, and `number` is its index."""

    position: int
    number: int
    job: Job
    start: int
    end: int
    due: int | None

    @property
    def lateness(self) -> int | None:
        """How long after its due date the job ends. Below zero if it is early."""
        return None if self.due is None else self.end - self.due

    @property
    def late(self) -> bool:
        return self.due is not None and self.end > self.due


class Timetable:
    """A schedule's times, indexed in the ways that reports look them up."""

    def __init__(self, schedule: Schedule) -> None:
        self.schedule, self.problem = schedule, schedule.problem
        self.timing = timing = timing_of(schedule)
        self.line = line = timing.line
        self.now = line.now
        self.makespan = cost_of(schedule, "makespan")
        machines = self.problem.machines
        self.lanes = [
            NamedLane(**vars(lane), name=machine.name, calendar=station.calendar)
            for machine, station, lane in zip(machines, line.stations, timing.lanes, strict=True)
        ]
        self.stages = [
            Stage(machines[stage.start].stage or machines[stage.start].name, stage)
            for stage in line.stages
        ]
        self.has_stages = len(self.stages) < len(machines)
        self.has_setups = any(lane.setup_start != lane.setup_end for lane in self.lanes)
        self.has_removals = line.has_removals or any(
            lane.end != lane.removal_end for lane in self.lanes
        )
        self.has_families = any(job.family is not None for job in self.problem.jobs)
        self.has_due_dates = any(due is not None for due in line.due)

    @cached_property
    def completions(self) -> list[Completion]:
        """The jobs in the plan's order."""
        starts: dict[int, int] = {}
        for lane in reversed(self.lanes):
            starts.update(zip(lane.jobs, lane.start, strict=True))
        jobs, ends, dues = self.problem.jobs, self.timing.completions, self.line.due
        return [
            Completion(position, job, jobs[job], starts[job], ends[job], dues[job])
            for position, job in enumerate(indices_of(self.schedule), 1)
        ]

    @cached_property
    def late(self) -> list[Completion]:
        """The late jobs, the latest first."""
        late = (row for row in self.completions if row.late) if self.has_due_dates else ()
        return sorted(late, key=lambda row: -(row.lateness or 0))

    @cached_property
    def positions(self) -> list[int]:
        """Each job's place in the plan's order, from 0."""
        return _places(indices_of(self.schedule), self.line.num_jobs)

    def route(self, job: int) -> list[tuple[int, int]]:
        """Give each machine that a job visits, with the job's place in that machine's lane."""
        visits = ((machine, places[job]) for machine, places in enumerate(self._lane_places))
        return [(machine, place) for machine, place in visits if place >= 0]

    def turns(self, machine: int) -> Sequence[int]:
        """Number a machine's jobs from 1: by the common order, or with overtaking by its own."""
        jobs = self.lanes[machine].jobs
        if self.line.overtaking:
            return range(1, len(jobs) + 1)
        return [self.positions[job] + 1 for job in jobs]

    @cached_property
    def from_families(self) -> dict[tuple[int, int], str]:
        """By machine and place, the family before a setup where the job before does not tell it."""
        replan, found = replan_of(self.schedule), {}
        for machine, family in enumerate(replan.left_in if replan else ()):
            place = self.num_begun(machine)
            if family and place < len(self.lanes[machine].jobs):
                found[machine, place] = family
        return found

    def num_begun(self, machine: int) -> int:
        begun = self.line.stations[machine].begun
        return len(begun.jobs) if begun else 0

    @cached_property
    def _lane_places(self) -> list[list[int]]:
        if self.line.visits_all and not self.line.overtaking:
            return [self.positions] * len(self.lanes)
        return [_places(lane.jobs, self.line.num_jobs) for lane in self.lanes]


def _places(jobs: Sequence[int], num_jobs: int) -> list[int]:
    places = [-1] * num_jobs
    for place, job in enumerate(jobs):
        places[job] = place
    return places

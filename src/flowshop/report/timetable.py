"""A plan read machine by machine and job by job, in ticks."""

from collections.abc import Iterator
from typing import NamedTuple

from flowshop.model import timing
from flowshop.model.calendar import Calendar
from flowshop.model.parts import Job
from flowshop.model.problem import line_of
from flowshop.model.schedule import Schedule, indices_of


class Lane(NamedTuple):
    """One machine's operations. Each list follows the plan's order."""

    name: str
    calendar: Calendar
    setup_start: list[int]
    setup_end: list[int]
    start: list[int]
    end: list[int]

    def times(self) -> Iterator[tuple[int, int, int, int]]:
        return zip(self.setup_start, self.setup_end, self.start, self.end, strict=True)

    def worked(self, start: int, end: int) -> int:
        """Count the ticks of an activity, leaving out its pauses."""
        if start == end or self.calendar.never_stops:
            return end - start
        return self.calendar.working_time(end) - self.calendar.working_time(start)


class Use(NamedTuple):
    """How a machine spends the time up to the makespan. Downtime goes before time off shift."""

    work: int
    setup: int
    idle: int
    down: int
    off_shift: int

    @property
    def busy_share(self) -> float:
        """The share of its working time in which the machine processes or sets up."""
        busy = self.work + self.setup
        return busy / (busy + self.idle) if busy else 0.0


USE_NAMES = ("Work", "Setup", "Idle", "Down", "Off shift")


class Completion(NamedTuple):
    """One job's way through the line. `position` counts from 1."""

    position: int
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
    """Every time of a schedule, worked out once for a report."""

    def __init__(self, schedule: Schedule) -> None:
        problem, order = schedule.problem, indices_of(schedule)
        self.line = line = line_of(problem)
        _ = schedule.makespan  # refuses a plan too long to date
        flat: list[int] = []
        for visits in timing.walk(line, order):
            for times in visits:
                flat += times
        step = 4 * line.num_machines
        self.lanes = [
            Lane(machine.name, station.calendar, *(flat[4 * k + i :: step] for i in range(4)))
            for k, (machine, station) in enumerate(
                zip(problem.machines, line.stations, strict=True)
            )
        ]
        starts, ends = self.lanes[0].start, self.lanes[-1].end
        self.completions = [
            Completion(index + 1, problem.jobs[job], starts[index], ends[index], line.due[job])
            for index, job in enumerate(order)
        ]
        self.makespan = ends[-1]
        self.has_families = any(job.family is not None for job in problem.jobs)
        self.has_due_dates = any(due is not None for due in line.due)

    def use(self, machine: int) -> Use:
        lane, end = self.lanes[machine], self.makespan
        work = sum(self.line.stations[machine].processing)
        setup = sum(map(lane.worked, lane.setup_start, lane.setup_end))
        at_hand = lane.worked(0, end)
        down = sum(min(stop.end, end) - min(stop.start, end) for stop in lane.calendar.windows)
        return Use(work, setup, at_hand - work - setup, down, end - at_hand - down)

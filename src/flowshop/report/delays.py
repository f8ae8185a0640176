"""Why a job ends when it does, and how soon it could."""

from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from flowshop.model.schedule import replan_of
from flowshop.model.timing import Timing, setup_length, state_after, time_plan, visit
from flowshop.report.phrases import duration, moment
from flowshop.report.timetable import Timetable

PART_NAMES = ("Work", "Setup", "Transfer", "Queue", "Downtime")


class Parts(NamedTuple):
    """Ticks of a job's time. `downtime` takes in nights, and waiting for a stretch that it fits."""

    work: int
    setup: int
    transfer: int
    queue: int
    downtime: int


class Explanation(NamedTuple):
    """`steps` has a job's time at each machine, and adds up to its completion less its release.

    `earliest` is its completion if it went ahead of all work that is still free to move.
    """

    job: int
    steps: dict[int, Parts]
    earliest: int
    late_anyway: bool

    @property
    def total(self) -> Parts:
        return Parts(*map(sum, zip(*self.steps.values(), strict=True)))


class Delays:
    """Explains any job of one plan, late or not."""

    def __init__(self, timetable: Timetable) -> None:
        self._timetable, self._line = timetable, timetable.line

    def explain(self, job: int) -> Explanation:
        earliest = min(self._going_first(job), self._timetable.timing.completions[job])
        due = self._line.due[job]
        return Explanation(
            job, dict(self._steps(job)), earliest, due is not None and earliest > due
        )

    def in_words(self, explanation: Explanation) -> str:
        """Say where a job waits longest, and what going first would do for it."""
        return f"{self.main_cause(explanation)} {self.remedy(explanation)}"

    def main_cause(self, explanation: Explanation) -> str:
        """Name the machine at which a job waits longest, and for what."""
        waits = {
            machine: {
                "in the queue": parts.queue,
                "for downtime or shifts": parts.downtime,
                "for its setup": parts.setup,
            }
            for machine, parts in explanation.steps.items()
        }
        machine = max(waits, key=lambda machine: sum(waits[machine].values()))
        causes = ", ".join(
            f"{duration(self._timetable.problem, self._line.units(ticks))} {cause}"
            for cause, ticks in waits[machine].items()
            if ticks
        )
        name = self._timetable.lanes[machine].name
        return f"It waits longest at {name}: {causes}." if causes else "It never waits."

    def remedy(self, explanation: Explanation) -> str:
        """Say what going first would do for a job."""
        when = moment(self._timetable.problem, self._line.units(explanation.earliest))
        if explanation.job in self._line.finished:
            return "It is finished."
        if explanation.late_anyway:
            return f"Late even if it went first: the earliest to promise is {when}."
        return f"If it went first, it would be done at {when}."

    def _steps(self, job: int) -> Iterator[tuple[int, Parts]]:
        timetable, route = self._timetable, self._timetable.route(job)
        starts = [timetable.lanes[machine].start[place] for machine, place in route]
        # What really happened may have cut a transfer short, or come before the release.
        arrival = min(self._line.release[job], starts[0])
        for (machine, place), next_start in zip(route, [*starts[1:], None], strict=True):
            end = timetable.lanes[machine].end[place]
            leaves = end + self._line.stations[machine].transfer[job]
            leaves = leaves if next_start is None else min(leaves, next_start)
            yield machine, self._parts(machine, place, arrival, leaves - end)
            arrival = leaves

    def _parts(self, machine: int, place: int, arrival: int, transfer: int) -> Parts:
        lane = self._timetable.lanes[machine]
        setup_start, setup_end = lane.setup_start[place], lane.setup_end[place]
        start, work = lane.start[place], lane.work.length[place]
        setup = lane.open_time(max(arrival, setup_start), setup_end)
        # Up to `now` a job waits whatever its machine does. After it, only for other jobs.
        free = max(lane.removal_end[place - 1] if place else 0, self._line.now or 0)
        turn = min(free, start)
        queue = lane.open_time(arrival, turn)
        queue -= lane.open_time(max(arrival, setup_start), min(turn, setup_end))
        downtime = lane.end[place] - arrival - work - setup - queue
        return Parts(work, setup, transfer, queue, downtime)

    def _going_first(self, job: int) -> int:
        """Take each stage's quickest machine, which is best as arriving sooner never delays."""
        line, (fixed, passed) = self._line, self._fixed
        arrival = fixed.completions[job]
        for stage, through in zip(line.stages, passed, strict=True):
            ends = []
            for machine in () if job in through else stage:
                station = line.stations[machine]
                if job not in station.barred:
                    previous, free = state_after(station, fixed.lanes[machine])
                    setup = setup_length(line, station, previous, job)
                    end = visit(station, previous, job, setup, free, arrival)[3]
                    ends.append(end + station.transfer[job])
            arrival = min(ends, default=arrival)
        return arrival

    @cached_property
    def _fixed(self) -> tuple[Timing, list[set[int]]]:
        """The work that a replan may not move, and for each stage the jobs among it."""
        line, replan = self._line, replan_of(self._timetable.schedule)
        heads: list[list[int]] = [[]] * line.num_machines
        if replan:
            turns = zip(replan.sequences, replan.kept, strict=True)
            heads = [list(jobs[:kept]) for jobs, kept in turns]
        passed = [{job for machine in stage for job in heads[machine]} for stage in line.stages]
        return time_plan(line, heads), passed

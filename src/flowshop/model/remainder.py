"""What is left to plan once each machine's first jobs are fixed, as a line of its own.

Solvers get this line, so none of them needs to know about the past.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from flowshop.model.line import NO_JOB, Line, Sequences, Station
from flowshop.model.timing import Timing, state_after, time_plan

ELSEWHERE = -2


@dataclass(frozen=True)
class Remainder:
    line: Line  # its jobs are released as they arrive, and skip the stages that they are through
    jobs: Sequence[int]  # the index of each of its jobs in the whole line
    settled: Timing  # of the fixed jobs, on the whole line

    def whole(self, sequences: Sequences) -> Sequences:
        """Give the plan of the whole line that ends in these sequences."""
        return [
            [*lane.jobs, *(self.jobs[job] for job in jobs)]
            for lane, jobs in zip(self.settled.lanes, sequences, strict=True)
        ]

    def part(self, sequences: Sequences) -> Sequences:
        """Give what follows the fixed jobs in a plan of the whole line."""
        index_of = {job: index for index, job in enumerate(self.jobs)}
        return [
            [index_of[job] for job in jobs[len(lane.jobs) :]]
            for lane, jobs in zip(self.settled.lanes, sequences, strict=True)
        ]


def remainder(line: Line, heads: Sequences) -> Remainder:
    """Fix `heads`. They hold all begun work, and the earlier stages of each job in them."""
    settled = time_plan(line, heads)
    through = [line.skipping(stage).union(*(heads[at] for at in stage)) for stage in line.stages]
    done = frozenset.intersection(*through)
    jobs = [job for job in range(line.num_jobs) if job not in done]
    families = list(dict.fromkeys(line.family[job] for job in jobs))
    number_of = {family: number for number, family in enumerate(families)}
    stations = [
        _rest_of(settled, machine, jobs, families, passed)
        for stage, passed in zip(line.stages, through, strict=True)
        for machine in stage
    ]
    rest = replace(
        line,
        stations=stations,
        family=[number_of[line.family[job]] for job in jobs],
        release=[settled.completions[job] for job in jobs],
        due=[line.due[job] for job in jobs],
        weight=[line.weight[job] for job in jobs],
        now=None,
        finished=frozenset(),
    )
    return Remainder(rest, jobs, settled)


def _rest_of(
    settled: Timing, machine: int, jobs: list[int], families: list[int], passed: frozenset[int]
) -> Station:
    line, station = settled.line, settled.line.stations[machine]
    previous, ready = state_after(station, settled.lanes[machine])
    prepared = station.prepared if previous == NO_JOB else None
    if prepared:
        prepared = (
            prepared._replace(job=jobs.index(prepared.job)) if prepared.job not in passed else None
        )
    changeover = station.changeover
    if changeover:
        sources = (*families, -1 if previous == NO_JOB else line.family[previous])
        changeover = [[changeover[source][target] for target in families] for source in sources]

    def rest(times: Sequence[int]) -> list[int]:
        return [0 if job in passed else times[job] for job in jobs]

    return Station(
        rest(station.setup),
        rest(station.processing),
        station.calendar,
        station.anticipatory,
        changeover,
        rest(station.removal),
        rest(station.transfer),
        frozenset(at for at, job in enumerate(jobs) if job in passed or job in station.barred),
        ready,
        prepared,
    )


def anchored(line: Line, sequences: Sequences) -> Line:
    """Give the line on which the goal "moves" counts departures from these sequences."""
    stations = []
    for station, jobs in zip(line.stations, sequences, strict=True):
        followed = [ELSEWHERE] * line.num_jobs
        for previous, job in zip((NO_JOB, *jobs), jobs, strict=False):
            followed[job] = previous
        stations.append(replace(station, followed=followed))
    return replace(line, stations=stations)

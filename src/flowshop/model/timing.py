"""The timing rules of docs/timing.md: everything happens as early as it may."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain

from flowshop.model.lane import Lane, Times, lane_of
from flowshop.model.line import NO_JOB, Line, Sequences, Station


@dataclass(frozen=True)
class Timing:
    """Every time of a plan: a lane for each machine, and each job's completion."""

    line: Line
    lanes: Sequence[Lane]
    completions: Sequence[int]


def setup_length(line: Line, station: Station, previous: int, job: int) -> int:
    """Give a job's setup and changeover after `previous`, which may be NO_JOB."""
    if previous == NO_JOB and station.prepared and station.prepared.job == job:
        return station.prepared.length
    if not station.changeover:
        return station.setup[job]
    source = -1 if previous == NO_JOB else line.family[previous]
    return station.setup[job] + station.changeover[source][line.family[job]]


def visit(station: Station, previous: int, job: int, setup: int, free: int, arrival: int) -> Times:
    """Time a job, with a setup of that length, on a machine that `previous` left at `free`."""
    place = station.calendar.place
    # Conditions in place of max(), which is slow for a step that runs millions of times.
    both_there = arrival if arrival > free else free
    if previous == NO_JOB and station.prepared and station.prepared.job == job:
        _, setup_start, setup_end, _ = station.prepared
    else:
        setup_start, setup_end = place(free if station.anticipatory else both_there, setup)
    start, end = place(setup_end if setup_end > both_there else both_there, station.processing[job])
    removal = station.removal[job]
    removal_start, removal_end = place(end, removal) if removal else (end, end)
    return setup_start, setup_end, start, end, removal_start, removal_end


def time_lane(line: Line, station: Station, jobs: Sequence[int], arrivals: list[int]) -> Lane:
    """Time a machine's jobs, and move each one's arrival on to its next stage."""
    flat: list[int] = []
    setup_total = num_begun = 0
    transfer = station.transfer
    if begun := station.begun:
        flat += chain.from_iterable(begun.times())
        setup_total, num_begun = begun.setup_total, len(begun.jobs)
        for job, end in zip(begun.jobs, begun.end, strict=True):
            arrivals[job] = end + transfer[job]
    previous, free = NO_JOB, station.ready
    for job in jobs[num_begun:]:
        setup = setup_length(line, station, previous, job)
        times = visit(station, previous, job, setup, free, arrivals[job])
        flat += times
        setup_total += setup
        arrivals[job] = times[3] + transfer[job]
        previous, free = job, times[5]
    return lane_of(jobs, flat, setup_total)


def state_after(station: Station, lane: Lane) -> tuple[int, int]:
    """Give the job that a machine's next one follows, and when the machine is free for it."""
    if len(lane.jobs) > (len(station.begun.jobs) if station.begun else 0):
        return lane.jobs[-1], lane.removal_end[-1]
    return NO_JOB, station.ready


def time_plan(line: Line, sequences: Sequences) -> Timing:
    """Time a sequence for each machine. A job left out of later stages completes on arriving."""
    arrivals = list(line.release)
    lanes = [
        time_lane(line, station, jobs, arrivals)
        for station, jobs in zip(line.stations, sequences, strict=True)
    ]
    return Timing(line, lanes, arrivals)


def dispatch(
    line: Line, order: Iterable[int], first: Sequence[int] = (), heads: Sequences | None = None
) -> Sequences:
    """Give the sequences that an order stands for.

    With overtaking, the jobs in `first` go ahead at every stage, and each machine begins with
    its jobs in `heads`.
    """
    order = tuple(order)
    if not line.overtaking:
        return [
            tuple(job for job in order if job not in station.barred) if station.barred else order
            for station in line.stations
        ]
    sequences = [list(jobs) for jobs in heads or [()] * line.num_machines]
    arrivals, ahead = list(line.release), set(first)
    for stage in line.stages:
        left_out = line.skipping(stage).union(*(sequences[machine] for machine in stage))
        queue = [job for job in order if job not in ahead]
        if stage.start:
            queue.sort(key=arrivals.__getitem__)
        waiting = [job for job in (*first, *queue) if job not in left_out]
        _fill_stage(line, stage, waiting, sequences, arrivals)
    return sequences


def _fill_stage(
    line: Line, stage: range, queue: list[int], sequences: list[list[int]], arrivals: list[int]
) -> None:
    """Give each job in turn to the machine on which its processing would end first."""
    stations = {machine: line.stations[machine] for machine in stage}
    states = {
        machine: state_after(station, time_lane(line, station, sequences[machine], arrivals))
        for machine, station in stations.items()
    }
    for job in queue:
        offers = []
        for machine, station in stations.items():
            if job not in station.barred:
                previous, free = states[machine]
                setup = setup_length(line, station, previous, job)
                times = visit(station, previous, job, setup, free, arrivals[job])
                offers.append((times[3], machine, times[5]))
        end, machine, free = min(offers)
        sequences[machine].append(job)
        states[machine] = job, free
        arrivals[job] = end + stations[machine].transfer[job]


def time_order(line: Line, order: Iterable[int]) -> Timing:
    return time_plan(line, dispatch(line, order))

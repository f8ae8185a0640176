"""Solve a problem's makespan with PyJobShop, for comparison. Needs the extra `bench`."""

import time
from itertools import pairwise
from typing import NamedTuple

from pyjobshop import Model, SolveStatus

import flowshop
from flowshop.model.goals import cost_of
from flowshop.model.problem import line_of
from flowshop.model.timing import time_plan


class PeerResult(NamedTuple):
    """`makespan` is None if no plan was found. `seconds` includes building the model."""

    makespan: float | None
    proven: bool
    seconds: float


def solve_with_pyjobshop(
    problem: flowshop.Problem, time_limit: float, workers: int = 2
) -> PeerResult:
    """Solve a line with anticipatory setups and resumable windows, and time its order plainly.

    PyJobShop's own setup times run on through breaks, so each setup is a task here.
    """
    began, line = time.perf_counter(), line_of(problem)
    for station in line.stations:
        calendar = station.calendar
        if (
            station.changeover
            or calendar.roster
            or not (station.anticipatory and calendar.resumable)
        ):
            raise ValueError("this model has only anticipatory setups and resumable windows")
    model = Model()
    jobs = [model.add_job() for _ in problem.jobs]
    machines, runs, sequences = [], [], []
    has_setups = any(any(station.setup) for station in line.stations)
    for station in line.stations:
        machine = model.add_machine(breaks=[stop[:2] for stop in station.calendar.windows])
        pauses = bool(station.calendar.windows)
        tasks = []
        for index, job in enumerate(jobs):
            run = model.add_task(job, earliest_start=line.release[index], allow_breaks=pauses)
            model.add_mode(run, machine, station.processing[index])
            tasks.append(run)
        runs.append(tasks.copy())
        for index, job in enumerate(jobs if has_setups else ()):
            setup = model.add_task(job, allow_breaks=pauses)
            model.add_mode(setup, machine, station.setup[index])
            model.add_consecutive(setup, tasks[index])
            tasks.append(setup)
        machines.append(machine)
        sequences.append(tasks)
    for before, after in pairwise(range(line.num_machines)):
        model.add_same_sequence(
            machines[before], machines[after], sequences[before], sequences[after]
        )
        for earlier, later in zip(runs[before], runs[after], strict=True):
            model.add_end_before_start(earlier, later)

    result = model.solve(time_limit=time_limit, display=False, num_workers=workers)
    seconds = time.perf_counter() - began
    if result.status not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return PeerResult(None, False, seconds)
    order = sorted(range(len(jobs)), key=lambda job: result.best.tasks[job].start)
    makespan = flowshop.evaluate(problem, [problem.jobs[job].name for job in order]).makespan
    return PeerResult(makespan, result.status == SolveStatus.OPTIMAL, seconds)


def solve_stages_with_pyjobshop(
    problem: flowshop.Problem, time_limit: float, workers: int = 2
) -> PeerResult:
    """Solve stages of parallel machines with processing times only, and time the plan plainly."""
    began, line, model = time.perf_counter(), line_of(problem), Model()
    machines = [model.add_machine() for _ in line.stations]
    for index in range(line.num_jobs):
        job = model.add_job()
        tasks = [model.add_task(job) for _ in line.stages]
        for task, stage in zip(tasks, line.stages, strict=True):
            for machine in stage:
                model.add_mode(task, machines[machine], line.stations[machine].processing[index])
        for earlier, later in pairwise(tasks):
            model.add_end_before_start(earlier, later)

    result = model.solve(time_limit=time_limit, display=False, num_workers=workers)
    seconds = time.perf_counter() - began
    if result.status not in (SolveStatus.OPTIMAL, SolveStatus.FEASIBLE):
        return PeerResult(None, False, seconds)
    sequences = [[] for _ in machines]
    for index, task in sorted(enumerate(result.best.tasks), key=lambda pair: pair[1].start):
        sequences[task.resources[0]].append(index // len(line.stages))
    makespan = line.units(cost_of(time_plan(line, sequences), "makespan"))
    return PeerResult(makespan, result.status == SolveStatus.OPTIMAL, seconds)

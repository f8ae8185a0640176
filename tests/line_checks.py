"""Lines with overtaking for the solver's tests, and the check of any plan that it gives."""

from real_lines import draw_real_problem, in_mid_run

from flowshop import Job, Machine, Problem
from flowshop.model.goals import MOVES, OBJECTIVES, costs_of
from flowshop.model.problem import line_of
from flowshop.model.timing import time_plan


def draw_line(random, shape, mid_run, **options):
    """Give a line of (jobs, stages, most machines in one), its first jobs and its goals."""
    line = line_of(draw_real_problem(random, *shape, overtaking=True, **options))
    goals = tuple(OBJECTIVES)
    if mid_run:
        line, goals = in_mid_run(random, line), (*goals, MOVES)
    first = random.sample(range(line.num_jobs), random.choice([0, 0, 1, min(2, line.num_jobs)]))
    return line, first, goals


def hybrid_line(rows, widths):
    stages = [stage for stage, width in enumerate(widths) for _ in range(width)]
    machines = [Machine(f"M{at}", stage=f"S{stage}") for at, stage in enumerate(stages)]
    jobs = [Job(f"J{at}", [row[stage] for stage in stages]) for at, row in enumerate(rows)]
    return line_of(Problem(machines, jobs))


def check_plan(run, sequences, cost):
    """The plan is one that the run's rules allow, keeps its caps and costs what it says."""
    line = run.line
    for stage in line.stages:
        listed = sorted(job for machine in stage for job in sequences[machine])
        assert listed == sorted(set(range(line.num_jobs)) - line.skipping(stage))
    for station, jobs in zip(line.stations, sequences, strict=True):
        ahead = [job for job in run.first if job in jobs]
        assert station.barred.isdisjoint(jobs)
        assert list(jobs[: len(ahead)]) == ahead
    plain, *capped = costs_of(time_plan(line, sequences), (run.objective, *run.caps))
    assert plain == cost
    assert all(value <= cap for value, cap in zip(capped, run.caps.values(), strict=True))

"""A plan in plain Python, to show and to keep while kernels are loaded or compiled."""

from collections.abc import Iterator
from contextlib import suppress
from operator import mul

from flowshop.model.errors import InputError
from flowshop.model.goals import DUE_DATE_OBJECTIVES, cost_of
from flowshop.model.timing import dispatch, time_plan
from flowshop.solver.running.run import Run

# Each order then takes a few hundredths of a second at most.
_MAX_OPERATIONS = 5000


def offer_first_plan(run: Run) -> None:
    """Offer the best of a few sorted orders to a run that has no plan yet, and report it."""
    line = run.line
    if run.best is None and line.num_jobs * line.num_machines <= _MAX_OPERATIONS:
        for rest in _sorted_orders(run):
            order = [*run.first, *rest]
            with suppress(InputError):  # too long to be given dates; another order may do
                sequences = dispatch(line, order, run.first)
                cost = cost_of(time_plan(line, sequences), run.objective)
                if line.overtaking:
                    run.offer_sequences(sequences, cost)
                else:
                    run.offer(order, cost)
    run.report()


def _sorted_orders(run: Run) -> Iterator[list[int]]:
    line, jobs = run.line, run.own_order[len(run.first) :]
    yield jobs
    times = [*zip(*(station.processing for station in line.stations), strict=True)]
    if run.objective in DUE_DATE_OBJECTIVES:
        jobs = sorted(jobs, key=lambda job: (line.due[job] is None, line.due[job]))
    elif run.objective == "flowtime":
        jobs = sorted(jobs, key=lambda job: -line.weight[job] / (1 + sum(times[job])))
    else:
        # Palmer (1965): first the jobs whose times rise most along the line.
        slopes = range(1 - line.num_machines, line.num_machines, 2)
        jobs = sorted(jobs, key=lambda job: -sum(map(mul, slopes, times[job])))
    yield jobs
    if any(line.release):
        yield sorted(jobs, key=line.release.__getitem__)
    if any(station.changeover for station in line.stations):
        yield sorted(jobs, key=line.family.__getitem__)

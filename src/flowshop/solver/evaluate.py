"""`evaluate`: time a plan that is given."""

from collections.abc import Iterable, Mapping
from datetime import timedelta

from flowshop.model.dates import Moment
from flowshop.model.errors import InputError
from flowshop.model.extra_downtime import with_downtime
from flowshop.model.names import job_indices, sequence_indices
from flowshop.model.numbers import Number
from flowshop.model.problem import Problem
from flowshop.model.replanning import check_keeps_past
from flowshop.model.schedule import Schedule, schedule_of
from flowshop.model.timing import dispatch
from flowshop.solver.previous import Previous, replan_from


def evaluate(
    problem: Problem,
    order: Iterable[str] | None = None,
    *,
    sequences: Mapping[str, Iterable[str]] | None = None,
    plan: Previous | None = None,
    now: Moment | str | None = None,
    freeze: Number | timedelta | str | None = None,
    down: Iterable[str] = (),
) -> Schedule:
    """Time an order of job names, a sequence for each machine, or an earlier `plan`.

    By default it is the problem's own order. Jobs that are new since the plan go last. With `now`
    the plan's past stands, also where an order or sequences say how it is to go on.
    """
    problem = with_downtime(problem, down)
    if order is not None and sequences is not None:
        raise InputError("give an order or sequences, not both.")
    replan = replan_from(problem, plan, now, freeze, "--plan")
    if replan is None:
        return Schedule(problem, order, sequences=sequences)
    line, indices = replan.line, None
    if sequences is not None:
        turns = sequence_indices(problem, sequences)
    elif order is not None:
        indices = job_indices(problem, order, "the order", complete=True)
        begun = [station.begun.jobs if station.begun else () for station in line.stations]
        turns = dispatch(line, indices, heads=begun)
    else:
        return schedule_of(problem, replan.order, sequences=replan.sequences, replan=replan)
    check_keeps_past(problem, line, turns)
    return schedule_of(problem, indices, sequences=turns, replan=replan)

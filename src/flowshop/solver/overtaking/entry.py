"""`auto` and `neh` for lines with overtaking."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

from flowshop.model.calendar import TOO_LONG
from flowshop.model.errors import InputError
from flowshop.solver.compiled.samples import SCALES, sample_line
from flowshop.solver.overtaking.bounds import prove_bounds
from flowshop.solver.overtaking.insertion import neh_order
from flowshop.solver.overtaking.opening import first_draft, open_search
from flowshop.solver.overtaking.portfolio import duties
from flowshop.solver.overtaking.tables import Tables
from flowshop.solver.overtaking.task import UNDATED
from flowshop.solver.running.incumbent import Incumbent
from flowshop.solver.running.run import OutOfTimeError, Run
from flowshop.solver.running.team import Team


def search(run: Run) -> None:
    """Improve the run's plan and bound until they meet, or the run is over."""
    with suppress(OutOfTimeError):
        draft = first_draft(run, Tables(run.line, run.check_time))
        task, best = draft.task, open_search(draft)
        prove_bounds(run, task.tables, task.floor.horizon)
        del draft  # on a large line it is worth its memory
        if not run.over:
            incumbent = Incumbent(best, run.bound)
            Team(run, incumbent, duties(task, best), task.publish, task.adopt).work()


def insert_in_turn(run: Run) -> None:
    """Offer NEH's plan. If time runs out, the jobs not yet inserted go last."""
    draft = first_draft(run, Tables(run.line))
    draft.dispatch(neh_order(draft))
    found = draft.found()
    if found.cost == UNDATED:
        raise InputError(TOO_LONG)
    draft.task.publish(found)
    prove_bounds(run, draft.task.tables, draft.floor.horizon)


def preparations() -> Sequence[Callable[[], None]]:
    """Give tasks that between them compile every variant."""
    return [partial(_solve_sample, scale) for scale in (SCALES[0], SCALES[-1])]


def _solve_sample(scale: int) -> None:
    """Solve a line that is small and plain enough for every search to take it."""
    line = sample_line(scale, jobs=12)
    plain = [replace(station, setup=[0] * line.num_jobs) for station in line.stations]
    pairs = [station for station in plain for _ in range(2)]
    stages = [range(first, first + 2) for first in range(0, len(pairs), 2)]
    line = replace(line, stations=pairs, stages=stages, overtaking=True)
    for objective in ("makespan", "flowtime"):
        search(Run(line, objective, iterations=1))

"""The optimum of the paper's problem from bare numbers, for callers that need very many."""

from collections.abc import Callable, Sequence
from functools import cache
from typing import NamedTuple

from flowshop.model.calendar import Calendar, Stop
from flowshop.model.line import Line, Station
from flowshop.solver.running.run import Run
from flowshop.solver.two_machine.exact_search import search

Jobs = Sequence[Sequence[int]]

_MOST_JOBS_IN_ONE_CALL = 12


class Optimum(NamedTuple):
    """The least makespan found, and a bound under every order's."""

    value: int
    lower_bound: int

    @property
    def proven(self) -> bool:
        return self.value == self.lower_bound


def optimum(jobs: Jobs, machine: int, start: int, end: int, *, steps: int = 2000) -> Optimum:
    """Solve jobs (s1, a, s2, b) with machine 1 or 2 down in [start, end), where 0 <= start <= end.

    Up to 12 jobs are always proven. More get at most `steps` steps, whatever the clock says.
    """
    if len(jobs) <= _MOST_JOBS_IN_ONE_CALL:
        value = _compiled()(jobs, machine == 1, start, end)
        return Optimum(value, value)
    s1, a, s2, b = (list(map(int, times)) for times in zip(*jobs, strict=True))
    calendars = [Calendar([Stop(int(start), int(end))] * (machine == own)) for own in (1, 2)]
    stations = Station(s1, a, calendars[0]), Station(s2, b, calendars[1])
    zeros = [0] * len(jobs)
    run = Run(Line(stations, zeros, zeros, [None] * len(jobs), zeros), iterations=steps)
    search(run)
    assert run.best
    return Optimum(run.best.cost, run.bound)


@cache
def _compiled() -> Callable[[Jobs, bool, int, int], int]:
    """Import once: an import statement costs as much as a small solve."""
    import numpy as np

    from flowshop.solver.two_machine.kernels.subset_table import least_makespan

    return lambda jobs, *window: least_makespan(np.ascontiguousarray(jobs, np.int64), *window)

"""Close the gap between the best order and the bound, in rounds of ever wider searches."""

from collections.abc import Callable, Generator, Iterator
from functools import cache
from itertools import islice

import numpy as np

from flowshop.model.calendar import Stop
from flowshop.solver.compiled.samples import sample_line
from flowshop.solver.running.run import Run
from flowshop.solver.two_machine import subset_table
from flowshop.solver.two_machine.annealing import anneal
from flowshop.solver.two_machine.curve import Curve
from flowshop.solver.two_machine.cut_bisection import tighten
from flowshop.solver.two_machine.cuts import Cut, tightest_cuts
from flowshop.solver.two_machine.idle_model import IdleModel
from flowshop.solver.two_machine.idle_record import IdleRecord
from flowshop.solver.two_machine.set_branching import set_searches

_WIDTHS = (32, 1024, 16_384, 262_144)
_WIDTH_PER_ANNEALING_STEP = 2048
_LEAST_ANNEALING_STEPS = 16
_SETS_PER_WIDTH = 32_768


def close_gap(record: IdleRecord) -> None:
    """Search until the run is over."""
    for _ in _steps(record):
        if not record.run.step():
            return


def load_all_kernels() -> None:
    _compile(tightest_cuts)
    _compile(set_searches)
    record = IdleRecord(Run(sample_line(jobs=4, machines=2)))
    next(anneal(record))
    next(subset_table.tabulate(record))


def _steps(record: IdleRecord) -> Iterator[None]:
    """Give every method a turn at each width. A method that can add no more drops out."""
    knapsacks, sets = tightest_cuts(record.model), set_searches(record.model)
    annealing, size = anneal(record), len(record.model)
    if len(knapsacks) == 1:  # as with one window, where it needs no help
        for width in _WIDTHS:
            knapsacks = yield from _turn(record, knapsacks, width, tightest_cuts)
        knapsacks = []
    widths, width = iter(_WIDTHS), 0
    while not record.proven:
        width = next(widths, 2 * width)
        if width <= _WIDTHS[-1]:
            knapsacks = yield from _turn(record, knapsacks, width, tightest_cuts)
        if (
            size <= subset_table.MOST_JOBS
            and 1 << size <= width * _SETS_PER_WIDTH
            and not record.proven
        ):
            yield from subset_table.tabulate(record)
        annealing_steps = _LEAST_ANNEALING_STEPS + width // _WIDTH_PER_ANNEALING_STEP
        if not record.proven:
            yield from islice(annealing, annealing_steps)
        sets = yield from _turn(record, sets, width, set_searches)


def _turn(
    record: IdleRecord, cuts: list[Cut], width: int, kind: Callable[[IdleModel], list[Cut]]
) -> Generator[None, None, list[Cut]]:
    """Tighten with each cut, and give those that are still open."""
    still_open = []
    for cut in cuts:
        if record.proven:
            break
        with record.run.loading():
            _compile(kind)
        if (yield from tighten(record, cut, width)):
            still_open.append(cut)
    return still_open


@cache
def _compile(kind: Callable[[IdleModel], list[Cut]]) -> None:
    """Load the kernels of a kind of question by asking it of one job."""
    one = np.ones(1, np.int64)
    model = IdleModel(one, one, one, one, Curve.of_stops([Stop(0, 1)], [], span=1))
    cut = kind(model)[0]
    for _ in cut.pose(model, cut, 2).solve(width=1):
        pass

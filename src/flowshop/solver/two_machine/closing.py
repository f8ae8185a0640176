"""Close the gap between the best order and the bound, cheap means first."""

from collections.abc import Callable, Generator, Iterator
from functools import cache
from itertools import islice

import numpy as np

from flowshop.model.calendar import Stop
from flowshop.solver.two_machine import table
from flowshop.solver.two_machine.annealing import anneal
from flowshop.solver.two_machine.curve import Curve
from flowshop.solver.two_machine.cuts import Cut, tightest_cuts
from flowshop.solver.two_machine.sets import set_searches
from flowshop.solver.two_machine.shop import Shop
from flowshop.solver.two_machine.splitting import tighten
from flowshop.solver.two_machine.standing import Standing

_WIDTHS = (32, 1024, 16_384, 262_144)
_WIDTH_PER_ANNEALING_STEP = 2048
_LEAST_ANNEALING_STEPS = 16
_SETS_PER_WIDTH = 32_768


def close_gap(standing: Standing) -> None:
    """Search until the run is over."""
    for _ in _steps(standing):
        if not standing.run.step():
            return


def _steps(standing: Standing) -> Iterator[None]:
    """Give every method a turn at each width. A method that can add no more drops out."""
    knapsacks, sets = tightest_cuts(standing.shop), set_searches(standing.shop)
    annealing, size = anneal(standing), len(standing.shop)
    if len(knapsacks) == 1:  # as with one window, where it needs no help
        for width in _WIDTHS:
            knapsacks = yield from _turn(standing, knapsacks, width, tightest_cuts)
        knapsacks = []
    widths, width = iter(_WIDTHS), 0
    while not standing.proven:
        width = next(widths, 2 * width)
        if width <= _WIDTHS[-1]:
            knapsacks = yield from _turn(standing, knapsacks, width, tightest_cuts)
        if size <= table.MOST_JOBS and 1 << size <= width * _SETS_PER_WIDTH and not standing.proven:
            yield from table.tabulate(standing)
        annealing_steps = _LEAST_ANNEALING_STEPS + width // _WIDTH_PER_ANNEALING_STEP
        if not standing.proven:
            yield from islice(annealing, annealing_steps)
        sets = yield from _turn(standing, sets, width, set_searches)


def _turn(
    standing: Standing, cuts: list[Cut], width: int, kind: Callable[[Shop], list[Cut]]
) -> Generator[None, None, list[Cut]]:
    """Tighten with each cut, and give those that are still open."""
    still_open = []
    for cut in cuts:
        if standing.proven:
            break
        with standing.run.loading():
            _compile(kind)
        if (yield from tighten(standing, cut, width)):
            still_open.append(cut)
    return still_open


@cache
def _compile(kind: Callable[[Shop], list[Cut]]) -> None:
    """Load the kernels of a kind of question by asking it of one job."""
    one = np.ones(1, np.int64)
    shop = Shop(one, one, one, one, Curve.of_stops([Stop(0, 1)], [], span=1))
    cut = kind(shop)[0]
    for _ in cut.pose(shop, cut, 2).solve(width=1):
        pass

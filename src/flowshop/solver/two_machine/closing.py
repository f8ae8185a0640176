"""Close the gap between the best order and the bound, cheap means first."""

from collections.abc import Iterator
from functools import cache
from itertools import islice

import numpy as np

from flowshop.model.calendar import Stop
from flowshop.solver.two_machine.curve import Curve
from flowshop.solver.two_machine.cuts import tightest_cuts
from flowshop.solver.two_machine.rearranging import MOST_JOBS_IN_A_SET, anneal, search_sets
from flowshop.solver.two_machine.shop import Shop
from flowshop.solver.two_machine.splitting import tighten
from flowshop.solver.two_machine.standing import Standing

_WIDTHS = (32, 1024, 16_384, 262_144)
_STEPS_PER_TURN = 8


def close_gap(standing: Standing) -> None:
    """Search until the run is over."""
    with standing.run.loading():
        _load_knapsack()
    for _ in _steps(standing):
        if not standing.run.step():
            return


def _steps(standing: Standing) -> Iterator[None]:
    cuts = tightest_cuts(standing.shop)
    alone = len(cuts) == 1
    searches = [anneal(standing)]
    if len(standing.shop) <= MOST_JOBS_IN_A_SET:
        searches.append(search_sets(standing))
    for width in _WIDTHS:
        for cut in cuts.copy():
            if not (yield from tighten(standing, cut, width)):
                cuts.remove(cut)
        if not alone:
            yield from _take_turns(standing, searches)
    while not standing.proven:
        yield from _take_turns(standing, searches)


def _take_turns(standing: Standing, searches: list[Iterator[None]]) -> Iterator[None]:
    for search in searches:
        if not standing.proven:
            yield from islice(search, _STEPS_PER_TURN)


@cache
def _load_knapsack() -> None:
    """Compile the knapsack's kernels by solving one job."""
    one = np.ones(1, np.int64)
    shop = Shop(one, one, one, one, Curve.of_stops([Stop(0, 1)], [], span=1))
    (cut,) = tightest_cuts(shop)
    for _ in cut.pose(shop, cut, 2).solve(width=1):
        pass

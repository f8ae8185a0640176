"""The positional bound: floats look for a good flow and prices, and integers check them."""

import numpy as np

from flowshop.solver.compiled.arrays import Array
from flowshop.solver.one_order.bounds.flows import Flow, Paths
from flowshop.solver.one_order.bounds.grid import LENGTH_BITS, Grid
from flowshop.solver.one_order.bounds.sequences import cheap_mix, cheapest, place_costs

_WHOLE = 2**24
# These did best on random lines. Sharper mixes, or fuller steps on the prices, begin to swing.
_SHARPNESS, _MAKESPAN_DAMPING = 4.0, 1.5
_PRICE_STEP, _PRICE_STEP_HALVED_AT, _RIDGE = 0.7, 25, 0.1
_LEAST_SHARE = 0.02


class Ascent:
    """Paths learn from a mix of the sequences that are cheap under the mean flow so far.

    That is an accelerated mirror ascent on the smoothed dual. The mix sharpens as the mean settles.
    """

    def __init__(self, grid: Grid) -> None:
        jobs = len(grid.due)
        self.grid, self.paths = grid, Paths(grid)
        self.flow = self.paths.flow()
        self.shares = np.full((jobs, jobs), 1 / jobs)
        self.costs = place_costs(grid, self.flow)
        self.prices = self.costs.mean(axis=0)
        self.rounds = 0

    def advance(self) -> None:
        grid = self.grid
        self.rounds += 1
        share = max(_LEAST_SHARE, 2 / (self.rounds + 1))
        self.flow = flow = self.flow.toward(self.paths.flow(), share)
        damping = _MAKESPAN_DAMPING if grid.objective == "makespan" else 1
        sharpness = _SHARPNESS / (share * grid.unit * (damping + flow.sinks.sum()))
        self._reprice(place_costs(grid, flow), sharpness)
        self.shares, lengths = cheap_mix(grid, flow, self.costs - self.prices, sharpness)
        self.paths.learn(lengths, (self.shares * (grid.due + grid.least_late)).sum(axis=1))

    def bound(self) -> int:
        return checked_bound(self.grid, self.flow, self.prices)

    def _reprice(self, costs: Array, sharpness: float) -> None:
        """Take a Newton step toward prices at which the mix holds each job once."""
        shares, change, self.costs = self.shares, costs - self.costs, costs
        change -= (shares * change).sum(axis=1)[:, None]
        visits = shares.sum(axis=0)
        step = _PRICE_STEP / (1 + self.rounds / _PRICE_STEP_HALVED_AT)
        surplus = np.log(np.clip(visits, 1 / 8, 8)) * step / sharpness
        response = np.diag(visits + _RIDGE) - shares.T @ shares
        self.prices += np.linalg.solve(response, (shares * change).sum(axis=0) - surplus)


def checked_bound(grid: Grid, flow: Flow, prices: Array) -> int:
    """Give a bound that holds whatever the flow and the prices are, for up to 512 jobs.

    Where more flows into a node than out, as rounding makes it, that is paid back at the length
    of the longest path there can be.
    """
    jobs, machines, _ = grid.own.shape
    tails = grid.tails
    edges = _rounded(flow.edges, 0, jobs) * (tails <= machines * jobs)
    whole = Flow(edges, _rounded(flow.sinks, 0, 1), _WHOLE)
    leaving = np.zeros(machines * jobs + 2, np.int64)
    np.add.at(leaving, tails.ravel(), edges.ravel())
    leaving[-2 - jobs : -2] += whole.sinks
    leaked = int(np.maximum(0, edges.sum(axis=1).ravel() - leaving[:-2]).sum())
    if leaked > _WHOLE or (grid.objective == "makespan" and whole.sinks.sum() > _WHOLE):
        return 0
    most = 2 ** (LENGTH_BITS + 7)
    prices = _rounded(prices - prices.mean(), -most, most)
    total = cheapest(grid, whole, place_costs(grid, whole) - prices) + sum(prices.tolist())
    return grid.cost(-((leaked * grid.longest - total) // _WHOLE))


def _rounded(values: Array, least: int, most: int) -> Array:
    whole: Array = np.rint(np.clip(np.nan_to_num(values), least, most) * _WHOLE).astype(np.int64)
    return whole

"""A flow through the grid, which learns to take its longest paths (multiplicative weights)."""

from typing import NamedTuple

import numpy as np

from flowshop.solver.compiled.arrays import Array
from flowshop.solver.one_order.bounds.grid import SOURCE, STEP, Grid

# The learning rates, for lengths in the grid's `unit`. Long paths learn more slowly, or they swing.
_EDGE_RATE, _PATH_RATE, _SINK_RATE = 1.2, 60.0, 0.3
# The least log-odds, from which a choice can still come back in a few rounds.
_EDGE_FLOOR, _SINK_FLOOR = -30.0, -6.0


class Flow(NamedTuple):
    edges: Array  # [machine, edge, position]
    sinks: Array  # [position] what leaves from the last machine, which is `whole` at most
    whole: float = 1.0

    def toward(self, other: "Flow", share: float) -> "Flow":
        return Flow(
            self.edges + share * (other.edges - self.edges),
            self.sinks + share * (other.sinks - self.sinks),
        )


class Paths:
    """Each node draws on its edges with some odds, and each position counts with some odds."""

    def __init__(self, grid: Grid) -> None:
        self.grid = grid
        self.odds = np.zeros(grid.tails.shape)  # logarithms
        self.odds[:, SOURCE] = _EDGE_FLOOR / 3
        self.sink_odds = np.zeros(len(grid.due))
        self.sinks = np.ones(len(grid.due))
        if grid.objective == "makespan":
            self.sinks[:-1] = 0
        elif grid.objective == "tardiness":
            self.sinks /= 2
        self._normalise()

    def learn(self, lengths: Array, allowed: Array) -> None:
        """Favour long paths, and the positions whose paths are longer than is `allowed`."""
        rate = min(_EDGE_RATE, _PATH_RATE / len(self.sinks))
        self.odds += rate / self.grid.unit * lengths
        reach = self._normalise() / rate
        if self.grid.objective == "tardiness":
            gain = _SINK_RATE * (reach - allowed / self.grid.unit)
            self.sink_odds = np.clip(self.sink_odds + gain, _SINK_FLOOR, -_SINK_FLOOR)
            self.sinks = (1 + np.tanh((self.sink_odds + gain) / 2)) / 2

    def flow(self) -> Flow:
        """Trace the sinks back to time 0."""
        tails, shares = self.grid.tails, np.exp(self.odds)
        machines, _, jobs = tails.shape
        passing = np.full(machines * jobs + 2, 1e-30)
        nodes = passing[:-2].reshape(machines, jobs)
        nodes[-1] += self.sinks
        staying = self.odds[:, STEP].cumsum(axis=1)
        for machine in reversed(range(machines)):
            summed = np.logaddexp.accumulate((np.log(nodes[machine]) + staying[machine])[::-1])
            through = np.exp(summed[::-1] - staying[machine])
            np.add.at(passing, tails[machine].ravel(), (through * shares[machine]).ravel())
            nodes[machine] = through
        return Flow(shares * nodes[:, None] * (tails <= machines * jobs), self.sinks)

    def _normalise(self) -> Array:
        """Make each node's odds sum to 1, and keep those of whole paths in proportion.

        Gives the logarithm of the summed odds of the paths to each position's last node.
        """
        tails, odds = self.grid.tails, self.odds
        machines, _, jobs = tails.shape
        reach = np.full(machines * jobs + 2, -np.inf)
        reach[-2] = 0.0
        nodes = reach[:-2].reshape(machines, jobs)
        staying = odds[:, STEP].cumsum(axis=1)
        for machine in range(machines):
            entering = np.logaddexp.reduce(reach[tails[machine]] + odds[machine])
            nodes[machine] = np.logaddexp.accumulate(entering - staying[machine]) + staying[machine]
        self.odds = np.maximum(reach[tails] + odds - nodes[:, None], _EDGE_FLOOR)
        last: Array = nodes[-1]
        return last

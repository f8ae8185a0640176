"""Orders, relaxed: each position takes any job but its neighbour's, at a price for each job."""

from typing import NamedTuple

import numpy as np

from flowshop.solver.compiled.arrays import Array
from flowshop.solver.one_order.bounds.flows import Flow
from flowshop.solver.one_order.bounds.grid import SOURCE, STEP, Grid

# Products of three such odds stay clear of subnormal floats, which are very slow.
_LEAST_LOG_ODDS, _LEAST_ODDS = -30.0, np.float32(1e-11)
_BARRED = 2**58


class Mix(NamedTuple):
    """A random sequence."""

    shares: Array  # [position, job] its chance
    lengths: Array  # [machine, edge, position] their mean


def place_costs(grid: Grid, flow: Flow) -> Array:
    """Give [position, job] what a job costs there, whatever its neighbours. Exact on integers."""
    jobs = len(grid.due)
    edges, sinks = flow.edges.reshape(-1, jobs).T, flow.sinks[:, None]
    costs: Array = edges @ grid.own.reshape(jobs, -1).T
    costs[:-1] += edges[1:] @ grid.previous.reshape(jobs, -1).T
    costs[0] += grid.if_first @ flow.edges[:, SOURCE, 0]
    costs += (flow.whole * grid.weight - sinks) * grid.least_late - sinks * grid.due
    return costs


def cheapest(grid: Grid, flow: Flow, costs: Array) -> int:
    """Give the least cost of any sequence, exactly, for a flow and costs in integers."""
    if grid.joint is None:
        return sum(costs.min(axis=1).tolist())
    jobs, steps = len(costs), _on_steps(flow).astype(float)
    # Floats multiply and add whole numbers without rounding, as long as they stay this small.
    assert np.abs(steps).sum(axis=1).max(initial=0) * float(np.abs(grid.joint).max()) < 2**53
    joint = (steps @ grid.joint.T).reshape(-1, jobs, jobs)
    least = costs[0]
    for position in range(1, jobs):
        links = joint[position - 1].astype(np.int64)
        np.fill_diagonal(links, _BARRED)
        least = (least[:, None] + links).min(axis=0) + costs[position]
    return int(least.min())


def cheap_mix(grid: Grid, flow: Flow, costs: Array, sharpness: float) -> Mix:
    """Give each sequence the odds exp(-sharpness * its cost)."""
    jobs, machines, _ = grid.own.shape
    odds = np.exp(np.maximum(sharpness * (costs.min(axis=1)[:, None] - costs), _LEAST_LOG_ODDS))
    lengths = np.zeros((jobs, *grid.own.shape[1:]))
    if grid.joint is None:
        shares = odds / odds.sum(axis=1)[:, None]
    else:
        links = (-sharpness * _on_steps(flow)).astype(np.float32) @ grid.joint.T
        links[:, :: jobs + 1] = -np.inf
        links -= links.max(axis=1)[:, None]
        np.exp(np.maximum(links, _LEAST_LOG_ODDS, out=links), out=links)
        shares = _chain(odds.astype(np.float32), links.reshape(-1, jobs, jobs))
        lengths[1:, :, STEP:] = (links @ grid.joint).reshape(jobs - 1, machines, -1)
    lengths += (shares @ grid.own.reshape(jobs, -1)).reshape(lengths.shape)
    lengths[1:] += (shares[:-1] @ grid.previous.reshape(jobs, -1)).reshape(lengths[1:].shape)
    lengths[0, :, SOURCE] += shares[0] @ grid.if_first
    return Mix(shares, lengths.transpose(1, 2, 0))


def _on_steps(flow: Flow) -> Array:
    """Give [position after the first, machine and step]."""
    return flow.edges[:, STEP:].reshape(-1, len(flow.sinks)).T[1:]


def _chain(odds: Array, links: Array) -> Array:
    """Give the chances of [position, job], and turn the odds of `links` into chances too."""
    behind, onward = np.empty((2, len(links), len(odds)), np.float32)
    rest = odds[-1]
    for at in reversed(range(len(links))):
        behind[at] = rest / rest.sum() + _LEAST_ODDS
        rest = odds[at] * np.dot(links[at], behind[at], out=onward[at])
    links *= behind[:, None, :]
    shares = np.empty_like(odds)
    shares[0] = rest / rest.sum()
    for at in range(len(links)):
        np.dot((shares[at] + _LEAST_ODDS) / onward[at], links[at], out=shares[at + 1])
    links *= ((shares[:-1] + _LEAST_ODDS) / onward)[:, :, None]
    return shares.astype(float)

"""A bound for each objective, from each job alone and from each stage alone."""

from collections.abc import Iterator

import numpy as np

from flowshop.model.line import NO_JOB
from flowshop.solver.compiled.arrays import by_ratio, weighted_sum
from flowshop.solver.compiled.jit import Array
from flowshop.solver.overtaking.bounds.stage import LoneStage
from flowshop.solver.overtaking.kernels.floor import NEVER
from flowshop.solver.overtaking.tables import Tables

_THRESHOLDS = 12


def lower_bounds(tables: Tables, objective: str, horizon: int) -> Iterator[int]:
    """Yield valid bounds, a stage's worth of work apart."""
    if objective == "moves":
        yield _forced_moves(tables)
        return
    stops, arrivals, stages = tables.stops(horizon), tables.release.copy(), []
    for index in np.flatnonzero(tables.visits.any(axis=1)).tolist():
        stages.append(stage := LoneStage(tables, index, stops, arrivals))
        arrivals[stage.jobs] = stage.departure
        yield 0
    if objective == "setup":
        yield int(tables.least(tables.sure_setup).sum()) + sum(one.changeovers for one in stages)
        return
    due = {"makespan": np.zeros_like(arrivals), "flowtime": tables.release}.get(
        objective, tables.due
    )
    late = np.maximum(0, arrivals - due)
    if objective in ("makespan", "max-tardiness"):
        yield int(late.max())
        for stage in stages:
            yield _by_subsets(stage, stage.tail - due[stage.jobs])
            if objective == "makespan":
                yield max(_by_heads_and_tails(stage), _by_all_work(stage))
        return
    weight = np.where(due < NEVER, tables.weight, 0)
    parts = late > 0 if objective == "late-jobs" else late
    yield (alone := weighted_sum(weight, parts.astype(np.int64)))
    for stage in stages:
        jobs = stage.jobs
        if objective == "late-jobs":
            yield alone + _by_crowding(stage, due[jobs], weight[jobs] * (late[jobs] == 0))
        else:
            others = alone - weighted_sum(weight[jobs], late[jobs])
            yield others + _by_ratio(stage, due[jobs], weight[jobs])
            yield others + _by_rank(stage, due[jobs], weight[jobs], arrivals[jobs], objective)


def _by_subsets(stage: LoneStage, tail: Array) -> int:
    """The jobs with at least some head and some tail need that head, their work and that tail."""
    bound, effort = 0, stage.effort()
    by_tail = np.argsort(-tail)
    heads = np.unique(stage.head)
    for head in heads[:: 1 + len(heads) // _THRESHOLDS]:
        jobs = by_tail[stage.head[by_tail] >= head]
        bound = max(bound, int((stage.done(head, effort[jobs].cumsum()) + tail[jobs]).max()))
    return bound


def _by_all_work(stage: LoneStage) -> int:
    """All work with its changeovers, and then the removals too or else the least tail."""
    changeovers, head = stage.changeovers * stage.speeds.min(), int(stage.head.min())
    efforts = np.array([stage.effort().sum(), stage.effort(removals=True).sum()]) + changeovers
    ended, emptied = stage.done(head, efforts).tolist()
    return int(max(ended + stage.tail.min(), emptied, stage.emptied.max()))


def _by_heads_and_tails(stage: LoneStage) -> int:
    """With k machines in use: the k least heads, all work and the k least tails, over k.

    Santos, Hunsucker and Deal (1995). A plan may leave machines unused, so every k is tried.
    """
    most = min(len(stage.machines), len(stage.jobs))
    heads, tails = np.sort(stage.head)[:most].tolist(), np.sort(stage.tail)[:most].tolist()
    work = int(stage.work.sum()) + stage.changeovers
    return min(-(-(sum(heads[:k]) + work + sum(tails[:k])) // k) for k in range(1, most + 1))


def _by_ratio(stage: LoneStage, due: Array, weight: Array) -> int:
    """k machines do at best as one in Smith's order that is k times as fast, plus a margin.

    That is sum(w C) >= sum(w C') + (k - 1) / 2k sum(w p) (Eastman, Even and Isaacs, 1964).
    """
    order, width = by_ratio(stage.work, weight), len(stage.machines)
    doubled = 2 * weighted_sum(weight[order], stage.work[order].cumsum())
    doubled += (width - 1) * weighted_sum(weight, stage.work)
    rest = weighted_sum(weight, np.where(weight > 0, stage.head.min() + stage.tail - due, 0))
    return max(0, -(-doubled // (2 * width)) + rest)


def _by_rank(stage: LoneStage, due: Array, weight: Array, soonest: Array, objective: str) -> int:
    """The k-th job to leave cannot do so before the k least efforts are made."""
    counts = weight > 0
    if not counts.any():
        return 0
    due, weight = due[counts], weight[counts]
    left = stage.done(int(stage.head.min()), np.sort(stage.effort()[counts]).cumsum())
    ends = np.maximum(left + stage.tail.min(), np.sort(soonest[counts]))
    if objective == "flowtime":
        return max(0, weighted_sum(np.sort(weight)[::-1], ends) - weighted_sum(weight, due))
    return int(weight.min()) * sum(np.maximum(0, ends - np.sort(due)).tolist())


def _by_crowding(stage: LoneStage, due: Array, weight: Array) -> int:
    """Of the jobs that must leave by some moment, only as many as fit before it are on time."""
    deadline, effort, bound = due - stage.tail, stage.effort(), 0
    moments = np.unique(deadline[weight > 0])
    for moment in moments[::-1][:: 1 + len(moments) // (4 * _THRESHOLDS)]:
        jobs = (deadline <= moment) & (weight > 0)
        ends = stage.done(int(stage.head[jobs].min()), np.sort(effort[jobs]).cumsum())
        bound = max(bound, sum(np.sort(weight[jobs])[: np.count_nonzero(ends > moment)].tolist()))
    return bound


def _forced_moves(tables: Tables) -> int:
    """Count the operations that on no machine can follow the job that they did."""
    followed = np.array([station.followed for station in tables.line.stations])
    possible = np.take_along_axis(tables.allowed, np.maximum(followed, 0), axis=1)
    stays = (followed == NO_JOB) | ((followed >= 0) & possible)
    return int(tables.least(~stays).sum())

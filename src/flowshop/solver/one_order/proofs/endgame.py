"""Decide whether a node's last jobs can meet a makespan, once they fit one register, a job a lane.

This is the tree of depth_first.py again, cut down to a line with no stops or changeovers and to the
answer yes or no. A job's *reach* is when it would complete if nothing more held it up. At either
end of the order, it passes a machine that is free at f by

    reach = max(reach, f + into),   f = reach - out_of,

and whatever idle time that leaves is added to the machine's bound. Placing a job at one end leaves
the idle times at the other as they were, so each level times one end alone.
"""

from typing import Any, NamedTuple

import numpy as np

from flowshop.solver.compiled.jit import Array, inline
from flowshop.solver.compiled.lanes import (
    Lanes,
    bits,
    count_bits,
    lane,
    load,
    lowest_bit,
    splat,
    spread,
    store,
)
from flowshop.solver.one_order.kernels.shop import BACKWARD, FORWARD
from flowshop.solver.one_order.kernels.tree import FREE, Tree

JOBS = 16
LATEST = 2**16 - 1
# A machine has three registers in `lanes` and in `levels`. They lie at fixed steps, as Numba would
# multiply out the indices of more axes for each machine.
ROW = 3 * JOBS
INTO, OUT_OF, REACH = IDLE, FREED, BOUND = 0, JOBS, 2 * JOBS
# Levels 0 and 1 hold the node's two ends, and the next two time the jobs at each.
ROOT = 3
FITS, REFUTED = 0, -1
# The jobs left, those yet to be tried at end `way`, and the levels that timed it and the other.
CHOICE = np.dtype([(name, "i8") for name in ("left", "untried", "way", "near", "far")])


class Endgame(NamedTuple):
    """Times are in 16 bits, having lost `shift`. None that is within the target can overflow."""

    times: Array  # [job, direction, machine, (into, out of, first reach)]
    lead: int  # what the reaches at both ends together count beyond the makespan
    shift: int
    turn: int  # the nodes between pauses; 0 if there is no endgame
    patience: int  # the turns after which the full tree takes over, as it can be split

    lanes: Array  # [direction, row after row]
    levels: Array  # [level, row after row]
    alone: Array  # [level, lane] the makespan through that job alone
    choices: Array  # [level]


@inline
def _set_up(game: Endgame, tree: Tree, node: int, jobs: Array, count: int) -> None:
    times, levels = game.times, game.levels
    for machine in range(times.shape[2]):
        row, bound = machine * ROW, np.int64(0)
        for index in range(count):
            job = jobs[index]
            bound += np.int64(times[job, FORWARD, machine, 0] - times[job, FORWARD, machine, 1])
            for way in range(2):
                for part in range(3):
                    game.lanes[way, row + part * JOBS + index] = times[job, way, machine, part]
        for way in range(2):
            free = np.int64(tree.ends[node, FREE + way, machine]) >> game.shift
            levels[way, row + FREED] = min(int(free), LATEST)
            bound += free
        store(spread(levels, min(int(bound), LATEST)), levels, 1, row + BOUND)


@inline
def _place(game: Endgame, level: int, choice: Any, job: int) -> tuple[Lanes, Lanes]:
    """Put a job at the chosen end. Gives each job's bound next to it, and at the far end."""
    lanes, levels, way, near, far = game.lanes, game.levels, choice.way, choice.near, choice.far
    machines = game.times.shape[2]
    row, step = (0, ROW) if way == FORWARD else ((machines - 1) * ROW, -ROW)
    reach = load(lanes, way, REACH)
    here, there = reach - reach, load(game.alone, far, 0)
    for _ in range(machines):
        bound = load(levels, level - 1, row + BOUND) + splat(levels, near, row + IDLE + job)
        own = splat(levels, near, row + FREED + job) + load(lanes, way, row + INTO)
        idle, reach = reach - own, max(reach, own)
        here = max(here, bound + idle)
        there = max(there, bound + load(levels, far, row + IDLE))
        store(idle, levels, level, row + IDLE)
        store(reach - load(lanes, way, row + OUT_OF), levels, level, row + FREED)
        store(bound, levels, level, row + BOUND)
        row += step
    alone = reach + load(lanes, 1 - way, REACH) - spread(reach, game.lead)
    store(alone, game.alone, level, 0)
    return max(here, alone), there


@inline
def _room(room: Lanes, jobs: int) -> int:
    total = 0
    while jobs:
        total += lane(room, lowest_bit(jobs))
        jobs &= jobs - 1
    return total


@inline
def _choose(choice: Any, way: int, near: int, far: int, untried: int) -> None:
    choice.way, choice.near, choice.far, choice.untried = way, near, far, untried


@inline
def play(
    game: Endgame, tree: Tree, node: int, jobs: Array, count: int, target: int, level: int
) -> tuple[int, int]:
    """Try to fit the first `count` of `jobs`, from level 0 or from where the last turn ended.

    Gives FITS, REFUTED or the level to go on from, and the nodes visited.
    """
    choices, limit = game.choices, spread(game.levels, target >> game.shift)
    if not level:
        _set_up(game, tree, node, jobs, count)
        level = ROOT - 2
        _choose(choices[level], FORWARD, FORWARD, BACKWARD, 1)
    for nodes in range(game.turn):
        while not choices[level].untried:
            if level <= ROOT:
                return REFUTED, nodes
            level -= 1
        choice, level = choices[level], level + 1
        job, onward = lowest_bit(choice.untried), choices[level]
        choice.untried &= choice.untried - 1
        left = onward.left = choice.left - (1 << job) if level > ROOT else (1 << count) - 1
        if not left:
            return FITS, nodes
        here, there = _place(game, level, choice, job)
        near, far = bits(here <= limit) & left, bits(there <= limit) & left
        more = count_bits(near) - count_bits(far)
        if not more:
            more = _room(limit - here, near) - _room(limit - there, far)
        if level < ROOT:
            _choose(onward, BACKWARD, BACKWARD, level, 1)
        elif more > 0:
            _choose(onward, 1 - choice.way, choice.far, level, far)
        else:
            _choose(onward, choice.way, level, choice.far, near)
    return level, game.turn

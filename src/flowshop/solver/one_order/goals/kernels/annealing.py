"""Simulated annealing. The threshold is drawn before a move, so most moves are dropped early."""

from typing import Any

import numpy as np

from flowshop.solver.compiled.chance import random_allowance, random_below, random_distance
from flowshop.solver.compiled.jit import Array, lean_kernel, subroutine
from flowshop.solver.one_order.goals.kernels.exchange import (
    CAP,
    Trial,
    charged,
    energy_of,
    exchange,
)
from flowshop.solver.one_order.goals.kernels.walk import (
    COLUMNS,
    FAMILY,
    FOLLOWED,
    KIND,
    MOVES,
    SETUP,
    Rules,
    Timed,
    retime,
)

STATE = np.dtype(
    [
        ("fixed", "i8"),  # jobs that stay first
        ("objective", "i8"),  # a column
        ("random", "u8"),
        ("temperature", "f8"),
        ("best_cost", "f8"),
        ("by_joints", "?"),  # setups and moves count, and follow from neighbours in the order
        ("regroups", "?"),  # jobs are best off behind one of their family
        ("restores", "?"),  # jobs are best off behind the one that they followed
    ]
)


@subroutine
def _joint(rules: Rules, timed: Timed, state: Any, at: int, step: int) -> int:
    """Go from a position to the nearest one at which a family or an old stretch begins."""
    order = timed.order
    while state.fixed < at < len(order):
        if state.restores:
            if timed.own[at, MOVES] > 0:
                break
        elif rules.jobs[order[at], FAMILY] != rules.jobs[order[at - 1], FAMILY]:
            break
        at += step
    return at


@subroutine
def _propose(rules: Rules, timed: Timed, state: Any) -> tuple[int, int, int, int]:
    """Draw two stretches. Every scale of distance is about as likely as any other."""
    order, fixed = timed.order, state.fixed
    size, style = len(order), random_below(state, 1 << 10)
    grouped = state.regroups or state.restores
    start = fixed + random_below(state, size - fixed)
    end = min(size, start + 1 + (random_below(state, 4) if style & 3 == 0 else 0))
    if grouped and style & 4:
        start = _joint(rules, timed, state, start, -1) if style & 8 else start
        end = _joint(rules, timed, state, end, 1) if style & 16 else end
    far = random_distance(state, size - fixed)
    step = 1 if style & 32 else -1
    cut = min(size, end + far) if step > 0 else max(fixed, start - far)
    if grouped and style & 64:
        cut = _joint(rules, timed, state, cut, step)
    elif grouped and style & 128:
        wanted = rules.jobs[order[start], KIND]
        if state.restores:
            wanted = rules.operations[
                order[start], random_below(state, len(rules.machines)), FOLLOWED
            ]
            cut = end if step > 0 else start
        while fixed < cut < size and rules.jobs[order[cut - 1], KIND] != wanted:
            cut += step
    other = end if step > 0 else start
    if style & 256 and (style & 512 or not grouped) and cut != other:
        other = cut - step
        if grouped and style & 4:
            other = _joint(rules, timed, state, other, -step)
    if step > 0:
        return start, end, max(end, other), cut
    return cut, min(start, other), start, end


@subroutine
def _link(rules: Rules, order: Array, last: int, at: int) -> tuple[int, int]:
    """Give the changeovers and moves if the job at a position follows the one at `last`."""
    setups = moves = 0
    if at < len(order):
        source, target = rules.jobs[order[last], FAMILY], rules.jobs[order[at], FAMILY]
        for machine in range(len(rules.machines)):
            setups += rules.changeover[source, target, machine]
            moves += order[last] != rules.operations[order[at], machine, FOLLOWED]
    return setups, moves


@subroutine
def _energy_of_links(
    rules: Rules, timed: Timed, tariff: Array, a: int, b: int, c: int, d: int
) -> float:
    """Give the energy of the setups and moves alone after an exchange, without timing it."""
    setups, moves = timed.after[0, SETUP], timed.after[0, MOVES]
    links = (
        (a - 1, a, -1), (b - 1, b, -1), (d - 1, d, -1), (c - 1, c, -1 if b < c else 0),
        (a - 1, c, 1), (b - 1, d, 1), (d - 1, b if b < c else a, 1), (c - 1, a, 1 if b < c else 0),
    )  # fmt: skip
    for last, at, sign in links:
        changes, moved = _link(rules, timed.order, last, at)
        setups, moves = setups + sign * changes, moves + sign * moved
    return charged(tariff, SETUP, setups) + charged(tariff, MOVES, moves)


@lean_kernel
def anneal(rules: Rules, timed: Timed, trial: Trial, state: Any, best: Array, work: int) -> float:
    """Try moves until about `work` jobs have been timed.

    Gives the share of that work in which the order kept its caps.
    """
    order, size, tariff = timed.order, len(timed.order), trial.tariff
    energy, allowed, done, done_allowed = -1.0, False, 0, 0
    while True:
        if energy < 0:
            energy, allowed = 0.0, True
            for column in range(COLUMNS):
                energy += charged(tariff, column, timed.after[0, column])
                allowed &= timed.after[0, column] <= tariff[CAP, column]
            if allowed and timed.after[0, state.objective] < state.best_cost:
                state.best_cost = timed.after[0, state.objective]
                for at in range(size):
                    best[at] = order[at]
        if done >= work:
            return done_allowed / max(1, done)
        a, b, c, d = _propose(rules, timed, state)
        most, effort = energy + random_allowance(state, state.temperature), 2
        hopeful = a < b and c < d
        if hopeful and state.by_joints and a > state.fixed:
            hopeful = _energy_of_links(rules, timed, tariff, a, b, c, d) <= most
        if hopeful:
            exchange(order, trial.jobs, a, b, c, d)
            found, until = energy_of(rules, timed, trial, a, d, size, most)
            effort += until - a + (d - a) // 32
            if found <= most:
                for at in range(a, d):
                    order[at] = trial.jobs[at]
                retime(rules, timed, a, until, size)
                energy, effort = -1.0, effort + until - a + size // 4
        done, done_allowed = done + effort, done_allowed + effort * allowed

"""The one move: two stretches of an order change places. If they touch, it is an insertion."""

import math
from typing import NamedTuple

from flowshop.solver.compiled.jit import Array, inline, lean_kernel, subroutine
from flowshop.solver.one_order.goals.kernels.walk import (
    COLUMNS,
    FREE,
    KIND,
    LAST_JOB,
    MOVES,
    SETUP,
    Rules,
    Timed,
    advance,
    combined,
)

# The rows of a tariff. A plan's energy sums, over the columns, PRICE for each unit of cost and
# FINE for each unit over CAP.
PRICE, CAP, FINE = range(3)


class Trial(NamedTuple):
    tariff: Array  # [row, column]
    jobs: Array  # [position] the order that is tried, where it differs
    costs: Array  # [column]


@inline
def charged(tariff: Array, column: int, cost: float) -> float:
    excess = max(0.0, cost - tariff[CAP, column])
    return float(tariff[PRICE, column] * cost + tariff[FINE, column] * excess)


@subroutine
def exchange(order: Array, jobs: Array, a: int, b: int, c: int, d: int) -> None:
    """Fill `jobs[a:d]` with `order[c:d]`, `order[b:c]` and `order[a:b]`."""
    for at in range(c, d):
        jobs[at - c + a] = order[at]
    for at in range(b, c):
        jobs[at - b + a + d - c] = order[at]
    for at in range(a, b):
        jobs[at - b + d] = order[at]


@subroutine
def energy_of(
    rules: Rules, timed: Timed, trial: Trial, since: int, until: int, size: int, most: float
) -> tuple[float, int]:
    """Give the energy with the trial's jobs from `since` up to `until`, and where timing ended.

    It ends once the energy is sure to pass `most`, or the machines are as they were before. While
    none is free sooner than before, the rest of the order costs at least what it did.
    """
    states, own, costs = timed.states, timed.own, trial.costs
    spare, source, energy = len(states) - 1, since, math.inf
    for column in range(COLUMNS):
        costs[column] = timed.before[since, column]
    for at in range(since, size):
        job = trial.jobs[at] if at < until else timed.order[at]
        advance(rules, states, source, spare, job, own, len(own) - 1)
        source, alike, sooner, later = spare, at + 1 >= until, False, False
        for machine in range(states.shape[1] if alike else 0):
            kind = rules.jobs[states[spare, machine, LAST_JOB], KIND]
            alike &= kind == rules.jobs[states[at + 1, machine, LAST_JOB], KIND]
            sooner |= states[spare, machine, FREE] < states[at + 1, machine, FREE]
            later |= states[spare, machine, FREE] > states[at + 1, machine, FREE]
        energy = 0.0
        for column in range(COLUMNS):
            cost = costs[column] = combined(column, costs[column], own[len(own) - 1, column])
            if alike and (not sooner or SETUP <= column <= MOVES):
                cost = combined(column, cost, timed.after[at + 1, column])
            energy += charged(trial.tariff, column, cost)
        if energy > most or (alike and not sooner and not later):
            return energy, at + 1
    return energy, size


@lean_kernel
def cheapest_place(
    rules: Rules, timed: Timed, trial: Trial, size: int, low: int, high: int, most: float
) -> tuple[float, int]:
    """Try the last of `size` jobs at the positions from `low` up to `high`.

    Gives the least energy under `most` and the first position that has it, or else -1.
    """
    best = -1
    for place in range(low, high):
        exchange(timed.order, trial.jobs, place, size - 1, size - 1, size)
        energy, _ = energy_of(rules, timed, trial, place, size, size, most)
        if energy < most:
            most, best = energy, place
    return most, best

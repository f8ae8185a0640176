"""One climb from a random instance toward one on which a rule does badly."""

import math
import time
from collections.abc import Sequence
from itertools import permutations
from random import Random
from typing import NamedTuple

from flowshop.rules.heuristics import RULES
from flowshop.rules.two_machines import TwoMachineJob, Window, makespan, numbered

LONGEST_TIME = 100_000

_STEPS = 6000
_FIRST_TEMPERATURE, _LAST_TEMPERATURE = 3e-2, 1e-4
_RANDOM_TAILS = ("p, q first", "q, p first")


class Case(NamedTuple):
    """Rows (s1, a, s2, b), and the window."""

    rows: tuple[tuple[int, ...], ...]
    window: Window


class Climb(NamedTuple):
    """`deadline` is on the clock of `time.time`, which processes share."""

    rule: str
    machine: int
    num_jobs: int
    seed: str
    deadline: float


def error_of(rule: str, case: Case) -> float:
    """Give the rule's error against every order's best, or 0 if it depends on H1's luck."""
    jobs, window = numbered(case.rows), case.window
    orders = RULES[rule](jobs, window, 0)
    lucky = [orders.pop(name) for name in _RANDOM_TAILS if name in orders]
    value = min(makespan(order, window) for order in orders.values())
    if lucky:
        spans = [_spans_of_tails(order, window) for order in lucky]
        value = min(value, *map(max, spans))
        if min(map(min, spans)) < value:
            return 0.0
    optimum = min([makespan(order, window) for order in permutations(jobs)])
    return (value - optimum) / optimum


def _spans_of_tails(order: Sequence[TwoMachineJob], window: Window) -> list[int]:
    return [makespan((*order[:2], *tail), window) for tail in permutations(order[2:])]


def anneal(climb: Climb) -> tuple[float, Case, bool]:
    """Run simulated annealing. Give the largest error, its instance, and whether time sufficed."""
    random = Random(climb.seed)
    has_setups = climb.rule != "lee"
    case = _random_case(climb, random, has_setups)
    error = error_of(climb.rule, case)
    worst = error, case
    for step in range(_STEPS):
        if time.time() >= climb.deadline:
            return *worst, False
        cooled = (_LAST_TEMPERATURE / _FIRST_TEMPERATURE) ** (step / _STEPS)
        allowed_loss = _FIRST_TEMPERATURE * cooled * random.expovariate(1)
        # Where the rule is optimal there is no slope to follow, so draw afresh until it misses.
        if error:
            neighbour = _neighbour(case, random, has_setups)
        else:
            neighbour = _random_case(climb, random, has_setups)
        found = error_of(climb.rule, neighbour)
        if found >= error * (1 - allowed_loss):
            error, case = found, neighbour
            if error > worst[0]:
                worst = error, case
    return *worst, True


def _random_case(climb: Climb, random: Random, has_setups: bool) -> Case:
    """Draw the machines' times on scales of their own, and a window among their work."""
    scales = [10 ** random.uniform(2, 4) for _ in range(2)]
    rows = [
        [scales[column // 2] * random.random() ** 2 for column in range(4)]
        for _ in range(climb.num_jobs)
    ]
    work = [sum(row[first] + row[first + 1] for row in rows) for first in (0, 2)]
    start, length = random.random() * work[climb.machine - 1], random.random() * max(work)
    return _tidy(rows, climb.machine, start, length, has_setups)


def _neighbour(case: Case, random: Random, has_setups: bool) -> Case:
    rows: list[list[float]] = [list(row) for row in case.rows]
    machine = case.window.machine
    start: float = case.window.start
    length: float = case.window.end - case.window.start
    while True:
        row, column = random.choice(rows), random.randrange(4)
        factor = math.exp(random.gauss(0, 1) * 1000 ** -random.random())
        nudge = random.choice((-1, 0, 1))
        match random.randrange(11):
            case 0 | 1:
                row[column] = row[column] * factor + nudge
            case 2:
                row[column] = LONGEST_TIME ** random.random()
            case 3:  # move work between a setup and its processing
                moved = row[column] * random.choice((1, random.random()))
                row[column] -= moved
                row[column ^ 1] += moved
            case 4:  # near ties decide the rules' sorts
                row[:] = [part * factor for part in random.choice(rows)]
            case 5:  # scale all that is counted in M1's time
                start *= factor
                for each in rows:
                    each[0], each[1] = each[0] * factor, each[1] * factor
            case 6:  # scale M2's work with the window
                length *= factor
                for each in rows:
                    each[2], each[3] = each[2] * factor, each[3] * factor
            case 7:  # open the window as some jobs end
                some = numbered([round(part) for part in each] for each in rows)
                some = random.sample(some, random.randint(1, len(some)))
                on_m1 = sum(job.work1 for job in some)
                start = (on_m1 if machine == 1 else makespan(some, Window(1, 0, 0))) + nudge
            case 8:  # let the window's start follow a change of one time
                change = row[column] * (factor - 1)
                row[column] += change
                start += change
                length += change * nudge
            case 9:
                start = start * factor + nudge
            case _:
                length = length * factor + nudge
        if random.random() < 0.5:
            return _tidy(rows, machine, start, length, has_setups)


def _tidy(
    rows: list[list[float]], machine: int, start: float, length: float, has_setups: bool
) -> Case:
    """Make every time, and both ends of the window, whole and from 1 to the longest time."""
    whole = [[min(max(round(part), 1), LONGEST_TIME) for part in row] for row in rows]
    if not has_setups:
        whole = [[0, first, 0, second] for _, first, _, second in whole]
    opens = min(max(round(start), 1), LONGEST_TIME - 1)
    closes = min(opens + max(round(length), 1), LONGEST_TIME)
    return Case(tuple(map(tuple, whole)), Window(machine, opens, closes))

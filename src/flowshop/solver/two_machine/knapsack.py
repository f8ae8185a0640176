"""A knapsack whose items come in a fixed order, with limits along the way."""

from collections.abc import Generator
from dataclasses import KW_ONLY, dataclass

import numpy as np

from flowshop.solver.two_machine.curve import FAR, Ints
from flowshop.solver.two_machine.decision_problem import Split
from flowshop.solver.two_machine.idle_model import IdleModel
from flowshop.solver.two_machine.kernels import knapsack as kernel

_STATES_PER_STEP = 100_000
_MOST_STATES = 80_000_000  # four bytes each


@dataclass(frozen=True)
class Knapsack:
    """Take or leave each job in turn, to end with weight <= `capacity` and value <= `goal`.

    To leave a job, the value so far must be within its `limit`. It must also be within its
    `near_limit`, unless the weight so far is made up to its `far_weight`.
    A job taken starts a sum at its `peak` plus its value. Every later job taken adds its value,
    and the sum must end within `peak_limit`.
    With `pivot_weight`, one job may be taken at that weight, as if ahead of all the others taken.
    """

    model: IdleModel
    _: KW_ONLY
    backward: bool
    capacity: int
    goal: int
    weight: Ints
    value: Ints
    limit: Ints
    near_limit: Ints
    far_weight: Ints
    peak: Ints
    peak_limit: int
    pivot_weight: Ints | None = None

    def solve(self, width: int, *, may_drop: bool = True) -> Generator[None, None, Split]:
        """Search with at most `width` states after each job. Yields between steps."""
        size = len(self.model)
        items, ring = self._items(), self._ring()
        limits = np.array([_clip(x) for x in (self.capacity, self.goal, self.peak_limit)])
        states = np.empty((3, 4 * width, 4), np.int64)
        links = np.empty(min(size * width, _MOST_STATES) + 1, np.int32)
        firsts = np.zeros(size + 2, np.int64)
        scratch = np.empty((kernel.BINS, 3), np.int64)
        status = kernel.begin(states, firsts, ring, has_pivot=self.pivot_weight is not None)
        while status[kernel.STAGE] < size and status[kernel.COUNT]:
            yield
            tables = items, ring, states, links, firsts, scratch
            kernel.advance(*tables, limits, status, self.model.margin, _STATES_PER_STEP)
            if status[kernel.DROPPED] and not may_drop:
                return Split([])
        if not status[kernel.COUNT]:
            return Split([], exhaustive=not status[kernel.DROPPED])
        choices = np.empty(size, np.int64)
        kernel.trace(links, firsts, int(states[0, : status[kernel.COUNT], 1].argmin()), choices)
        if self.backward:
            blocks = [np.flatnonzero(choices[::-1] == c) for c in (kernel.TAKE, kernel.LEAVE)]
        else:
            blocks = [
                np.flatnonzero(choices == c) for c in (kernel.LEAVE, kernel.PIVOT, kernel.TAKE)
            ]
        return Split([block for block in blocks if len(block)])

    def _items(self) -> Ints:
        turn = slice(None, None, -1 if self.backward else 1)
        pivot_weight = self.weight if self.pivot_weight is None else self.pivot_weight
        given = self.weight, self.value, pivot_weight, self.limit, self.near_limit, self.far_weight
        items = np.zeros((len(self.model), kernel.ITEM_FIELDS), np.int64)
        items[:, : kernel.RELIEF] = np.array([*given, self.peak]).T[turn]
        weight, value, pivot_weight = items[:0:-1, :3].T
        rest = items[-2::-1] if len(items) > 1 else items[:0]
        rest[:, kernel.RELIEF] = np.maximum.accumulate(weight - pivot_weight)
        rest[:, kernel.PIVOT_GAIN] = np.maximum.accumulate(np.maximum(-value, 0))
        rest[:, kernel.MOST_LOSS] = np.cumsum(np.maximum(value, 0))
        return items

    def _ring(self) -> Ints:
        """Link the items that lower the value, the best per weight first, through one end mark."""
        size = len(self.model)
        jobs = self.model.by_ratio if self.backward else self.model.by_ratio[::-1]
        jobs = jobs[self.value[jobs] < 0]
        chain = np.concatenate([[size], size - 1 - jobs if self.backward else jobs, [size]])
        ring = np.full((size + 1, 3), -1, np.int64)
        ring[chain[:-1], kernel.NEXT] = chain[1:]
        ring[chain[1:], kernel.PREVIOUS] = chain[:-1]
        ring[chain[1:], kernel.RANK] = np.arange(len(chain) - 1)
        return ring


def _clip(limit: int) -> int:
    return max(-FAR, min(limit, FAR))

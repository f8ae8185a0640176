"""Both calendars folded into one rising function."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import Self

import numpy as np
from numpy.typing import NDArray

from flowshop.model.calendar import Stop

Ints = NDArray[np.int64]

# Beyond any time, and yet safe to add to a few of them.
FAR = 2**61


@dataclass(frozen=True)
class Curve:
    """g(x): the working time that M2 has had when M1 finishes x of work, for x up to `span`.

    Piece i covers the x above `start[i]`, up to the next start, and there
    g(x) = min(x, rise_end[i]) + offset[i]. So g rises while both machines work, is flat while
    only M1 does, and jumps where only M2 does. The first piece starts at -1.
    """

    start: Ints
    rise_end: Ints
    offset: Ints
    span: int

    @classmethod
    def of_stops(cls, first: Sequence[Stop], second: Sequence[Stop], span: int) -> Self:
        """Fold the joined stops of M1 and M2."""
        edges = [_edges(first), _edges(second)]
        moments = np.sort(np.concatenate([np.array([0, FAR]), *edges]), kind="stable")
        moments = moments[np.diff(moments, prepend=-1) > 0]
        lengths = np.diff(moments)
        works = [np.searchsorted(edge, moments[:-1], "right") % 2 == 0 for edge in edges]
        gains = [lengths * working for working in works]
        x, level = ((np.cumsum(gain) - gain)[works[0]] for gain in gains)
        # One piece for x = 0, and one for each stretch in which M1 works and M2 does not change.
        start = np.append(-1, x)
        rise_end = np.append(0, x + gains[1][works[0]])
        offset = np.append(0, level - x)
        top = rise_end + offset
        rises_on = (offset[1:] == offset[:-1]) & (rise_end[:-1] == start[1:])
        heads = np.flatnonzero(np.append(True, ~rises_on & (top[1:] != top[:-1])))
        top = np.maximum.reduceat(top, heads)
        return cls(start[heads], top - offset[heads], offset[heads], FAR).part(0, 0, span)

    def __call__(self, x: Ints) -> Ints:
        piece = self.piece_at(x)
        level: Ints = np.minimum(x, self.rise_end[piece]) + self.offset[piece]
        return level

    def piece_at(self, x: Ints) -> Ints:
        return np.searchsorted(self.start, x) - 1

    def least_offset_up_to(self, x: Ints, first_piece: int = 0) -> Ints:
        """Give the least g(y) - y for y from a piece's start up to each x."""
        piece = np.maximum(self.piece_at(x), first_piece)
        before = np.minimum.accumulate(np.append(FAR, self.least_offset[first_piece:]))
        in_flat = np.clip(x - self.rise_end[piece], 0, self.flat[piece])
        least: Ints = np.minimum(before[piece - first_piece], self.offset[piece] - in_flat)
        return least

    def part(self, first_done: int, second_done: int, span: int) -> Self:
        """Give the curve as it looks to the jobs that follow this much work on each machine."""
        kept = slice(*self.piece_at(np.array([first_done, first_done + span])) + np.array([0, 1]))
        start = self.start[kept] - first_done
        start[0] = -1
        rise_end = self.rise_end[kept] - first_done
        offset = self.offset[kept] + (first_done - second_done) + np.minimum(rise_end, 0)
        return type(self)(start, np.minimum(np.maximum(rise_end, 0), span), offset, span)

    @cached_property
    def rows(self) -> Ints:
        """The pieces as kernels take them."""
        rows: Ints = np.column_stack([self.start, self.rise_end, self.offset])
        return rows

    @cached_property
    def flat(self) -> Ints:
        """The length of the flat that ends each piece."""
        ends: Ints = np.append(self.start[1:], self.span)
        return ends - self.rise_end

    @cached_property
    def least_offset(self) -> Ints:
        """The least g(x) - x in each piece."""
        return self.offset - self.flat

    @cached_property
    def jumps(self) -> Ints:
        """The pieces that start with a jump."""
        return np.flatnonzero(self.offset[1:] > self.least_offset[:-1]) + 1


def _edges(stops: Sequence[Stop]) -> Ints:
    """Give the moments at which a machine stops and starts again, in turn."""
    return np.fromiter(chain.from_iterable(stops), np.int64).reshape(-1, 3)[:, :2].ravel()

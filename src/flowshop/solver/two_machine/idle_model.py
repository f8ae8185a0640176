"""The two-machine problem with the clock taken out."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from flowshop.solver.two_machine.curve import Curve, Ints


@dataclass(frozen=True)
class IdleModel:
    """Jobs in Yoshida and Hitomi's order, and the curve g of the calendars.

    A job has `p` of work on M1 and `q` on M2, of which the last `b` waits for its arrival.
    With P and Q the sums up to a job, its term is g(P) - Q + b. The largest term is the working
    time that M2 spends idle (or none, if negative), and the makespan rises with it.
    An order is an array of indices into these arrays. `jobs` holds the caller's own indices.
    """

    jobs: Ints
    p: Ints
    q: Ints
    b: Ints
    curve: Curve

    @classmethod
    def sorted(cls, jobs: Ints, p: Ints, q: Ints, b: Ints, curve: Curve) -> Self:
        lead, late = p - q + b, p > q
        order = np.lexsort((np.where(late, -b, lead), late))
        return cls(jobs[order], p[order], q[order], b[order], curve)

    def __len__(self) -> int:
        return len(self.p)

    @cached_property
    def setup(self) -> Ints:
        """The work on M2 that need not wait for the job."""
        return self.q - self.b

    @cached_property
    def lead(self) -> Ints:
        return self.p - self.setup

    @cached_property
    def late(self) -> Ints:
        """1 for the jobs with more work on M1 than on M2, which come last, and 0 for the early."""
        return (self.p > self.q).astype(np.int64)

    @cached_property
    def by_ratio(self) -> Ints:
        """The order of falling q / p, as far as floats can tell."""
        ratio = np.divide(self.q, self.p, out=np.full(len(self), np.inf), where=self.p > 0)
        return np.argsort(-ratio, kind="stable")

    @cached_property
    def margin(self) -> float:
        """Far more than floats can misjudge a fractional knapsack by, in its order or its sum."""
        return float(self.p.sum() + self.q.sum()) * 2.0**-45

    @cached_property
    def plain_terms(self) -> Ints:
        """The terms of this order if no machine stopped."""
        return np.cumsum(self.p - self.q) + self.b

    @cached_property
    def late_ahead(self) -> Ints:
        """For each job, the work on M1 of the late jobs with a smaller lead."""
        return _sums_below(self.lead, self.p * self.late)

    @cached_property
    def early_behind(self) -> Ints:
        """For each job, the work on M2 (at least that on M1) of early jobs with a smaller b."""
        return _sums_below(self.b, self.q * (1 - self.late))

    def idle(self, order: Ints) -> int:
        """Give the largest term of an order."""
        ends = self.curve(np.cumsum(self.p[order]))
        return int((ends - np.cumsum(self.q[order]) + self.b[order]).max())

    def simple_order(self) -> tuple[int, Ints]:
        """Give the better of this order and the ratio order, after its largest term."""
        orders = np.arange(len(self)), self.by_ratio
        return min(((self.idle(order), order) for order in orders), key=lambda pair: pair[0])

    def most_q_within(self, p_limits: Ints) -> Ints:
        """Bound the q of any set of jobs whose p fits a limit, which is below the total."""
        p, q = self.p[self.by_ratio], self.q[self.by_ratio]
        p_sums, q_sums = np.cumsum(p), np.cumsum(q)
        split = np.searchsorted(p_sums, p_limits, "right")
        share = (p_limits - (p_sums - p)[split]) / p[split]
        most: Ints = (q_sums - q)[split] + (share * q[split] + self.margin).astype(np.int64)
        return most

    def part(self, members: Ints, first_done: int, second_done: int) -> Self:
        """Give the problem of ordering `members` (rising indices) after this much other work."""
        p = self.p[members]
        curve = self.curve.part(first_done, second_done, int(p.sum()))
        return type(self)(members, p, self.q[members], self.b[members], curve)


def _sums_below(keys: Ints, amounts: Ints) -> Ints:
    order = np.argsort(keys)
    return np.append(0, np.cumsum(amounts[order]))[np.searchsorted(keys[order], keys)]

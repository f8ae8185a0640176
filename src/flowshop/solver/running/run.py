"""What every method of one solve shares: the best plan, the best bound and the limits."""

import math
import threading
from collections.abc import Callable, Mapping, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass

from flowshop.model.line import Line, Sequences
from flowshop.solver.running.clock import Clock
from flowshop.solver.running.frontier import Frontier

_SECONDS_BETWEEN_REPORTS = 0.1


class OutOfTimeError(Exception):
    """Ends a preparation that the time limit or Ctrl-C has overtaken."""


@dataclass(frozen=True)
class Candidate:
    """A plan in job indices, and its cost. With overtaking it has `sequences`, and no order."""

    order: Sequence[int]
    cost: int
    sequences: Sequences | None = None


@dataclass(frozen=True)
class Settled:
    """What the jobs outside a run's line make of its costs: they add to sums, and floor maxima."""

    spent: int = 0
    floor: int = 0

    def whole(self, cost: int) -> int:
        return self.spent + max(self.floor, cost)


class Run:
    """One solve in progress.

    A method works in steps of a few milliseconds, whose size never depends on the clock. It calls
    `offer` and `prove` as it learns more, and `step` before each step. Plans and bounds are for
    one `objective`, among the plans that cost at most `caps` on the goals ranked before it.
    """

    def __init__(
        self,
        line: Line,
        objective: str = "makespan",
        *,
        caps: Mapping[str, int] | None = None,
        first: Sequence[int] = (),
        time_limit: float = math.inf,
        iterations: int | None = None,
        seed: int = 0,
        workers: int = 1,
        gap: float = 0.0,
        settled: Settled | None = None,
        clock: Clock | None = None,
        progress: Callable[["Run"], object] | None = None,
    ) -> None:
        self.line = line
        self.objective = objective
        self.caps = dict(caps or {})
        self.first = list(first)
        self.time_limit = time_limit
        self.iterations = iterations
        self.seed = seed
        self.workers = workers
        self.gap = gap
        self.settled = settled or Settled()
        self.clock = clock or Clock()
        self.best: Candidate | None = None
        self.bound = 0
        self.frontier = Frontier()
        self.steps = 0
        self._progress = progress
        self._lock = threading.Lock()
        self._reported_at = -math.inf
        self._began = self.clock.elapsed

    @property
    def own_order(self) -> list[int]:
        """The problem's own order, with the jobs under way moved first."""
        started = set(self.first)
        return self.first + [job for job in range(self.line.num_jobs) if job not in started]

    @property
    def elapsed(self) -> float:
        """Seconds so far, less those spent loading or compiling kernels."""
        return self.clock.elapsed - self._began

    @property
    def interrupted(self) -> bool:
        return self.clock.interrupted

    @interrupted.setter
    def interrupted(self, value: bool) -> None:
        self.clock.interrupted = value

    @property
    def proven(self) -> bool:
        return self.best is not None and self.bound >= self.best.cost

    @property
    def close_enough(self) -> bool:
        """Whether the plan is proven to be within `gap` of the best."""
        if self.best is None:
            return False
        cost, bound = self.settled.whole(self.best.cost), self.settled.whole(self.bound)
        return cost - bound <= self.gap * abs(cost)

    @property
    def over(self) -> bool:
        """Whether the plan is good enough, a limit is reached, or the user has stopped the run."""
        out_of_steps = self.iterations is not None and self.steps >= self.iterations
        return self.close_enough or out_of_steps or self.out_of_time

    @property
    def out_of_time(self) -> bool:
        return self.interrupted or self.elapsed >= self.time_limit

    def check_time(self) -> None:
        if self.out_of_time:
            raise OutOfTimeError

    def step(self) -> bool:
        """Count one more step, or give False if the run is over. For the calling thread only."""
        if self.elapsed - self._reported_at >= _SECONDS_BETWEEN_REPORTS:
            self.report()
        if self.over:
            return False
        self.steps += 1
        return True

    def offer(self, order: Sequence[int], cost: int) -> None:
        """Keep a whole order, which starts with `first`, if it is the best so far."""
        with self._lock:
            if self.best is None or cost < self.best.cost:
                self.best = Candidate(order, int(cost))

    def offer_sequences(self, sequences: Sequences, cost: int) -> None:
        """Keep a sequence for each machine, if that plan is the best so far."""
        with self._lock:
            if self.best is None or cost < self.best.cost:
                self.best = Candidate((), int(cost), sequences)

    def take_up(self, plan: Candidate | None, bound: int) -> None:
        """Learn a plan and a bound from another run of the same question."""
        with self._lock:
            if plan and (self.best is None or plan.cost < self.best.cost):
                self.best = plan
            self.bound = max(self.bound, bound)

    def prove(self, bound: int) -> None:
        """Record that no order costs less than `bound`."""
        with self._lock:
            self.bound = max(self.bound, int(bound))

    def report(self) -> None:
        if self._progress and self.best:
            self._reported_at = self.elapsed
            self._progress(self)

    def loading(self) -> AbstractContextManager[None]:
        """Stop the clock while kernels are imported, and compiled by a first, tiny call."""
        return self.clock.stopped()

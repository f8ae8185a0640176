"""Divide a run into rounds of annealing, each several times as long as the one before."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from flowshop.solver.running.run import Run

_GROWTH = 8
_SHORTEST_ROUND = 4  # steps
_SECONDS_PER_STEP = 0.003


class Span(NamedTuple):
    """A stretch of a run, in steps."""

    start: float
    end: float

    @property
    def length(self) -> float:
        return self.end - self.start

    def part(self, start: float, end: float) -> "Span":
        return Span(self.start + start * self.length, self.start + end * self.length)


def now(run: Run) -> float:
    """Give the run's age in steps. Only a run without `iterations` goes by the clock."""
    return run.elapsed / _SECONDS_PER_STEP if run.iterations is None else run.steps


def rounds(run: Run) -> Iterator[Span]:
    """Give spans without end. One of them ends with the run, and takes most of it."""
    start = now(run)
    end = run.time_limit / _SECONDS_PER_STEP if run.iterations is None else run.iterations + 1
    # The last steps are a margin: a plan cooled too late is never seen.
    reach = max(0.99 * (end - start), 1) if math.isfinite(end) else _SHORTEST_ROUND
    while reach >= _GROWTH * _SHORTEST_ROUND:
        reach /= _GROWTH
    while True:
        yield Span(now(run), start + reach)
        reach *= _GROWTH


def progress(run: Run, span: Span) -> Iterator[float]:
    """Give the share of a span that has passed, once for each step, and at least once."""
    yield 0.5 if span.length < 2 else 0.0
    while (moment := now(run)) < span.end:
        yield max(0, moment - span.start) / span.length


def between(hot: float, cold: float, share: float) -> float:
    """Give the temperature after a share of a geometric cooling."""
    return float(hot * (cold / hot) ** share)

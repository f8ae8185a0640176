"""A worker's side of a run: one long search, and the letters that it trades meanwhile.

The search is a Dask task. Letters come beside it, by `Client.run`, so it never waits for them.
"""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

from flowshop.solver.running.frontier import Frontier, Subtree
from flowshop.solver.running.run import Candidate, Run

# A search that hears nothing for so long ends, and frees its worker.
LEASE_SECONDS = 10.0


@dataclass(frozen=True)
class Letter:
    """To a worker. `best` is left out if the worker's plan is as good."""

    cost: float
    best: Candidate | None
    bound: int
    subtrees: list[Subtree] = field(default_factory=list)
    wants_subtrees: bool = False
    last: bool = False


@dataclass(frozen=True)
class Report:
    """From a worker. Of all the subtrees it was sent, only `kept` and `returned` are still open."""

    best: Candidate | None = None
    bound: int = 0
    kept: list[Subtree] = field(default_factory=list)
    returned: list[Subtree] = field(default_factory=list)
    has_tree: bool = False
    loading: bool = False
    searching: bool = False
    finished: bool = False
    failure: str | None = None


class _Search:
    def __init__(self, method: Callable[[Run], object], options: dict[str, Any]) -> None:
        self.method = method
        self.run = Run(**options, progress=self._check_lease)
        self.run.frontier = Frontier((), whole=False)
        self.heard_at = time.monotonic()
        self.started = self.finished = False
        self.failure: str | None = None

    @property
    def lapsed(self) -> bool:
        return time.monotonic() - self.heard_at > LEASE_SECONDS

    def _check_lease(self, run: Run) -> None:
        if self.lapsed:
            run.interrupted = True


_searches: dict[str, _Search] = {}


def options_of(run: Run, **changes: object) -> dict[str, Any]:
    """Give the arguments for a run that asks the same, in the time that this one has left."""
    names = (
        "line",
        "objective",
        "caps",
        "first",
        "iterations",
        "seed",
        "workers",
        "gap",
        "settled",
    )
    left = max(0.0, run.time_limit - run.elapsed)
    return {name: getattr(run, name) for name in names} | {"time_limit": left} | changes


def prepare(
    key: str, method: Callable[[Run], object], options: dict[str, Any], letter: Letter
) -> None:
    for old in [old for old, other in _searches.items() if other.lapsed]:
        _searches.pop(old).run.interrupted = True
    _searches[key] = _Search(method, options)
    _searches[key].run.take_up(letter.best, letter.bound)


def search(key: str) -> None:
    if (own := _searches.get(key)) is None:
        return
    own.started = True
    try:
        own.method(own.run)
    except Exception as error:
        own.failure = f"{type(error).__name__}: {error}"
    own.finished = True


def trade(key: str, letter: Letter) -> Report | None:
    """Take a letter and answer it. Gives None if the search has lapsed."""
    if (own := _searches.get(key)) is None:
        return None
    run, frontier = own.run, own.run.frontier
    if run.interrupted:
        del _searches[key]
        return None
    own.heard_at, finished = time.monotonic(), own.finished
    run.take_up(letter.best, letter.bound)
    returned = frontier.lend(key, one_in=2) if letter.wants_subtrees else []
    frontier.settle(key, returned=letter.subtrees)
    searching = own.started and (finished or run.steps > 0 or run.elapsed > 1)
    report = Report(
        bound=run.bound,
        kept=frontier.open(),
        returned=returned,
        has_tree=frontier.searched,
        loading=own.started and not searching,
        searching=searching,
        finished=finished,
        failure=own.failure,
    )
    if letter.last:
        _searches.pop(key).run.interrupted = True
    best = run.best  # read last, so that it is as new as the bound and the subtrees
    return replace(report, best=best) if best and best.cost < letter.cost else report

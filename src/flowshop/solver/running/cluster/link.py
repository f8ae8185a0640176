"""The coordinator's side of one worker's search."""

import asyncio
import math
import uuid
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from flowshop.model.errors import FlowshopError
from flowshop.model.wording import quote
from flowshop.solver.running.cluster import remote
from flowshop.solver.running.cluster.connection import difference, versions
from flowshop.solver.running.cluster.remote import Letter, Report
from flowshop.solver.running.run import Run

# A worker that takes longer to answer is as good as lost. The first letter carries the whole line.
_ANSWER_SECONDS, _FIRST_ANSWER_SECONDS = 10.0, 120.0
# News grows rarer as a run ages, so the pause between letters is a share of its age, within these.
_SHORTEST_PAUSE, _LONGEST_PAUSE, _PAUSE_SHARE = 0.1, 1.0, 0.03
# In all, for the sake of the scheduler.
_LETTERS_A_SECOND = 200
_FEW_SUBTREES_A_THREAD = 4


class Link:
    """It holds the worker's subtrees in the run's frontier, so they stay open if either is lost."""

    def __init__(self, client: Any, worker: str, threads: int, run: Run) -> None:
        self.client, self.worker, self.threads, self.run = client, worker, threads, run
        self.report = Report()
        self._key = f"flowshop-search-{uuid.uuid4().hex}"
        self._cost_there = math.inf

    async def keep(
        self,
        method: Callable[[Run], object],
        seed: int,
        team_size: Callable[[], int],
        ending: asyncio.Event,
    ) -> None:
        """Start the search and trade letters with it, until either side is done.

        Raises OSError if a letter is lost. No more may follow, as it is unknown what arrived.
        """
        theirs = await self._call(versions, seconds=_FIRST_ANSWER_SECONDS)
        if fault := difference(self.worker, theirs):
            raise FlowshopError(fault)
        options = remote.options_of(self.run, seed=seed, workers=self.threads)
        opening = self._key, method, options, self._letter(team_size(), last=False)
        self._check(await self._call(remote.prepare, *opening, seconds=_FIRST_ANSWER_SECONDS))
        task = self.client.submit(remote.search, self._key, key=self._key, workers=[self.worker])
        try:
            while True:
                last = ending.is_set() or self.report.finished or task.status == "error"
                lent = await self._trade(self._letter(team_size(), last))
                self._check(await task.exception() if task.status == "error" else None)
                self._check(self.report.failure)
                if last:
                    return
                idle = self.report.has_tree and not self.report.kept and not lent
                if not (idle and self.run.frontier.waiting):
                    with suppress(TimeoutError):
                        await asyncio.wait_for(ending.wait(), self._pause(team_size(), idle))
        finally:
            self.run.frontier.recall(self)
            task.release()

    def _pause(self, team_size: int, idle: bool) -> float:
        runs_dry = idle or (self.report.has_tree and not self.run.frontier.waiting)
        aged = 0 if runs_dry else min(_LONGEST_PAUSE, _PAUSE_SHARE * self.run.elapsed)
        return max(_SHORTEST_PAUSE, aged, team_size / _LETTERS_A_SECOND)

    def _letter(self, team_size: int, last: bool) -> Letter:
        """Lend subtrees to a worker that has few, and ask for some back if none are in reserve."""
        run, report = self.run, self.report
        has_few = len(report.kept) <= _FEW_SUBTREES_A_THREAD * self.threads
        lends = report.has_tree and has_few and not last
        subtrees = run.frontier.lend(self, one_in=team_size) if lends else []
        wants = team_size > 1 and not subtrees and not run.frontier.waiting
        bound, best = run.bound, run.best
        cost = best.cost if best else math.inf
        news, self._cost_there = best if cost < self._cost_there else None, cost
        return Letter(cost, news, bound, subtrees, wants, last)

    async def _trade(self, letter: Letter) -> bool:
        report = await self._call(remote.trade, self._key, letter, seconds=_ANSWER_SECONDS)
        if report is None:
            raise ConnectionError("the search has lapsed")
        self._check(report if isinstance(report, BaseException) else None)
        run, self.report = self.run, report
        run.take_up(report.best, report.bound)
        run.frontier.settle(self, report.kept, report.returned)
        if run.frontier.exhausted and run.best:
            run.prove(run.best.cost)
        return bool(letter.subtrees)

    async def _call(self, function: Callable[..., object], *arguments: Any, seconds: float) -> Any:
        """Give the function's result on the worker, or its error, unless that is the network's."""
        call = self.client.run(function, *arguments, workers=[self.worker], on_error="return")
        answer = (await asyncio.wait_for(call, seconds))[self.worker]
        if isinstance(answer, OSError):
            raise answer
        return answer

    def _check(self, failure: object) -> None:
        if failure is not None:
            raise FlowshopError(
                f"the search failed on the worker {quote(self.worker)}: {failure}. The scheduler "
                "and the workers need flowshop, and enough memory."
            )

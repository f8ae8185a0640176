"""Search on every worker of a cluster, as they come and go, around the one run on this machine."""

import asyncio
import logging
import time
from collections.abc import Callable
from concurrent import futures
from itertools import count
from typing import Any

from flowshop.model.errors import FlowshopError
from flowshop.solver.running.cluster.link import Link
from flowshop.solver.running.cluster.remote import options_of
from flowshop.solver.running.run import Run

_SECONDS_BETWEEN_CHECKS, _SECONDS_BETWEEN_ROLL_CALLS = 0.02, 0.5
_SCHEDULER_SECONDS = 30.0
# For the first search to begin, and for the last reports.
_START_SECONDS, _END_SECONDS = 2.0, 1.0

logger = logging.getLogger("flowshop")


class Coordinator:
    def __init__(self, client: Any, method: Callable[[Run], object]) -> None:
        self.client, self.method = client, method
        self.lost = False
        self.unfit: set[str] = set()

    def search(self, run: Run) -> None:
        """Make the first plan here, so that there is one whatever becomes of the cluster."""
        opening = Run(**options_of(run, iterations=0, clock=run.clock))
        opening.take_up(run.best, run.bound)
        try:
            self.method(opening)
        finally:
            run.take_up(opening.best, opening.bound)
        if run.over or self.lost:
            return
        crew, loop = _Crew(self, run), self.client.loop.asyncio_loop
        work = asyncio.run_coroutine_threadsafe(crew.work(), loop)

        def goes_on() -> bool:
            futures.wait([work], _SECONDS_BETWEEN_CHECKS)
            self.lost |= self.client.status != "running"
            return not (work.done() or self.lost or run.over)

        try:
            with run.loading():
                while crew.starting and goes_on():
                    pass
            reported_at = 0.0
            while goes_on():
                if run.elapsed >= reported_at + 0.1:
                    reported_at = run.elapsed
                    run.report()
        finally:
            with run.loading():
                loop.call_soon_threadsafe(crew.ending.set)
                futures.wait([work], 2 * _END_SECONDS)
        if self.lost:
            logger.warning("The cluster's scheduler was lost. This is the best plan so far.")
        elif work.done():
            work.result()


class _Crew:
    """The links of one run. They live on the client's event loop."""

    def __init__(self, coordinator: Coordinator, run: Run) -> None:
        self.coordinator, self.run = coordinator, run
        self.ending = asyncio.Event()
        self.starting = True  # workers are loading kernels, which is not on the clock
        self._links: dict[Link, asyncio.Task[None]] = {}
        self._finished: set[str] = set()
        self._seeds = count(run.seed)

    async def work(self) -> None:
        began = time.monotonic()
        try:
            while not self.ending.is_set():
                roll_call = self.coordinator.client.nthreads()
                self._muster(await asyncio.wait_for(roll_call, _SCHEDULER_SECONDS))
                if not self._links and (self._finished or self.coordinator.unfit):
                    return
                reports = [link.report for link in self._links]
                early = bool(reports) and time.monotonic() < began + _START_SECONDS
                self.starting &= not any(report.searching for report in reports) and (
                    early or any(report.loading for report in reports)
                )
                ending = asyncio.ensure_future(self.ending.wait())
                await asyncio.wait([ending], timeout=_SECONDS_BETWEEN_ROLL_CALLS)
                ending.cancel()
            if self._links:
                await asyncio.wait(self._links.values(), timeout=_END_SECONDS)
        except OSError:
            self.coordinator.lost = True
        finally:
            for task in self._links.values():
                task.cancel()

    def _muster(self, workers: dict[str, int]) -> None:
        """Drop the links that have ended or lost their worker, and make one to each new worker."""
        for link, task in list(self._links.items()):
            if task.done():
                task.result()
            if task.done() or link.worker not in workers:
                self._links.pop(link).cancel()
        taken = {link.worker for link in self._links} | self._finished | self.coordinator.unfit
        for worker in workers.keys() - taken:
            link = Link(self.coordinator.client, worker, workers[worker], self.run)
            self._links[link] = asyncio.create_task(self._keep(link))

    async def _keep(self, link: Link) -> None:
        method, seed = self.coordinator.method, next(self._seeds)
        try:
            await link.keep(method, seed, self._links.__len__, self.ending)
            self._finished.add(link.worker)
        except OSError:
            pass  # if the worker is still there, it gets a new link
        except FlowshopError as error:
            self.coordinator.unfit.add(link.worker)
            logger.warning("Going on without a worker: %s", error)

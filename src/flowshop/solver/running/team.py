"""Run searches on several threads, around one best plan and bound."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from threading import Event, Lock
from typing import Generic

from flowshop.solver.running.incumbent import Incumbent, P, Search
from flowshop.solver.running.run import Candidate, Run

_SECONDS_BETWEEN_CHECKS = 0.02


@dataclass
class Duty(Generic[P]):
    """A search, and its share of one worker's effort."""

    begin: Callable[[Incumbent[P]], Search]
    share: Callable[[Incumbent[P]], float]
    spent: float = 0.0


class _Worker(Generic[P]):
    def __init__(self, duties: Sequence[Duty[P]], incumbent: Incumbent[P]) -> None:
        self.incumbent = replace(incumbent)
        self.running = [(duty, duty.begin(self.incumbent)) for duty in duties]

    def step(self, clock: Callable[[], float] | None = None) -> None:
        """Give a step to the search furthest behind its share: in time, or else in steps."""
        if not self.running:
            return
        duty, search = min(self.running, key=lambda pair: pair[0].spent)
        began = clock() if clock else 0.0
        try:
            next(search)
        except StopIteration:
            self.running.remove((duty, search))
        duty.spent += (clock() - began if clock else 1.0) / duty.share(self.incumbent)


class Team(Generic[P]):
    """`publish` hands each new best plan to the run. `adopt` takes up one that reached the run from
    elsewhere, such as another machine.
    """

    def __init__(
        self,
        run: Run,
        incumbent: Incumbent[P],
        duties: Sequence[Sequence[Duty[P]]],
        publish: Callable[[P], None],
        adopt: Callable[[Candidate], P] | None = None,
    ) -> None:
        self.run = run
        self.publish, self.adopt = publish, adopt
        self.incumbent = incumbent
        self.workers = [_Worker(own, incumbent) for own in duties]
        self._lock = Lock()
        self._stop = Event()

    def work(self) -> None:
        """Search until the run is over."""
        with ThreadPoolExecutor(len(self.workers), "flowshop") as pool:
            try:
                if self.run.iterations is None:
                    self._work_freely(pool)
                else:
                    self._work_in_rounds(pool)
            finally:
                self._stop.set()

    def _work_freely(self, pool: ThreadPoolExecutor) -> None:
        run = self.run

        def keep_going(worker: _Worker[P]) -> None:
            while worker.running and not (run.over or self._stop.is_set()):
                worker.step(lambda: run.elapsed)
                self._share(worker)

        busy = {pool.submit(keep_going, worker) for worker in self.workers}
        while busy and run.step():
            done, busy = wait(busy, _SECONDS_BETWEEN_CHECKS, FIRST_EXCEPTION)
            for future in done:
                future.result()

    def _work_in_rounds(self, pool: ThreadPoolExecutor) -> None:
        """Share only between rounds, and in a fixed order, so that a seed repeats exactly."""
        while any(worker.running for worker in self.workers) and self.run.step():
            list(pool.map(_Worker.step, self.workers))
            for worker in self.workers * 2:
                self._share(worker)

    def _share(self, worker: _Worker[P]) -> None:
        with self._lock:
            own, common, run = worker.incumbent, self.incumbent, self.run
            if own.best.cost < common.best.cost:
                common.best = own.best
                self.publish(own.best)
            if self.adopt and (outside := run.best) and outside.cost < common.best.cost:
                common.offer(self.adopt(outside))
            own.offer(common.best)
            own.bound = common.bound = max(own.bound, common.bound, run.bound)
            run.prove(common.bound)

"""Run searches on several threads, around one best plan and bound."""

from collections.abc import Callable, Sequence
from concurrent.futures import FIRST_EXCEPTION, ThreadPoolExecutor, wait
from dataclasses import dataclass, replace
from threading import Event, Lock

from flowshop.solver.general.board import Board, Search
from flowshop.solver.general.task import Task

_SECONDS_BETWEEN_CHECKS = 0.02


@dataclass
class Duty:
    """A search, and its share of one worker's effort."""

    begin: Callable[[Board], Search]
    share: Callable[[Board], float]
    spent: float = 0.0


class _Worker:
    def __init__(self, duties: Sequence[Duty], board: Board) -> None:
        self.board = replace(board)
        self.running = [(duty, duty.begin(self.board)) for duty in duties]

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
        duty.spent += (clock() - began if clock else 1.0) / duty.share(self.board)


class Team:
    def __init__(self, task: Task, board: Board, duties: Sequence[Sequence[Duty]]) -> None:
        self.task = task
        self.board = board
        self.workers = [_Worker(own, board) for own in duties]
        self._lock = Lock()
        self._stop = Event()

    def work(self) -> None:
        """Search until the run is over."""
        with ThreadPoolExecutor(len(self.workers), "flowshop") as pool:
            try:
                if self.task.run.iterations is None:
                    self._work_freely(pool)
                else:
                    self._work_in_rounds(pool)
            finally:
                self._stop.set()

    def _work_freely(self, pool: ThreadPoolExecutor) -> None:
        run = self.task.run

        def keep_going(worker: _Worker) -> None:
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
        while any(worker.running for worker in self.workers) and self.task.run.step():
            list(pool.map(_Worker.step, self.workers))
            for worker in self.workers * 2:
                self._share(worker)

    def _share(self, worker: _Worker) -> None:
        with self._lock:
            own, common, run = worker.board, self.board, self.task.run
            if own.best.cost < common.best.cost:
                common.best = own.best
                run.offer(self.task.whole(own.best.order), own.best.cost)
            own.offer(common.best)
            own.bound = common.bound = max(own.bound, common.bound)
            run.prove(common.bound)

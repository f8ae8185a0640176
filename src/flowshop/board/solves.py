"""A queue of solves, which one child process takes in turn."""

import multiprocessing
import threading
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess

from flowshop.board.worker import STOP, Report, Request, work
from flowshop.model.errors import FlowshopError
from flowshop.model.line import Sequences
from flowshop.model.numbers import Number
from flowshop.solver.result import Result

MOST_SOLVES = 24
MOST_SECONDS = 3600
_KILLED = -9  # by SIGKILL, which is how a system frees memory


class BusyError(FlowshopError):
    """The queue is full."""


class SolverLostError(FlowshopError):
    """The child process ended in the middle of a solve."""


@dataclass
class Solve:
    """A solve that waits or runs. If it is watched, `best` is its best plan so far."""

    request: Request
    stop: threading.Event = field(default_factory=threading.Event)
    report: Report | None = None
    best: Sequences | None = None
    bounds: dict[str, Number] = field(default_factory=dict)  # the last reported, by goal
    result: Future[Result] = field(init=False)

    def abandon(self) -> None:
        """Take it out of the queue, or if it runs, have it end with its best plan."""
        self.stop.set()
        self.result.cancel()


class SolveQueue:
    """The child starts with the first solve, and stays so that its kernels stay loaded."""

    def __init__(self, most: int = MOST_SOLVES) -> None:
        self._most = most
        self._places = threading.Semaphore(most)
        self._runner = ThreadPoolExecutor(max_workers=1)
        self._child: tuple[BaseProcess, Connection] | None = None

    def submit(self, request: Request) -> Solve:
        if not self._places.acquire(blocking=False):
            raise BusyError(
                f"{self._most} solves are running or waiting, which is the limit. "
                "Send this one again when one of them has ended."
            )
        solve = Solve(request)
        solve.result = self._runner.submit(self._run, solve)
        solve.result.add_done_callback(lambda _: self._places.release())
        return solve

    def close(self) -> None:
        self._runner.shutdown(wait=False, cancel_futures=True)
        if self._child:
            self._child[0].kill()

    def _run(self, solve: Solve) -> Result:
        try:
            return _attend(solve, self._connection())
        except (EOFError, OSError):
            lost, self._child = self._child, None
            hint = " The computer may be short of memory." if lost and _was_killed(lost[0]) else ""
            raise SolverLostError(f"the solver ended unexpectedly.{hint}") from None

    def _connection(self) -> Connection:
        if self._child is None or not self._child[0].is_alive():
            context = multiprocessing.get_context("spawn")  # a fork would copy held locks
            ours, theirs = context.Pipe()
            process = context.Process(target=work, args=(theirs,))
            process.start()
            theirs.close()
            self._child = process, ours
        return self._child[1]


def _was_killed(process: BaseProcess) -> bool:
    process.join(1)
    return process.exitcode == _KILLED


def _attend(solve: Solve, child: Connection) -> Result:
    child.send(solve.request)
    told_to_stop = False
    while True:
        if solve.stop.is_set() and not told_to_stop:
            child.send(STOP)
            told_to_stop = True
        if not child.poll(0.05):
            continue
        message = child.recv()
        if isinstance(message, Result):
            return message
        if isinstance(message, FlowshopError):
            raise message
        solve.report, solve.best = message, message.sequences or solve.best
        solve.bounds[message.objective] = message.lower_bound

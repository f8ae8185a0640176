"""Run tasks here, on this machine's cores or on a cluster, and take their results in order."""

import multiprocessing
import os
import signal
import threading
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager, suppress
from itertools import islice, takewhile
from multiprocessing.connection import Connection
from typing import Any, NamedTuple, TypeVar

from flowshop.model.errors import FlowshopError
from flowshop.solver.running.ctrl_c import on_ctrl_c

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

MAX_WORKERS = 1024

_TASKS_PER_WORKER = 8
_POLL_SECONDS = 0.005


class Pool(NamedTuple):
    """`submit(function, task)` gives a future, of Python's kind or of Dask's.

    `gather(futures)` fetches those that are done, however long the way.
    """

    submit: Callable[..., Any]
    gather: Callable[[list[Any]], list[Any]]
    workers: int


def in_order(
    pool: Pool | None,
    function: Callable[[Task], Outcome],
    tasks: Iterable[Task],
    stop: threading.Event,
) -> Iterator[Outcome]:
    """Give each task's outcome once, in the tasks' order, until told to stop.

    Only a few tasks a worker are under way at a time, so memory does not grow with their number.
    """
    waiting = iter(tasks)
    if pool is None:
        for task in waiting:
            if stop.is_set():
                return
            yield function(task)
        return
    under_way: deque[Any] = deque()
    while not stop.is_set():
        room = _TASKS_PER_WORKER * pool.workers - len(under_way)
        under_way.extend(pool.submit(function, task) for task in islice(waiting, room))
        if not under_way:
            return
        if done := list(takewhile(lambda future: future.done(), under_way)):
            for outcome in pool.gather(done):
                under_way.popleft()
                yield outcome
        else:
            stop.wait(_POLL_SECONDS)


@contextmanager
def local_pool(workers: int) -> Iterator[Pool | None]:
    """Start worker processes, or none if one worker is wanted or this process may start none."""
    if workers == 1 or multiprocessing.current_process().daemon:
        yield None
        return
    # Unlike multiprocessing, loky neither forks threads nor runs the user's script again.
    from loky import ProcessPoolExecutor

    lifeline, held = multiprocessing.Pipe(duplex=False)
    executor = ProcessPoolExecutor(workers, initializer=_settle_worker, initargs=(lifeline,))
    try:
        with _ctrl_c_held_back():
            executor.submit(int)  # the first task starts the processes
        yield Pool(executor.submit, lambda done: [future.result() for future in done], workers)
    except BrokenExecutor:
        raise FlowshopError(
            "a worker process died, perhaps for lack of memory. Try fewer workers."
        ) from None
    finally:
        executor.shutdown(kill_workers=True)
        held.close()
        lifeline.close()


def _settle_worker(lifeline: Connection) -> None:
    """Leave Ctrl-C to the parent, and never outlive it."""

    def watch() -> None:
        # The pipe ends with the parent on every system. On Windows, getppid() never changes.
        with suppress(EOFError, OSError):
            lifeline.recv_bytes()
        os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def _ctrl_c_held_back() -> Iterator[None]:
    """Processes started in this block cannot be hit by Ctrl-C while they load."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    before = signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


@contextmanager
def stop_on_ctrl_c() -> Iterator[threading.Event]:
    """Give a flag that Ctrl-C sets, so nothing is half counted. A second Ctrl-C ends the block."""
    stop = threading.Event()

    def interrupt() -> None:
        if stop.is_set():
            raise KeyboardInterrupt
        stop.set()

    try:
        with on_ctrl_c(interrupt):
            yield stop
    except KeyboardInterrupt:
        stop.set()

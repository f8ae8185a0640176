"""Run tasks here, on this machine's cores or on a cluster, and take their results in order."""

import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import contextmanager
from itertools import islice
from typing import Any, NamedTuple, TypeVar

from flowshop.model.errors import FlowshopError
from flowshop.solver.running.ctrl_c import on_ctrl_c

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

MAX_WORKERS = 1024

_TASKS_PER_WORKER = 8
_POLL_SECONDS = 0.1


class Pool(NamedTuple):
    """`submit(function, task)` gives a future, of Python's kind or of Dask's."""

    submit: Callable[..., Any]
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
        try:
            outcome = under_way[0].result(timeout=_POLL_SECONDS)
        except TimeoutError:
            continue
        under_way.popleft()
        yield outcome


@contextmanager
def local_pool(workers: int) -> Iterator[Pool | None]:
    """Start worker processes, or none if one worker is wanted."""
    if workers == 1:
        yield None
        return
    # Unlike multiprocessing, loky neither forks threads nor runs the user's script again.
    from loky import ProcessPoolExecutor

    executor = ProcessPoolExecutor(workers, initializer=_settle_worker, initargs=(os.getpid(),))
    try:
        with _ctrl_c_held_back():
            executor.submit(int)  # the first task starts the processes
        yield Pool(executor.submit, workers)
    except BrokenExecutor:
        raise FlowshopError(
            "a worker process died, perhaps for lack of memory. Try fewer workers."
        ) from None
    finally:
        executor.shutdown(kill_workers=True)


def _settle_worker(parent: int) -> None:
    """Leave Ctrl-C to the parent, and never outlive it."""

    def watch() -> None:
        while os.getppid() == watched:
            time.sleep(1)
        os._exit(1)

    # On Windows a launcher may stand between the two.
    watched = parent if os.name == "posix" else os.getppid()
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

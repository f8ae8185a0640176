"""The child process that solves, so that the server answers even while kernels compile.

It takes a `Request`, or STOP, and sends any number of `Report`s and then a result or an error.
"""

import logging
import os
import signal
import threading
import time
import traceback
from collections.abc import Mapping
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any, NamedTuple

from flowshop.model.errors import FlowshopError
from flowshop.model.line import Sequences
from flowshop.model.numbers import Number
from flowshop.model.problem import Problem
from flowshop.model.schedule import timing_of
from flowshop.solver.result import Progress
from flowshop.solver.solve import solve

STOP = "stop"

_NICENESS = 5
# The search waits while its plan is timed and sent, so that may take only this share of its time.
_SHARE_FOR_PLANS = 0.05


class Request(NamedTuple):
    problem: Problem
    keywords: Mapping[str, Any]
    watched: bool = False


class Report(NamedTuple):
    """The state of a watched solve. `sequences` is None unless the best plan is new."""

    elapsed: float
    objective: str
    value: Number
    lower_bound: Number
    sequences: Sequences | None


def work(server: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the server
    logging.getLogger("flowshop").setLevel(logging.ERROR)
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    requests: SimpleQueue[Request] = SimpleQueue()
    stop = threading.Event()
    threading.Thread(target=_listen, args=(server, requests, stop), daemon=True).start()
    while True:
        problem, keywords, watched = requests.get()
        try:
            progress = _Reporter(server if watched else None, stop)
            server.send(solve(problem, **keywords, progress=progress))
        except FlowshopError as error:
            server.send(error)
        except MemoryError:
            server.send(FlowshopError("the solver ran out of memory."))
        except Exception as error:
            traceback.print_exc()
            cause = traceback.format_exception_only(error)[0].strip()
            server.send(FlowshopError(f"the solver failed, through a fault in flowshop: {cause}"))


def _listen(server: Connection, requests: "SimpleQueue[Request]", stop: threading.Event) -> None:
    try:
        while True:
            message = server.recv()
            if message == STOP:
                stop.set()
            else:
                stop.clear()
                requests.put(message)
    finally:
        os._exit(0)  # the server has gone, perhaps killed, and nobody wants the result


class _Reporter:
    def __init__(self, server: Connection | None, stop: threading.Event) -> None:
        self._server = server
        self._stop = stop
        self._sent: tuple[str, Number] | None = None
        self._next_plan_at = 0.0

    def __call__(self, progress: Progress) -> None:
        if self._stop.is_set():
            self._stop.clear()
            raise KeyboardInterrupt
        if self._server is None:
            return
        began, best, turns = time.monotonic(), (progress.objective, progress.value), None
        if best != self._sent and began >= self._next_plan_at:
            turns = [lane.jobs for lane in timing_of(progress.schedule).lanes]
            self._sent = best
            self._next_plan_at = began + (time.monotonic() - began) / _SHARE_FOR_PLANS
        self._server.send(Report(progress.elapsed, *best, progress.lower_bound, turns))

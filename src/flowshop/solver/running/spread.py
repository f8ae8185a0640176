"""Spread a solve over machines and over time."""

import os
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial

from flowshop.solver.running.clock import Clock
from flowshop.solver.running.run import Run

Method = Callable[[Run], object]


@contextmanager
def spread(
    method: Method,
    *,
    cluster: str | None,
    checkpoint: str | os.PathLike[str] | None,
    subject: object,
    workers: int,
    clock: Clock,
) -> Iterator[Method]:
    """Give a method that runs this one on a cluster, or from a checkpoint, or both, or as it is.

    Workers load the method by its name. Starting and ending a cluster is not on the clock.
    """
    stack = ExitStack()
    try:
        with clock.stopped():
            if checkpoint is not None:
                from flowshop.solver.running.checkpoint import Checkpoint

                file = Checkpoint(checkpoint, subject)
            if cluster is not None:
                from flowshop.solver.running.cluster.connection import connected
                from flowshop.solver.running.cluster.coordinator import Coordinator

                method = Coordinator(
                    stack.enter_context(connected(cluster, workers)), method
                ).search
        yield method if checkpoint is None else partial(file.resume, method)
    finally:
        with clock.stopped():
            stack.close()

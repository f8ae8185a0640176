"""Progress of a long solve, on standard error."""

import logging
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from flowshop.cli import streams
from flowshop.model.problem import Problem
from flowshop.report.phrases import amount, percent
from flowshop.solver.result import Progress

_QUIET_SECONDS = 1.0


@contextmanager
def shown_progress(problem: Problem) -> Iterator[Callable[[Progress], None]]:
    """Give a callback that keeps one line up to date on a terminal.

    A log gets a line each time the elapsed time has grown by half, so it stays short.
    """
    on_terminal = streams.is_terminal(sys.stderr)
    next_at = _QUIET_SECONDS
    latest: Progress | None = None

    def before_compiling(record: logging.LogRecord) -> bool:
        if latest and getattr(record, "compiling", False):
            value = amount(problem, latest.objective, latest.value)
            streams.tell(f"First plan: {latest.objective} {value}. Ctrl-C keeps it.")
        return True

    def report(progress: Progress) -> None:
        nonlocal next_at, latest
        latest = progress
        if progress.elapsed < next_at:
            return
        value, bound = progress.value, progress.lower_bound
        best, least = (amount(problem, progress.objective, each) for each in (value, bound))
        text = (
            f"{progress.elapsed:.1f} s: best {progress.objective} {best}, lower bound "
            f"{least}, gap {percent((value - bound) / value if value else 0)}"
        )
        if on_terminal:
            streams.status(f"{text}. Ctrl-C keeps the best.")
        else:
            streams.tell(text)
            next_at = max(1.5 * progress.elapsed, progress.elapsed + 1)

    logger = logging.getLogger("flowshop")
    logger.addFilter(before_compiling)
    try:
        yield report
    finally:
        logger.removeFilter(before_compiling)
        streams.status("")

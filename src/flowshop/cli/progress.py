"""Progress of a long solve, on standard error."""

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

    def report(progress: Progress) -> None:
        nonlocal next_at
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

    try:
        yield report
    finally:
        streams.status("")

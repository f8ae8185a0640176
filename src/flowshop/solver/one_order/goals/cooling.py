"""How an annealing search spends its time: a few short rounds, and then one that fills the rest."""

import math
from collections.abc import Iterator
from itertools import count

from flowshop.solver.running.run import Run

_FIRST_STEPS, _GROWTH = 3, 4
# The long round begins once the short ones have had this share of the run.
_SHORT_SHARE = 0.02


def rounds(run: Run, longest: float = math.inf) -> Iterator[Iterator[float]]:
    """Give round after round, each as its progress from 0 to 1, step by step.

    Short rounds give a good plan early, for a run that is stopped or proven. No round takes more
    than `longest` steps.
    """
    steps = _FIRST_STEPS
    while True:
        yield _progress(run, min(longest, math.inf if _spent(run) > _SHORT_SHARE else steps))
        steps *= _GROWTH


def _progress(run: Run, steps: float) -> Iterator[float]:
    began = min(_spent(run), 0.999)
    for step in count():
        yield min(1.0, max(step / steps, (_spent(run) - began) / (1 - began)))
        if step >= steps:
            return


def _spent(run: Run) -> float:
    """Give the share of the run that is over: by its steps if it counts them, else by the clock."""
    if run.iterations is not None:
        return (run.steps + 1) / (run.iterations + 1)
    return run.elapsed / run.time_limit if run.time_limit else 1.0

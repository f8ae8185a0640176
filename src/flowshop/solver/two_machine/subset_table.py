"""Two dozen jobs, solved by a table of every set of them."""

from collections.abc import Iterator

import numpy as np

from flowshop.solver.two_machine.curve import Ints
from flowshop.solver.two_machine.idle_record import IdleRecord

MOST_JOBS = 24  # 16 bytes a set
_JOBS_PER_STEP = 16


def tabulate(record: IdleRecord) -> Iterator[None]:
    """Find and prove the optimum, as `subset_recursion.best_plan` does. Yields between steps."""
    model, size = record.model, 1 << len(record.model)
    arrival, best = np.empty(size, np.int64), np.empty(size, np.int64)
    with record.run.loading():
        from flowshop.solver.two_machine.kernels.subset_table import UNREACHED, fill

        fill(model.setup, model.b, arrival, best, 0, 0)
    low_work, high_works = map(_sums, np.split(model.p, [_JOBS_PER_STEP]))
    steps = [(low, low + len(low_work)) for low in range(0, size, len(low_work))]
    for (low, high), high_work in zip(steps, high_works, strict=True):
        yield
        arrival[low:high], best[low:high] = model.curve(low_work + high_work), UNREACHED
    best[0] = 0
    for low, high in steps:
        yield
        fill(model.setup, model.b, arrival, best, low, high)

    done, backward = size - 1, []
    while done:
        jobs = np.flatnonzero(done >> np.arange(len(model)) & 1)
        ends = np.maximum(best[done ^ 1 << jobs] + model.setup[jobs], arrival[done]) + model.b[jobs]
        backward.append(int(jobs[ends.argmin()]))
        done ^= 1 << backward[-1]
    record.offer(np.array(backward[::-1]))
    record.prove(int(best[-1] - model.q.sum()))


def _sums(amounts: Ints) -> Ints:
    """Give the total of every set, by its bits."""
    sums = np.zeros(1, np.int64)
    for amount in amounts:
        sums = np.append(sums, sums + amount)
    return sums

"""Better orders, for where no single cut's split gives the best one."""

from collections.abc import Iterator
from itertools import count

import numpy as np

from flowshop.solver.two_machine.idle_record import IdleRecord

_PLACES_PER_STEP = 1_000_000
_MOST_MOVES_PER_STEP = 10_000
_STEPS_PER_COOLING = 16


def anneal(record: IdleRecord) -> Iterator[None]:
    """Move jobs about for ever, starting again and again from the best order."""
    model, random = record.model, np.random.default_rng(record.run.seed)
    jobs, pieces = np.column_stack([model.p, model.q, model.b]), model.curve.rows
    sums, over = np.empty((len(model), 3), np.int64), np.empty(len(model), np.int64)
    moves = min(_PLACES_PER_STEP // len(model), _MOST_MOVES_PER_STEP)
    order = record.order.copy()
    with record.run.loading():
        from flowshop.solver.two_machine.kernels import moves as kernel

        kernel.anneal(jobs, pieces, order, sums, over, 0, np.empty((0, 4)), np.empty(0))
    for cooling in count():
        order = record.order.copy()
        heat = float(model.q.mean()) * 10 ** random.uniform(-3, -1) if cooling else 0.0
        for step in reversed(range(_STEPS_PER_COOLING)):
            yield
            draws = random.random((moves, 4))
            allowances = random.exponential(heat * step / _STEPS_PER_COOLING, moves)
            # Aim anywhere in the gap: a far target gives long strides, a near one the last tick.
            gap = record.idle - record.bound
            target = record.idle - 1 - int((gap - 1) * random.random() ** 3)
            kernel.anneal(jobs, pieces, order, sums, over, target, draws, allowances)
            record.offer(order)

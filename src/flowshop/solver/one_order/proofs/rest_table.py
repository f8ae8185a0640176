"""Size the table of rest_bound.py for a task, and fill it step by step."""

from functools import partial
from itertools import combinations
from threading import Lock

import numpy as np

from flowshop.solver.compiled.flags import fixed
from flowshop.solver.compiled.together import Call
from flowshop.solver.one_order.proofs.passages import passages
from flowshop.solver.one_order.proofs.rest_bound import BLEND_SUM, BLENDS, Recursion, Rest, fill
from flowshop.solver.one_order.tables import Array
from flowshop.solver.one_order.task import Task
from flowshop.solver.running.incumbent import Search

# That is 23 jobs, or 20 with changeovers.
_MAX_BYTES = 320 * 2**20
_SETS_IN_A_STEP = 8192
_SECONDS_A_STEP = 0.002
# Sums of weights and times must leave room in 32 bits for BLEND_SUM, and for adding up eight.
_WEIGHT_BITS, _PRODUCT_BITS = 9, 23


class RestTable:
    """One table serves all threads. They search without it until it is `ready`."""

    def __init__(self, task: Task) -> None:
        shop, run = task.shop, task.run
        jobs, one_ended = shop.num_jobs, not shop.by_makespan or bool(shop.has_changeovers)
        slots = jobs << (jobs - 1) if shop.has_changeovers else 1 << jobs
        self._step = _SETS_IN_A_STEP // (3 if shop.has_changeovers else 1)
        self.wanted = (
            one_ended
            and not task.drops_bits
            and 2 * BLENDS * slots <= _MAX_BYTES
            and 2**jobs / self._step * _SECONDS_A_STEP < run.time_limit
        )
        self.ready = False
        self._filling = Lock()
        # The system backs the table with memory only as it is filled.
        table = np.zeros((slots if self.wanted else 0, BLENDS), np.uint16)
        self.rest = Rest(table, np.zeros((0, BLENDS), np.int32), shop.weight, 0, 0, 0)
        if self.wanted:
            self.rest, self._parts = _scaled(task, table)

    def first_calls(self) -> list[Call]:
        return [partial(fill, self.rest, self._parts, 0, 0)] if self.wanted else []

    def begin_filling(self) -> bool:
        """Give True to one caller, who is then to `fill` the table."""
        return self.wanted and self._filling.acquire(blocking=False)

    def fill(self) -> Search:
        sets = 1 << len(self.rest.weight)
        for start in range(1, sets, self._step):
            fill(self.rest, self._parts, start, min(sets, start + self._step))
            yield
        self.ready = True


def _scaled(task: Task, table: Array) -> tuple[Rest, Recursion]:
    """Drop as many low bits from weights, times and entries as their types demand."""
    shop, tables = task.shop, task.tables
    weight_shift = max(0, int(shop.weight.sum()).bit_length() - _WEIGHT_BITS)
    weight = shop.weight >> weight_shift
    total = max(1, int(weight.sum()))
    span = max(shop.horizon, *(int(np.abs(times).max()) for times in passages(tables)))
    time_shift = max(0, (total * span).bit_length() - _PRODUCT_BITS)
    entry_shift = max(0, (BLEND_SUM * total * (shop.horizon >> time_shift)).bit_length() - 16)
    blends = _blends(shop.num_machines, bool(shop.has_changeovers))
    entering, leaving = (times @ blends for times in passages(tables, time_shift))
    family, reached = shop.family[:-1], blends.cumsum(axis=0)
    changeover = np.minimum(shop.changeover[np.ix_(family, family)].astype(np.int64), span)
    most_leaving = max(0, int(leaving.max()))
    parts = Recursion(
        by_makespan=bool(shop.by_makespan),
        has_changeovers=fixed(shop.has_changeovers),
        entering=_narrow(entering),
        credit=_narrow(most_leaving - leaving),
        most_leaving=most_leaving,
        changeover=_narrow((changeover >> time_shift) @ blends),
        follows=-_narrow((reached[:, :, None] <= reached[:, None]).min(axis=0)),
        scratch=np.zeros((shop.num_jobs, BLENDS), np.int32),
    )
    return Rest(table, _narrow(blends), weight, entry_shift, time_shift, weight_shift), parts


def _blends(machines: int, has_changeovers: bool) -> Array:
    """Give [machine, blend], each blend spread evenly over some consecutive machines.

    No order is quick to change over on all machines at once, which wide blends bring out. Without
    changeovers, narrow ones do better.
    """

    def windows(width: int, most: int) -> list[tuple[int, int]]:
        firsts = np.linspace(machines - width, 0, most).round().astype(int).tolist()
        return [(first, first + width) for first in firsts]

    cuts = sorted({round(fifth * machines / 5) for fifth in range(6)})
    wide = sorted(combinations(cuts, 2), key=lambda span: span[0] - span[1])
    narrow = windows(1, 10) + windows(-(-3 * machines // 10), 6)
    spans = list(dict.fromkeys(wide + narrow if has_changeovers else narrow + wide))
    blends = np.zeros((machines, BLENDS), np.int64)
    for blend, (first, stop) in enumerate((spans * BLENDS)[:BLENDS]):
        blends[first:stop, blend] = np.diff(np.linspace(0, BLEND_SUM, stop - first + 1).round())
    return blends


def _narrow(values: Array) -> Array:
    return np.ascontiguousarray(values, np.int32)

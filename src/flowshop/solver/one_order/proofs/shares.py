"""How much of a thread's effort goes to the trees, beside beam search's 1.

A run's steps stand in for its age: they are about 20 ms apart.
"""

from flowshop.solver.one_order.proofs.rest_table import RestTable
from flowshop.solver.one_order.task import Found, Task
from flowshop.solver.running.incumbent import Incumbent

_MOST = 40.0
_NARROW_GAP = 0.02
# A plan that has stood for so many steps doubles the share of a proof that may be in reach.
_PATIENCE = 250


class Shares:
    """Few jobs or a narrow gap make a proof likely. `others` is the other searches' effort."""

    def __init__(self, task: Task, table: RestTable, others: float, divers: int) -> None:
        shop = task.shop
        self.run, self.others, self.divers = task.run, others, divers
        self.few_jobs = shop.num_jobs <= (25 if task.two_ended else 16) or table.wanted
        self.within_reach = shop.num_jobs <= (60 if task.two_ended else 30)
        # With changeovers the best plan is slow to find, and the table slow to fill.
        self.slow_start = bool(shop.has_changeovers) and shop.num_jobs > 16
        self._best = (0, 0)  # its cost, and the step at which it was first seen

    def diving(self, incumbent: Incumbent[Found]) -> float:
        if self.few_jobs:
            first, doubling = (0.1, 15) if self.slow_start else (10.0, 10)
            # On so few jobs the other searches soon have nothing left to find.
            most = _MOST * max(1, self.run.steps / _PATIENCE * 2)
            return min(most, first * 2 ** min(14, self.run.steps / doubling))
        narrow = _is_narrow(incumbent)
        share = self.others * max(0.2, 0.4 / self.divers) * (1 if narrow else 0.05)
        if narrow or self.within_reach:
            share *= 1 + (self._steps_without_gain() / _PATIENCE) ** 2
        return min(_MOST, share)

    def climbing(self, incumbent: Incumbent[Found]) -> float:
        if self.few_jobs and not self.slow_start:
            return max(2.8, 0.05 * self.diving(incumbent))
        return self.others * (0.15 if _is_narrow(incumbent) else 0.06)

    def _steps_without_gain(self) -> int:
        if self.run.best and self.run.best.cost != self._best[0]:
            self._best = self.run.best.cost, self.run.steps
        return self.run.steps - self._best[1]


def _is_narrow(incumbent: Incumbent[Found]) -> bool:
    return incumbent.bound > (1 - _NARROW_GAP) * incumbent.best.cost

"""Drive branch and bound: toward a proof with all threads, or toward a higher bound with one."""

from flowshop.solver.compiled.together import Call
from flowshop.solver.one_order.kernels.tree import Guide
from flowshop.solver.one_order.proofs.descent import Descent
from flowshop.solver.one_order.proofs.rest_table import RestTable
from flowshop.solver.one_order.task import Found, Task
from flowshop.solver.running.frontier import ROOT, Subtree
from flowshop.solver.running.incumbent import Incumbent, Search

# A subtree that outlasts these steps is split, so that little is lost with a worker or a run.
_STEPS_TO_SPLIT = 16
_MAX_WAITING = 2000
# Many proofs are over before the table would be.
_STEPS_BEFORE_TABLE = 4
_IDLE_SECONDS = 0.002
_MEMORY_BYTES = 32 * 2**20


class ProofSearch:
    def __init__(
        self,
        task: Task,
        guide: Guide,
        table: RestTable | None = None,
        memory_bytes: int = _MEMORY_BYTES,
    ) -> None:
        self.task = task
        self.table = table or RestTable(task)
        self.descent = Descent(task, guide, self.table, memory_bytes)

    def first_calls(self) -> list[Call]:
        return [*self.descent.first_calls(), *self.table.first_calls()]

    def close_gap(self, incumbent: Incumbent[Found]) -> Search:
        """Look through every order that could beat the best, a subtree of the run's at a time."""
        frontier, steps = self.task.run.frontier, 0
        while not frontier.exhausted:
            subtree = frontier.take(self, _IDLE_SECONDS)
            if subtree is not None:
                for age, _ in enumerate(self._search(incumbent, subtree), 1):
                    fills = steps >= _STEPS_BEFORE_TABLE and self.table.begin_filling()
                    due = age % _STEPS_TO_SPLIT == 0 and frontier.waiting < _MAX_WAITING
                    if (due or not frontier.waiting) and (parts := self.descent.split()):
                        frontier.settle(self, kept=[parts[0]], returned=parts[1])
                    steps += 1
                    yield
                    if fills:
                        yield from self.table.fill()
                frontier.settle(self)
            yield
        incumbent.prove(self._least(incumbent))

    def raise_bound(self, incumbent: Incumbent[Found]) -> Search:
        """Rule out ever higher costs, so that the bound improves where no proof is in reach."""
        stride, spent = (incumbent.best.cost - incumbent.bound) // 16, 0
        while incumbent.bound < incumbent.best.cost:
            gap, steps = incumbent.best.cost - incumbent.bound, 0
            least = max(1, gap // 32)
            stride = max(least, min(stride, gap // 8))
            ceiling = incumbent.bound + stride
            for _ in self._search(incumbent, ROOT, ceiling):
                steps += 1
                yield
                # The work grows steeply with the target, so a stride can be too long.
                if incumbent.bound >= ceiling or (stride > least and steps > 4 + spent):
                    break
            else:
                incumbent.prove(self._least(incumbent, ceiling))
                steps += 1
                yield
            stride, spent = stride // 2 if steps > 2 else 2 * stride, spent + steps

    def _search(self, incumbent: Incumbent[Found], subtree: Subtree, *ceilings: int) -> Search:
        def offer(found: Found) -> None:
            incumbent.offer(found)
            self.task.publish(found)  # at once, as its subtree may close in this very step

        return self.descent.search(subtree, lambda: self._least(incumbent, *ceilings), offer)

    def _least(self, incumbent: Incumbent[Found], *ceilings: int) -> int:
        """Give the cost to beat. The run may know a plan that this thread has yet to hear of."""
        return min(incumbent.best.cost, (self.task.run.best or incumbent.best).cost, *ceilings)

"""One worker's rounds of annealing: first of an order, and then of the sequences themselves."""

from random import Random

from flowshop.solver.compiled.together import Call
from flowshop.solver.overtaking import both_ends
from flowshop.solver.overtaking.cooling import rounds
from flowshop.solver.overtaking.draft import Draft
from flowshop.solver.overtaking.energy import Energy
from flowshop.solver.overtaking.reordering import Reordering
from flowshop.solver.overtaking.resequencing import Resequencing
from flowshop.solver.overtaking.task import Found, Task
from flowshop.solver.running.incumbent import Incumbent, Search

# Of a round, for the order. The dispatcher is blind to the changeovers that it causes later.
_BOTH_ENDS_SHARE, _DISPATCH_SHARE, _DISPATCH_SHARE_WITH_CHANGEOVERS = 0.95, 0.4, 0.1
_FEW_JOBS = 25  # their orders are soon exhausted, and what is left to gain lies in the sequences


class Annealing:
    def __init__(self, task: Task, start: Found, worker: int = 0) -> None:
        self.run = run = task.run
        random, draft = Random(f"{run.seed} {worker}"), Draft(task)
        energy = Energy(draft)
        self.sequences = Resequencing(energy, start, random.getrandbits(63))
        self.orders: both_ends.BothEnds | Reordering | None = None
        self.share = 0.0
        if both_ends.suits(task):
            self.orders = both_ends.BothEnds(draft, random.getrandbits(63))
            self.share = _BOTH_ENDS_SHARE if run.line.num_jobs > _FEW_JOBS else _DISPATCH_SHARE
        elif run.line.num_jobs - len(run.first) > 1 and not run.caps:
            # A dispatched order hardly ever keeps the caps that tuned sequences have set.
            self.orders = Reordering(energy, random.getrandbits(63))
            changeovers = task.tables.has_changeovers
            self.share = _DISPATCH_SHARE_WITH_CHANGEOVERS if changeovers else _DISPATCH_SHARE

    def first_calls(self) -> list[Call]:
        return [search.first_call() for search in (self.orders, self.sequences) if search]

    def improve(self, incumbent: Incumbent[Found]) -> Search:
        """Each part of a round starts from the best plan, whoever has found it."""
        for span in rounds(self.run):
            if self.orders:
                yield from self.orders.cool(incumbent, span.part(0, self.share))
            yield from self.sequences.cool(incumbent, span.part(self.share, 1))

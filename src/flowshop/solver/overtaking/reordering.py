"""Drive the annealing of an order through the dispatcher."""

from functools import partial

import numpy as np

from flowshop.solver.compiled.together import Call
from flowshop.solver.overtaking.cooling import Span, between, progress
from flowshop.solver.overtaking.energy import Energy
from flowshop.solver.overtaking.kernels.reordering import reorder
from flowshop.solver.overtaking.task import Found
from flowshop.solver.running.incumbent import Incumbent, Search

_VISITS_PER_STEP = 300_000
_HOT, _COLD = 0.2, 0.02
_MOVES_PER_JOB = 200  # a search with fewer could not come back down, and so starts colder


class Reordering:
    def __init__(self, energy: Energy, seed: int) -> None:
        self.energy, self.draft = energy, energy.draft
        self.draft.state.random = seed

    def first_call(self, moves: int = 0) -> Call:
        draft = self.draft
        return partial(reorder, draft.floor, draft.queues, draft.state, draft.task.objective, moves)

    def cool(self, incumbent: Incumbent[Found], span: Span) -> Search:
        draft, task = self.draft, self.draft.task
        floor, queues, state = draft.floor, draft.queues, draft.state
        draft.load(incumbent.best.queues)
        draft.dispatch(draft.order(), aversion=1)
        np.copyto(queues.kept, queues.slots)
        moves = max(1, _VISITS_PER_STEP // (floor.times.size + 50 * floor.num_stages))
        patience = min(1.0, span.length * moves / (_MOVES_PER_JOB * floor.num_jobs))
        unit = patience * self.energy.unit()
        for share in progress(task.run, span):
            state.temperature, state.improved = unit * between(_HOT, _COLD, share), False
            task.ask_for_less(floor, incumbent.best.cost)
            self.first_call(moves)()
            if state.improved:
                incumbent.offer(task.found(queues.best.copy(), floor.goals["best"]))
            yield

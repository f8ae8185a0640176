"""Drive the annealing: first of an order through the dispatcher, then of the sequences."""

from random import Random

import numpy as np

from flowshop.solver.overtaking.cooling import Span, progress, rounds
from flowshop.solver.overtaking.draft import Draft
from flowshop.solver.overtaking.energy import Energy
from flowshop.solver.overtaking.kernels.annealing import anneal
from flowshop.solver.overtaking.kernels.floor import NEVER
from flowshop.solver.overtaking.task import OVER_CAP, Found, Task
from flowshop.solver.running.incumbent import Incumbent, Search

_VISITS_PER_STEP = 600_000


class Annealing:
    def __init__(self, task: Task, worker: int = 0) -> None:
        self.task = task
        self.draft = Draft(task)
        self.draft.state.random = Random(f"{task.run.seed} {worker}").getrandbits(64)
        self.energy = Energy(task, self.draft)
        self.best: Found | None = None  # since the last fresh start

    def load_kernel(self) -> None:
        anneal(self.draft.floor, self.draft.queues, self.draft.state, self.task.objective, 0)

    def improve(self, incumbent: Incumbent[Found]) -> Search:
        draft, run = self.draft, self.task.run
        dispatching = run.objective != "moves"
        for span in rounds(run):
            share = 0.3 * dispatching
            self.best = None
            if dispatching:
                draft.load(incumbent.best.queues)
                draft.dispatch(draft.order(), aversion=1)
                yield from self.cool(incumbent, span.part(0, share), 0.3, 0.03)
                dispatching = self.best is not None  # else the caps are out of its reach
            draft.load((self.best or incumbent.best).queues)
            draft.state.by_arrival = 0
            draft.queues.changed[:] = 0
            draft.retime()
            yield from self.cool(incumbent, span.part(share, 1), 0.1, 0.005)

    def cool(self, incumbent: Incumbent[Found], span: Span, hot: float, cold: float) -> Search:
        """Anneal the draft for a span of the run. Temperatures are in the energy's own unit."""
        task, draft = self.task, self.draft
        floor, state = draft.floor, draft.state
        visits = floor.num_jobs * (len(floor.stations) if state.choosing else floor.num_stages)
        moves = max(1, _VISITS_PER_STEP // (visits + 50 * floor.num_stages))
        # A search too short to come back down must not climb far.
        patience = min(1.0, span.length * moves / (300 * floor.num_jobs))
        floor.goals["limit"][task.objective] = NEVER
        np.copyto(draft.queues.kept, draft.queues.slots)
        for share in progress(task.run, span):
            state.temperature = patience * self.energy.unit() * hot * (cold / hot) ** share
            self.energy.adapt()
            state.improved = False
            anneal(floor, draft.queues, state, task.objective, moves)
            if state.improved:
                found = task.found(draft.queues.best.copy(), floor.goals["best"])
                if found.cost < (self.best.cost if self.best else OVER_CAP):
                    incumbent.offer(found)
                    self.best = found
            yield

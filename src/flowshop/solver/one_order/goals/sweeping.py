"""Drive the annealing for tardiness on lanes."""

from functools import partial
from random import Random
from typing import Any

import numpy as np

from flowshop.solver.compiled.together import Call
from flowshop.solver.one_order.goals.cooling import rounds
from flowshop.solver.one_order.goals.kernels.sweep import CUTS_SIZE, STATE, Sweep, sweep_on
from flowshop.solver.one_order.kernels.shop import LOAD
from flowshop.solver.one_order.task import Found, Task
from flowshop.solver.running.incumbent import STEP_EFFORT, Incumbent, Search

# These did best on random lines. The first temperature is in mean operations, for each late job.
_HOT, _COOLING, _FEWEST_LATE = 0.035, 15.0, 3
_SIGHT = 16
# A job goes a third of the order at most, within these. Sums of places must fit 16 bits.
_LEAST_REACH, _MOST_REACH = 80, 2000
# So often in a round, a worker that has fallen behind goes over to another's plan.
_MEETINGS = 16
# With more jobs, copying every best order would take longer than finding it.
_MAX_JOBS_COPIED = 1000


class Sweeping:
    def __init__(self, task: Task, seed: int, worker: int) -> None:
        shop = task.shop
        jobs, machines = shop.num_jobs, shop.num_machines
        self.task = task
        self.shop = shop._replace(block_times=np.zeros_like(shop.block_times[:1]))
        random = Random(f"{seed} {worker}")
        noise = np.random.default_rng(random.getrandbits(64)).gumbel(size=4096)
        planes = np.flatnonzero(shop.times.any(axis=(0, 1)))
        self.arrays = Sweep(
            order=np.arange(jobs),
            best=np.arange(jobs),
            spare=np.arange(jobs),
            cursors=task.cursors(),
            planes=planes[(planes != LOAD) & (planes >= bool(shop.has_changeovers))],
            head=np.zeros((machines, task.lanes), task.dtype),
            free=np.zeros((machines, task.lanes), task.dtype),
            cuts=np.zeros((CUTS_SIZE, task.lanes), task.dtype),
            due=np.clip(shop.due, 0, shop.never).astype(task.dtype),
            weight=shop.weight.astype(np.float32),
            late_weight=np.zeros(jobs),
            noise=noise.astype(np.float32),
        )
        self.state: Any = np.zeros(1, STATE).view(np.recarray)[0]
        self.state.random = random.getrandbits(64)
        self.state.reach = min(max(_LEAST_REACH, jobs // 3), _MOST_REACH)
        self.state.sight = _SIGHT + machines
        self.typical = max(1.0, float(task.tables.load.mean()))

    def first_calls(self) -> list[Call]:
        return [partial(sweep_on, self.shop, self.arrays, self.state, 0)]

    def improve(self, incumbent: Incumbent[Found]) -> Search:
        """Anneal for ever. Each round starts from the best plan that any search has found."""
        jobs, machines = self.shop.num_jobs, self.shop.num_machines
        for progresses in rounds(self.task.run, 20 + jobs**2 * machines // 100):
            self._go_over_to(met := incumbent.best)
            own, meetings = met, 0
            for progress in progresses:
                if progress * _MEETINGS >= meetings + 1:
                    if met is not incumbent.best is not own:
                        self._go_over_to(incumbent.best)
                    met, meetings = incumbent.best, int(progress * _MEETINGS)
                found = self.step(_HOT * _COOLING**-progress, incumbent.best.cost)
                if found.cost < incumbent.best.cost:
                    incumbent.offer(own := found)
                yield

    def step(self, heat: float, to_beat: int) -> Found:
        """Sweep on for a few milliseconds. Gives a plan from on the way."""
        task, state, arrays, jobs = self.task, self.state, self.arrays, self.shop.num_jobs
        lateness = task.ends(arrays.order) - self.shop.due[arrays.order]
        # A job that is only just on time, or only just late, counts in part.
        late = np.clip(0.5 + lateness / self.typical, 0, 1)
        arrays.late_weight[:] = (arrays.weight[arrays.order] * late)[::-1].cumsum()[::-1]
        # Jobs must get out of their family's run now and then, which costs two changeovers.
        state.heat = heat * self.typical * (2 if self.shop.has_changeovers else 1)
        fewest = _FEWEST_LATE * arrays.weight.mean()
        state.temperature = state.heat * max(arrays.late_weight[0], fewest)
        copied = jobs <= _MAX_JOBS_COPIED
        before = state.best_cost = task.in_kernel_units(to_beat) if copied else -np.inf
        sweep_on(self.shop, arrays, state, max(2 * STEP_EFFORT // task.pass_effort, 8) * jobs)
        found = task.found(arrays.order)
        state.cost = task.in_kernel_units(found.cost)
        if state.best_cost < float(before):
            return min(found, task.found(arrays.best), key=lambda plan: plan.cost)
        return found

    def _go_over_to(self, found: Found) -> None:
        self.arrays.order[:] = found.order
        self.state.front, self.state.cost = 0, self.task.in_kernel_units(found.cost)

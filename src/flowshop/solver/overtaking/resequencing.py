"""Drive the annealing of the sequences."""

from functools import partial
from typing import Any

import numpy as np

from flowshop.solver.compiled.jit import Array
from flowshop.solver.compiled.together import Call
from flowshop.solver.overtaking.cooling import Span, between, progress
from flowshop.solver.overtaking.energy import Energy
from flowshop.solver.overtaking.kernels.floor import GOALS, NONE, Floor
from flowshop.solver.overtaking.kernels.resequencing import STATE, resequence
from flowshop.solver.overtaking.kernels.trials import ALL_LANES, LANES, VISIT, Trials
from flowshop.solver.overtaking.task import Found
from flowshop.solver.running.incumbent import Incumbent, Search

_VISITS_PER_STEP = 200_000
_HOT, _COLD = 0.25, 0.008
_BATCHES_PER_JOB = 1000  # a search with fewer could not come back down, and so starts colder
_APART = 0.85  # the share of a cooling after which every worker takes up the best plan
_LONGEST_BLOCK = 24
_EXACT_IN_SINGLES = 2**24


class Resequencing:
    def __init__(self, energy: Energy, start: Found, seed: int) -> None:
        self.energy, self.draft = energy, energy.draft
        floor, task = self.draft.floor, self.draft.task
        self.draft.costed(start.queues)
        goals = [GOALS.index(goal) for goal in ("makespan", *task.goals)]
        small = floor.goals["value"][goals].max() < _EXACT_IN_SINGLES / 2
        self.trials = _trials(floor, np.float32 if small else np.float64, seed)
        common = self.trials.visits[: floor.num_stages * (floor.num_jobs + 1)]
        self.queues = common.reshape(floor.num_stages, -1)[:, 1:]
        self.state: Any = np.zeros(1, STATE).view(np.recarray)[0]
        self.state.random, self.state.objective = seed, task.objective
        self.state.has_families = task.tables.has_changeovers
        self.state.magnitudes = floor.num_jobs.bit_length()
        self.state.end_price = self.draft.state.end_price

    def first_call(self, batches: int = 0) -> Call:
        floor, best = self.draft.floor, self.draft.queues.best
        return partial(resequence, floor, self.trials, self.state, best, batches)

    def load(self, plan: Array) -> None:
        self.draft.load(plan)
        slots = self.draft.queues.slots
        self.queues["job"], self.queues["machine"] = slots["job"], slots["machine"]
        firsts = 1 + (self.draft.floor.num_jobs + 1) * np.arange(len(slots))
        self.trials.places[:] = self.draft.queues.places[:-1] + firsts[:, None]

    def cool(self, incumbent: Incumbent[Found], span: Span) -> Search:
        draft, task, state = self.draft, self.draft.task, self.state
        floor, apart = draft.floor, True
        visits = (floor.num_jobs + 50) * (floor.num_stages + 1) + len(floor.stops)
        patience = span.length * _VISITS_PER_STEP / visits / (_BATCHES_PER_JOB * floor.num_jobs)
        # On a large line a step is longer, or costing its best plan would take most of it.
        batches = max(3, _VISITS_PER_STEP // visits, min(32, 8 * _VISITS_PER_STEP // visits))
        self.load(incumbent.best.queues)
        unit = min(1.0, patience) * self.energy.unit()
        for share in progress(task.run, span):
            if apart and share > _APART:
                self.load(incumbent.best.queues)
                apart = False
            state.temperature, state.improved = unit * between(_HOT, _COLD, share), False
            task.ask_for_less(floor, incumbent.best.cost)
            self.first_call(batches)()
            self.energy.adapt()
            if state.improved:
                incumbent.offer(draft.costed(draft.queues.best))
            yield


def _trials(floor: Floor, real: type[np.floating[Any]], seed: int) -> Trials:
    jobs, stages, own = floor.num_jobs, floor.num_stages, floor.jobs
    common, most_new = stages * (jobs + 1), LANES * max(jobs, 2 * _LONGEST_BLOCK * stages)
    visits = np.zeros(common + 1 + most_new, VISIT)
    visits["machine"], visits["lanes"] = NONE, ALL_LANES
    visits["next"][:common] = np.arange(1, common + 1)
    times = ("setup", "processing", "removal", "transfer", "followed")
    terms = (own["release"], own["due"], own["weight"] / 2**floor.shift, own["late_weight"])
    return Trials(
        visits=visits,
        places=np.zeros((stages, jobs), np.uint32),
        origins=np.zeros((most_new, 2), np.uint32),
        linked=np.zeros(LANES + 1, np.uint32),
        blocks=np.zeros((2, _LONGEST_BLOCK), np.uint32),
        spare=np.zeros((2, jobs), np.int32),
        lane_bits=(1 << np.arange(LANES)).astype(np.uint32),
        times=np.stack([floor.times[name] for name in times], axis=2, dtype=real),
        jobs=np.stack(terms, axis=1, dtype=real),
        stops=floor.stops.astype(real),
        machines=np.zeros((len(floor.stations), 2, LANES), real),
        arrivals=np.zeros((jobs, LANES), real),
        values=np.zeros((len(GOALS) + 2, LANES), real),
        allowances=np.random.default_rng(seed).exponential(size=8192).astype(real),
    )

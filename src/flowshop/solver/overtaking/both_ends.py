"""Drive the annealing from both ends, for the makespan of a plain line of equal machines."""

from functools import partial
from typing import Any

import numpy as np

from flowshop.solver.compiled.together import Call
from flowshop.solver.overtaking.cooling import Span, between, progress
from flowshop.solver.overtaking.draft import Draft
from flowshop.solver.overtaking.kernels.both_ends import (
    IN_REGISTERS,
    LANES,
    LAST_KEY,
    STATE,
    Halves,
    anneal_halves,
)
from flowshop.solver.overtaking.kernels.floor import NONE
from flowshop.solver.overtaking.task import Found, Task
from flowshop.solver.running.incumbent import Incumbent, Search

_VISITS_PER_STEP = 1_500_000
_MAX_JOBS = 5000  # past this, a key has too few bits left for a time
_BATCHES_PER_JOB = 30  # a search with fewer could not come back down, and so starts colder
# At the start and at the end, in typical operations' lengths.
_SOFTNESS, _TEMPERATURE = (0.8, 0.07), (0.045, 0.005)


def suits(task: Task) -> bool:
    """Whether time can run backward on the line, and any machine of a stage do for another."""
    tables, line = task.tables, task.run.line
    firsts = np.repeat([stage.start for stage in line.stages], tables.widths)
    setups = tables.setup[[station.anticipatory for station in line.stations]]
    work = tables.setup + tables.processing
    return bool(
        task.goals == ("makespan",)
        and 4 <= line.num_jobs <= _MAX_JOBS
        and tables.widths.max() > 1
        and not (task.run.first or tables.has_changeovers)
        and not any(one.ready or one.prepared or one.barred for one in line.stations)
        and all(station.calendar.never_stops for station in line.stations)
        and not any(map(np.any, (tables.release, tables.removal, tables.transfer, setups)))
        and (work == work[firsts]).all()
    )


class BothEnds:
    def __init__(self, draft: Draft, seed: int) -> None:
        self.draft, self.task = draft, draft.task
        tables, floor = self.task.tables, draft.floor
        jobs, machines = floor.num_jobs, len(floor.stations)
        job_bits = (jobs - 1).bit_length()
        # No order ends later than this. Times lose low bits if it does not fit a key.
        latest = int((tables.load.sum(axis=1) // tables.widths + 2 * tables.load.max(axis=1)).sum())
        dropped = max(0, (latest + machines).bit_length() + job_bits - 31)
        self.typical = tables.typical_time * 2.0 ** (job_bits - dropped)
        self.halves = Halves(
            widths=tables.widths,
            starts=floor.stages,
            keys=((tables.load >> dropped << job_bits) + np.arange(jobs)).astype(np.int32),
            order=np.arange(jobs, dtype=np.int32),
            best=np.arange(jobs, dtype=np.int32),
            orders=np.zeros((jobs, LANES), np.int32),
            stream=np.zeros((jobs + machines + IN_REGISTERS, LANES), np.int32),
            ends=np.zeros((2, machines, LANES), np.int32),
            kept_ends=np.zeros((2, machines), np.int32),
            queues=np.zeros((floor.num_stages, jobs), np.int32),
            handicaps=np.ones(4096, np.float32),
        )
        self.state: Any = np.zeros(1, STATE).view(np.recarray)[0]
        self.state.random, self.state.job_mask = seed, 2**job_bits - 1
        self.state.softness = self.typical
        self._draws = 1 - np.random.default_rng(seed).random(len(self.halves.handicaps), np.float32)

    def first_call(self) -> Call:
        return partial(anneal_halves, self.halves, self.state, 0, False)

    def cool(self, incumbent: Incumbent[Found], span: Span) -> Search:
        halves, state = self.halves, self.state
        self.draft.load(incumbent.best.queues)
        halves.order[:], state.best = self.draft.order(), LAST_KEY
        batches = max(1, _VISITS_PER_STEP // (halves.keys.size + 300))
        patience = min(1.0, span.length * batches / (_BATCHES_PER_JOB * len(halves.order)))
        for share in progress(self.task.run, span):
            softness, before = between(*_SOFTNESS, share), state.best
            state.softness = self.typical * softness
            temperature = patience * between(*_TEMPERATURE, share)
            np.power(self._draws, temperature / softness, out=halves.handicaps)
            anneal_halves(halves, state, batches, False)
            if state.best < before:
                incumbent.offer(self._best_plan())
            yield

    def _best_plan(self) -> Found:
        """Give each stage's jobs, in the order of their starts, to the first machine free."""
        halves = self.halves
        anneal_halves(halves._replace(order=halves.best.copy()), self.state, 0, True)
        self.draft.load(np.stack((halves.queues, np.full_like(halves.queues, NONE))))
        return self.draft.found()

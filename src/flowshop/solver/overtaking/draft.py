"""A plan that one search works on: dispatch an order into it, or load sequences."""

from typing import Any

import numpy as np

from flowshop.solver.compiled.jit import Array
from flowshop.solver.overtaking.kernels.floor import NONE
from flowshop.solver.overtaking.kernels.timing import SLOT, STATE, Queues, retime
from flowshop.solver.overtaking.task import Found, Task


class Draft:
    def __init__(self, task: Task) -> None:
        self.task = task
        self.floor = floor = task.own_floor()
        jobs, stages = floor.num_jobs, floor.num_stages
        self.queues = Queues(
            slots=np.zeros((stages, jobs), SLOT),
            kept=np.zeros((stages, jobs), SLOT),
            best=np.zeros((2, stages, jobs), np.int32),
            arrivals=np.tile(task.tables.release, (stages + 1, 1)),
            places=np.zeros((stages + 1, jobs), np.int64),
            changed=np.zeros(stages + 1, np.int64),
        )
        self.state: Any = np.zeros(1, STATE).view(np.recarray)[0]
        self.state.length = jobs
        self.state.has_families = task.tables.has_changeovers

    def load_kernel(self) -> None:
        retime(self.floor, self.queues, self.state, 0)

    def dispatch(self, order: Array, aversion: int = 0) -> None:
        """Make the plan that an order stands for. It starts with the first jobs."""
        floor, queues, state = self.floor, self.queues, self.state
        state.dispatching, state.aversion = True, aversion
        ahead, rest = order[: floor.num_first], order[floor.num_first :]
        for stage in range(floor.num_stages):
            # The kernel's own sort is quick only on a queue that is nearly in order.
            by_arrival = np.argsort(queues.arrivals[stage, rest] * (stage > 0), kind="stable")
            queues.slots["job"][stage] = np.append(ahead, rest[by_arrival])
            queues.slots["machine"][stage] = NONE
            queues.changed[stage] = 0
            self.retime(stage + 1)

    def load(self, plan: Array) -> None:
        """Take over a plan's queues, with their jobs in the order in which they start."""
        slots, first = self.queues.slots, self.floor.num_first
        self._time(plan)
        plan = np.stack((slots["job"], slots["machine"]))
        places = np.argsort(slots["key"][:, first:], kind="stable")
        rest = np.take_along_axis(plan[:, :, first:], places[None], axis=2)
        self._time(np.concatenate((plan[:, :, :first], rest), axis=2))

    def costed(self, plan: Array) -> Found:
        """Take over a plan's queues as they are, and give it with its exact cost."""
        self._time(plan)
        return self.found()

    def _time(self, plan: Array) -> None:
        self.state.dispatching = False
        self.queues.slots["job"], self.queues.slots["machine"] = plan
        self.queues.changed[:] = 0
        self.retime()

    def retime(self, stages: int | None = None) -> None:
        floor = self.floor
        self.state.energy = retime(floor, self.queues, self.state, stages or floor.num_stages)
        self.queues.changed[:] = self.state.length

    def found(self) -> Found:
        """Give the plan as it was last timed."""
        slots = self.queues.slots
        plan = np.stack((slots["job"], slots["machine"]))
        return self.task.found(plan, self.floor.goals["value"])

    def order(self) -> Array:
        """Give the jobs by their first start, as an order that dispatches to much this plan."""
        slots, first = self.queues.slots, self.floor.num_first
        starts = np.zeros(self.floor.num_jobs, np.int64)
        for stage in slots[::-1]:
            visits = stage[stage["machine"] != NONE]
            starts[visits["job"]] = visits["key"]
        ahead, rest = slots["job"][0, :first], slots["job"][0, first:]
        return np.append(ahead, rest[np.argsort(starts[rest], kind="stable")])

"""A run made ready for the kernels, and the way back from their plans to exact costs."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain

import numpy as np

from flowshop.model.errors import InputError
from flowshop.model.goals import cost_of
from flowshop.model.line import Sequences
from flowshop.model.timing import time_plan
from flowshop.solver.compiled.jit import Array
from flowshop.solver.overtaking.kernels.floor import GOALS, MAKESPAN, NEVER, NONE, Floor
from flowshop.solver.overtaking.packing import pack
from flowshop.solver.overtaking.tables import Tables
from flowshop.solver.running.run import Candidate, Run
from flowshop.solver.scope import sequences_of

# The costs of a plan that passes a cap, and of one that runs too long to be given dates.
OVER_CAP, UNDATED = 2**256, 2**257


@dataclass(frozen=True)
class Found:
    """A plan as queues, [job or machine, stage, place], and its exact cost."""

    queues: Array
    cost: int


class Task:
    def __init__(self, run: Run, tables: Tables, horizon: int) -> None:
        self.run = run
        self.tables = tables
        self.floor, self._dropped_bits = pack(tables, run.first, horizon)
        self.objective = GOALS.index(run.objective)
        self.goals = (run.objective, *run.caps)
        goals = self.floor.goals
        goals["cap"] = [self.in_kernel_units(run.caps.get(goal, OVER_CAP), goal) for goal in GOALS]
        goals["limit"] = goals["cap"]

    def own_floor(self) -> Floor:
        """Give a floor for one search to write on."""
        floor = self.floor
        return floor._replace(stations=floor.stations.copy(), goals=floor.goals.copy())

    def in_kernel_units(self, cost: int, goal: str) -> int:
        """Give the most that a kernel can make of a plan of this exact cost."""
        return min(NEVER, cost >> self._dropped_bits[goal])

    def ask_for_less(self, floor: Floor, cost: int) -> None:
        """Let only those plans count that may cost less than this."""
        limit = self.in_kernel_units(cost - 1, self.run.objective)
        floor.goals["limit"][self.objective] = min(limit, floor.goals["cap"][self.objective])

    def found(self, queues: Array, values: Array) -> Found:
        """Cost a plan exactly, given what a kernel made of each goal."""
        rounded = any(self._dropped_bits[goal] for goal in self.goals)
        if values[MAKESPAN] <= self.floor.horizon and not rounded:
            return self._within_caps(queues, dict(zip(GOALS, values.tolist(), strict=True)))
        with suppress(InputError):
            timing = time_plan(self.run.line, self.sequences(queues))
            return self._within_caps(queues, {goal: cost_of(timing, goal) for goal in self.goals})
        return Found(queues, UNDATED)

    def _within_caps(self, queues: Array, costs: Mapping[str, int]) -> Found:
        within = all(costs[goal] <= cap for goal, cap in self.run.caps.items())
        return Found(queues, costs[self.run.objective] if within else OVER_CAP)

    def sequences(self, queues: Array) -> Sequences:
        return [
            jobs[machines == machine].tolist()
            for stage, jobs, machines in zip(self.run.line.stages, *queues, strict=True)
            for machine in stage
        ]

    def queues(self, sequences: Sequences) -> Array:
        """Give queues for a plan, with the first jobs ahead but in no useful order otherwise."""
        floor = self.floor
        queues = np.empty((2, floor.num_stages, floor.num_jobs), np.int32)
        for index, stage in enumerate(self.run.line.stages):
            machines = np.full(floor.num_jobs, NONE)
            for machine in stage:
                machines[list(sequences[machine])] = machine
            listed = np.fromiter(chain(*(sequences[machine] for machine in stage)), np.int64)
            jobs = np.append(listed, np.flatnonzero(machines == NONE))
            jobs = jobs[np.argsort(floor.jobs["rank"][jobs], kind="stable")]
            queues[:, index] = jobs, machines[jobs]
        return queues

    def adopt(self, plan: Candidate) -> Found:
        """Take up a plan from another solver or machine."""
        return Found(self.queues(sequences_of(self.run.line, plan)), plan.cost)

    def publish(self, found: Found) -> None:
        if found.cost < OVER_CAP:
            self.run.offer_sequences(self.sequences(found.queues), found.cost)

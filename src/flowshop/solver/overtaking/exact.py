"""Drive the branch and bound over every plan."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from flowshop.model.line import Line, Station
from flowshop.solver.compiled.together import Call
from flowshop.solver.overtaking.kernels.tree import (
    BRANCH,
    EXHAUSTED,
    NODE,
    PLAN,
    SKIPS,
    STAGE,
    WAITING,
    WALK,
    Tree,
    explore,
)
from flowshop.solver.overtaking.task import UNDATED, Found, Task
from flowshop.solver.running.incumbent import Incumbent, Search

_SPENT = ("makespan", "setup", "moves")
_OUTCOMES_KEPT = 4096
_VISITS_PER_STEP = 200_000


class ExactSearch:
    def __init__(self, task: Task) -> None:
        self.task, tables = task, task.tables
        self.floor = floor = task.own_floor()
        jobs, stages, machines = floor.num_jobs, floor.num_stages, len(floor.stations)
        timed = not set(task.goals) <= {"setup", "moves"}
        self.tree = tree = Tree(
            nodes=np.zeros(jobs * stages + machines + 2, NODE),
            branches=np.zeros(machines, BRANCH),
            stages=np.zeros(stages + 1, STAGE),
            machines=np.where(tables.visits, WAITING, SKIPS),
            arrivals=np.tile(tables.release, (stages + 1, 1)),
            tails=np.ascontiguousarray(tables.tail),
            outcomes=np.empty((stages + 1, _OUTCOMES_KEPT, jobs + 3), np.int64),
            matters=np.array([timed] * jobs + [goal in task.goals for goal in _SPENT]),
        )
        tree.stages["left"] = np.append(tables.visits.sum(axis=1), 1)
        tree.branches["twin"] = _twins(tables.line, "moves" in task.goals)
        self.walk: Any = np.zeros(1, WALK).view(np.recarray)[0]
        self.walk.fresh = True

    def first_call(self) -> Call:
        return partial(explore, self.floor, self.tree, self.walk, 0)

    def close_gap(self, incumbent: Incumbent[Found]) -> Search:
        """Go through every plan that could beat the best. At the end, the best is proven."""
        task, floor = self.task, self.floor
        nodes = max(1, _VISITS_PER_STEP // (floor.times.size + 30))
        while True:
            task.ask_for_less(floor, incumbent.best.cost)
            status = explore(floor, self.tree, self.walk, nodes)
            if status == EXHAUSTED:
                incumbent.prove(incumbent.best.cost)
                return
            if status == PLAN:
                found = task.found(task.queues(self._sequences()), floor.goals["value"])
                if found.cost == UNDATED:
                    return  # it may have ruled out plans that can be dated, so there is no proof
                incumbent.offer(found)
            yield

    def _sequences(self) -> list[list[int]]:
        sequences: list[list[int]] = [[] for _ in self.floor.stations]
        for machine, job in self.tree.nodes[1 : self.walk.depth + 1][
            ["machine", "choice"]
        ].tolist():
            if job < self.floor.num_jobs:
                sequences[machine].append(job)
        return sequences


def _twins(line: Line, counts_moves: bool) -> list[bool]:
    """Tell for each machine whether it could change places with the one before it."""

    def traits(station: Station) -> tuple[object, ...]:
        calendar, followed = station.calendar, station.followed if counts_moves else ()
        rest = replace(station, calendar=line.stations[0].calendar, followed=followed)
        return calendar.windows, calendar.roster, rest

    return [
        machine > stage.start
        and traits(line.stations[machine]) == traits(line.stations[machine - 1])
        for stage in line.stages
        for machine in stage
    ]

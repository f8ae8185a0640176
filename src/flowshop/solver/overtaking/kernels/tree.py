"""Branch and bound over every plan, stage by stage.

A node takes the open machine of the stage that is free first, and either gives it a next job or
closes it. So each plan is met once. A stage's outcome is dropped if an earlier one was no worse
in any way: no job arrives later at the next stage, and no goal has more spent on it.
"""

from typing import Any, NamedTuple

from flowshop.solver.compiled.jit import Array, lean_kernel, subroutine
from flowshop.solver.overtaking.kernels.floor import (
    MAKESPAN,
    MAX_TARDINESS,
    MOVES,
    NEVER,
    NONE,
    SETUP,
    Floor,
    changeover,
    cost_completions,
    go_next,
    record,
    visit,
    within_limits,
)

PAUSED, PLAN, EXHAUSTED = range(3)
WAITING, SKIPS = -2, NONE

# `choice` is a job, or the number of jobs to close the machine. The rest is as it was before.
NODE = record("stage", "machine", "choice", "free", "last", "stop", "setups", "moves", "makespan")
# A `twin` equals the machine before it, so its `opener`, its first choice, must be a later job.
BRANCH = record("closed", "twin", "opener", "head")
STAGE = record("left", "outcomes")
WALK = record("depth", "fresh")


class Tree(NamedTuple):
    nodes: Array  # [depth] NODE
    branches: Array  # [machine] BRANCH
    stages: Array  # [stage] STAGE, and one for the end of the line
    machines: Array  # [stage, job] a machine, WAITING or SKIPS
    arrivals: Array  # [stage, job], or the soonest possible
    tails: Array  # [stage, job] the least time from the end of its processing to its completion
    outcomes: Array  # [stage, outcome, arrivals and three goals]; the first is scratch
    matters: Array  # for each field of an outcome, whether the run's goals depend on it


@subroutine
def _least_setup(floor: Floor, machines: Array, machine: int, job: int) -> int:
    station = floor.stations[machine]
    if job == station.prepared_job and station.last == NONE:
        return 0
    least = changeover(floor, station, station.last, job)
    for other in range(floor.num_jobs if least else 0):
        if other != job and machines[other] == WAITING:
            least = min(least, changeover(floor, station, other, job))
    return int(floor.times[job, machine].setup + least)


@subroutine
def _bound_stage(floor: Floor, tree: Tree, stage: int) -> bool:
    """Let each waiting job go next, wherever suits it. Gives False if their work cannot fit."""
    goals, machines = floor.goals, tree.machines[stage]
    low, high = floor.stages[stage], floor.stages[stage + 1]
    for machine in range(low, high):
        tree.branches[machine].head = NEVER
    work = deadline = 0
    for job in range(floor.num_jobs):
        arrival = tree.arrivals[stage, job]
        if machines[job] == SKIPS:
            tree.arrivals[stage + 1, job] = arrival
        if machines[job] != WAITING:
            continue
        departure = emptied = least_setup = least_load = NEVER
        moved = 1
        for machine in range(low, high):
            branch, station = tree.branches[machine], floor.stations[machine]
            times = floor.times[job, machine]
            if branch.closed or times.processing == NONE:
                continue
            setup = _least_setup(floor, machines, machine, job)
            end, free, _ = visit(floor.stops, station, times, setup, arrival)
            departure, emptied = min(departure, end + times.transfer), min(emptied, free)
            least_setup = min(least_setup, setup)
            least_load = min(least_load, setup + times.processing)
            branch.head = min(branch.head, end - setup - times.processing)
            before = times.followed
            if before == station.last or (before >= 0 and machines[before] == WAITING):
                moved = 0
        if departure == NEVER:
            return False
        tree.arrivals[stage + 1, job] = departure
        goals[MAKESPAN].value = max(goals[MAKESPAN].value, emptied)
        goals[SETUP].value += least_setup
        goals[MOVES].value += moved
        due = floor.jobs[job].due + min(goals[MAX_TARDINESS].limit, NEVER - 1)
        deadline = max(deadline, min(due, goals[MAKESPAN].limit) - tree.tails[stage, job])
        work += least_load
    for machine in range(low, high):
        work -= min(work, max(0, deadline - tree.branches[machine].head))
    return work == 0


@subroutine
def _is_dominated(floor: Floor, tree: Tree, stage: int) -> bool:
    """Compare what reaches a stage with what did before, and remember it if it is new."""
    outcomes, goals, jobs = tree.outcomes[stage], floor.goals, floor.num_jobs
    for job in range(jobs):
        outcomes[0, job] = tree.arrivals[stage, job] * tree.matters[job]
    for field, goal in enumerate((MAKESPAN, SETUP, MOVES)):
        outcomes[0, jobs + field] = goals[goal].value * tree.matters[jobs + field]
    count, beaten = tree.stages[stage].outcomes, 0
    for index in range(1, count + 1):
        better = worse = False
        for field in range(jobs + 3):
            better |= outcomes[0, field] < outcomes[index, field]
            worse |= outcomes[0, field] > outcomes[index, field]
        if not better:
            return True
        if not worse:
            beaten = index
    # Times past the horizon may be too early, and so must not rule out others.
    if goals[MAKESPAN].value <= floor.horizon:
        if not beaten:
            room = count + 1 < len(outcomes)
            beaten = count + 1 if room else 1 + tree.arrivals[stage, 0] % count
            tree.stages[stage].outcomes += room
        for field in range(jobs + 3):
            outcomes[beaten, field] = outcomes[0, field]
    return False


@subroutine
def _open_node(floor: Floor, tree: Tree, walk: Any) -> bool:
    """Bound the node below the present one and, if it may hold a plan, go down to it."""
    node, goals = tree.nodes[walk.depth + 1], floor.goals
    goals[MAKESPAN].value = node.makespan
    goals[SETUP].value, goals[MOVES].value = node.setups, node.moves
    stage = tree.nodes[walk.depth].stage
    for later in range(stage, floor.num_stages):
        if not _bound_stage(floor, tree, later):
            return False
    cost_completions(floor, tree.arrivals[floor.num_stages], goals[MAKESPAN].value)
    if not within_limits(goals):
        return False
    if not tree.stages[stage].left:
        while not tree.stages[stage].left:
            stage += 1
        if _is_dominated(floor, tree, stage):
            return False
    if stage == floor.num_stages:
        return True
    soonest = NEVER
    for machine in range(floor.stages[stage], floor.stages[stage + 1]):
        station = floor.stations[machine]
        if not tree.branches[machine].closed and station.free < soonest:
            soonest, node.machine = station.free, machine
            node.free, node.last, node.stop = station.free, station.last, station.stop
    node.stage, node.choice = stage, NONE
    walk.depth += 1
    return False


@subroutine
def _next_choice(floor: Floor, tree: Tree, depth: int) -> bool:
    """Take back a node's choice and make its next one, if it has any left."""
    node, child, jobs = tree.nodes[depth], tree.nodes[depth + 1], floor.num_jobs
    stage, machine, job = node.stage, node.machine, node.choice
    station, branch = floor.stations[machine], tree.branches[machine]
    station.free, station.last, station.stop, branch.closed = node.free, node.last, node.stop, False
    if job == jobs:
        return False
    if job != NONE:
        tree.machines[stage, job] = WAITING
        tree.stages[stage].left += 1
    job += 1
    if branch.twin and node.last == NONE:
        job = min(jobs, max(job, tree.branches[machine - 1].opener + 1))
    while job < jobs and (
        tree.machines[stage, job] != WAITING
        or floor.times[job, machine].processing == NONE
        or floor.jobs[job].rank < floor.jobs[node.last].rank
    ):
        job += 1
    node.choice, branch.closed = job, job == jobs
    if node.last == NONE:
        branch.opener = job
    child.setups, child.moves, child.makespan = node.setups, node.moves, node.makespan
    if job < jobs:
        times = floor.times[job, machine]
        end, free, stop, setup = go_next(floor, machine, job, tree.arrivals[stage, job])
        station.free, station.last, station.stop = free, job, stop
        tree.machines[stage, job], tree.arrivals[stage + 1, job] = machine, end + times.transfer
        tree.stages[stage].left -= 1
        child.setups += setup
        child.moves += times.followed != node.last
        child.makespan = max(child.makespan, free)
    return True


@lean_kernel
def explore(floor: Floor, tree: Tree, walk: Any, nodes: int) -> int:
    """Go on for so many nodes, or up to a plan within the limits. Depth 0 is above the root."""
    for _ in range(nodes):
        if walk.fresh:
            walk.fresh = False
            if _open_node(floor, tree, walk):
                return PLAN
        if not walk.depth:
            return EXHAUSTED
        walk.fresh = _next_choice(floor, tree, walk.depth)
        walk.depth -= not walk.fresh
    return PAUSED

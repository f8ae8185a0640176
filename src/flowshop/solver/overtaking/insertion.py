"""NEH through the dispatcher (Nawaz, Enscore and Ham, 1983)."""

import numpy as np

from flowshop.solver.compiled.jit import Array
from flowshop.solver.overtaking.draft import Draft
from flowshop.solver.overtaking.kernels.floor import FLOWTIME, MAKESPAN


def neh_order(draft: Draft) -> Array:
    """Take the longest job first, and insert each at the first place where it costs least.

    If time runs out, the jobs not yet inserted go last.
    """
    task, tables, first = draft.task, draft.task.tables, draft.floor.num_first
    run, queues, values = task.run, draft.queues, draft.floor.goals["value"]
    work = tables.least(tables.setup + tables.processing).sum(axis=0)
    rest = np.array(run.own_order[first:], int)
    order = np.append(run.first, rest[np.argsort(-work[rest], kind="stable")]).astype(int)
    jobs = queues.slots["job"]
    jobs[:] = order
    # Completing then, a job that is not inserted yet adds nothing to the objective.
    absent = np.minimum(0, tables.due) if task.objective != MAKESPAN else 0
    queues.arrivals[-1] = tables.release if task.objective == FLOWTIME else absent
    for size in range(first + 1, len(order) + 1):
        draft.state.length, job, costs = size, order[size - 1], []
        jobs[0] = order
        for place in range(size - 1, first - 1, -1):
            if run.out_of_time:
                draft.state.length = len(order)
                return order
            jobs[0, min(place + 1, size - 1)], jobs[0, place] = jobs[0, place], job
            queues.changed[:] = 0
            draft.retime()
            costs.append(values[task.objective])
        place = first + int(np.argmin(costs[::-1]))
        order[place:size] = np.roll(order[place:size], 1)
    return order

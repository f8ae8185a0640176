"""Which searches run, on which worker, and with what share of its time."""

from flowshop.solver.overtaking.annealing import Annealing
from flowshop.solver.overtaking.exact import ExactSearch
from flowshop.solver.overtaking.task import Found, Task
from flowshop.solver.running.team import Duty

_MEMORY = 400 * 2**20
_BYTES_PER_OPERATION = 130
_MAX_JOBS_TO_PROVE = 20


def duties(task: Task) -> list[list[Duty[Found]]]:
    """Deal out the searches. Every worker anneals, and so is never idle."""
    run, floor = task.run, task.floor
    memory = _BYTES_PER_OPERATION * floor.num_jobs * floor.num_stages
    annealings = [Annealing(task, at) for at in range(min(run.workers, 1 + _MEMORY // memory))]
    dealt = [[Duty(annealing.improve, lambda _: 1.0)] for annealing in annealings]
    kernels = [annealings[0].load_kernel]
    if floor.num_jobs <= _MAX_JOBS_TO_PROVE:
        exact = ExactSearch(task)
        share = 10.0 if floor.num_jobs - floor.num_first <= 10 else 0.2
        dealt[-1].append(Duty(exact.close_gap, lambda _: share))
        kernels.append(exact.load_kernel)
    with run.loading():
        for load in kernels:
            load()
    return dealt

"""Which searches run, on which worker, and with what share of its time."""

from flowshop.solver.compiled.together import load_together
from flowshop.solver.overtaking.annealing import Annealing
from flowshop.solver.overtaking.exact import ExactSearch
from flowshop.solver.overtaking.task import Found, Task
from flowshop.solver.running.team import Duty

_MEMORY = 400 * 2**20
_BYTES_PER_OPERATION, _BYTES_PER_TIME = 160, 40
_MAX_JOBS_TO_PROVE = 20


def duties(task: Task, start: Found) -> list[list[Duty[Found]]]:
    """Deal out the searches. Every worker anneals, and so is never idle."""
    run, floor = task.run, task.floor
    operations = floor.num_jobs * floor.num_stages
    memory = _BYTES_PER_OPERATION * operations + _BYTES_PER_TIME * floor.times.size
    annealings = []
    for worker in range(min(run.workers, 1 + _MEMORY // memory)):
        run.check_time()
        annealings.append(Annealing(task, start, worker))
    dealt = [[Duty(annealing.improve, lambda _: 1.0)] for annealing in annealings]
    calls = annealings[0].first_calls()
    if floor.num_jobs <= _MAX_JOBS_TO_PROVE:
        exact = ExactSearch(task)
        share = 10.0 if floor.num_jobs - floor.num_first <= 10 else 0.2
        dealt[-1].append(Duty(exact.close_gap, lambda _: share))
        calls.insert(0, exact.first_call())
    with run.loading():
        load_together(calls, run.workers)
    return dealt

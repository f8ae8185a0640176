"""Which searches run, on which worker, and with what share of its time."""

from functools import partial
from typing import NamedTuple

from flowshop.solver.one_order.beam_search import BeamSearch
from flowshop.solver.one_order.greedy_search import GreedySearch, neh_queue
from flowshop.solver.one_order.guides import guides_for
from flowshop.solver.one_order.kernels.tree import Guide
from flowshop.solver.one_order.proof_search import ProofSearch
from flowshop.solver.one_order.task import Found, Task
from flowshop.solver.running.incumbent import Incumbent, Search
from flowshop.solver.running.team import Duty

_BEAM_MEMORY = 300 * 2**20
_GREEDY_MEMORY = 150 * 2**20
# Past these, a search cannot get anywhere in any time that a user would wait.
_MAX_NEH_EFFORT = 2 * 10**8
_MAX_JOBS_TO_PROVE_MAKESPAN, _MAX_JOBS_TO_PROVE_SUM = 1000, 100
_NARROW_GAP = 0.02


class _Shares(NamedTuple):
    """A proof search's effort beside beam search's 1, by how likely it is to finish."""

    few_jobs: float
    narrow_gap: float
    wide_gap: float


_DIVING, _CLIMBING = _Shares(40.0, 0.4, 0.02), _Shares(2.8, 0.15, 0.06)


def duties(task: Task) -> list[list[Duty[Found]]]:
    """Deal out the searches. Every worker has a greedy search, and so is never idle."""
    run, shop, guides = task.run, task.shop, guides_for(task)
    tails = 32 * shop.num_jobs * (shop.num_machines + 1)
    workers = min(run.workers, max(2, _GREEDY_MEMORY // tails))
    dealt: list[list[Duty[Found]]] = [[] for _ in range(workers)]
    beams = min(workers, len(guides))
    for worker in range(beams):
        beam = BeamSearch(task, guides[worker::beams], _BEAM_MEMORY // beams)
        dealt[worker].append(Duty(beam.widen, lambda _: 1.0))
    for worker, own in enumerate(dealt):
        greedy = GreedySearch(task, run.seed, worker)
        builds = worker == 0 and shop.num_jobs * task.pass_effort <= _MAX_NEH_EFFORT
        begin = partial(_build_and_improve, greedy) if builds else greedy.improve
        own.append(Duty(begin, lambda _: _greedy_share(task)))
    kernels = [beam.load_kernel, greedy.load_kernel]
    if shop.num_jobs <= (
        _MAX_JOBS_TO_PROVE_MAKESPAN if shop.by_makespan else _MAX_JOBS_TO_PROVE_SUM
    ):
        diving = ProofSearch(task, guides[len(guides) // 2])
        climbing = ProofSearch(task, Guide(0.0))
        dealt[-1].append(Duty(diving.close_gap, partial(_proof_share, task, _DIVING)))
        dealt[0].append(Duty(climbing.raise_bound, partial(_proof_share, task, _CLIMBING)))
        kernels.append(diving.load_kernel)
    with run.loading():
        for load in kernels:
            load()
    return dealt


def _greedy_share(task: Task) -> float:
    """Iterated greedy is best on few jobs. On many it only polishes the beam's plans."""
    if task.run.objective == "tardiness":
        return 4.0
    even_at = 150 if task.shop.has_stops and task.shop.by_makespan else 70
    return max(0.1, min(4.0, (even_at / task.shop.num_jobs) ** 3))


def _proof_share(task: Task, shares: _Shares, incumbent: Incumbent[Found]) -> float:
    shop = task.shop
    two_ended = shop.by_makespan and not shop.has_changeovers
    if shop.num_jobs <= (25 if two_ended else 16):
        return shares.few_jobs
    gap = 1 - incumbent.bound / max(1, incumbent.best.cost)
    share = shares.narrow_gap if gap < _NARROW_GAP else shares.wide_gap
    return share * (1 + _greedy_share(task))


def _build_and_improve(greedy: GreedySearch, incumbent: Incumbent[Found]) -> Search:
    yield from greedy.build(neh_queue(greedy.task))
    incumbent.offer(greedy.task.found(greedy.arrays.order))
    yield from greedy.improve(incumbent)

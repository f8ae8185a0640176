"""Which searches run, on which worker, and with what share of its time."""

from collections.abc import Callable
from functools import partial

from flowshop.solver.compiled.together import Call, load_together
from flowshop.solver.one_order.beam_search import BeamSearch
from flowshop.solver.one_order.bounds.raising import add_bounding, raise_bound
from flowshop.solver.one_order.goals.sweeping import Sweeping
from flowshop.solver.one_order.greedy_search import GreedySearch, neh_queue
from flowshop.solver.one_order.guides import guides_for
from flowshop.solver.one_order.kernels.tree import Guide
from flowshop.solver.one_order.proof_search import ProofSearch
from flowshop.solver.one_order.proofs.rest_table import RestTable
from flowshop.solver.one_order.proofs.shares import Shares
from flowshop.solver.one_order.task import Found, Task
from flowshop.solver.running.incumbent import Incumbent, Search
from flowshop.solver.running.team import Duty

_BEAM_MEMORY = 300 * 2**20
_GREEDY_MEMORY = 150 * 2**20
# Past these, a search cannot get anywhere in any time that a user would wait.
_MAX_NEH_EFFORT = 2 * 10**8
_MAX_JOBS_TO_PROVE_MAKESPAN, _MAX_JOBS_TO_PROVE_SUM = 1000, 100
_MAX_JOBS_UNSWEPT, _MAX_JOBS_REGROUPED = 70, 600
_DOMINANCE_MEMORY = 64 * 2**20
# Up to here the other searches find the best plan, and a tree need not look for it.
_MAX_JOBS_UNGUIDED = 25


def duties(task: Task) -> list[list[Duty[Found]]]:
    """Deal out the searches. Every worker has one that never ends, and so is never idle."""
    run, shop, guides = task.run, task.shop, guides_for(task)
    tails = 32 * shop.num_jobs * (shop.num_machines + 1)
    workers = min(run.workers, max(2, _GREEDY_MEMORY // tails))
    dealt: list[list[Duty[Found]]] = [[] for _ in range(workers)]
    calls = _deal_beams(task, guides, dealt) if _beams_help(task) else []
    for worker, own in enumerate(dealt):
        searches = local_searches(task, worker)
        own += [Duty(_beginning(search), lambda _: _local_share(task)) for search in searches]
    if shop.num_jobs <= (
        _MAX_JOBS_TO_PROVE_MAKESPAN if shop.by_makespan else _MAX_JOBS_TO_PROVE_SUM
    ):
        # The largest kernel first, so that the other core takes the small ones.
        calls[:0] = _deal_trees(task, guides[len(guides) // 2], dealt).first_calls()
    add_bounding(run, dealt, partial(raise_bound, task.tables, shop.horizon, task.completions))
    local_calls = [call for search in searches for call in search.first_calls()]
    with run.loading():
        load_together([*calls, *local_calls], run.workers)
    return dealt


def local_searches(task: Task, worker: int) -> list[GreedySearch | Sweeping]:
    """Sweeps are best on many due dates, but iterated greedy is surer at grouping families."""
    jobs, seed = task.shop.num_jobs, task.run.seed
    if jobs <= _MAX_JOBS_UNSWEPT or not _dates_matter(task):
        return [GreedySearch(task, seed, worker)]
    if task.shop.has_changeovers and jobs <= _MAX_JOBS_REGROUPED:
        return [GreedySearch(task, seed, worker), Sweeping(task, seed, worker)]
    return [Sweeping(task, seed, worker)]


def _beginning(search: GreedySearch | Sweeping) -> Callable[[Incumbent[Found]], Search]:
    affordable = search.task.shop.num_jobs * search.task.pass_effort <= _MAX_NEH_EFFORT
    if isinstance(search, GreedySearch) and search.worker == 0 and affordable:
        return partial(_build_and_improve, search)
    return search.improve


def _beams_help(task: Task) -> bool:
    """Not with due dates, nor on so few jobs that the tree from both ends does their work."""
    tree_suffices = task.two_ended and task.shop.num_jobs <= _MAX_JOBS_UNGUIDED
    return not (tree_suffices or _dates_matter(task))


def _dates_matter(task: Task) -> bool:
    """Whether due dates shape the plan. With nearly all soon past, tardiness is like flow time."""
    tables = task.tables
    pressing = tables.due[tables.weight > 0] <= tables.start.max() + task.shop.horizon // 8
    return task.run.objective == "tardiness" and pressing.sum() <= 0.9 * len(tables.jobs)


def _deal_beams(task: Task, guides: list[Guide], dealt: list[list[Duty[Found]]]) -> list[Call]:
    beams = min(len(dealt), len(guides))
    for worker in range(beams):
        beam = BeamSearch(task, guides[worker::beams], _BEAM_MEMORY // beams)
        dealt[worker].append(Duty(beam.widen, lambda _: 1.0))
    return beam.first_calls()


def _local_share(task: Task) -> float:
    """Local search is best on few jobs and on due dates. Else it polishes the beam's plans."""
    if task.run.objective == "tardiness":
        return 4.0
    even_at = 150 if task.shop.has_stops and task.shop.by_makespan else 70
    return max(0.1, min(4.0, (even_at / task.shop.num_jobs) ** 3))


def _deal_trees(task: Task, guide: Guide, dealt: list[list[Duty[Found]]]) -> ProofSearch:
    """Put all workers on one tree, or just the first if the run is to be repeatable."""
    divers = dealt if task.run.iterations is None else dealt[:1]
    table, memory = RestTable(task), _DOMINANCE_MEMORY // (len(divers) + 1)
    shares = Shares(task, table, 1 + _local_share(task), len(divers))
    if task.shop.num_jobs <= _MAX_JOBS_UNGUIDED:
        guide = Guide(0.0)
    for own in divers:
        own.append(Duty(ProofSearch(task, guide, table, memory).close_gap, shares.diving))
    climbing = ProofSearch(task, Guide(0.0), table, memory)
    dealt[0].append(Duty(climbing.raise_bound, shares.climbing))
    return climbing


def _build_and_improve(greedy: GreedySearch, incumbent: Incumbent[Found]) -> Search:
    yield from greedy.build(neh_queue(greedy.task))
    incumbent.offer(greedy.task.found(greedy.arrays.order))
    yield from greedy.improve(incumbent)

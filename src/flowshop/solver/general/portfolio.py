"""Which searches run, on which worker, and with what share of its time."""

from functools import partial

from flowshop.solver.general.beam_search import BeamSearch
from flowshop.solver.general.board import Board, Search
from flowshop.solver.general.greedy_search import GreedySearch, neh_queue
from flowshop.solver.general.proof_search import ProofSearch
from flowshop.solver.general.task import Task
from flowshop.solver.general.team import Duty

_BEAM_MEMORY = 300 * 2**20


def duties(task: Task) -> list[list[Duty]]:
    run, shop = task.run, task.shop
    tuning = (0, 1, 0) if shop.by_makespan else (0.5, 1, 0, 0, 0, 0)
    greedy = GreedySearch(task, run.seed)
    beam = BeamSearch(task, tuning, _BEAM_MEMORY, False)
    first = [Duty(partial(_neh_then_improve, greedy), 1)]
    second = [Duty(beam.widen, 1)]
    with run.loading():
        greedy.load_kernel()
        beam.load_kernel()
        if shop.num_jobs <= 1000:
            proof = ProofSearch(task, tuning)
            proof.load_kernel()
            second.append(Duty(proof.close_gap, 1))
    return [first, second] if run.workers > 1 else [first + second]


def _neh_then_improve(greedy: GreedySearch, board: Board) -> Search:
    yield from greedy.build(neh_queue(greedy.task))
    board.offer(greedy.task.found(greedy.arrays.order))
    yield from greedy.improve(board)

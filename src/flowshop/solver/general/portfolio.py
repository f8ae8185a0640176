"""Which searches run, on which worker, and with what share of its time."""

import os
from functools import partial

from flowshop.solver.general.beam_search import BeamSearch
from flowshop.solver.general.board import Board, Search
from flowshop.solver.general.greedy_search import GreedySearch, neh_queue
from flowshop.solver.general.guides import guides_for
from flowshop.solver.general.proof_search import ProofSearch
from flowshop.solver.general.task import Task
from flowshop.solver.general.team import Duty
from flowshop.solver.kernels.tree import Guide

_BEAM_MEMORY = 300 * 2**20
P = {}


def duties(task: Task) -> list[list[Duty]]:
    run, shop = task.run, task.shop
    guides = guides_for(task)
    teams = []
    for worker in range(run.workers):
        greedy = GreedySearch(task, run.seed + worker)
        beam = BeamSearch(task, guides[worker :: run.workers], _BEAM_MEMORY // run.workers)
        ig = P.get("ig", (1, 0.2))[worker]
        own = [
            Duty(
                partial(_neh_then_improve, greedy) if not worker else greedy.improve,
                lambda _, ig=ig: ig,
            )
        ]
        if b := P.get("beam", (1, 1))[worker]:
            own.append(Duty(beam.widen, lambda _, b=b: b))
        with run.loading():
            greedy.load_kernel()
            beam.load_kernel()
            if shop.num_jobs <= 1000 and (d := P.get("dfs", (0, 1))[worker]):
                proof = ProofSearch(task, P.get("dg") or guides[len(guides) // 2])
                proof.load_kernel()
                own.append(Duty(proof.close_gap if worker else proof.raise_bound, lambda _, d=d: d))
        teams.append(own)
    return teams


def _neh_then_improve(greedy: GreedySearch, board: Board) -> Search:
    yield from greedy.build(neh_queue(greedy.task))
    board.offer(greedy.task.found(greedy.arrays.order))
    yield from greedy.improve(board)

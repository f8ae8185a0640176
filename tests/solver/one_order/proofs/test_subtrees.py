"""The tree's bounds, its memory and its splitting, against the cost of every order."""

from itertools import permutations
from random import Random

import numpy as np
import pytest
from lane_tasks import each_variant, tasks

from flowshop.solver.one_order import proof_search
from flowshop.solver.one_order.guides import guides_for
from flowshop.solver.one_order.kernels.tree import Guide
from flowshop.solver.one_order.proof_search import ProofSearch
from flowshop.solver.one_order.proofs import descent, endgame_tables
from flowshop.solver.one_order.proofs.descent import Descent
from flowshop.solver.one_order.proofs.rest_table import RestTable
from flowshop.solver.running.incumbent import Incumbent

pytestmark = each_variant

CASES, JOBS = 24, (6, 7)


class Orders:
    """Every order of a task. test_kernels.py holds `Task.found` against plain timing."""

    def __init__(self, task):
        orders = np.array([*permutations(range(task.shop.num_jobs))])
        self.jobs = task.tables.jobs[orders]
        self.costs = np.array([task.found(order).cost for order in orders], object)

    def least(self, subtree=()):
        front = [move for move in subtree if move >= 0]
        back = [~move for move in subtree if move < 0]
        inside = (self.jobs[:, : len(front)] == front).all(axis=1)
        inside &= (self.jobs[:, ::-1][:, : len(back)] == back).all(axis=1)
        return self.costs[inside].min()


@pytest.fixture(autouse=True)
def endgames_on_any_line_in_short_turns(monkeypatch):
    monkeypatch.setattr(endgame_tables, "_MIN_MACHINES", 2)
    monkeypatch.setattr(endgame_tables, "_TURN_EFFORT", 20)


def best_below(search, subtree, ceiling):
    costs = [ceiling]
    list(search.search(subtree, lambda: min(costs), lambda found: costs.append(found.cost)))
    return min(costs)


def test_no_rule_cuts_off_the_best_order_of_any_subtree(variant):
    """A ceiling at that order leaves the tightest memories, and one just above must find it."""
    for case, (task, _) in enumerate(tasks(variant, CASES, jobs=JOBS, twins=2)):
        random, orders, table = Random(case), Orders(task), RestTable(task)
        if case % 4 and table.begin_filling():
            list(table.fill())
        guide = random.choice([Guide(0.0), guides_for(task)[0]])
        search = Descent(task, guide, table, random.choice([2**13, 2**20]))
        two_ended = task.shop.by_makespan and not task.shop.has_changeovers
        for _ in range(80):
            jobs = random.sample(task.tables.jobs.tolist(), random.choice([0, 1, 2, 2, 3, 3, 5]))
            subtree = tuple(~job if two_ended and random.random() < 0.5 else job for job in jobs)
            least = orders.least(subtree)
            if task.shop.by_makespan and not task.tables.floor < least <= task.shop.horizon:
                continue  # no run asks for these
            for ceiling in (least, least + 1):
                assert best_below(search, subtree, ceiling) == least, (case, subtree)


def test_the_optimum_stays_in_an_open_subtree_as_searches_share_and_are_lost(variant, monkeypatch):
    monkeypatch.setattr(descent, "STEP_EFFORT", 0)  # a node at a time
    monkeypatch.setattr(endgame_tables, "_PATIENCE", 2)
    monkeypatch.setattr(proof_search, "_STEPS_TO_SPLIT", 3)
    monkeypatch.setattr(proof_search, "_IDLE_SECONDS", 0)
    losses = most_open = 0
    for case, (task, first) in enumerate(tasks(variant, CASES // 2, jobs=(6, 6), twins=2)):
        random, orders, table, run = Random(case), Orders(task), RestTable(task), task.run
        optimum = orders.least()
        searches = [ProofSearch(task, Guide(0.0), table, 2**16) for _ in range(3)]
        knowns = [Incumbent(first.best, 0) for _ in searches]
        steps = list(map(ProofSearch.close_gap, searches, knowns))
        while run.best.cost > task.tables.floor and not any(known.bound for known in knowns):
            at = random.randrange(3)
            if next(steps[at], "over") == "over":
                break
            if random.random() < 0.05:
                run.frontier.recall(searches[at])
                steps[at], losses = searches[at].close_gap(knowns[at]), losses + 1
            subtrees = run.frontier.open()
            most_open = max(most_open, len(subtrees))
            assert run.best.cost == optimum or optimum in map(orders.least, subtrees), case
        assert run.best.cost == optimum, case
        assert all(known.bound <= optimum for known in knowns)
    assert losses > 5 and most_open > 5

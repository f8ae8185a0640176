"""On lines too large to enumerate, each rule must save nodes and leave the optimum as it is."""

from dataclasses import replace

import pytest

from flowshop.solver.compiled.samples import sample_line
from flowshop.solver.one_order.kernels.tree import Guide
from flowshop.solver.one_order.opening import prepare
from flowshop.solver.one_order.proof_search import ProofSearch
from flowshop.solver.one_order.proofs import cuts, endgame_tables, pair_tables, rest_table
from flowshop.solver.one_order.tables import tables_of
from flowshop.solver.one_order.task import Task
from flowshop.solver.running.incumbent import Incumbent
from flowshop.solver.running.run import Run

pytestmark = pytest.mark.xdist_group("plain-16")

SWITCHES = {
    "endgame": (endgame_tables, "_TURN_EFFORT", 0),
    "pairs": (pair_tables, "_MAX_JOBS", 0),
    "table": (rest_table, "_MAX_BYTES", 0),
    "memory": (cuts, "_KEY_BITS", 0),
}


def prove(line, objective):
    """Give the optimum, and the nodes that it took."""
    run = Run(line, objective)
    tables, horizon, order = prepare(run, tables_of(line, objective, []))
    task = Task(run, tables, horizon)
    incumbent, search = Incumbent(task.found(order), 0), ProofSearch(task, Guide(0.0))
    list(search.close_gap(incumbent))
    assert incumbent.bound == incumbent.best.cost
    return incumbent.bound, search.descent.state.nodes


def alike_on_two_machines(jobs):
    line = sample_line(jobs=jobs, machines=3)
    quick = replace(line.stations[1], processing=[9] * jobs, setup=[0] * jobs)
    times = [50 + time // 4 for time in line.stations[0].processing]
    slow = replace(line.stations[0], processing=times, setup=[0] * jobs)
    return replace(line, stations=[slow, quick, slow])


@pytest.mark.parametrize(
    ("rule", "objective", "line"),
    [
        ("endgame", "makespan", sample_line(jobs=17, machines=17)),
        ("endgame", "makespan", sample_line(12, jobs=17, machines=12)),  # it drops bits
        ("pairs", "makespan", alike_on_two_machines(11)),
        ("table", "flowtime", sample_line(jobs=14, machines=6)),
        ("memory", "flowtime", sample_line(jobs=14, machines=6)),
        ("table", "tardiness", sample_line(jobs=14, machines=6)),
        ("memory", "tardiness", sample_line(jobs=14, machines=6)),
    ],
)
def test_a_rule_saves_nodes_and_keeps_the_optimum(monkeypatch, rule, objective, line):
    optimum, nodes = prove(line, objective)
    monkeypatch.setattr(*SWITCHES[rule])
    plain_optimum, plain_nodes = prove(line, objective)
    assert optimum == plain_optimum
    assert nodes < plain_nodes

"""A solve that is stopped and resumed, and the files that are refused as its checkpoint."""

import json
import subprocess
import sys
import time
from dataclasses import replace
from random import Random

import pytest
from real_lines import draw_real_problem

import flowshop
from flowshop import Downtime, InputError, Job, Machine, Problem, Shift, evaluate, solve
from flowshop.model.goals import OBJECTIVES
from flowshop.solver.one_order import portfolio
from flowshop.solver.one_order.proofs import descent, endgame_tables
from flowshop.solver.one_order.proofs.shares import Shares

SMALL = Problem(
    [Machine("M1"), Machine("M2"), Machine("M3")],
    [
        Job("A", [3, 1, 2], family="a"),
        Job("B", [1, 4, 1], family="b"),
        Job("C", [2, 2, 5], due=9, family="b"),
    ],
    start="2026-03-02T08:00",
)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "proof.json"


def plain_line(jobs, machines):
    random = Random(3)
    return Problem(
        [Machine(f"M{number}") for number in range(machines)],
        [Job(f"J{number}", random.choices(range(1, 100), k=machines)) for number in range(jobs)],
    )


def open_subtrees(path):
    return [
        subtree for run in json.loads(path.read_text())["runs"].values() for subtree in run["open"]
    ]


@pytest.mark.xdist_group("plain-16")
@pytest.mark.parametrize(("objective", "jobs"), [("makespan", 14), ("flowtime", 15)])
def test_runs_too_short_for_a_proof_add_up_to_one(path, monkeypatch, objective, jobs):
    problem = plain_line(jobs, 12)
    optimum = solve(problem, objective=objective, iterations=10**6)
    # The tree alone searches, in short steps, so that a lost subtree would lose the optimum.
    monkeypatch.setattr(descent, "STEP_EFFORT", 20_000)
    monkeypatch.setattr(endgame_tables, "_TURN_EFFORT", 20_000)
    monkeypatch.setattr(endgame_tables, "_PATIENCE", 1)
    deal = portfolio._deal_trees

    def trees_alone(task, guide, dealt):
        dealt[0].clear()
        return deal(task, guide, dealt)

    monkeypatch.setattr(portfolio, "_deal_trees", trees_alone)
    monkeypatch.setattr(Shares, "climbing", lambda *_: 1e-9)
    results = []
    while not results or results[-1].status != "optimal":
        results.append(
            solve(problem, objective=objective, iterations=40, workers=1, checkpoint=path)
        )
        assert results[-1].lower_bound <= optimum.value and len(results) < 300
    values = [result.value for result in results]
    assert values == sorted(values, reverse=True) and len(values) > 2
    assert values[-1] == optimum.value and not open_subtrees(path)


@pytest.mark.xdist_group("plain-16")
def test_a_killed_command_leaves_a_checkpoint_to_go_on_from(path, tmp_path):
    problem, file = plain_line(30, 20), tmp_path / "line.json"
    flowshop.write(problem, file)
    unaided = solve(problem, iterations=1, workers=1)
    command = [sys.executable, "-m", "flowshop", "solve", file, "--checkpoint", path]
    with subprocess.Popen([*command, "--time-limit", "300"]) as process:
        while process.poll() is None and not (path.exists() and len(open_subtrees(path)) > 1):
            time.sleep(0.1)
        process.kill()
    resumed = solve(problem, iterations=1, workers=1, checkpoint=path)
    assert resumed.value < unaided.value and resumed.lower_bound >= unaided.lower_bound
    assert resumed.status == "feasible" and len(open_subtrees(path)) > 1


def test_ranked_goals_and_replans_that_were_proven_need_no_search(tmp_path, monkeypatch):
    for seed in range(12):
        random, path = Random(seed), tmp_path / f"{seed}.json"
        problem = draw_real_problem(random, 5, 3, 1, overtaking=False, weights=[1, 2])
        options = {"objective": random.sample(OBJECTIVES, 2), "checkpoint": path}
        if seed % 2:
            old = evaluate(problem)
            options |= {"previous": old, "now": old.operations[1].start}
        first = solve(problem, **options)
        with monkeypatch.context() as patch:
            patch.setattr("flowshop.solver.methods.find_best", None)
            again = solve(problem, **options)
        assert (again.status, again.goals) == ("optimal", first.goals)
        assert again.schedule.sequences == first.schedule.sequences


def with_job(**changes):
    return {"problem": replace(SMALL, jobs=[replace(SMALL.jobs[0], **changes), *SMALL.jobs[1:]])}


def with_machine(**changes):
    machines = [replace(SMALL.machines[0], **changes), *SMALL.machines[1:]]
    return {"problem": replace(SMALL, machines=machines)}


@pytest.mark.parametrize(
    "other",
    [
        with_job(processing=[3, 1, 3]),
        with_job(processing=[3, None, 2]),
        *(with_job(**{name: [1, 0, 0]}) for name in ("setup", "removal", "transfer")),
        *(with_job(**{name: 2}) for name in ("release", "due", "weight")),
        with_machine(anticipatory=False),
        with_machine(changeover={"a": {"b": 1}, "b": {"a": 0}}),
        with_machine(downtime=[Downtime(1, 2)]),
        with_machine(shifts=[Shift("Mon", "08:00", "08:03")]),
        {"problem": replace(SMALL, overtaking=True)},
        {"objective": "flowtime"},
        {"first": ["B"]},
        {"down": ["M2=1..2"]},
        {"previous": evaluate(SMALL), "now": 1},
    ],
)
def test_the_checkpoint_of_another_problem_is_refused_and_kept(path, other):
    solve(SMALL, checkpoint=path)
    saved = path.read_bytes()
    with pytest.raises(InputError, match=r"^\S+proof\.json is the checkpoint of another problem"):
        solve(**{"problem": SMALL, **other}, checkpoint=path)
    assert path.read_bytes() == saved


@pytest.mark.parametrize(
    ("spoil", "fault"),
    [
        (lambda text: text[:-20], "is a damaged checkpoint"),
        (lambda text: text.replace('"bound": ', '"bound": 1'), "is a damaged checkpoint"),
        (
            lambda text: text.replace('"version": 1', '"version": 2'),
            'is a checkpoint of version "2", not "1"',
        ),
        (lambda text: "Job,M1\nA,1\n", "is not a checkpoint, and is left as it is"),
    ],
)
def test_any_other_file_is_refused_and_kept(path, spoil, fault):
    solve(SMALL, checkpoint=path)
    path.write_text(spoilt := spoil(path.read_text()))
    with pytest.raises(InputError, match=rf"^\S+proof\.json {fault}"):
        solve(SMALL, checkpoint=path)
    assert path.read_text() == spoilt


def test_a_place_that_cannot_hold_it_is_refused_before_the_search(tmp_path):
    with pytest.raises(InputError, match="cannot be used as a checkpoint: no such file"):
        solve(SMALL, checkpoint=tmp_path / "missing" / "proof.json")
    with pytest.raises(InputError, match="is no plain file"):
        solve(SMALL, checkpoint=tmp_path)
    with pytest.raises(InputError, match='"neh" needs no cluster or checkpoint'):
        solve(SMALL, method="neh", checkpoint=tmp_path / "proof.json")

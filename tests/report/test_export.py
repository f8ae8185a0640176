import json
from datetime import datetime
from pathlib import Path

import pytest
from sample_plans import clocks_go_back, hostile_names, paper_example, random_line, saws

import flowshop
from flowshop import Job, Machine, Problem, Result
from flowshop.report import as_json
from flowshop.report.export import EXTENSIONS, export_summary
from flowshop.report.summary import summarise
from flowshop.solver.result import Goal

ODD_PROBLEMS = {
    "no work": Problem([Machine("M")], [Job("A", [0])], start="2026-01-01"),
    "hostile": hostile_names(),
    "huge": Problem([Machine("M")], [Job("A", [10**15], due=-(10**15)), Job("B", [1])]),
    "tiny": Problem([Machine("M")], [Job("A", [1e-9], [2e-9])]),
    "idle stage": Problem(
        [Machine("=A", stage="$x$"), Machine("B", stage="$x$"), Machine("C")],
        [Job("A", [1, None, None], removal=[2, 0, 0], transfer=[10**6, 0, 0], due=0)],
    ),
    "letters": Problem(
        [Machine("\u65cb\u76e4\U0001f527")],
        [Job("a\0\x1b\n\u202e\uffff", [1]), Job("x" * 40_000, [2], due=-(10**6))],
        start="1900-01-01",
        unit="hours",
    ),
}


def exported_json(plan, folder, **options):
    flowshop.export(plan, folder / "plan.json", **options)
    return json.loads((folder / "plan.json").read_text())


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", ODD_PROBLEMS)
def test_every_format_takes_odd_plans(name, tmp_path):
    schedule = flowshop.evaluate(ODD_PROBLEMS[name])
    for extension in EXTENSIONS:
        flowshop.export(schedule, tmp_path / f"plan{extension.upper()}")
    assert len(list(tmp_path.iterdir())) == len(EXTENSIONS)
    assert all(path.stat().st_size > 100 for path in tmp_path.iterdir())


def test_an_unknown_extension_is_refused_with_the_known_ones(tmp_path):
    with pytest.raises(flowshop.InputError, match=r"plan\.doc.*\.xlsx"):
        flowshop.export(flowshop.evaluate(paper_example()), tmp_path / "plan.doc")
    assert not list(tmp_path.iterdir())


def test_a_problem_is_no_plan(tmp_path):
    with pytest.raises(flowshop.InputError, match="a plan must be"):
        flowshop.export(paper_example(), tmp_path / "plan.json")


def test_a_failure_halfway_leaves_the_old_file(tmp_path, monkeypatch):
    def fail(_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(as_json, "_operations", fail)
    (tmp_path / "plan.json").write_text("old")
    with pytest.raises(flowshop.InputError, match="no space left"):
        flowshop.export(flowshop.evaluate(paper_example()), tmp_path / "plan.json")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_json_of_a_result(tmp_path):
    schedule = flowshop.evaluate(paper_example(), ["J2", "J1", "J3"])
    found = exported_json(Result(schedule, "makespan", 33, 33, 0.002), tmp_path)
    operations = found.pop("operations")
    assert found == {
        **{"status": "optimal", "objective": "makespan", "value": 33, "lower_bound": 33},
        **{"makespan": 33, "runtime": 0.002, "order": ["J2", "J1", "J3"]},
        "sequences": {"M1": ["J2", "J1", "J3"], "M2": ["J2", "J1", "J3"]},
    }
    times = {"setup_start": 0, "setup_end": 5, "start": 5, "end": 9}
    assert operations[0] == {"job": "J2", "machine": "M1", **times}


def test_json_of_a_schedule_claims_nothing(tmp_path):
    found = exported_json(flowshop.evaluate(paper_example()), tmp_path, objective="flowtime")
    assert found["value"] == 13 + 29 + 34
    assert not {"status", "lower_bound"} & found.keys()


def test_json_keeps_digits_that_a_float_would_lose(tmp_path):
    problem = Problem([Machine("M")], [Job("A", [10**8]), Job("B", [1e-9])])
    flowshop.export(flowshop.evaluate(problem), tmp_path / "plan.json")
    assert '"makespan": 100000000.000000001,' in (tmp_path / "plan.json").read_text()


@pytest.mark.parametrize("problem", [clocks_go_back(), random_line(150, 3, dated=True)])
def test_json_agrees_with_the_schedule_across_clock_changes(problem, tmp_path):
    schedule = flowshop.evaluate(problem)
    expected = [
        {
            key: value.isoformat() if isinstance(value, datetime) else value
            for key, value in operation._asdict().items()
        }
        for operation in schedule.operations
    ]
    assert exported_json(schedule, tmp_path)["operations"] == expected
    assert {operation["end_at"][-6:] for operation in expected} == {"+01:00", "+02:00"}


def test_the_paint_line_is_what_the_guide_says():
    problem = flowshop.read(Path(__file__).parents[2] / "examples" / "paint-line.xlsx")
    blast, _, paint, oven, _ = problem.machines
    assert len(problem.jobs) == 40
    assert (paint.changeover["white"]["yellow"], paint.changeover["black"]["white"]) == (10, 60)
    assert f"{blast.downtime[0].start:%A}" == "Wednesday"
    assert not oven.resumable
    assert [job.due for job in problem.jobs] == sorted(job.due for job in problem.jobs)


def test_json_of_a_staged_line_with_ranked_goals(tmp_path):
    schedule = flowshop.evaluate(saws())
    goals = (Goal("late-jobs", 2, 2), Goal("makespan", 14, 12))
    found = exported_json(Result(schedule, "late-jobs", 2, 2, 0.0, goals=goals), tmp_path)
    assert (found["status"], found["value"], found["lower_bound"]) == ("feasible", 2, 2)
    assert found["goals"] == [
        {"objective": "late-jobs", "value": 2, "lower_bound": 2, "status": "optimal"},
        {"objective": "makespan", "value": 14, "lower_bound": 12, "status": "feasible"},
    ]
    assert found["sequences"] == {name: list(jobs) for name, jobs in schedule.sequences.items()}
    assert [(op["job"], op["machine"], op["removal_end"]) for op in found["operations"]] == [
        (op.job, op.machine, op.removal_end) for op in schedule.operations
    ]


@pytest.mark.parametrize("extension", [".json", ".csv", ".xlsx"])
def test_progress_rises_to_the_whole(extension, tmp_path):
    shares = []
    summary = summarise(flowshop.evaluate(random_line(1500, 2)))
    export_summary(summary, tmp_path / f"plan{extension}", shares.append)
    assert shares == sorted(set(shares))
    assert shares[0] < shares[-1] == 1

"""Edits, their refusals, and the history that keeps them."""

import io
import json
import random
import shutil
import sqlite3
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from pydantic import TypeAdapter
from sample_plans import paper_example, random_line, real_plan, saws

import flowshop
from flowshop import InputError, Job, Machine, Problem
from flowshop.board.desk import Desk
from flowshop.board.edits import Edit
from flowshop.board.solves import SolveQueue, SolverLostError
from flowshop.board.source import Source
from flowshop.board.store import ConflictError, Store, StoreError
from flowshop.board.view.job import job_view
from flowshop.board.worker import Request
from flowshop.files.json.writer import problem_json

EDITS = TypeAdapter(Edit)
A, B, C = range(3)
SAW_1, SAW_2, PAINT, PACK = range(4)


class Board(Desk):
    def __init__(self, folder, problem=None):
        self.queue = SolveQueue()
        super().__init__(Store(folder), self.queue)
        if problem:
            self.open(Source("line.json", problem_json(problem).encode()))

    def do(self, kind, **fields):
        stamp = self.view()["stamps"]["problem"]
        self.edit(stamp, EDITS.validate_python({"kind": kind, **fields}))
        return self.state.draft and self.state.draft.schedule

    def change(self, alter):
        document = json.loads(problem_json(self.state.draft.problem))
        alter(document)
        return self.do("problem", label="Change", problem=document)


def times(schedule, job, machine):
    (found,) = (each for each in schedule.operations if each[:2] == (job, machine))
    return found.start, found.end


def two_steps():
    return Problem([Machine("Cut"), Machine("Sew")], [Job(name, [4, 4]) for name in "ABC"])


def test_a_move_is_timed_by_the_library_and_tells_its_effect(tmp_path):
    board = Board(tmp_path, saws())
    plan = board.do("move", job=A, source=SAW_1, target=SAW_2, place=1)
    assert plan.sequences["Saw 2"] == ("C", "A")
    assert plan.operations == flowshop.evaluate(saws(), sequences=plan.sequences).operations
    view = board.view()
    assert view["undo"] == "Move A to Saw 2"
    effects = {each["name"]: each["change"] for each in view["effects"]}
    assert effects == {"Finish": "+5", "Total lateness": "+10"}


def test_without_overtaking_a_move_changes_the_common_order(tmp_path):
    board = Board(tmp_path, two_steps())
    assert board.do("move", job=A, source=1, target=1, place=2).order == ("B", "C", "A")


@pytest.mark.parametrize(
    ("job", "source", "target", "place", "reason"),
    [
        (B, SAW_1, SAW_2, 1, '"B" cannot run on "Saw 2"'),
        (B, SAW_1, PAINT, 0, '"Paint" does another step than "Saw"'),
        (B, SAW_1, SAW_1, 2, "already last"),
        (B, SAW_1, SAW_1, 0, '"A" has begun on "Saw 1"'),
        (A, PACK, PACK, 0, '"C" is frozen on "Pack"'),
        (9, PACK, PACK, 0, "no such job"),
    ],
)
def test_an_impossible_move_says_why_and_changes_nothing(
    tmp_path, job, source, target, place, reason
):
    board = Board(tmp_path, saws())
    board.do("now", now=2, freeze=2)
    before = board.view()
    with pytest.raises(InputError, match=reason):
        board.do("move", job=job, source=source, target=target, place=place)
    assert board.view() == before


def test_a_rush_order_goes_behind_what_is_frozen_and_a_solve_keeps_it_there(tmp_path):
    board = Board(tmp_path, two_steps())
    board.do("now", now=1, freeze=4)
    assert board.do("rush", job={"name": "R", "processing": [9, 1]}).order == tuple("ABRC")
    draft = board.state.draft
    assert flowshop.solve(draft.problem, **draft.solve_keywords()).schedule.order == tuple("ABRC")
    board.do("first", job=3, keep=False)
    draft = board.state.draft
    assert flowshop.solve(draft.problem, **draft.solve_keywords()).schedule.order == tuple("ABCR")


def test_a_stop_that_is_taken_back_no_longer_delays_work_under_way(tmp_path):
    board = Board(tmp_path, two_steps())
    board.do("now", now=2)
    stopped = board.change(lambda it: it["machines"][0].update(downtime=[{"start": 2, "end": 9}]))
    assert times(stopped, "A", "Cut") == (0, 11)
    assert times(board.change(lambda it: it["machines"][0].pop("downtime")), "A", "Cut") == (0, 4)


def test_work_that_was_only_assumed_gives_way_to_what_is_recorded(tmp_path):
    board = Board(tmp_path, two_steps())
    board.do("now", now=9)
    plan = board.do("mark", job=A, machine=0, start=0, end=6)
    assert [times(plan, job, "Cut") for job in "ABC"] == [(0, 6), (6, 10), (10, 14)]
    assert times(plan, "A", "Sew") == (6, 10)
    plan = board.do("mark", job=A, machine=0, start=0, end=None)
    assert [times(plan, job, "Cut") for job in "AB"] == [(0, 9), (9, 13)]
    plan = board.do("mark", job=A, machine=0, start=None, end=None)
    assert times(plan, "A", "Cut") == (9, 13)
    assert board.do("mark", job=C, machine=0, start=1, end=5).order == ("C", "A", "B")
    with pytest.raises(InputError, match="overlaps"):
        board.do("mark", job=A, machine=0, start=2, end=6)
    with pytest.raises(InputError, match="before now"):
        board.do("mark", job=A, machine=0, start=6, end=10)


def test_a_renamed_job_or_machine_keeps_its_place_and_its_past(tmp_path):
    board = Board(tmp_path, saws())
    board.do("now", now=5)
    board.do("mark", job=C, machine=SAW_2, start=1, end=3)
    board.change(lambda it: it["jobs"][C].update(name="Chair"))
    plan = board.change(lambda it: it["machines"][SAW_2].update(name="New saw"))
    assert times(plan, "Chair", "New saw") == (1, 3)
    assert job_view(board.state.draft, C)["route"][0]["marked"]


def test_machines_that_become_one_stage_share_their_jobs(tmp_path):
    board = Board(tmp_path, two_steps())
    plan = board.change(lambda it: [machine.update(stage="Any") for machine in it["machines"]])
    assert plan.sequences == {"Cut": ("A", "C"), "Sew": ("B",)}


def test_a_bound_outlives_a_move_but_not_a_change_to_the_problem(tmp_path):
    board = Board(tmp_path, paper_example())
    board.solve(60)
    board._search.solve.result.result(300)
    board.stop()
    board.queue.close()
    assert board.view()["proof"]["text"] == "Proven best"
    board.do("move", job=2, source=0, target=0, place=0)
    assert board.view()["proof"]["text"].startswith("Gap")
    board.change(lambda it: it["jobs"][0].update(processing=[1, 1]))
    assert not board.state.draft.bounds


def test_tomorrows_list_can_keep_the_line_and_the_plan(tmp_path):
    cut = Machine("Cut", [flowshop.Downtime(50, 60)])
    board = Board(tmp_path, replace(two_steps(), machines=[cut, Machine("Sew")]))
    board.do("first", job=C)
    board.open(Source("list.csv", b"Job,Cut,Sew\nD,1,1\nB,4,4\nC,4,4\n"))
    plan = board.do("carry-over")
    assert (plan.order, plan.problem.machines[0]) == (
        ("C", "B", "D"),
        board.state.before.problem.machines[0],
    )
    assert plan.problem.machines[0].downtime


LIST = b"Job,Cut,Sew,Pack\nA,4,4,7\nB,4,4,30\nC,4,4,20\n"


def midweek(folder):
    """A board with a stop, a goal, a second cutter, an edited time, now and a rush order."""

    def edit(problem):
        problem |= {"version": 2, "objective": ["flowtime"]}
        problem["machines"][0] |= {"stage": "Cut", "downtime": [{"start": 50, "end": 60}]}
        problem["machines"].insert(1, {"name": "Cut 2", "stage": "Cut"})
        for job in problem["jobs"]:
            job["processing"].insert(1, 3)
        problem["jobs"][C]["processing"][2] = 5

    board = Board(folder)
    board.open(Source("list.csv", LIST))
    board.change(edit)
    board.do("now", now=2)
    board.do("rush", job={"name": "R", "processing": [1, 1, 1, 1]})
    return board


def processing(plan):
    return {job.name: list(job.processing) for job in plan.problem.jobs}


def test_tomorrows_list_keeps_added_jobs_and_machines_and_names_what_it_drops(tmp_path):
    board = midweek(tmp_path)
    board.change(lambda it: it["jobs"][3].update(name="Rush"))
    board.open(Source("next.csv", b"Job,Cut,Sew,Pack\nB,4,4,1\nC,6,4,1\nD,2,2,1\n"))
    board = Board(tmp_path)
    assert processing(board.do("carry-over")) == {
        "B": [4, 3, 4, 1],
        "C": [6, 6, 4, 1],
        "D": [2, 2, 2, 1],
        "Rush": [1, 1, 1, 1],
    }
    assert board.state.draft.first == ["Rush"]
    assert board.view()["notes"] == [
        'Kept what was added on the board: "Rush".',
        'Dropped these jobs: "A".',
    ]
    board.do("baseline", action="keep")
    assert not board.view()["notes"]
    for row, kept in ((b"Rush,2,2,2\n", {"B", "Rush"}), (b"", {"B"})):
        board.open(Source("next.csv", b"Job,Cut,Sew,Pack\nB,4,4,1\n" + row))
        assert set(board.do("carry-over").order) == kept


@pytest.mark.parametrize(
    ("header", "reason"),
    [("Cut,Sew,Iron", 'your line has no "Iron"'), ("Cut,Cut 2,Sew", 'no times for "Pack"')],
)
def test_a_list_for_another_line_says_why_the_plan_cannot_be_kept(tmp_path, header, reason):
    board = midweek(tmp_path)
    board.open(Source("next.csv", f"Job,{header}\nA,1,2,3\n".encode()))
    assert not board.view()["canCarryOver"]
    assert reason in board.view()["obstacle"]


def test_a_correction_keeps_the_work_on_the_board(tmp_path):
    board = midweek(tmp_path)
    before = board.state.draft
    plan = board.do("option", option="skip_rows", value="3")
    assert processing(plan) == {"A": [4, 3, 4, 7], "C": [4, 3, 5, 20], "R": [1, 1, 1, 1]}
    assert plan.problem.machines == before.problem.machines
    assert board.view()["notes"] == ['Dropped these jobs: "B".']
    plan = board.do("column", column=3, role="due")
    draft = board.state.draft
    assert processing(plan) == {"A": [4, 4], "C": [4, 5], "R": [1, 1]}
    assert [job.due for job in plan.problem.jobs] == [7, 20, None]
    assert (draft.past.now, draft.goals, draft.first) == (2, ("flowtime",), ["R"])
    assert plan.problem.machines[0].downtime
    assert board.view()["notes"] == ['Dropped these machines: "Cut 2", "Pack".']


def test_a_correction_that_cannot_be_read_sets_the_plan_aside(tmp_path):
    board = midweek(tmp_path)
    assert board.do("option", option="timezone", value="Nowhere") is None
    assert "set aside" in board.view()["notes"][0]
    board.do("option", option="timezone", value=None)
    assert "R" in board.do("carry-over").order


@pytest.mark.parametrize("stated", [None, "UTC", "Asia/Tokyo"])
def test_a_workbook_is_in_the_browsers_zone_unless_it_states_one(stated):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in {
        "Jobs": [["Job", "Cut"], ["A", 4]],
        "Settings": [["start", "2027-03-01 06:00"], ["timezone", stated]],
    }.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(file)
    source = Source("week.xlsx", file.getvalue(), zone="Europe/Berlin")
    assert source.inspection.problem.timezone == (stated or "Europe/Berlin")


def test_the_first_goal_has_a_figure(tmp_path):
    board = Board(tmp_path, replace(two_steps(), objective="flowtime"))
    figure = board.view()["figures"][-1]
    assert (figure["label"], figure["text"]) == ("Total lead time", "36")


def test_a_plan_shows_its_stops_as_far_as_its_baseline_goes(tmp_path):
    cut = Machine("Cut", [flowshop.Downtime(13, 15)])
    board = Board(tmp_path, replace(two_steps(), machines=[cut, Machine("Sew")]))
    board.do("baseline", action="keep")
    board.change(lambda it: it["jobs"].pop())
    plan = board.view()["plan"]
    assert (plan["span"], plan["lanes"][0]["stopped"]["end"]) == (12, [15])


def test_a_table_with_dates_is_in_the_browsers_zone_unless_told(tmp_path):
    table = b"Job,Cut,Due\nA,4,2027-03-02\n"
    source = Source("list.csv", table, {"start": "2027-03-01 06:00"}, "Europe/Berlin")
    assert source.inspection.problem.timezone == "Europe/Berlin"
    assert source.with_option("timezone", "UTC").inspection.problem.timezone == "UTC"


@pytest.mark.parametrize("seed", range(25))
def test_any_edits_give_a_plan_that_the_library_agrees_with_and_undo_restores(tmp_path, seed):
    chance, problem = random.Random(seed), real_plan(seed).problem
    board, seen = Board(tmp_path, problem), []
    for _ in range(12):
        draft = board.state.draft
        machine = chance.choice([at for at, jobs in enumerate(draft.sequences) if jobs])
        job, moment = chance.choice(draft.sequences[machine]), int(draft.schedule.makespan / 3)
        start = chance.randint(0, moment)
        kind, fields = chance.choice([
            ("move", {"source": machine, "target": machine, "place": chance.randrange(3)}),
            ("first", {}),
            ("now", {"now": moment, "freeze": chance.randrange(5)}),
            ("mark", {"machine": machine, "start": start, "end": chance.choice([None, moment])}),
        ])  # fmt: skip
        with suppress(InputError):
            board.do(kind, job=job, **fields)
            seen.append(draft.schedule.operations)
        shown, past = board.state.draft.schedule, board.state.draft.past
        earlier = {"plan": past.plan, "now": past.now} if past else {}
        timed = flowshop.evaluate(problem, sequences=shown.sequences, **earlier)
        assert set(timed.operations) == set(shown.operations)
    assert Board(tmp_path).view() == board.view()
    for operations in reversed(seen):
        board.step(-1)
        assert board.state.draft.schedule.operations == operations


def test_an_edit_of_a_problem_that_has_changed_since_is_refused(tmp_path):
    one, other = Board(tmp_path, saws()), Board(tmp_path)
    stamp = one.view()["stamps"]["problem"]
    other.change(lambda it: it["jobs"].pop(0))
    with pytest.raises(ConflictError):
        one.edit(stamp, EDITS.validate_python({"kind": "first", "job": 0}))
    assert one.view()["plan"] == other.view()["plan"]


def test_a_board_stored_in_version_1_opens_with_its_history(tmp_path):
    shutil.copy(Path(__file__).with_name("version-1.sqlite"), tmp_path / "board.sqlite")
    board = Board(tmp_path)
    draft = board.state.draft
    assert (draft.problem, draft.past.now, draft.past.freeze) == (saws(), 5, 1)
    assert (times(draft.schedule, "C", "Saw 2"), draft.first) == ((1, 3), ["B"])
    assert board.state.baseline.schedule == flowshop.evaluate(saws())
    board.step(-1)
    assert board.view()["undo"] == "Record C on Saw 2"


def test_a_solver_that_dies_is_reported_and_the_next_solve_works(tmp_path):
    board = Board(tmp_path, random_line(100, 20))
    board.solve(3600)
    solve = board._search.solve
    while solve.report is None:
        time.sleep(0.05)
    board.queue._child[0].kill()
    assert isinstance(solve.result.exception(300), SolverLostError)
    assert board.queue.submit(Request(two_steps(), {})).result.result(300).value == 16
    assert "short of memory" in board.view()["failure"]
    fault = board.queue.submit(Request(two_steps(), {"unknown": 1})).result.exception(300)
    assert "a fault in flowshop: TypeError" in str(fault)
    assert "memory" not in str(fault)
    board.queue.close()


def test_a_store_that_is_newer_or_damaged_is_left_alone(tmp_path):
    file = tmp_path / "board.sqlite"
    sqlite3.connect(file).execute("PRAGMA user_version = 99").connection.close()
    with pytest.raises(StoreError, match="newer flowshop"):
        Store(tmp_path)
    file.write_bytes(b"my notes" * 100)
    with pytest.raises(StoreError, match="cannot be kept"):
        Store(tmp_path)
    assert file.read_bytes() == b"my notes" * 100

"""A plan comes back from each format as it was written, and as it was edited."""

import csv
import io
import json
import random
from dataclasses import replace
from datetime import datetime, timedelta
from pathlib import Path

import openpyxl
import pytest
from damage import damaged
from real_lines import draw_real_problem
from sample_plans import clocks_go_back, hostile_names
from spreadsheets import xlsx

import flowshop
from flowshop import InputError, Job, Machine, Problem, evaluate
from flowshop.files.plans import plan_from_data, read_plan, read_plan_data
from flowshop.model.plan_rows import Frame
from flowshop.model.schedule import earlier_of

FORMATS = ("json", "csv", "xlsx")
LINE = Problem(
    [Machine("Saw"), Machine("Paint")],
    [Job("007", [30.5, 20], [5, 0]), Job("=B", [15, 40], [5, 10]), Job("C", [25, 10])],
    start="2027-03-04T06:00",
    timezone="Europe/Berlin",
)
IN_TURN = {"Saw": ["007", "=B", "C"], "Paint": ["007", "=B", "C"]}


@pytest.fixture
def written(tmp_path):
    def written(extension, problem=LINE):
        flowshop.export(evaluate(problem), path := tmp_path / f"plan.{extension}")
        return path.read_bytes()

    return written


@pytest.fixture
def rows(written):
    return list(csv.DictReader(io.StringIO(written("csv").decode())))


def as_csv(rows, delimiter=","):
    text = io.StringIO()
    writer = csv.DictWriter(text, rows[0], delimiter=delimiter)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode()


def read(data, problem=LINE, **options):
    return read_plan_data(data, "plan", problem, **options)


def timed(plan, problem=LINE):
    """Give the start and the end of each operation, on the problem's own clock."""
    grains = Frame(problem, plan).grains
    return {
        (row.job, row.machine): [None if t is None else grains(t) for t in (row.start, row.end)]
        for row in plan.operations
    }


def as_planned(problem=LINE):
    return timed(earlier_of(evaluate(problem)), problem)


@pytest.mark.parametrize("extension", FORMATS)
def test_a_plan_comes_back_as_written(written, extension):
    rng = random.Random(extension)
    odd = Problem([Machine(" Saw\n1")], [Job(n, [1]) for n in ('"a"', "e\u0301", "x\u202e", "'=1")])
    fine = replace(LINE, jobs=[Job("A", [0.125, 1 / 3]), Job("B", [0.001, 7])])
    drawn = [draw_real_problem(rng, 4) for _ in range(4)]
    for problem in (LINE, hostile_names(), clocks_go_back(), odd, fine, *drawn):
        plan, notes = read(written(extension, problem), problem)
        assert timed(plan, problem) == as_planned(problem)
        sequences = evaluate(problem).sequences
        assert {name: list(jobs) for name, jobs in plan.sequences.items() if jobs} == {
            name: list(jobs) for name, jobs in sequences.items() if jobs
        }
        assert not notes


@pytest.mark.parametrize("extension", FORMATS)
def test_plans_of_the_first_release_are_read(extension):
    problem = clocks_go_back()
    plan, _ = read_plan(Path(__file__).with_name("released") / f"plan.{extension}", problem)
    assert timed(plan, problem) == as_planned(problem)


@pytest.mark.parametrize("extension", FORMATS)
def test_a_plan_with_dates_is_placed_by_them(written, extension):
    moved = replace(LINE, start="2027-03-04T05:00", unit="seconds")
    plan, _ = read(written(extension), moved)
    saw = Frame(moved, plan).grains(datetime(2027, 3, 4, 6, 5))
    assert timed(plan, moved)["007", "Saw"][0] == saw


@pytest.mark.parametrize(
    "form", ["%d.%m.%Y %H:%M", "%d/%m/%Y %H:%M:%S", "%m/%d/%y %I:%M %p", "%Y-%m-%dT%H:%M", "serial"]
)
def test_a_table_that_a_spreadsheet_has_sorted_and_saved(rows, form):
    for row in rows:
        for key in ("setup_start", "setup_end", "start", "end"):
            moment = datetime.fromisoformat(row[f"{key}_at"])
            serial = f"{(moment - datetime(1899, 12, 30)) / timedelta(days=1):.8f}"
            row[f"{key}_at"] = serial.replace(".", ",") if form == "serial" else f"{moment:{form}}"
            row[key] = row[key].replace(".", ",")
        row["job"] = row["job"].lstrip("0")
    plan, notes = read(as_csv(sorted(rows, key=lambda row: row["job"]), ";"))
    assert (timed(plan), plan.sequences) == (as_planned(), IN_TURN)
    assert 'Took "7" in the plan for "007".' in notes


def test_a_row_of_totals_is_no_operation(rows):
    plan, _ = read(as_csv([*rows, {"machine": "Total", "end": "400"}]))
    assert timed(plan) == as_planned()


def test_a_table_saved_as_a_workbook(rows):
    plan, _ = read(xlsx({"plan": [list(rows[0]), *(list(row.values()) for row in rows)]}))
    assert timed(plan) == as_planned()


@pytest.mark.parametrize("edit", [{"end": "45"}, {"end_at": "2027-03-04 06:45"}])
def test_a_number_and_a_date_must_agree(rows, edit):
    rows[0] |= edit
    with pytest.raises(InputError, match=r'^plan, row 2: job "007" on "Saw": end is .* but end_at'):
        read(as_csv(rows))
    rows[0][({"end", "end_at"} - edit.keys()).pop()] = ""
    plan, _ = read(as_csv(rows))
    assert timed(plan)["007", "Saw"][1] == Frame(LINE, plan).grains(45)


def test_a_start_is_blank_only_if_both_its_cells_are(rows):
    rows[2]["start"] = ""
    plan, notes = read(as_csv(rows))
    assert timed(plan) == as_planned()
    assert "Clear both" in notes[0]
    rows[2]["start_at"] = ""
    assert read(as_csv(rows)).plan.operations[2].start is None


def test_the_numbers_give_the_turn_and_else_the_rows(rows):
    saw = [rows[2], rows[0], rows[1]]
    plan, notes = read(as_csv(saw))
    assert plan.sequences == {"Saw": IN_TURN["Saw"]}
    assert 'On "Saw"' in notes[0]
    for numbered in (
        [row | {"position": ""} for row in saw],
        [saw[0] | {"position": "0"}, *saw[1:]],
    ):
        assert read(as_csv(numbered)).plan.sequences == {"Saw": ["C", "007", "=B"]}


def test_dispatch_lists_that_were_edited(written):
    book = openpyxl.load_workbook(io.BytesIO(written("xlsx")))
    saw = book["Saw"]
    column = {cell.value: cell.column for cell in saw[4]}
    saw.cell(5, column["End"], "4.3.2027 6:50")
    saw.cell(6, column["Start"]).value = None
    saw.delete_rows(7)
    book["Paint"].delete_rows(1, 3)
    saw.title = "Renamed"
    book.save(file := io.BytesIO())
    plan, _ = read(file.getvalue())
    assert plan.sequences == IN_TURN | {"Saw": ["007", "=B"]}
    assert (plan.operations[0].end, plan.operations[1].start) == (datetime(2027, 3, 4, 6, 50), None)
    assert plan.operations[1].place == "plan, sheet Renamed, row 6"


def test_families_are_read():
    text = b"machine,job,family,from_family\nSaw,gone,'=red,blue\n"
    assert read(text).plan.operations[0][7:9] == ("=red", "blue")


def test_json_needs_only_sequences_or_an_order():
    assert plan_from_data({"order": ["C", "007"]}, LINE, "plan").plan.order == ["C", "007"]
    assert read(json.dumps({"sequences": IN_TURN}).encode()).plan.sequences == IN_TURN


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ('{"machines": [], "jobs": []}', "a problem, and no plan"),
        ('{"sequence": {}}', 'Did you mean "sequences"'),
        ('{"sequences": {"Saw": [], "Saw": []}}', '"Saw" is given twice'),
        ('{"order": "A,B"}', "order: this must be a list"),
        ('{"operations": [{"job": "A"}]}', r"operations\[0\]: this must be an object"),
        ("job,Saw\nA,1\n", "no plan"),
        ("name,value,guarantee,order\nbest,1,,A\n", "a comparison"),
        ("machine,job,start\n", "no rows"),
        ("machine,job,start\nSaw,,5\n", "row 2: the job is missing"),
        ("machine,job,start,start\nSaw,C,5,6\n", "two columns"),
        ("machine,job,start,end\nSaw,C,5,5,9\n", "under no header"),
        ("machine,job,start\nSaw,C,soon\n", 'row 2: .* start is "soon", not a number or a date'),
        ("machine,job,start_at\nSaw,C,=G5+1/24\n", "a formula"),
        ("machine,job,start_at\nSaw,C,10:30\n", "a time with no date"),
        ("machine,job,start_at\nSaw,C,13/3/2027\nSaw,D,3/14/2027\n", "but other dates"),
        ("machine,position,job\nSaw,first,C\n", "position"),
    ],
)
def test_a_fault_names_its_place(text, words):
    with pytest.raises(InputError, match=words):
        read(text.encode())


@pytest.mark.parametrize("extension", ["json", "csv"])
def test_a_damaged_plan_is_read_or_refused(written, extension):
    data, rng, outcomes = written(extension), random.Random(0), set()
    for _ in range(200):
        try:
            evaluate(LINE, plan=read(damaged(data, rng)).plan, now=40)
            outcomes.add("read")
        except InputError:
            outcomes.add("refused")
    assert outcomes == {"read", "refused"}

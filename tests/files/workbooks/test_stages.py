"""Stages and counts on the Machines sheet, and jobs whose times are on another sheet."""

from datetime import date, datetime
from pathlib import Path

import pytest
from spreadsheets import ods, read_book, xls, xlsx

import flowshop
from flowshop import InputError

JOBS = [["job", "Saw", "Paint"], ["A", 4, 7], ["B", 5, 8]]
OPERATIONS = [
    ["job_id", "stage_id", "processing_time"],
    *(["A", "Saw", 4], ["A", "Paint", 7], ["B", "Saw", 5], ["B", "Paint", 8]),
]
TWO_SAWS = [("Saw 1", "Saw"), ("Saw 2", "Saw"), ("Paint", None)]
NAMED_SAWS = [("S1", "Saw"), ("S2", "Saw"), ("P1", "Paint")]
EXAMPLES = Path(__file__).parents[3] / "examples"


def read(sheets, **options):
    return read_book(xlsx(sheets), **options).problem


def line(problem):
    return [(machine.name, machine.stage) for machine in problem.machines]


def times(problem):
    return {job.name: job.processing for job in problem.jobs}


@pytest.mark.parametrize(
    "jobs", [{"Jobs": JOBS}, {"Jobs": [["job"], ["A"], ["B"]], "Ops": OPERATIONS}]
)
@pytest.mark.parametrize(
    ("title", "rows", "machines"),
    [
        ("Machines", [["Machine_ID", "Count"], ["Saw", 2], ["Paint", None]], TWO_SAWS),
        ("Machines", [["Work centre", "No. of machines"], ["saw", 2], ["Paint", 1]], TWO_SAWS),
        ("Machines", [["ID", "Machine name", "Qty"], [1, "Saw", 2], [2, "Paint", 1]], TWO_SAWS),
        (
            "Machines",
            [["Machine no.", "Name", "Units"], ["M1", "Saw", 2], ["M2", "Paint", 1]],
            TWO_SAWS,
        ),
        ("Machines", [["Maschine", "Anzahl Maschinen"], ["Saw", 2], ["Paint", 1]], TWO_SAWS),
        ("Stages", [["stage_id", "machines"], ["Saw", 2], ["Paint", 1]], TWO_SAWS),
        ("Resources", [["Resource", "Quantity"], ["Saw", 2], ["Paint", 1]], TWO_SAWS),
        ("Machines", [["machine_id", "stage_id"], *NAMED_SAWS], NAMED_SAWS),
        ("Machines", [["Machine", "Work center"], *NAMED_SAWS], NAMED_SAWS),
    ],
)
def test_a_list_of_machines_gives_counts_and_stages(jobs, title, rows, machines):
    problem = read({title: rows, **jobs})
    assert line(problem) == machines
    assert times(problem) == {"A": (4, 4, 7), "B": (5, 5, 8)}


def test_jobs_stages_and_machines_that_all_go_by_numbers():
    sheets = {
        "Jobs": [["job_id", "due_date"], [2, 30], [1, 20], [], ["Exported on Monday"]],
        "Data": [
            ["job_id", "stage_id", "processing_time"],
            *([job, stage, 10 * job + stage] for job in (1, 2) for stage in (1, 2)),
        ],
        "Machines": [
            ["machine_id", "stage_id", "name", "resumable"],
            *([1, 1, "Old saw", "no"], [2, 1, "New saw"], [3, 2, "Paint"], ["Total"]),
        ],
        "Downtime": [
            ["machine_id", "stage_id", "start", "end"],
            *([2, None, 1, 2], [None, 2, 3, 4], ["Old saw", None, 5, 6]),
        ],
    }
    problem = read(sheets)
    assert line(problem) == [("M1", "1"), ("M2", "1"), ("M3", "2")]
    assert times(problem) == {"2": (21, 21, 22), "1": (11, 11, 12)}
    assert [one.downtime[0].start for one in problem.machines] == [5, 1, 3]
    assert [one.resumable for one in problem.machines] == [False, True, True]
    counted = {"Stages": [["stage_id", "num_machines"], [1, 2], [2, 1]]}
    problem = read({title: sheets[title] for title in ("Jobs", "Data")} | counted)
    assert line(problem) == [("M1 1", "M1"), ("M1 2", "M1"), ("M2", None)]


def test_a_sheet_of_setups_beside_the_operations_has_the_changeovers():
    sheets = {
        "Aufträge": [["job", "family"], ["A", "a"], ["B", "b"]],
        "Operations": OPERATIONS,
        "Setups": [
            ["machine_id", "from_family", "to_family", "setup_time"],
            *(["Saw", "a", "b", 3], ["Saw", "b", "a", 4]),
        ],
    }
    assert [one.changeover for one in read(sheets).machines] == [
        {"a": {"b": 3}, "b": {"a": 4}},
        None,
    ]


def test_a_type_of_machine_is_no_stage():
    machines = [["machine", "machine type", "state"], ["Saw", "CNC", "ok"], ["Paint", "CNC", "ok"]]
    assert line(read({"Jobs": JOBS, "Machines": machines})) == [("Saw", None), ("Paint", None)]


def test_a_list_of_other_resources_is_left_out():
    reading = read_book(xlsx({"Jobs": JOBS, "Resources": [["name", "count"], ["Fitters", 3]]}))
    assert 'Left out the sheet "Resources".' in reading.notes


def test_a_stage_or_a_counted_column_stands_for_all_its_machines():
    sheets = {
        "Jobs": [
            ["job", "Oven", "Old", "Pack", "family"],
            ["A", 4, 6, 1, "a"],
            ["B", 5, None, 1, "b"],
        ],
        "Machines": [
            ["machine", "count", "stage", "anticipatory"],
            *(["Oven", 2, "Bake", "no"], ["Old", None, "bake"], ["Pack"]),
        ],
        "Downtime": [
            ["machine", "start", "end"],
            ["Oven", 1, 2],
            ["oven 2", 3, 4],
            ["Bake, Old", 5, 6],
        ],
        "Shifts": [["stage", "days", "start", "end"], ["Bake", "Mon", "06:00", "14:00"]],
        "Changeovers": [
            ["machine", "from", "to", "time"],
            ["Bake", "a", "b", 3],
            ["Bake", "b", "a", 2],
        ],
        "Settings": [["start", date(2027, 3, 1)], ["objective", "Late jobs; makespan"]],
    }
    problem = read(sheets)
    assert line(problem) == [
        ("Oven 1", "Bake"),
        ("Oven 2", "Bake"),
        ("Old", "Bake"),
        ("Pack", None),
    ]
    assert [
        (
            [window.start for window in one.downtime],
            one.anticipatory,
            len(one.shifts),
            bool(one.changeover),
        )
        for one in problem.machines
    ] == [
        ([1, 5], False, 1, True),
        ([1, 3, 5], False, 1, True),
        ([5], True, 1, True),
        ([], True, 0, False),
    ]
    assert problem.objective == ("late-jobs", "makespan")
    assert read(sheets, count="Oven=3").machines[2].anticipatory is False


@pytest.mark.parametrize("save", [xlsx, xls, ods])
@pytest.mark.parametrize(
    ("title", "rows"), [("Operations", OPERATIONS), ("Processing times", JOBS)]
)
def test_the_jobs_and_their_times_on_two_sheets(save, title, rows):
    jobs = [["Week 9"], ["job_id", "customer", "release_time", "due_date", "weight"]]
    jobs += [["B", "Lee", 3, 30, 2], ["a", "Kim", 0, 20, 1]]
    problem, notes = read_book(save({title: rows, "Jobs": jobs}))
    assert [
        (job.name, job.processing, job.release, job.due, job.weight) for job in problem.jobs
    ] == [
        ("B", (5, 8), 3, 30, 2),
        ("a", (4, 7), 0, 20, 1),
    ]
    assert any('"customer"' in note for note in notes)


def test_orders_take_their_times_from_the_routing_of_their_product():
    sheets = {
        "Work orders": [
            ["Order", "Product", "Quantity", "Ship"],
            *([701, "Desk", 10, date(2027, 3, 2)], [702, "Stool", 3, None], [703, "Desk", 2, None]),
        ],
        "Routings": [
            ["Product", "Seq", "Machine_ID", "Time_Per_Unit", "Setup_Time"],
            *(["Desk", 20, "Paint", 2, 5], ["Desk", 10, "Saw", 3, 7], ["Stool", 10, "Saw", 1, 4]),
            ["Crate", 10, "Saw", 9, 9],
        ],
        "Machines": [["Machine_ID", "Count"], ["Lathe", 1], ["Paint", 1], ["Saw", 2]],
        "Downtime": [["machine", "start", "end"], ["Lathe", 0, 99]],
    }
    problem, notes = read_book(xlsx(sheets), start=datetime(2027, 3, 1), columns="due=Ship")
    assert line(problem) == TWO_SAWS
    assert times(problem) == {"701": (30, 30, 20), "702": (3, 3, None), "703": (6, 6, 4)}
    assert (problem.jobs[2].setup, problem.jobs[0].due) == ((7, 7, 5), date(2027, 3, 2))
    assert not problem.downtime
    assert 'Left out the times of "Crate", which "Work orders" does not list.' in notes


def test_jobs_with_times_of_their_own_keep_them():
    longer = [[*row[:2], row[2] * 2] for row in OPERATIONS]
    for rows in (OPERATIONS[:1] + longer[1:], [["Load the saw"], ["Paint twice"]]):
        assert times(read({"Jobs": JOBS, "Operations": rows})) == {"A": (4, 7), "B": (5, 8)}


@pytest.mark.parametrize(
    ("sheets", "said"),
    [
        (
            {"Machines": [["machine", "count"], ["Saw", 1.5]]},
            'cell B2: machine "Saw": the count is .1.5',
        ),
        ({"Machines": [["machine", "count"], ["Saw", 0]]}, "cell B2: .* whole number from 1"),
        ({"Machines": [["machine", "count"], [None, 2]]}, "cell A2: this machine has no name"),
        ({"Settings": [["objective", "speed"]]}, 'cell B1: the objective "speed" is unknown'),
        ({"Settings": [["overtaking", "maybe"]]}, "cell B1: overtaking .* Write yes or no"),
        (
            {"Machines": [["machine", "count"], ["Saw", 2]], "Settings": [["overtaking", "no"]]},
            'Settings, cell B1: stage "Saw" has 2 machines',
        ),
        (
            {"Jobs": [["job", "due"], ["A", 9], ["C", 9]], "Operations": OPERATIONS},
            'sheet Jobs, cell A3: "C" has no times on "Operations"',
        ),
        (
            {"Jobs": [["job", "due"], ["B", 9], ["A", "soon"]], "Operations": OPERATIONS},
            'sheet Jobs, cell B3: job "A": due',
        ),
        (
            {"Jobs": [["job"], ["B"], ["A"]], "Operations": [*OPERATIONS[:4], ["B", "Paint", "?"]]},
            'sheet Operations, cell C5: job "B"',
        ),
        ({"Jobs": [["job"], ["A"]], "Times": [*JOBS, JOBS[1]]}, '"A" has a second row'),
        ({"Jobs": [["job"]], "Operations": OPERATIONS}, "sheet Jobs: there are no jobs"),
    ],
)
def test_a_fault_names_its_place(sheets, said):
    with pytest.raises(InputError, match=said):
        read({"Jobs": JOBS} | sheets)


def test_the_biscuit_plant_is_late_in_the_order_of_its_file():
    problem = flowshop.read(EXAMPLES / "biscuit-plant.xlsx")
    stages = [machine.stage or machine.name for machine in problem.machines]
    assert stages == ["Mixer"] * 2 + ["Oven"] * 3 + ["Coater"] + ["Packer"] * 2
    assert all((job.family == "plain") == (job.processing[5] is None) for job in problem.jobs)
    assert flowshop.evaluate(problem).value("late-jobs") == 8
    assert problem.objective == flowshop.read(EXAMPLES / "paint-line.xlsx").objective
    assert problem.objective == ("tardiness", "makespan")

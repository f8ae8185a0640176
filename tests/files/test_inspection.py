"""A reading can be shown cell by cell, and corrected column by column."""

import pytest
from tables import CLEAN, TIMES, names, times, with_column

from flowshop import InputError
from flowshop.files.inspection import corrected, inspect
from flowshop.files.options import ReadOptions

PLAIN = ReadOptions()


def look(text, options=PLAIN, **limits):
    return inspect(text.encode(), "plan.csv", options, **limits)


def roles(inspection):
    return [(column.role, column.machine) for column in inspection.table.columns]


def correct(text, *changes, options=PLAIN):
    for change in changes:
        options = corrected(options, look(text, options).table, *change)
    return look(text, options)


def test_it_shows_the_cells_and_what_each_column_was_taken_for():
    seen = look("Week 3\nOrder,Customer,Qty,Saw setup,Saw (min/pc),due\nA,Mills,2,3,4,50\n")
    assert seen.table.header == 1
    assert seen.table.rows[2] == (2, "3", ["A", "Mills", "2", "3", "4", "50"])
    assert roles(seen) == [
        ("job", None),
        ("ignored", None),
        ("quantity", None),
        ("setup", "Saw"),
        ("time", "Saw"),
        ("due", None),
    ]


def test_faults_and_doubts_point_at_their_cells_however_far_down():
    text = with_column("Doors", [900, 700, 300, 500]).replace("16", "tbd")
    seen = look(text, max_rows=2)
    assert seen.problem is None
    assert [(kind, cell) for kind, _, cell in seen.remarks] == [
        ("fault", (4, 1)),
        ("doubt", (0, 4)),
    ]
    assert ([row.index for row in seen.table.rows], seen.table.more) == ([0, 1, 4], 2)


def test_jobs_in_columns_are_shown_turned():
    text = "Machine,J1,J2,J3\nSaw,1,2,3\nDrill,4,tbd,6\nPack,7,8,9\n"
    seen = look(text)
    assert seen.table.rows[2] == (2, "C", ["J2", "2", "tbd", "8"])
    assert seen.remarks[0].cell == (2, 2)
    assert times(correct(text, (2, "ignored")).problem) == [(1, 7), (2, 8), (3, 9)]


@pytest.mark.parametrize("header", ["Doors", "Qty", "due", "A", "B", "Saw setup", "a=b, c", "Name"])
@pytest.mark.parametrize("options", [PLAIN, ReadOptions(machines="Saw,Drill,Paint")])
def test_a_column_takes_any_role_in_turn(header, options):
    text = with_column(f'"{header}"', [9, 7, 3, 5])
    for role, machine in [
        ("due", None),
        ("transfer", "Drill"),
        ("ignored", None),
        ("job", None),
        ("setup", "Paint"),
        ("weight", None),
        ("time", header),
        ("removal", "Saw"),
    ]:
        options = corrected(options, look(text, options).table, 4, role, machine)
        seen = look(text, options)
        assert roles(seen)[4] == (role, machine)
        assert [row[:3] for row in times(seen.problem)] == TIMES


def test_a_role_moves_from_one_column_to_another():
    seen = correct(with_column("due", [9, 7, 3, 5]), (1, "due"), (2, "due"))
    assert [job.due for job in seen.problem.jobs] == [7, 15, 3, 8]
    assert names(seen.problem.machines) == ["Saw", "Paint"]


def test_a_correction_keeps_the_unit_of_the_header():
    seen = correct("job,Saw (min),Prep (h)\nA,5,2\n", (2, "setup", "Saw"))
    assert seen.problem.jobs[0].setup == (120,)


def test_a_table_of_operations_is_corrected_too():
    text = "job,machine,time,extra\nA,Saw,1,5\nA,Pack,2,6\n"
    assert look(text).table.operations
    assert correct(text, (3, "removal")).problem.jobs[0].removal == (5, 6)
    assert times(correct(text, (3, "time")).problem) == [(5, 6)]


def test_files_with_one_header_have_one_key():
    key = look(CLEAN).table.key
    assert key == look(CLEAN + "E,1,2,3\n").table.key != look(CLEAN.lower()).table.key


def test_other_files_have_no_table():
    seen = look('{"machines": [{"name": "Saw"}], "jobs": [{"name": "A", "processing": [1]}]}')
    assert (seen.table, times(seen.problem)) == (None, [(1,)])
    assert look("") == (None, None, [("fault", "plan.csv: the file is empty.", None)])


def test_a_correction_that_makes_no_sense_is_refused():
    for change in [(9, "due"), (1, "colour"), (1, "setup")]:
        with pytest.raises(InputError):
            correct(CLEAN, change)

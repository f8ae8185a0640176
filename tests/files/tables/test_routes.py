"""Rows of operations with alternatives and skips."""

import pytest
from tables import names, notes, read, refusal, times

ROWS = """\
A,1,Saw,40
A,2,Paint-1,56
A,2,Paint-2,53
A,3,Pack,21
B,1,Saw,39
B,2,Paint-2,48
B,3,Pack,36
C,1,Paint-1,69
C,2,Pack,36
"""
TEXT = "job_id,operation_no,machine_id,processing_time\n" + ROWS
TIMES = [(40, 56, 53, 21), (39, None, 48, 36), (None, 69, None, 36)]


def stages(problem):
    return [machine.stage for machine in problem.machines]


def test_rows_of_one_step_are_alternatives_and_each_job_counts_its_own_steps():
    problem = read(TEXT)
    assert names(problem.machines) == ["Saw", "Paint-1", "Paint-2", "Pack"]
    assert stages(problem) == [None, "Paint", "Paint", None]
    assert times(problem) == TIMES
    assert 'Skipped: "Saw" by "C" (--blank zero' in notes(TEXT)
    assert '--ignore "operation_no"' in notes(TEXT)


def test_the_order_of_the_rows_does_not_matter():
    shuffled = "job,step,machine,time\n" + "\n".join(reversed(ROWS.splitlines()))
    assert times(read(shuffled)) == TIMES[::-1]


def test_the_options_undo_what_was_inferred():
    assert times(read(TEXT, blank="zero"))[2] == (0, 69, None, 36)
    assert stages(read(TEXT, ignore="operation_no")) == [None] * 4
    again = read(TEXT, ignore="operation_no", stage="Booth=Paint-1,Paint-2", count="Saw=2")
    assert stages(again) == ["Saw", "Saw", "Booth", "Booth", None]


def test_named_steps_name_the_stages():
    text = "job,operation,machine,time\nA,Cut,X,1\nA,Cut,Y,2\nA,Coat,P,3\nB,Cut,Y,4\nB,Coat,Q,5\n"
    assert stages(read(text)) == ["Cut", "Cut", "Coat", "Coat"]
    assert times(read(text)) == [(1, 2, 3, None), (None, 4, None, 5)]


def test_each_stage_may_number_its_own_machines():
    text = "job,stage,machine,time\nA,1,1,5\nA,1,2,6\nA,2,1,7\nB,1,2,8\nB,2,1,9\n"
    assert names(read(text).machines) == ["S1 M1", "S1 M2", "S2 M1"]
    assert times(read(text)) == [(5, 6, 7), (None, 8, 9)]


@pytest.mark.parametrize("cell", ['"M1, M2"', "M1|M2", "M1/M2", "M1 or M2", "\"['M1', 'M2']\""])
def test_a_cell_may_list_alternatives(cell):
    text = f"job,machine,time\nA,{cell},5\nA,M3,6\nB,M2,7\nB,M3,8\n"
    assert times(read(text)) == [(5, 5, 6), (None, 7, 8)]


def test_a_place_in_a_list_is_no_step():
    text = "job,sequence,machine,time\nA,1,Saw,1\nA,1,Pack,2\nB,2,Saw,3\nB,2,Pack,4\n"
    assert stages(read(text)) == [None, None]


def test_every_kind_of_time_and_a_quantity():
    header = "job,qty,machine,setup,time per unit,cleaning time,cooling time\n"
    (job,) = read(header + "A,10,Saw,1,2,3,4\nA,10,Pack,5,6,,8\n").jobs
    assert (job.setup, job.processing) == ((1, 5), (20, 60))
    assert (job.removal, job.transfer) == ((3, 0), (4, 8))


def test_a_whole_time_wins_over_a_rate():
    text = "job,qty,machine,rate (pcs/h),time\nA,10,Saw,60,7\nA,10,Pack,20,\n"
    assert times(read(text)) == [(7, 30)]
    assert "quantity=" in refusal("job,machine,time per unit\nA,Saw,1\nA,Pack,2\n")


def test_a_row_with_no_time_is_no_skip():
    assert "--blank skip" in refusal(TEXT.replace("39", ""))


def test_a_job_shop_is_refused_with_its_jobs():
    message = refusal("job,step,machine,time\nA,1,Saw,5\nA,2,Paint,7\nB,1,Paint,4\nB,2,Saw,9\n")
    assert 'job "A" visits "Saw" before "Paint"' in message
    assert 'job "B" visits "Paint" before "Saw"' in message
    assert "are alternatives" in refusal(TEXT + "D,1,Paint-1,5\nD,2,Paint-2,5\n")


def test_a_misspelt_machine_is_doubted():
    assert 'Check that it is not "Pack"' in notes(TEXT.replace("C,2,Pack", "C,2,Pakc"))
    assert "Check that" not in notes(TEXT)


def test_a_merged_step_holds_for_the_rows_below():
    text = "job,task_id,machine,time\nA,1,X,3\n,,Y,4\n,2,Z,5\nB,1,Y,6\n,2,Z,7\n"
    assert stages(read(text)) == ["Stage 1", "Stage 1", None]


@pytest.mark.parametrize("header", ["machines", "num_machines"])
def test_a_column_may_count_the_machines_of_a_stage(header):
    text = f"job,stage,{header},time\nA,Cut,2,3\nA,Weld,1,5\nB,Cut,2,4\nB,Weld,1,6\n"
    assert names(read(text).machines) == ["Cut 1", "Cut 2", "Weld"]


@pytest.mark.parametrize("name", ["b", "B.", "\uff22"])
def test_a_job_that_is_spelt_in_two_ways_skips_nothing(name):
    text = TEXT.replace("B,3", f"{name},3")
    assert read(text) == read(TEXT)
    assert "for one job" in notes(text)
    assert len(read(TEXT.replace("C,", f"{name},")).jobs) == 3


def test_a_column_that_only_a_total_fills():
    text = "A,X\nA,Y\nTotal,,tbd\n"
    options = {"header_row": 0, "jobs_in": "operations", "columns": "job=A,machine=B,time=C"}
    assert 'job "A" has no time on "X"' in refusal(
        text.replace("A,X\nA,Y", "A,X,,1\nA,Y,,2"), **options
    )

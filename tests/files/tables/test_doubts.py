"""Tables that could be taken for something else are read rightly, or say what is in doubt."""

import pytest
from tables import CLEAN, TIMES, names, notes, read, refusal, times, with_column

import flowshop

PAPER = "J1,3,4,2,6\nJ2,5,4,4,8\n"


@pytest.mark.parametrize(
    "header",
    [
        "s_i^1,a_i,s_i^2,b_i",
        "si1,ai,si2,bi",
        "s\u1d62\u00b9,a\u1d62,s\u1d62\u00b2,b\u1d62",
        "S_i1,P_i1,S_i2,P_i2",
        's1j,p1j,"s_{2,j}","p_{2,j}"',
        "ST1,PT1,ST2,PT2",
        "M1 S/U,M1 run,M2 S/U,M2 run",
    ],
)
def test_setups_as_papers_and_plants_abbreviate_them(header):
    assert read(f"job,{header}\n{PAPER}") == read(f"job,s1,a,s2,b\n{PAPER}")


def test_machines_named_like_symbols_survive_a_workbook(tmp_path):
    machines = [flowshop.Machine(name) for name in ("ST1", "PT1", "ai", "Saw", "Saw end", "m/pc")]
    problem = flowshop.Problem(machines, [flowshop.Job("A", [1, 2, 3, 4, 5, 6])])
    flowshop.write(problem, tmp_path / "line.xlsx")
    assert flowshop.read(tmp_path / "line.xlsx") == problem


@pytest.mark.parametrize(
    "header",
    ["No. of doors", "Pallets", "Sq ft", "Saw start", "Saw end", "Saw speed", "Drill (pcs/h)"],
)
def test_numbers_that_are_no_times_are_left_out(header):
    text = with_column(header, [20, 35, 10, 50])
    assert times(read(text)) == TIMES
    assert f'Left out the columns "{header}"' in notes(text)


@pytest.mark.parametrize("header", ["Saw min/pc", "saw_time_per_unit"])
def test_times_a_piece_without_a_quantity_are_read_only_if_asked(header):
    text = f"job,{header}\nA,3\nB,5\n"
    assert "need a quantity" in refusal(text)
    assert times(read(text, machines=[header])) == [(3,), (5,)]


def test_a_machine_named_after_another_may_be_its_setup():
    text = with_column("Saw prep", [1, 2, 3, 5], at=1)
    assert '--columns "Saw setup=Saw prep"' in notes(text)
    assert read(text, columns=["Saw setup=Saw prep"]).jobs[3].setup == (5, 0, 0)
    assert names(read(with_column("Back end", [1, 2, 3, 5])).machines)[-1] == "Back end"


def test_dates_that_are_left_out_may_be_due_dates():
    assert '--columns "due=Promised"' in notes(with_column("Promised", ["2026-03-04"] * 4))


def test_the_textbook_table_is_refused_unless_its_labels_settle_it():
    text = "{},1,2,3,4,5\n{},5,1,9,3,10\n{},2,6,7,8,4\n"
    expected = [(5, 2), (1, 6), (9, 7), (3, 8), (10, 4)]
    for corner in ("Job", "Book"):
        doubtful = text.format(corner, "Printing", "Binding")
        assert "--jobs-in columns" in refusal(doubtful)
        assert times(read(doubtful, jobs_in="columns")) == expected
        assert times(read(text.format(corner, "Printing time", "Binding time"))) == expected
    assert times(read(text.format("Job", "Time on M1", "Time on M2"))) == expected


@pytest.mark.parametrize("machines", ["H,I,J", "Task 1,Task 2,Task 3"])
def test_machines_with_a_word_for_job_in_their_names(machines):
    problem = read(CLEAN.replace("Saw,Drill,Paint", machines))
    assert (names(problem.machines), times(problem)) == (machines.split(","), TIMES)


def test_a_route_for_each_job_is_no_flow_line():
    text = "job,Machine 1,Time 1,Machine 2,Time 2\nA,Saw,30,Drill,40\nB,{},20,{},25\n"
    assert "in one order" in refusal(text.format("Drill", "Saw"))
    assert times(read(text.format("Saw", "Drill"))) == [(30, 40), (20, 25)]


def test_a_row_about_the_machines_is_pointed_out():
    assert 'Took "Capacity" for a job' in notes(CLEAN + "Capacity,480,480,480\n")


def test_a_row_of_dashes_is_no_job():
    assert read(CLEAN.replace("\n", "\n,-,-,-\n", 1)) == read(CLEAN)


def test_durations_that_lost_their_format_are_parts_of_a_day():
    text = f"job,Saw,Drill\nA,{30 / 1440},0.25\nB,0,{1505 / 1440}\n"
    assert times(read(text)) == [(30, 360), (0, 1505)]
    assert read(text, unit="hours").jobs[0].processing[1] == 0.25
    assert times(read(f"job,Saw,Drill\nA,{1 / 3},0.125\n")) == [(1 / 3, 0.125)]


def test_durations_saved_as_times_of_day():
    text = "job,Saw,Drill\nA,12:20:00 AM,03:30:00 AM\nB,12:00:00 PM,01:05:00 PM\n"
    assert times(read(text)) == [(20, 210), (720, 785)]


def test_weeks_are_a_unit():
    assert times(read("job,Saw (weeks),Drill (min)\nA,1,5\n")) == [(10080, 5)]


def test_a_pivoted_and_a_melted_data_frame():
    pivoted = ",time,time\nmachine,Saw,Drill\nOrder,,\nA,3,4\nB,5,6\n"
    melted = ",Order,variable,value\n0,A,Saw,3\n1,B,Saw,5\n2,A,Drill,4\n3,B,Drill,6\n"
    clean = read("job,Saw,Drill\nA,3,4\nB,5,6\n")
    assert read(pivoted) == read(melted) == read(melted.replace("value", "needs")) == clean


def test_a_plan_is_no_problem(tmp_path):
    flowshop.export(flowshop.evaluate(read(CLEAN)), tmp_path / "plan.csv")
    assert "this is a plan" in refusal((tmp_path / "plan.csv").read_bytes())


@pytest.mark.parametrize("symbols", ["r_j,d_j,w_j", "R(i),DD_i,Wi", "r,d,w", "R,D,W"])
def test_the_symbols_of_a_job_beside_named_machines(symbols):
    text = "job,Shear,Fold,{}\nA,22,13,33,156,3\nB,39,30,38,97,1\n"
    assert read(text.format(symbols)) == read(text.format("release,due,weight"))


@pytest.mark.parametrize(
    ("header", "cells", "reason"),
    [
        ("Kappaleet", [950, 255, 305, 710], "far larger"),
        ("Kiire", [1, 2, 1, 3], "far smaller"),
        ("Valmis", [28, 26, 30, 27], "exceeds the sum"),
        ("Siirto", [5, 5, 5, 5], "the same for every job"),
        ("Erä", [10, 20, 10, 30], "round numbers"),
        ("q_j", [5, 3, 8, 6], "a symbol"),
        ("重さ", [5, 3, 8, 6], "another script"),
        ("Price class", [5, 3, 8, 6], "a word for something else"),
    ],
)
def test_a_column_unlike_its_neighbours_is_doubted(header, cells, reason):
    text = with_column(header, cells)
    assert f'Took "{header}" for a machine' in notes(text) and reason in notes(text)
    assert "though" not in notes(text, machines=["Saw", header])


def test_a_column_that_lacks_the_label_of_the_others_is_doubted():
    for machines in ("M1,M2,Grade", "Saw (min),Drill (min),Grade"):
        assert 'Took "Grade" for a machine' in notes(CLEAN.replace("Saw,Drill,Paint", machines))


def test_a_plain_table_raises_no_doubt():
    assert notes(CLEAN) == 'Read 4 jobs, named by "job", and 3 machines: Saw, Drill, Paint.'


@pytest.mark.parametrize(
    "header",
    [
        "machine_id,type,available_minutes",
        "Equipment,Vendor,Capacity per day",
        "id,kind,daily_available_min",
        "设备编号,类型,可用时间",
    ],
)
def test_a_list_of_machines_is_no_list_of_jobs(header):
    assert header.split(",")[2] in refusal(f"{header}\nEQ1,Shear,450\nEQ2,Fold,460\n")


@pytest.mark.parametrize("counts", ["", "2,3\n"])
def test_a_matrix_that_fits_either_way_gives_both_readings(counts, tmp_path):
    path = tmp_path / "matrix.csv"
    path.write_text(text := counts + "10,22,41\n36,23,8\n")
    assert "could also be a row for each machine" in notes(text)
    across = flowshop.read(path, layout="machine-rows")
    assert times(across) == [(10, 36), (22, 23), (41, 8)]
    assert flowshop.read(path, jobs_in="columns") == across
    assert flowshop.read(path, layout="job-rows") == read(text)

"""What each column is taken for."""

import pytest
from tables import CLEAN, TIMES, names, notes, read, refusal, times, with_column

WITH_SETUPS = read("job,Saw setup,Saw,Drill setup,Drill\nA,1,4,2,6\nB,3,5,0,7\n")


@pytest.mark.parametrize(
    "header",
    [
        "job,setup_saw,Saw,setup_drill,Drill",
        "JOB,SAW SETUP,Saw,Drill Set-up,Drill",
        "job,SawSetup,Saw,setupDrill,Drill",
        "job,Saw setup time (min),Saw time (min),Setup time Drill [min],Drill run time [min]",
        "job,Setup (Saw),Saw,Drill (setup),Drill",
        "job,Setup: Saw,Processing: Saw,Setup on Drill,Time on Drill",
        "job,s_Saw,p_Saw,s_Drill,p_Drill",
        "Auftrag,Rüstzeit Saw,Saw,Rüstzeit Drill,Drill",
        "job,setup,Saw,setup,Drill",
        "job,setup,Saw,setup.1,Drill",
        "job,setup 1,Saw,setup 2,Drill",
        "job,Saw,,Drill,\n,setup,run,setup,run",
        ",Saw,,Drill,\njob,setup,time,setup,time",
        "job,Saw,Saw,Drill,Drill\n,setup,time,setup,time",
        "job,Saw,,Drill,\n,setup,run,setup,run\n,min,min,min,min",
    ],
)
def test_spellings_of_setups(header):
    assert read(f"{header}\nA,1,4,2,6\nB,3,5,0,7\n") == WITH_SETUPS


def test_setups_may_stand_in_a_group_of_their_own():
    text = ",Setup,,Processing,\njob,Saw,Drill,Saw,Drill\nA,1,2,4,6\nB,3,0,5,7\n"
    assert read(text) == WITH_SETUPS


@pytest.mark.parametrize(
    "header",
    ["s1,a,s2,b", "S1,A,S2,B", "s1,p1,s2,p2", "s1,M1,s2,M2", "setup_1,time_1,setup_2,time_2"],
)
def test_the_notation_of_the_literature(header):
    problem = read(f"job,{header}\nA,1,4,2,6\nB,3,5,0,7\n")
    assert names(problem.machines) == ["M1", "M2"]
    assert problem.jobs == WITH_SETUPS.jobs


@pytest.mark.parametrize(
    "name",
    [
        "S1", "Press H", "Line 2", "Line A", "Test run", "Quality control",
        "Cut to length", "Load", "Batch oven", "Machine no 1", "Oven (old)", "Colour coat",
        "Final check", "T1", "Op 10", "Machine", "Station", "Process", "A", "D", "Pack 2",
        "Laser 3D", "Finish", "Unit 2",
    ],
)  # fmt: skip
def test_a_machine_keeps_its_name(name):
    problem = read(CLEAN.replace("Drill", name))
    assert names(problem.machines) == ["Saw", name, "Paint"]
    assert times(problem) == TIMES


@pytest.mark.parametrize(
    "header",
    [
        "Qty", "Quantity (pcs)", "Order qty", "Unit price", "Customer no.", "Batch size",
        "Length (mm)", "Weight (kg)", "Priority", "Week", "Menge", "Lead time",
        "Setup cost", "Start time", "Item", "Total (min)", "Sequence", "Drawing no",
        "Number of pieces", "Qty ordered", "Customer", "Cost (€)", "Waste %", "Due week",
        "End", "Volume (m³)",
    ],
)  # fmt: skip
def test_numbers_that_are_no_times_are_left_out_and_named(header):
    text = with_column(header, [5, 3, 8, 6], at=2)
    assert read(text) == read(CLEAN)
    assert header in notes(text)


@pytest.mark.parametrize("cells", [["oak", "ash", "", "elm"], ["2026-03-01"] * 4, [""] * 4])
def test_other_columns_with_no_times_are_left_out(cells):
    assert read(with_column("Wood", cells)) == read(CLEAN)


@pytest.mark.parametrize(
    "cells",
    [["tbd"] * 4, ["#REF!"] * 4, ["~5", "5-7", "6?", "ca. 4"], ["x", "y", "z", 4], [1, "", "", ""]],
)
def test_a_faulty_machine_is_not_dropped(cells):
    assert '"Polish"' in refusal(with_column("Polish", cells))


def test_the_letters_of_the_literature_beside_its_times():
    assert read("j,p1,p2,r,d,w\nA,4,5,1,20,2\n") == read(
        "job,M1,M2,release,due,weight\nA,4,5,1,20,2\n"
    )


def test_the_fields_of_a_job():
    text = "Due_Date,Product Family,job,Release time,WEIGHT,Saw\n30,oak,A,5,2.5,4\nNaN,,B,,,6\n"
    first, second = read(text).jobs
    assert (first.due, first.family, first.release, first.weight) == (30, "oak", 5, 2.5)
    assert (second.due, second.family, second.release, second.weight) == (None, None, 0, 1)


@pytest.mark.parametrize(
    ("header", "cells", "expected"),
    [
        ("Order no.", [17, 3], ["17", "3"]),
        ("job", ["007", '="008"'], ["007", "008"]),
        ("job", ["1001.0", "1002.0"], ["1001", "1002"]),
        ("job", ["1.1", "1.10"], ["1.1", "1.10"]),
        ("Tilaus", [50417, 50233], ["50417", "50233"]),
        ("job", ["NA", "=1+1"], ["NA", "=1+1"]),
        ("job", ["12 m", "3 h"], ["12 m", "3 h"]),
    ],
)
def test_job_names_stay_text(header, cells, expected):
    problem = read(with_column(header, cells, at=0, text="Saw,Drill\n4,6\n5,7"))
    assert names(problem.jobs) == expected
    assert times(problem) == [(4, 6), (5, 7)]


def test_options_override_the_guesses_about_columns():
    text = with_column("Ship", [30, 40, 50, 60], text=with_column("Qty", [5, 3, 8, 6]))
    assert names(read(text, ignore="ship,C").machines) == ["Saw", "Paint"]
    assert names(read(text, machines=["Qty", "B"]).machines) == ["Qty", "Saw"]
    assert names(read(text, job_column="Ship").jobs) == ["30", "40", "50", "60"]
    job = read(text, columns=["due=Ship", "Saw setup=Qty"]).jobs[0]
    assert (job.due, job.setup, job.processing) == (30, (5, 0, 0), (12, 7, 9))
    assert times(read("1,5,4\n2,6,4\n3,9,4\n", job_column="none"))[0] == (1, 5, 4)
    assert 'Did you mean "Drill"?' in refusal(text, ignore="Dril")


def test_an_option_takes_a_machine_out_with_its_setups():
    text = "job,Saw setup,Saw,Drill setup,Drill\nA,1,4,2,6\n"
    assert read(text, machines="Drill").jobs[0].setup == (2,)
    assert read(text, ignore="Saw").jobs[0].setup == (2,)


def test_a_column_keeps_its_unit_when_an_option_gives_its_meaning():
    assert read("job,Saw (min),Ship (h)\nA,5,2\n", columns="due=Ship").jobs[0].due == 120
    assert times(read("job,Saw (min),X\nA,5,2\n", columns="Oven (h)=X")) == [(5, 120)]


def test_a_setup_of_no_machine_is_refused():
    assert 'Did you mean "Drill"?' in refusal(with_column("Dril setup", [1, 2, 3, 4]))
    assert "no one machine" in refusal(with_column("setup", [1, 2, 3, 4]))


def test_a_blank_setup_is_none_and_says_so():
    text = "job,Saw setup,Saw\nA,,4\nB,2,5\n"
    assert [job.setup for job in read(text).jobs] == [(0,), (2,)]
    assert "1 blank setup" in notes(text)

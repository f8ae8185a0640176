"""Every way of laying out a table gives the same jobs."""

import pytest
from tables import CLEAN, TIMES, names, notes, read, refusal, times, with_column

HEADER, BODY = CLEAN.split("\n", 1)
MATRIX = "12,7,9\n4,15,6\n9,3,14\n16,8,2\n"
ACROSS = "Saw,12,4,9,16\nDrill,7,15,3,8\nPaint,9,6,14,2\n"
LONG = "".join(
    f"{job},{machine},{time}\n"
    for job, row in zip("ABCD", TIMES, strict=True)
    for machine, time in zip(("Saw", "Drill", "Paint"), row, strict=True)
)

SAME_AS_CLEAN = {
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "spaces": CLEAN.replace(",", " "),
    "aligned": CLEAN.replace(",", "    "),
    "padded": CLEAN.replace(",", " , "),
    "quoted": '"' + CLEAN.replace(",", '", "').replace("\n", '"\n"')[:-1],
    "old mac": CLEAN.replace("\n", "\r"),
    "doubled returns": CLEAN.replace("\n", "\r\r\n"),
    "sep line": "sep=^\n" + CLEAN.replace(",", "^"),
    "markdown": "```\n| job | Saw | Drill | Paint |\n|---|--:|--:|--:|\n"
    + "".join(f"| {line.replace(',', ' | ')} |\n" for line in BODY.splitlines())
    + "```\n",
    "trailing separators": CLEAN.replace("\n", ",,\n") + ",,,,,\n",
    "offset": ",,,,\n" + "".join(f",{line}\n" for line in CLEAN.splitlines()),
    "title": "Week 12, line 3\n\n" + CLEAN,
    "title next to the header": "Plan for week 12,,,\n" + CLEAN,
    "title over a blank corner": "Plan,week twelve,,\n" + CLEAN.replace("job", ""),
    "details": "Exported,2026-03-01\nMachine,Line 2\nOrder,4711\nJobs,4\n\n" + CLEAN,
    "wide details": "Plant,North,Planner,Kim,Week,12\n\n" + CLEAN,
    "wide title": "Plant,North,Planner,Kim,Status,draft\n\n" + CLEAN,
    "count above": "4,3\n" + CLEAN,
    "count under the header": f"{HEADER}\n4\n{BODY}",
    "count below": CLEAN + "4\n",
    "count in words": CLEAN + "(4 rows)\n",
    "count with a label": CLEAN + "Count,4,,\n",
    "number of jobs": CLEAN + "Number of jobs,4\n",
    "comments": "# a comment, with a comma\n" + CLEAN + "# E,1,2,3\n",
    "commented header": "# " + CLEAN,
    "footer": CLEAN + "Exported by Kim on 2026-03-01\n",
    "short footer": CLEAN + "\nConfidential\n",
    "page footer": CLEAN + "Page 1 of 1,,,\n",
    "footer with a date": CLEAN + "Printed,2026-03-01,by,Kim\n",
    "section label": CLEAN.replace("C,", "Rush orders:\nC,"),
    "repeated header": CLEAN.replace("C,", f"{HEADER}\nC,"),
    "blank rows": CLEAN.replace("\n", "\n\n , ,\n"),
    "total": CLEAN + "TOTAL:,41,33,31\n",
    "total first": f"{HEADER}\nTotal,41,33,31\n{BODY}",
    "stale total": CLEAN + "Sum,40,30,30\n",
    "total of formulas": CLEAN + "Total,=SUM(B2:B5),=SUM(C2:C5),=SUM(D2:D5)\n",
    "total with no label": CLEAN + ",41,33,31\n",
    "total in another language": CLEAN + "Yhteensä,41,33,31\n",
    "subtotals": CLEAN.replace("C,", "Oak total,16,22,15\nC,") + "Subtotal,25,11,16\nAll,41,33,31",
    "statistics": CLEAN + "Total,41,33,31\nAverage,10.3,8.3,7.8\nMax,16,15,14\n",
    "total column": with_column("Total time", [28, 25, 26, 26]),
    "total column in another language": with_column("Yhteensä", [28, 25, 26, 26]),
    "total column with no header": with_column("", [28, 25, 26, 26]),
    "index": with_column("", range(4), at=0),
    "shuffled index": with_column("", [7, 2, 9, 4], at=0),
    "named index": with_column("Unnamed: 0", range(4), at=0),
    "row numbers": with_column("#", range(1, 5), at=0),
    "row names of R": HEADER + "\n" + with_column("", range(1, 5), at=0).split("\n", 1)[1],
    "no corner": CLEAN.removeprefix("job,"),
    "blank corner": CLEAN.removeprefix("job"),
    "index name row": f",Saw,Drill,Paint\njob,,,\n{BODY}",
    "unknown corner": CLEAN.replace("job", "Työ"),
    "names last": with_column("Order", "ABCD", text="Saw,Drill,Paint\n" + MATRIX),
    "units row": f"{HEADER}\n,min,[min],(minutes)\n{BODY}",
    "units row with dashes": f"job,Saw (min),Drill,Paint\n-,min,-,min\n{BODY}",
    "melted": "job,variable,value\n" + LONG,
    "units": f"Job,Saw (min),Drill [min],Paint_minutes\n{BODY}",
    "groups": f",Times,,\n{CLEAN}",
    "labelled times": f"JOB ID,Saw time,Processing time Drill,p_Paint\n{BODY}",
    "whole numbers with a point": CLEAN.replace("12", "12.0").replace("15", "1.5E+01"),
    "across": "Machine,A,B,C,D\n" + ACROSS,
    "across with labels last": "A,B,C,D,Machine\n12,4,9,16,Saw\n7,15,3,8,Drill\n9,6,14,2,Paint\n",
    "both labels": CLEAN.replace("job", "job\\machine"),
    "lines saved as cells": '"' + CLEAN.replace("\n", '"\n"')[:-1],
    "lines saved with empty cells": CLEAN.replace("\n", ";;\n"),
    "across with both labels": "Machine \\ Job,A,B,C,D\n" + ACROSS,
    "across with totals": "Station,A,B,C,D,Total\nSaw,12,4,9,16,41\nDrill,7,15,3,8,33\n"
    "Paint,9,6,14,2,31\nTotal,28,25,26,26,105\n",
    "long": "job,machine,time\n" + LONG,
    "long by machine": "job,machine,time\n"
    + "".join(line for at in range(3) for line in LONG.splitlines(keepends=True)[at::3]),
    "long in another language": "Työ,Kone,Kesto\n" + LONG,
    "long with a total": "Order no.,Work centre,Duration (min)\n" + LONG + "Total,,105\n",
    "long with merged names": "job,machine,time\n"
    + "".join(line[("Saw" not in line) :] for line in LONG.splitlines(keepends=True)),
    "long with steps": "step,job,machine,time\n"
    + "".join(
        f"{at % 3},{LONG.splitlines()[at]}\n" for at in (2, 1, 0, 4, 3, 5, 8, 6, 7, 9, 10, 11)
    ),
}


@pytest.mark.parametrize("shape", SAME_AS_CLEAN)
def test_a_shape_gives_the_clean_problem(shape):
    assert read(SAME_AS_CLEAN[shape]) == read(CLEAN)


SAME_TIMES = {
    "no header": MATRIX,
    "counted": "4,3\n" + MATRIX,
    "counted on two lines": "4\n3\n" + MATRIX,
    "counted across": "4;3\n12;4;9;16\n7;15;3;8\n9;6;14;2\n",
    "titled": "Week twelve\n" + MATRIX,
    "named rows": BODY,
    "numbered": with_column("1", [2, 3, 4], at=0, text=MATRIX),
    "order numbers": with_column("50417", [50233, 61002, 50950], at=0, text=MATRIX),
    "leading zeros": with_column("007", ["003", "010", "002"], at=0, text=MATRIX),
    "data frame": ",0,1,2\n" + with_column("0", [1, 2, 3], at=0, text=MATRIX),
    "data frame with no index": "0,1,2\n" + MATRIX,
    "numbered machines": f"job,101,102,103\n{BODY}",
    "numbered both ways": "job/machine,1,2,3\n" + with_column("1", [2, 3, 4], at=0, text=MATRIX),
    "numbered jobs across": "machine,1,2,3,4\n" + ACROSS,
    "jobs across": ",J1,J2,J3,J4\n" + ACROSS,
    "only jobs across": "J1,J2,J3,J4\n12,4,9,16\n7,15,3,8\n9,6,14,2\n",
    "labelled lines": "Machine 1: 12 4 9 16\nMachine 2: 7 15 3 8\nMachine 3: 9 6 14 2\n",
    "labelled lists": "M1: 12, 4, 9, 16\nM2: 7, 15, 3, 8\nM3: 9, 6, 14, 2\n",
    "spaced names": "Job 1 12 7 9\nJob 2 4 15 6\nJob 3 9 3 14\nJob 4 16 8 2\n",
    "aligned names": "job    Band saw  Drill  Paint\nOak A  12  7  9\nB  4  15  6\nC  9  3  14\n"
    "D  16  8  2\n",
    "long with numbers": "job,machine,p\n"
    + LONG.replace("Saw", "1").replace("Drill", "2").replace("Paint", "3"),
    "long with no header": LONG,
}


@pytest.mark.parametrize("shape", SAME_TIMES)
def test_a_shape_gives_the_same_times(shape):
    assert times(read(SAME_TIMES[shape])) == TIMES


def test_what_is_left_out_is_named_with_its_option():
    said = notes("Week 12\n" + with_column("Qty", [5, 6, 7, 8]) + "Total,41,33,31\n\nDraft\n")
    for part in ("4 jobs", "Saw, Drill, Paint", '"Qty"', '"Total"', '"Draft"', "--keep-rows"):
        assert part in said


def test_the_labels_that_a_data_frame_makes_up_are_no_names():
    assert read(SAME_TIMES["data frame"]) == read(MATRIX)


def test_a_job_or_machine_that_adds_up_by_chance_stays():
    problem = read("job,M1,M2,M3\nA,1,1,2\nB,1,2,3\nC,2,1,3\nD,4,4,8\n")
    assert times(problem)[-1] == (4, 4, 8)


def test_a_job_like_the_one_before_it_is_no_subtotal():
    assert len(read("job,Saw,Drill\nA,1,2\nMax desk,1,2\nB,3,4\nLoad 2,5,6\n").jobs) == 4


def test_a_second_table_below_the_jobs_is_refused():
    assert "--skip-rows 7" in refusal(CLEAN + "\nMachine,From,To,Hours\nSaw,10,15,5\n")


def test_a_bare_matrix_says_what_was_assumed_and_can_be_turned():
    assert "--jobs-in columns" in notes(MATRIX)
    assert times(read(MATRIX, jobs_in="columns")) == list(zip(*TIMES, strict=True))


def test_jobs_across_may_have_setups_and_due_dates():
    problem = read("job,A,B\nSaw setup,1,2\nSaw,3,4\nfamily,oak,ash\ndue,20,30\n")
    assert problem == read("job,Saw setup,Saw,family,due\nA,1,3,oak,20\nB,2,4,ash,30\n")


def test_a_fault_in_a_turned_table_names_its_own_cell():
    assert 'cell C3: job "B" has no time on "Drill"' in refusal("Machine,A,B\nSaw,1,2\nDrill,3,\n")


@pytest.mark.parametrize(
    "name", ["Total", "Max", "Sum 41", "Total Oil", "End", "Notes", "#12", "Item", "Rows"]
)
@pytest.mark.parametrize("old", ["A,", "B,", "D,"])
def test_a_job_named_like_a_total_or_a_note_stays(name, old):
    assert times(read(CLEAN.replace(old, name + ","))) == TIMES


@pytest.mark.parametrize(
    ("row", "name"),
    [("E,,,", "E"), ("E", "E"), ("E,tbd,tbd,tbd", "E"), ("E,4", "E"), ("End cap,3,,", "End cap"),
     ("Stand,,,", "Stand"), ("\nE,,5,", "E"), ("\nE,tbd,tbd,tbd", "E")],
)  # fmt: skip
def test_a_job_with_missing_times_is_never_taken_for_a_footer(row, name):
    assert f'job "{name}' in refusal(CLEAN + row + "\n")
    assert f'job "{name}' in refusal(f"{HEADER}\n{row}\n{BODY}")


def test_options_override_the_guesses_about_rows():
    assert len(read(CLEAN + "Total,41,33,31\n", keep_rows=[6]).jobs) == 5
    assert names(read(CLEAN, skip_rows="2,4-5").jobs) == ["B"]
    assert names(read("Kone,101,102\nA,1,2\n", header_row=1).machines) == ["101", "102"]
    assert times(read("0,1,2\n" + MATRIX, header_row=0))[0] == (0, 1, 2)
    assert times(read(CLEAN.replace(",", "~"), separator="~")) == TIMES


def test_operations_carry_setups_and_the_fields_of_their_job():
    text = "job,machine,setup,time,due\nA,Saw,1,3,20\nA,Mill,2,4,\nB,Saw,0,5,30\nB,Mill,1,6,30\n"
    wide = "job,Saw setup,Saw,Mill setup,Mill,due\nA,1,3,2,4,20\nB,0,5,1,6,30\n"
    assert read(text) == read(wide)
    assert 'cell E5: job "B" has another due' in refusal(text.replace("6,30", "6,31"))


def test_operations_must_make_a_flow_line():
    header = "job,machine,time\n"
    assert times(read(header + LONG.replace("B,Drill,15\n", "")))[1] == (4, None, 6)
    assert 'job "A" has a second row for "Saw"' in refusal(header + LONG + "A,Saw,1\n")
    crossed = header + "A,Saw,1\nA,Mill,2\nB,Mill,3\nB,Saw,4\n"
    assert "--machines" in refusal(crossed)
    assert times(read(crossed, machines="Mill,Saw")) == [(2, 1), (3, 4)]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("\n , \n", "empty"),
        (HEADER, "no jobs"),
        ("job,note\nA,rush\nB,late\n", "no column holds times"),
        ("job,Saw,Drill\nA,1,5,7\nB,2,3\n", "decimal marks"),
        ('job,Saw,note\nA,1,"12 inch\nB,2,x\nC,3,y\n', "line 2: a cell opens a quote"),
        (CLEAN.replace("B,", ","), "cell A3: this job has no name"),
        (CLEAN.replace("Paint", "Saw"), 'cell D1: two machines are named "Saw"'),
    ],
)
def test_a_table_that_cannot_be_read_says_why(text, said):
    assert said in refusal(text)

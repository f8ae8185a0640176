import logging
import random

import pytest
from damage import damaged

import flowshop
from flowshop import InputError, Problem
from flowshop.files.options import ReadOptions
from flowshop.files.read import read_file

TIMES = [(12, 7, 9), (4, 15, 6), (9, 3, 14), (16, 8, 2)]
BY_MACHINE = " 12  4  9 16\n  7 15  3  8\n  9  6 14  2\n"
BY_JOB = "12\t7\t9\t\n4\t15\t6\t\n9\t3\t14\t\n16\t8\t2\t\n"
PAIRS = "0 12 1 7 2 9\n0 4 1 15 2 6\n0 9 1 3 2 14\n0 16 1 8 2 2\n"
MATRICES = [f"0 {m} 2 3\n4 0 5 6\n7 8 0 9\n1 2 3 0\n" for m in (11, 22, 33)]
TITLE = "number of jobs, number of machines, initial seed, upper bound and lower bound :\n"
TAILLARD = f"{TITLE}  4  3  123456789  60  50\nprocessing times :\n{BY_MACHINE}"
RULE = " ++++++++++\n"
LIBRARY = (
    f"Two test problems.\nEach instance has a size\n\n{RULE} instance one\n\n{RULE} A 1x2 line\n"
    f" 1 2\n 0 5 1 6\n{RULE}\n instance Two\n{RULE} A 4x3 line\n 4 3\n{PAIRS}+++ END OF DATA +++\n"
)
PLAIN = {
    "machine rows": f"4 3\n{BY_MACHINE}",
    "job rows": f"4\n3\n{BY_JOB}",
    "job rows under one line": f"4 3\n{BY_JOB}",
    "pairs": f"4  3\r\n{PAIRS}",
    "pairs from 1": "4 3\n" + "".join(f"1 {a} 2 {b} 3 {c}\n" for a, b, c in TIMES),
    "five numbers": f"   4   3   123456789   60   50\n{BY_MACHINE}",
    "comments": f"#{TITLE}# 4 3 1 60 50\n4 3 # sizes\n#processing times :\n{BY_MACHINE}",
    "taillard": TAILLARD.replace("\n", "\r\n"),
    "wrapped": "4 3\n12 4 9\n16\n7 15 3\n8\n9 6 14\n2",
    "old line ends": f"4 3\n\n{BY_MACHINE}\n".replace("\n", "\r"),
}
SETUPS = [
    f"4\n3\n{BY_JOB}{''.join(MATRICES)}",
    f"4 3\n{PAIRS}SSD\n" + "".join(f"M{m}\n{matrix}" for m, matrix in enumerate(MATRICES)),
]
DUE_DATES = f"4\n3\n30 40 50 60\n{BY_JOB}"


@pytest.fixture
def read(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def read(content, **options):
        data = content if isinstance(content, bytes) else content.encode()
        (tmp_path / "p.txt").write_bytes(data)
        return read_file("p.txt", ReadOptions(**options))

    return read


def times(reading):
    return [job.processing for job in reading.problem.jobs]


@pytest.mark.parametrize("layout", PLAIN)
def test_each_layout_gives_the_same_times_without_a_doubt(read, layout):
    reading = read(PLAIN[layout])
    assert times(reading) == TIMES
    assert len(reading.notes) == 1
    assert "4 jobs and 3 machines" in reading.notes[0]


@pytest.mark.parametrize("text", SETUPS)
def test_setups_become_changeovers_from_the_row_to_the_column(read, text):
    reading = read(text)
    assert times(reading) == TIMES
    assert [m.changeover["J1"]["J2"] for m in reading.problem.machines] == [11, 22, 33]
    setups = [op.setup_end - op.setup_start for op in flowshop.evaluate(reading.problem).operations]
    assert setups[::3] == [0, 11, 5, 9]


def test_a_diagonal_of_setups_is_left_out_with_a_note(read):
    assert "diagonals" in read(SETUPS[0].replace("4 0 5", "4 7 5")).notes[1]


def test_due_dates(read):
    reading = read(DUE_DATES)
    assert times(reading) == TIMES
    assert [job.due for job in reading.problem.jobs] == [30, 40, 50, 60]


def test_one_of_several_instances(read):
    assert times(read(LIBRARY, instance="two")) == TIMES
    assert times(read(LIBRARY, instance="one")) == [(5, 6)]
    assert times(read(TAILLARD.replace(" 16", " 61") + TAILLARD, instance=2)) == TIMES


def test_a_square_says_which_way_it_was_read_and_how_to_turn_it(read, caplog):
    square = "1 2 3\n4 5 6\n7 8 9\n"
    assert times(read(f"3\n3\n{square}"))[0] == (1, 2, 3)
    assert times(read(f"3 3\n{square}"))[0] == (1, 4, 7)
    assert times(read(f"3 3\n{square}", layout="job-rows"))[0] == (1, 2, 3)
    assert times(read(f"3 3\n{square}", jobs_in="rows"))[0] == (1, 2, 3)
    with caplog.at_level(logging.WARNING):
        flowshop.read("p.txt")
    assert "per machine. It could also be" in caplog.text
    assert "--layout job-rows" in caplog.text


def test_sizes_that_could_be_a_jobs_times(read):
    text = "3 2\n14 5\n6 17\n8 9\n"
    assert times(read(text)) == [(14, 5), (6, 17), (8, 9)]
    assert "--layout table" in read(text).notes[1]
    assert times(read(text, layout="table"))[0] == (3, 2)


@pytest.mark.parametrize(
    ("text", "first_job"),
    [
        ("9 2\n14 5\n6 17\n8 9\n", (9, 2)),
        ("12 7 9 4 4\n4 15 6 1 8\n9 3 14 2 2\n", (12, 7, 9, 4, 4)),
        ("3 2\nDesk 14 5\nShelf 6 17\nBed 8 9\n", (14, 5)),
        ("3 2\n1 14 5\n2 6 17\n3 8 9\n", (14, 5)),
    ],
)
def test_a_table_is_left_to_the_table_reader(read, text, first_job):
    assert times(read(text))[0] == first_job


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        (LIBRARY, {}, "p.txt: it holds 2 instances. Choose with --instance: one, Two."),
        (LIBRARY, {"instance": "tow"}, 'no instance "tow". Did you mean "Two"?'),
        (PLAIN["machine rows"].replace(" 15", ""), {}, "line 3: there are 3 numbers and not 4"),
        (PLAIN["machine rows"].replace("15", "1S"), {}, 'p.txt, line 3: "1S" is not a number'),
        (PLAIN["machine rows"].replace("12", "l2"), {}, 'line 2: "l2" is not a number'),
        (PLAIN["machine rows"].replace("15", "1_5"), {}, '"1_5" is not a number'),
        (PLAIN["machine rows"].replace("15", "-5"), {}, 'line 3: job "J2": the processing time on'),
        (PLAIN["machine rows"] + "1 2 3 4\n", {}, "line 5: there are too many rows"),
        (PLAIN["job rows"][:-9], {}, "the rows end too early"),
        ("4 2\n0 5 1 6\n0 7 1 8\n", {}, "the rows end too early"),
        (
            PLAIN["pairs"].replace("0 9 1 3", "1 9 0 3"),
            {},
            "line 4: the machines are not listed in",
        ),
        ("2 3\n2 5 0 6 1 7\n0 1 1 2 2 3\n", {}, "job shop"),
        (SETUPS[0].replace("0 22", "0 -2"), {}, 'line 11: machine "M2": the changeover from "J1"'),
        (PLAIN["machine rows"], {"layout": "pairs"}, "4 numbers and not 6"),
        (PLAIN["machine rows"], {"layout": "rows"}, "Choose from machine-rows, job-rows"),
        (f"900000 3\n{BY_MACHINE}", {}, "900,000 jobs, and the limit is 200,000"),
        (TITLE, {}, "numbers of jobs and machines are missing"),
        ("job,Saw\nDesk,1\n", {"instance": "1"}, "--instance does not apply"),
    ],
)
def test_a_fault_is_explained(read, text, options, words):
    with pytest.raises(InputError) as error:
        read(text, **options)
    assert words in str(error.value)


def test_a_damaged_file_gives_a_problem_or_a_clear_error(read):
    rng, outcomes = random.Random(0), set()
    for text in [*PLAIN.values(), *SETUPS, DUE_DATES, LIBRARY]:
        options = {"instance": "two"} if text is LIBRARY else {}
        for _ in range(80):
            try:
                outcomes.add(type(read(damaged(text.encode(), rng), **options).problem))
            except InputError as error:
                outcomes.add(InputError)
                assert str(error).startswith("p.txt")
    assert outcomes == {Problem, InputError}

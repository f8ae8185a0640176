"""Instances under labels, in brackets, between banners and beside their answers."""

import pytest

from flowshop import InputError
from flowshop.files.options import ReadOptions
from flowshop.files.read import read_data

TIMES = [(12, 7, 9), (4, 15, 6), (9, 3, 14), (16, 8, 2)]
JOBS = "12 7 9\n4 15 6\n9 3 14\n16 8 2\n"
MACHINES = "12 4 9 16\n7 15 3 8\n9 6 14 2\n"
OTHER = JOBS.replace("12", "21")
NESTED = "[[12, 7, 9], [4, 15, 6], [9, 3, 14], [16, 8, 2]]"
PAIRS = "0 12 1 7 2 9\n0 4 1 15 2 6\n0 9 1 3 2 14\n0 16 1 8 2 2\n"
MATRIX = "0 1 2 3\n4 0 5 6\n7 8 0 9\n1 2 3 0\n"


def read(text, **options):
    return read_data(text.encode(), "p.txt", ReadOptions(**options))


def times(reading):
    return [job.processing for job in reading.problem.jobs]


@pytest.mark.parametrize(
    "text",
    [
        f"n = 4; m = 3;\np = {NESTED};",
        f"m=3\nn=4\nP=\n{MACHINES}",
        f"jobs: 4, machines: 3\n{JOBS}",
        f"4 jobs, 3 machines\n{MACHINES}",
        f"JOBS 4\nMACHINES 3\nTIMES\n{JOBS}END\n",
        f"Number of jobs\n4\nNumber of machines\n3\nProcessing times\n{JOBS}",
        f"[jobs]\n4\n[machines]\n3\n[processing_times]\n{JOBS}",
        f"NAME: small\nTYPE: PFSP\nNB_JOBS: 4\nNB_MACHINES: 3\nSEED: 17\nDATA\n{JOBS}EOF\n",
        f"/* four jobs,\n 3 machines */\nint nbJobs = 4; // 5 before\nnbMchs = 3;\nd = {NESTED};",
        "% data\nn_jobs = 4;\nn_machines = 3;\nduration = [| 12, 7, 9\n | 4, 15, 6\n"
        " | 9, 3, 14\n | 16, 8, 2 |];",
        "n = 4;\nm = 3;\np = array2d(1..n, 1..m, [\n12, 7, 9,\n4, 15, 6,\n9, 3, 14,\n16, 8, 2]);",
        "T = [12 7 9; 4 15 6; 9 3 14; 16 8 2];",
        "int p[4][3] = {{12,7,9},{4,15,6},{9,3,14},{16,8,2}};",
        f"processing_times = np.array({NESTED})",
        "n = 4\np1 = [12, 4, 9, 16]\np2 = [7, 15, 3, 8]\np3 = [9, 6, 14, 2]\nm = 3",
        "nbJobs = 2;\nnbMchs = 3;\nOps = [[<0,12>,<1,7>,<2,9>],\n[<0,4>,<1,15>,<2,6>]];",
        f"# machines jobs\n3 4\n{MACHINES}",
        f"Small line\n4 3\n{JOBS}",
        f"4 3\nTiempos de proceso:\n{JOBS}",
        "4 3\n" + "".join(f"Machine {n}\n{row}\n" for n, row in enumerate(MACHINES.splitlines())),
        f"4 3 873654221\n{JOBS}",
        f"4 3\n873654221\n{MACHINES}",
        f"4,3\n{JOBS.replace(' ', ',')}",
        f"*** 7 ***\n4;3;\n{JOBS.replace(' ', ';')}*** END ***\n",
        f"--- line ---\n4\n{JOBS}--- end ---\n",
        f"4 3\n{JOBS}\n61\n2 3 1 4\n",
        f"4 3\n{JOBS}Optimal makespan: 61\nSequence: 2 3 1 4\n",
        f"4 3\n{JOBS}\nneh:\n61\n2 3\n1 4\n",
        f"jobs = 4\nmachines = 3\nids = [1, 2, 3, 4]\ntimes = {NESTED}\nbest = 61",
        f"4 3\nTimes\n{JOBS}Machines\n" + "1 2 3\n" * 4,
        f"3 4\n{PAIRS}",
        f"4 3\n{JOBS}-1\n",
        f"4 3\n{JOBS}0 0\n",
        f"1\n4 3\n{JOBS}",
        f"4 3\n{JOBS}Makespan: 61\nTime: 0.53\n",
        f"3 # machines\n4 # number of jobs\n{MACHINES}",
        f"A line with 4 jobs and 3 machines\n{MACHINES}",
        f"Aufträge: 4\nMaschinen: 3\nBearbeitungszeiten:\n{MACHINES}",
        f"工件数: 4\n机器数: 3\n加工时间:\n{MACHINES}",
        "[JOBS=4]\n[MACHINES=3]\n[PT=12,4,9,16;7,15,3,8;9,6,14,2]\n",
        f"n = 4; m = 3; p = [{JOBS.replace(chr(10), ' ')}];",
        "4\n3\n" + JOBS.replace(" ", "\n"),
        "4 3\n" + "".join(f"| {row.replace(' ', ' | ')} |\n" for row in JOBS.splitlines()),
        "jobs: 4\nmachines: 3\ntimes:\n" + "".join(f"  - {list(row)}\n" for row in TIMES),
        "Instance 1\n4 3\nM1: 12 4 9 16\nM2: 7 15 3 8\nM3: 9 6 14 2\n",
    ],
)
def test_the_times_are_found_and_nothing_else(text):
    reading = read(text)
    assert times(reading) == TIMES[: max(2, len(reading.problem.jobs))]
    assert len(reading.problem.jobs) == (2 if "Ops" in text else 4)
    assert {(job.due, job.release) for job in reading.problem.jobs} == {(None, 0)}


@pytest.mark.parametrize(
    "text",
    [
        f"4 3\n{JOBS}Due dates:\n30 40 50 60\n",
        f"4 3\n{JOBS}30 40 50 60\n",
        f"4 3\n{JOBS}Fechas de entrega: 30 40 50 60\n",
        f"4 3\n{JOBS}# due dates\n30\n40\n50\n60\n",
        f"n = 4\nm = 3\nd = [30, 40, 50, 60]\np = {NESTED}",
        f"p = {NESTED}\ndue_date = [30, 40, 50, 60]",
        f"4 3\n{PAIRS}Reldue\n" + "".join(f"-1 {due} -1 1\n" for due in (30, 40, 50, 60)),
        "4\n3\n"
        + "".join(f"{n}\n{20 + 10 * n}\n{r}\n" for n, r in enumerate(JOBS.splitlines(), 1)),
        "4\n3\n77\n" + "".join(f"{n}\n{n + 3}0\n{r}\n" for n, r in enumerate(JOBS.splitlines())),
    ],
)
def test_due_dates_wherever_they_stand(text):
    reading = read(text)
    assert times(reading) == TIMES
    assert [job.due for job in reading.problem.jobs] == [30, 40, 50, 60]


@pytest.mark.parametrize(
    "facts",
    ["release: 0 5 0 8\nweights: 1 2 3 4\n", "Reldue\n-1 9 -1 -1\n5 9 -1 2\n0 9 0 3\n8 9 0 4"],
)
def test_releases_and_weights(facts):
    jobs = read(f"4 3\n{JOBS}{facts}").problem.jobs
    assert [(job.release, job.weight) for job in jobs] == [(0, 1), (5, 2), (0, 3), (8, 4)]


def test_setups_are_told_by_their_shape():
    own = read(f"4 3\n{JOBS}setup times:\n{OTHER}").problem
    assert (own.jobs[0].setup, own.machines[0].changeover) == ((21, 7, 9), None)
    for matrices in (MATRIX, MATRIX * 3, "".join(f"setup M{n}:\n{MATRIX}" for n in (1, 2, 3))):
        between = read(f"4 3\n{JOBS}setup times:\n{matrices}").problem
        assert [machine.changeover["J2"]["J1"] for machine in between.machines] == [4, 4, 4]


@pytest.mark.parametrize(
    "text",
    [
        f"4\n3\n2 1 2\n{JOBS}",
        f"4 3\n2 1 2\n{MACHINES}",
        f"3 4\n2 1 2\n{MACHINES}",
        f"4 3 2 1 2\n{JOBS}",
        f"4 3\n2 1 2\n{PAIRS}",
        f"4\n3\n2\n1\n2\n{JOBS}",
        f"jobs = 4\nstages = 3\nmachines = [2, 1, 2]\np = {NESTED}",
        f"Jobs: 4\nStages: 3\nMachines: 5\nMachines per stage: 2 1 2\nTimes:\n{MACHINES}",
    ],
)
def test_counts_of_machines_make_stages(text):
    problem = read(text).problem
    assert [(machine.name, machine.stage) for machine in problem.machines] == [
        ("M1 1", "M1"), ("M1 2", "M1"), ("M2", None), ("M3 1", "M3"), ("M3 2", "M3"),
    ]  # fmt: skip
    assert [job.processing for job in problem.jobs] == [(a, a, b, c, c) for a, b, c in TIMES]


def test_a_large_stage_needs_its_layout_named():
    text = f"4 3\n12 1 1\n{JOBS}"
    with pytest.raises(InputError, match="too many"):
        read(text)
    assert len(read(text, layout="hybrid").problem.machines) == 14


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (f"4 3\n{OTHER}4 3\n{JOBS}", 2),
        (f"2\n4 3\n{OTHER}4 3\n{JOBS}", 2),
        (f"4 3\n{OTHER}70\n2 3 1 4\n4 3\n{JOBS}61\n2 3 1 4\n", 2),
        (f"== 1 ==\n2\n3\n1 2 3\n4 5 6\n== 2 ==\n4\n3\n{JOBS}", 2),
        (f"first:\n4 3\n{OTHER}opt:\n70\nsecond:\n4 3\n{JOBS}opt:\n61\n", "second"),
        (f"ta000\n4 3\n{OTHER}\nta001\n4 3\n{JOBS}", "ta001"),
        (f"# Instance A\n4 3\n{OTHER}# Instance B\n4 3\n{JOBS}", "b"),
        (f"Problem 7:\njobs 4\nmachines 3\n{OTHER}Problem 8:\njobs 4\nmachines 3\n{JOBS}", 8),
        (f"n=4\nm=3\n{OTHER}n=4\nm=3\n{JOBS}", 2),
    ],
)
def test_several_instances(text, name):
    assert times(read(text, instance=name)) == TIMES
    with pytest.raises(InputError, match="holds 2 instances"):
        read(text)


@pytest.mark.parametrize("sizes", ["3 4\n", "3\n4\n"])
def test_counts_that_fit_either_way_give_both_readings(sizes):
    summary, doubt = read(sizes + MACHINES).notes
    assert "3 jobs and 4 machines" in summary
    assert "4 jobs and 3 machines" in doubt
    assert "--layout machine-rows" in doubt
    for option in ({"layout": "machine-rows"}, {"jobs_in": "columns"}):
        reading = read(sizes + MACHINES, **option)
        assert (times(reading), len(reading.notes)) == (TIMES, 1)
    assert times(read(sizes + JOBS, layout="job-rows")) == TIMES


def test_what_is_left_out_is_named():
    assert 'under "Prices"' in read(f"4 3\n{JOBS}Prices: 5 6 7 8\n").notes[-1]


def test_removals_and_transfers_are_laid_out_like_the_times():
    text = f"4 3\nTimes\n{JOBS}Removal times\n{OTHER}Transport times\n" + "5 6\n" * 4
    job = read(text).problem.jobs[0]
    assert (job.processing, job.removal, job.transfer) == ((12, 7, 9), (21, 7, 9), (5, 6, 0))


@pytest.mark.parametrize(
    ("text", "first"),
    [
        ("Saw,Drill\n3,2\n14,5\n6,17\n8,9\n", ("J1", (3, 2))),
        ("2 3 5\n1 2 3\n4 5 6\n", ("J1", (2, 3, 5))),
        ("3\n7 14 5\n8 6 17\n9 8 9\n", ("J1", (7, 14, 5))),
        ("3\n1 14 5\n2 6 17\n3 8 9\n", ("1", (14, 5))),
        ("3 2\nDesk: 14 5\nShelf: 6 17\nBed: 8 9\n", ("Desk", (14, 5))),
        ("jobs: 2\nmachines: 2\njob Saw Drill\nA 14 5\nB 6 17\n", ("A", (14, 5))),
        ("n=3\nm=2\n1 14 5\n2 6 17\n3 8 9\n", ("1", (14, 5))),
        ("3 2\n1 4 1\n2 1 3\n3 1 4\n", ("1", (4, 1))),
        ("jobs: 2\njob time\n13 68\n28 31\n", ("13", (68,))),
        ("n=2\nm=1\nJ1 7\nJ2 4\n", ("J1", (7,))),
        ("3 4\n" + "1 2\n5 6\n" * 3, ("J1", (3, 4))),
        ("3;3\n5;42;3\n1;50;59\n23;87;80\n", ("J1", (5, 42, 3))),
        ("1,5 2,5\n3,5 4\n", ("J1", (1.5, 2.5))),
    ],
)
def test_a_table_keeps_its_rows_and_names(text, first):
    job = read(text).problem.jobs[0]
    assert (job.name, job.processing) == first


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (f"jobs = 5\nmachines = 3\n{JOBS}", "line 6: the rows end too early"),
        (f"4 3\n{MACHINES}5 12 20 7\n", "line 5: there are too many rows"),
        (f"4 3\n{JOBS}removal: 1 2\n", "line 6: the removal times are not laid out"),
        (f"jobs = 4\nmachines = {10**20}\np = {NESTED}", "line 2: "),
        (f"4 3\n{JOBS}due: 1 2 3\n", "line 6: there are 3 due dates, not 4"),
        (f"4 3\n{JOBS}setups:\n1 2\n3 4\n", "line 7: the setups are neither"),
        (f"4 3\nTimes\n{JOBS}Machines\n" + "1 2 3\n2 1 3\n" * 2, "line 9: .* job shop"),
        (f"jobs: 4\nstages: 3\nmachines: 6\n{JOBS}", "List how many each has"),
        (f"4 3\n2\n{PAIRS}", "line 2: there are 1 numbers"),
        (f"n = 4\nm = 3\np = {NESTED.replace('15', 'l5')}", 'line 3: "l5" is not a number'),
    ],
)
def test_what_would_be_misread_is_refused(text, words):
    with pytest.raises(InputError, match=words):
        read(text)

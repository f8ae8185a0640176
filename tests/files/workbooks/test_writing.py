"""A problem comes back from its workbook as it went in."""

import io
import random
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta

import openpyxl
import pytest
from real_lines import draw_real_problem
from spreadsheets import read_book

from flowshop import Downtime, InputError, Job, Machine, Problem, Shift
from flowshop.files.json.writer import problem_json
from flowshop.files.options import ReadOptions
from flowshop.files.read import read_data
from flowshop.files.workbooks import write_template, write_workbook
from flowshop.files.workbooks.template import example

AWKWARD = [
    "due", "Due", "Total", "Saw", "saw", "Saw setup", "setup", "job", "Machine", "time",
    "weight", "family", "Qty", "all", "*", "Notes",
    "=1+1", "@SUM(A1)", "007", "7", "1.0", "1,5", "1:30", "2026-03-27", "TRUE", "NaN", "-",
    "tbd", "#REF!", "# x", "Jobs", "Max", "Sum",
    "s1", "a", "s2", "b", "M1", "M2", "J1", "J2", "p_1", "Saw (h)", "min", "Saw, Drill",
    "Oven time", "3 h", "Order", "Station 1", "Job 2",
    " padded ", "two  spaces", "line\nbreak", "tab\t", "nul\x00", '"quoted"', '"',
    "back\\slash",
    "_x0041_", "_x0041_x0042_", "<r>x</r>", "e\u0301", "é", "切割", "👩\u200d💻", "\ufeffx",
    "\uffff", "Cooling", "Cleaning", "Saw removal", "transfer", "Saw 1", "Saw 2", "x", "n/a",
    "stage", "count", "Machines", "Saw (pcs/h)", "Saw to Drill", "Drill",
]  # fmt: skip


def written(problem):
    file = io.BytesIO()
    write_workbook(problem, file)
    return file.getvalue()


def random_problem(rng):
    dated = rng.random() < 0.6
    unit = rng.choice(["seconds", "minutes", "hours"])
    lengths = rng.choice([[0, 1, 2, 3], [0, 0.1, 1.234, 1 / 3, 45, 200], [1, 5, 0.000000001]])

    def length():
        return rng.choice(lengths)

    def moment():
        day = datetime(2026, 3, 27) + timedelta(days=rng.randrange(5))
        dates = [
            day.date(),
            day,
            day + timedelta(seconds=rng.randrange(86400)),
            day.replace(tzinfo=UTC),
        ]
        return rng.choice([length(), -4, 46108, *dates * dated])

    def windows():
        ends = [50_000, *[date(2040, 1, 1), datetime(2040, 1, 1)] * dated]
        return [
            Downtime(
                rng.choice([0, 2.5, *[date(2026, 3, 1)] * dated]),
                rng.choice(ends),
                rng.random() < 0.5,
            )
            for _ in range(rng.randrange(3))
        ]

    families = rng.sample(AWKWARD, rng.choice([0, 1, 3]))
    shifts = [
        Shift("Mon-Fri", "22:00", "06:00"),
        Shift("sat, Sun", "6:00", "24:00"),
        Shift(" Tue", "00:00", "00:00"),
    ]
    machines = [
        Machine(
            name,
            windows(),
            anticipatory=rng.random() < 0.5,
            changeover=rng.choice(
                [None, {a: {b: length() * (a != b) for b in families} for a in families}]
            ),
            initial_family=rng.choice([None, *families]),
            shifts=(own := rng.sample(shifts, rng.randrange(3) * dated)),
            resumable=bool(own) or rng.random() < 0.5,
        )
        for name in rng.sample(AWKWARD, rng.randint(1, 4))
    ]
    plain = rng.random() < 0.4
    jobs = [
        Job(
            name,
            [length() for _ in machines],
            [] if plain else [length() for _ in machines],
            family=rng.choice(families or [None]),
            release=0 if plain else rng.choice([0, moment()]),
            due=None if plain else rng.choice([None, moment()]),
            weight=1 if plain else rng.choice([1, 0, 2.5]),
        )
        for name in rng.sample(AWKWARD, rng.randint(1, 5))
    ]
    start = rng.choice([date(2026, 3, 27), datetime(2026, 3, 27), datetime(2026, 3, 27, 6, 0, 7)])
    zone = rng.choice(["UTC", "Europe/Berlin"])
    return Problem(
        machines, jobs, downtime=windows(), start=start if dated else None, timezone=zone, unit=unit
    )


@pytest.mark.parametrize("seed", range(5))
def test_random_problems_with_awkward_names_come_back_whole(seed):
    rng = random.Random(seed)
    compared = 0
    while compared < 20:
        try:
            problem = random_problem(rng)
        except InputError:  # tiny steps and far dates together pass the limit on ticks
            continue
        assert read_book(written(problem)).problem == problem
        compared += 1


def random_line(rng):
    """Give stages, skips, removals, transfers and goals, under plain or awkward names."""
    problem = draw_real_problem(rng, rng.randint(1, 5), stages=rng.randint(1, 3), widest=3)
    machines, jobs = list(problem.machines), problem.jobs
    names = rng.sample(AWKWARD, len(machines))
    stages = dict(zip(("S0", "S1", "S2", None), rng.sample(AWKWARD, 4), strict=True))
    if (kind := rng.choice(["plain", "awkward", "awkward", "equal"])) == "awkward":
        machines = [
            replace(one, name=name, stage=one.stage and stages[one.stage])
            for one, name in zip(machines, names, strict=True)
        ]
        machines[0] = replace(machines[0], stage=machines[0].stage or stages[None])
    elif kind == "equal":
        copies = [replace(machines[0], name=f"{names[0]} {n}", stage=names[0]) for n in (1, 2)]
        machines = [*copies, *(replace(one, stage=None) for one in machines[1:])]
        kinds = ("processing", "setup", "removal", "transfer")
        jobs = [
            replace(job, **{key: getattr(job, key)[:1] + getattr(job, key) for key in kinds})
            for job in jobs
        ]
    has_choice = len({machine.stage or machine.name for machine in machines}) < len(machines)
    return replace(
        problem,
        machines=machines,
        jobs=jobs,
        overtaking=rng.choice([None, True, has_choice]),
        objective=rng.sample(["makespan", "flowtime", "setup"], rng.randrange(3)),
    )


@pytest.mark.parametrize("seed", range(5))
def test_real_lines_come_back_whole_from_both_formats(seed):
    rng = random.Random(seed)
    for _ in range(20):
        problem = random_line(rng)
        for data in (written(problem), problem_json(problem).encode()):
            assert read_data(data, "line", ReadOptions()).problem == problem


def test_equal_machines_are_written_as_one_column_and_a_count():
    saws = [Machine(f"Saw {n}", stage="Saw", changeover={"a": {"b": 1}}) for n in (1, 2)]
    problem = Problem([*saws, Machine("Paint")], [Job("A", [4, 4, None], family="a")])
    book = openpyxl.load_workbook(io.BytesIO(written(problem)))
    assert list(book["Jobs"].values) == [("job", "Saw", "Paint", "family"), ("A", 4, "-", "a")]
    assert list(book["Machines"].values)[1][:3] == ("Saw", 2, None)
    assert list(book["Changeovers"].values)[1:] == [("Saw", "a", "b", 1)]


def test_a_job_that_sums_up_the_others_is_still_a_job():
    jobs = [
        Job(name, [time, time, 2 * time]) for name, time in zip("ABCD", (1, 2, 3, 6), strict=True)
    ]
    problem = Problem([Machine("Saw"), Machine("Drill"), Machine("Paint")], jobs)
    assert read_book(written(problem)).problem == problem


def test_large_numbers_keep_every_digit():
    problem = Problem([Machine("Saw")], [Job("A", [12345678.123456789]), Job("B", [1e-9])])
    assert read_book(written(problem)).problem == problem


def test_names_are_text_and_never_formulas():
    problem = Problem([Machine("=A1")], [Job("=1+1", [1]), Job("007", [2])])
    sheet = openpyxl.load_workbook(io.BytesIO(written(problem)))["Jobs"]
    cells = [sheet[place] for place in ("B1", "A2", "A3")]
    assert [(cell.value, cell.data_type) for cell in cells] == [
        ("=A1", "s"),
        ("=1+1", "s"),
        ("007", "s"),
    ]


@pytest.mark.parametrize("name", ["x" * 40_000, "\N{WRENCH}" * 20_000], ids=["letters", "emoji"])
def test_a_name_too_long_for_a_cell_is_refused(name):
    with pytest.raises(InputError, match="too long"):
        written(Problem([Machine("Saw")], [Job(name, [1])]))


def test_the_template_has_real_cells_explains_itself_and_reads_back():
    file = io.BytesIO()
    write_template(file)
    assert read_book(file.getvalue()).problem == example()
    book = openpyxl.load_workbook(file)
    assert book["Jobs"]["C2"].value == timedelta(minutes=210)
    assert book["Shifts"]["C2"].value == time(6)
    assert book["Settings"]["B2"].value == datetime(2027, 3, 1, 6)
    explained = {cell.value for cell in book["Guide"]["B"]}
    for title in ("Machines", "Downtime", "Shifts", "Changeovers"):
        assert book[title].max_row > 1
        assert {cell.value for cell in book[title][1]} <= explained

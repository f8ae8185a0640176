"""Seeded properties: any usual way of saving gives the clean problem, and damage a clear error."""

import csv
import io
import random
import subprocess
import sys
from contextlib import suppress

import pytest
from damage import damaged
from tables import CLEAN, read, refusal

from flowshop import InputError, Job, Machine, Problem


def random_problem(rng):
    machines = rng.sample(["Säge", "Drill", "Paint shop", "Oven 2", "QC"], rng.randint(1, 4))
    names = rng.sample(
        ["Desk", "Tür, links", "007", "4711", "Oak 2m", "A-1", "B"], rng.randint(2, 6)
    )
    with_setups = rng.random() < 0.5

    def times():
        return [rng.choice([0, 3, 17, 2.5, 0.25, 140]) + rng.randrange(9) for _ in machines]

    jobs = [Job(name, times(), times() if with_setups else []) for name in names]
    return Problem([Machine(name) for name in machines], jobs), with_setups


def saved(problem, with_setups, rng):
    """Write a problem with a random mix of the habits that tables show."""
    separator = rng.choice(",;\t|")
    comma = separator != "," and rng.random() < 0.5
    setup = rng.choice(["{} setup", "setup_{}", "{} Set-up (min)"])
    header = [rng.choice(["job", "JOB ID", "Order no.", "Auftrag"])]
    rows = [[job.name] for job in problem.jobs]
    for index, machine in enumerate(problem.machines):
        header += [setup.format(machine.name)] * with_setups + [machine.name]
        for row, job in zip(rows, problem.jobs, strict=True):
            row += [job.setup[index]] * with_setups + [job.processing[index]]
    shape = rng.choice(["rows", "rows", "columns", "operations"])
    if shape == "operations":
        header = [header[0], "Machine", "Setup", "Duration"]
        rows = [
            [job.name, machine.name, job.setup[index], job.processing[index]]
            for job in problem.jobs
            for index, machine in enumerate(problem.machines)
        ]
    elif shape == "columns":
        header, *rows = map(list, zip(["Machine", *header[1:]], *rows, strict=True))
    if shape != "operations" and rng.random() < 0.4:
        rows.append(["Total", *map(sum, list(zip(*rows, strict=True))[1:])])
    if shape != "columns" and rng.random() < 0.4:
        header.append("Notes")
        rows = [[*row, rng.choice(["", "rush", "call 2 days before; ask Kim"])] for row in rows]
    above = rng.choice(
        [[], [["Plan for week 12"], []], [["Exported", "2026-03-01"], ["By", "Kim"]]]
    )
    below = rng.choice([[], [[], ["Draft"]], [["Printed on 1 March 2026"]], [["", ""]]])
    file = io.StringIO()
    quoting = rng.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    ending = rng.choice(["\n", "\r\n"])
    csv.writer(file, delimiter=separator, quoting=quoting, lineterminator=ending).writerows(
        [str(cell).replace(".", ",") if comma and type(cell) is float else cell for cell in row]
        for row in [*above, header, *rows, *below]
    )
    return file.getvalue().encode(rng.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"]))


@pytest.mark.parametrize("seed", range(5))
def test_any_mix_of_habits_gives_the_clean_problem(seed):
    rng = random.Random(seed)
    for _ in range(150):
        problem, with_setups = random_problem(rng)
        data = saved(problem, with_setups, rng)
        assert read(data) == problem, data


@pytest.mark.parametrize("seed", range(5))
def test_a_damaged_table_gives_a_problem_or_an_error_that_names_it(seed):
    rng = random.Random(seed)
    for _ in range(200):
        data = damaged(saved(*random_problem(rng), rng), rng)
        try:
            assert read(data).jobs
        except InputError as error:
            assert str(error).startswith("plan.csv"), data


@pytest.mark.parametrize("seed", range(5))
def test_random_cells_and_options_never_crash_the_reader(seed):
    cells = [
        "job", "machine", "time", "setup", "due", "Saw", "Saw setup", "Total", "M1", "J1",
        "s1", "min", "# x", "Notes", "step", "A", "B",
        "", "", "", "0", "1", "1", "2", "2", "3", "1.5", "-1", "1e999", "1:30", "3 h",
        "27/03/2026", "46108", "tbd", "²", "٣",
    ]  # fmt: skip
    choices = {
        "jobs_in": ["rows", "columns", "operations"],
        "header_row": [0, 1, 2, 9],
        "job_column": ["none", "A", "B", "2"],
        "machines": ["A", "B,C", "Saw"],
        "ignore": ["A", "B"],
        "columns": ["due=B", "job=C", "x setup=A", "machine=A,time=B"],
        "skip_rows": ["1", "2-3"],
        "start": ["2026-03-01", "never"],
    }
    rng = random.Random(seed)
    problems = 0
    for _ in range(400):
        width = rng.randint(1, 4)
        pools = [cells, *[rng.choice([cells, cells[17:26]])] * rng.randint(0, 4)]
        text = "\n".join(",".join(rng.choices(pool, k=width)) for pool in pools)
        options = {
            name: rng.choice(values) for name, values in choices.items() if rng.random() < 0.12
        }
        with suppress(InputError):
            problems += bool(read(text, **options))
    assert problems


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (",".join(f"M{at}" for at in range(201)) + "\n" + "7," * 201, "201 machines"),
        ("Saw\n" + "7\n" * 200_001, "200,001 jobs"),
        ("\n" * 6_000_000, "more lines"),
        ("1,2\n" * 2000 + "," * 9999 + "x", "the limit is 10,000,000"),
    ],
    ids=["machines", "jobs", "lines", "cells"],
)
def test_a_table_past_a_limit_is_refused(text, said):
    assert said in refusal(text)


def test_a_clean_table_needs_no_heavy_library(tmp_path):
    (tmp_path / "plan.csv").write_text(CLEAN)
    script = "import sys, flowshop; flowshop.read('plan.csv'); print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True)
    heavy = {"numpy", "numba", "charset_normalizer", "python_calamine", "xlsxwriter", "xlrd"}
    assert "flowshop.files.tables" in loaded.split()
    assert not heavy & set(loaded.split())

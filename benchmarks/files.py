"""How the time to read and write each format grows with the number of jobs.

python benchmarks/files.py              every row, at 10,000 and 100,000 jobs
python benchmarks/files.py read .csv    only the rows whose label holds all of these words

outputs.py does the same for the files that hold a plan.
"""

import argparse
import csv
import logging
import random
import tempfile
import time
from datetime import datetime, timedelta
from functools import partial
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import flowshop
from flowshop import Job, Machine, Problem

MACHINES = ("Saw", "Drill", "Paint")
START = datetime(2026, 3, 2, 6)
XLS_ROWS = 65_536


def draw(num_jobs):
    """Three machines with setups, and a due date for each job."""
    rng = random.Random(num_jobs)
    jobs = [
        Job(
            f"Order {number}",
            [rng.randint(1, 99) for _ in MACHINES],
            [rng.randint(0, 9) for _ in MACHINES],
            due=START + timedelta(minutes=rng.randrange(60 * num_jobs)),
        )
        for number in range(num_jobs)
    ]
    return Problem([Machine(name) for name in MACHINES], jobs, start=START)


def job_rows(problem):
    yield ["job", *MACHINES, *(f"{name} setup" for name in MACHINES), "due"]
    for job in problem.jobs:
        yield [job.name, *job.processing, *job.setup, f"{job.due:%d.%m.%Y %H:%M}"]


def operation_rows(problem):
    yield ["job", "machine", "time", "setup", "due"]
    for job in problem.jobs:
        for operation in zip(MACHINES, job.processing, job.setup, strict=True):
            yield [job.name, *operation, job.due]


def save_csv(rows, problem, path):
    with path.open("w", newline="") as file:
        csv.writer(file).writerows(rows(problem))


def save_xls(problem, path):
    import xlwt

    book = xlwt.Workbook()
    sheet = book.add_sheet("Jobs")
    for row, values in enumerate(job_rows(problem)):
        for column, value in enumerate(values):
            sheet.write(row, column, value)
    book.save(path)


def save_ods(problem, path):
    def cell(value):
        if isinstance(value, str):
            text = f"<text:p>{value}</text:p>"
            return f'<table:table-cell office:value-type="string">{text}</table:table-cell>'
        return f'<table:table-cell office:value-type="float" office:value="{value}"/>'

    rows = ("".join(map(cell, row)) for row in job_rows(problem))
    body = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    with ZipFile(path, "w", ZIP_DEFLATED) as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest/>")
        archive.writestr("content.xml", f'<table:table table:name="Jobs">{body}</table:table>')


def seconds(action):
    began = time.perf_counter()
    result = action()
    return time.perf_counter() - began, result


def time_reading(save, problem, path):
    save(problem, path)
    elapsed, again = seconds(lambda: flowshop.read(path, start=START))
    assert again == problem
    return elapsed


def time_writing(problem, path):
    return seconds(lambda: flowshop.write(problem, path))[0]


ROWS = [
    ("read", ".csv", partial(time_reading, partial(save_csv, job_rows))),
    ("read operations", ".csv", partial(time_reading, partial(save_csv, operation_rows))),
    ("read", ".json", partial(time_reading, flowshop.write)),
    ("read", ".xlsx", partial(time_reading, flowshop.write)),
    ("read", ".ods", partial(time_reading, save_ods)),
    ("read", ".xls", partial(time_reading, save_xls)),
    *(("write problem", extension, time_writing) for extension in (".json", ".xlsx")),
]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="run the rows whose label holds all of these")
    parser.add_argument("--jobs", type=int, default=10_000, help="the smaller size")
    arguments = parser.parse_args()
    logging.getLogger("flowshop").setLevel(logging.ERROR)
    print(f"| Task | {arguments.jobs:,} jobs | {10 * arguments.jobs:,} jobs | Ratio |")
    print("|---|---|---|---|")
    for task, extension, measure in ROWS:
        if not set(arguments.words) <= {*task.split(), extension}:
            continue
        label, size = f"{task} {extension}", arguments.jobs
        if extension == ".xls" and 10 * size >= XLS_ROWS:
            size = 6000
            label += f" (at {size:,} and {10 * size:,}: the format has {XLS_ROWS:,} rows)"
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "jobs" + extension)
            # The first, tiny run pays for the imports.
            _, small, large = (measure(draw(count), path) for count in (10, size, 10 * size))
        print(f"| {label} | {small:.2f} s | {large:.2f} s | {large / small:.1f} |", flush=True)


if __name__ == "__main__":
    main()

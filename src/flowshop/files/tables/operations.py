"""Read a table with one row for each job on each machine."""

import re
from collections import Counter
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.fields import JobFields, MachineColumns
from flowshop.files.tables.headings import rank, read_heading
from flowshop.files.tables.left_out import note_left_out
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.numbers import count_numbers, rough
from flowshop.files.tables.references import (
    find_column,
    find_columns,
    labelled_columns,
    split_names,
    stated_meanings,
)
from flowshop.files.tables.roles import extra_columns
from flowshop.files.tables.sheet import Cell, Column, Table, as_text, check_counts, filled
from flowshop.model.wording import quote, suggestion

_SAMPLE = 5000
_MAX_COLUMNS = 200

# For each job, the position of its row on each machine.
Visits = dict[str, dict[str, int]]


def operation_columns(table: Table, options: ReadOptions) -> dict[str, int] | None:
    """Find the columns of job, machine, time, setup and step, if the table has this shape."""
    if len(table.header) > _MAX_COLUMNS:
        return None
    forced = options.jobs_in == "operations"
    labels = _labels(table, options)
    sample = {index: [row[index] for row in table.rows[:_SAMPLE]] for index in labels}
    free = [index for index in labels if filled(sample[index])]
    roles = {index: read_heading(labels[index]).role for index in free}

    def take(candidates: list[int]) -> int | None:
        index = next((index for index in candidates if index in free), None)
        if index is not None:
            free.remove(index)
        return index

    def by_rank(nouns: dict[str, int]) -> list[int]:
        ranks = {index: rank(labels[index], nouns) for index in free}
        return sorted((at for at in free if ranks[at] is not None), key=lambda at: ranks[at] or 0)

    found = {"job": take(by_rank(known.JOB)), "machine": take(by_rank(known.MACHINE))}
    named = found["machine"] is not None
    found["setup"] = take([index for index in free if roles[index] == "setup"])
    found["step"] = take(by_rank(known.STEP))
    for role in ("job", "machine"):
        if found[role] is None:
            unlabelled = [index for index in free if not roles[index]]
            found[role] = take([at for at in unlabelled if forced or _is_ids(sample[at])])
    numeric = [at for at in free if roles[at] in ("", "time") and count_numbers(sample[at])]
    if table.header_id is not None:  # a column with no header is a data frame's index
        numeric = [at for at in numeric if labels[at] != ""]
    said = [at for at in free if roles[at] == "time" and not read_heading(labels[at]).stem]
    said = said or [at for at in free if known.words(labels[at]) == "value"]  # a melted data frame
    found["time"] = take(said or (numeric if len(numeric) == 1 else []))
    job, machine = found["job"], found["machine"]
    if job is None or machine is None or found["time"] is None:
        return None
    jobs, machines = sample[job], sample[machine]
    pairs = set(zip(jobs, machines, strict=True))
    repeats = len(set(jobs)) < len(jobs) or "" in jobs
    is_grid = len(pairs) == len(jobs) == len(set(jobs)) * len(set(machines)) > len(set(machines))
    unnamed_grid = repeats and is_grid and not count_numbers(machines)
    if forced or unnamed_grid or (named and (repeats or (said and len(set(machines)) == 1))):
        return {role: index for role, index in found.items() if index is not None}
    return None


def fields_by_operation(
    table: Table, roles: dict[str, int], options: ReadOptions, log: Log
) -> JobFields:
    """Gather each job's rows, so that every machine has one column of times."""
    columns = labelled_columns(table, options)
    labels = _labels(table, options)
    others = {at: read_heading(labels[at]) for at in labels if at not in roles.values()}
    extras = extra_columns(columns, others, log)
    used = {*roles.values(), *(column.index for column in extras.values())}
    note_left_out([columns[at] for at in columns if at not in used], log, has_due="due" in extras)
    names, stations = columns[roles["job"]], columns[roles["machine"]]
    visits = _visits(names, stations, log)
    step = columns[roles["step"]] if "step" in roles else None
    order = _stated_order(visits, stations, options, log) or _line_order(
        visits, stations, step, log
    )
    check_counts(table.sheet, len(visits), len(order))
    firsts = [next(iter(route.values())) for route in visits.values()]
    for (job, route), first in zip(visits.items(), firsts, strict=True):
        for machine in order:
            if machine not in route:
                log.fault(
                    names.where(first),
                    f"job {quote(job)} has no row for {quote(machine)}. Every job visits every "
                    "machine: add the row, with the time 0 if it needs none",
                )
    log.raise_faults()
    machines = []
    for machine in order:
        rows = [route[machine] for route in visits.values()]
        setup = _picked(columns[roles["setup"]], rows) if "setup" in roles else None
        name = f"M{machine}" if machine.isdigit() else machine
        times = _picked(columns[roles["time"]], rows)
        machines.append(MachineColumns(name, stations.where(rows[0]), times, setup))
    per_job = {role: _per_job(column, role, visits, log) for role, column in extras.items()}
    return JobFields(machines, _picked(names, firsts), per_job)


def _labels(table: Table, options: ReadOptions) -> dict[int, Cell]:
    meanings = stated_meanings(table, options)
    if options.job_column and options.job_column.lower() != "none":
        meanings[find_column(table, options.job_column, "job_column")] = "job"
    ignored = find_columns(table, options.ignore, "ignore")
    labels = {at: cell for at, cell in enumerate(table.header) if at not in ignored}
    return {**meanings, **{at: cell for at, cell in labels.items() if at not in meanings}}


def _is_ids(cells: list[Cell]) -> bool:
    """Whether cells are names, or a few numbers that come again and again."""
    if count_numbers(cells) < filled(cells):
        return True
    repeats = set(Counter(cells).values())
    return len(cells) > 5 and len(repeats) == 1 and 1 < min(repeats) < len(cells)


def _picked(column: Column, positions: list[int]) -> Column:
    cells, ids = column.cells, column.row_ids
    return replace(
        column, cells=[cells[at] for at in positions], row_ids=[ids[at] for at in positions]
    )


def _visits(names: Column, stations: Column, log: Log) -> Visits:
    visits: Visits = {}
    spellings: dict[str, str] = {}
    job = ""
    for position, (name, station) in enumerate(zip(names.cells, stations.cells, strict=True)):
        job = as_text(name) or job  # merged cells name a job only on its first row
        machine = spellings.setdefault(as_text(station).casefold(), as_text(station))
        if not job or not machine:
            blank = stations if job else names
            log.fault(blank.where(position), "each row needs a job and a machine. Fill this in")
        elif visits.setdefault(job, {}).setdefault(machine, position) != position:
            log.fault(
                stations.where(position),
                f"job {quote(job)} has a second row for {quote(machine)}. Join the two",
            )
    log.raise_faults()
    return visits


def _stated_order(visits: Visits, stations: Column, options: ReadOptions, log: Log) -> list[str]:
    present = list(dict.fromkeys(machine for route in visits.values() for machine in route))
    order = split_names(options.machines, present)
    for name in order:
        if name not in present:
            message = (
                f"--machines names {quote(name)}, which no row has.{suggestion(name, present)}"
            )
            log.refuse(stations.where_header(), message)
    if order and (unused := [quote(name) for name in present if name not in order]):
        log.note(f"Left out the rows of {listing(unused)}.")
    return order


def _line_order(visits: Visits, stations: Column, step: Column | None, log: Log) -> list[str]:
    """Find the one order in which every job visits the machines."""
    steps = [rough(cell) for cell in step.cells] if step else []
    by_step = bool(steps) and None not in steps
    routes = {
        tuple(sorted(route, key=lambda name: steps[route[name]] or 0) if by_step else route): job
        for job, route in visits.items()
    }
    sorter: TopologicalSorter[str] = TopologicalSorter()
    for route in routes:
        sorter.add(route[0])
        for before, after in pairwise(route):
            sorter.add(after, before)
    try:
        return list(sorter.static_order())
    except CycleError as error:
        one, other = error.args[1][:2]
    names = {name for route in routes for name in route}
    if by_step or len({re.sub(r"\d{1,9}$", "#", name) for name in names}) > 1:
        log.refuse(
            stations.where_header(),
            f"the jobs do not visit {quote(one)} and {quote(other)} in one order, as they must on "
            "a flow line. If the rows are only shuffled, give the line's order with --machines",
        )
    log.note("The rows are in no one order. Put the machines in the order of their numbers.")
    return sorted(names, key=lambda name: (len(name), name))


def _per_job(column: Column, role: str, visits: Visits, log: Log) -> Column:
    """Take a job's one value from whichever of its rows gives it."""
    positions = []
    for job, route in visits.items():
        given = [at for at in route.values() if column.cells[at] != ""] or [*route.values()]
        positions.append(given[0])
        for position in given:
            if column.cells[position] != column.cells[given[0]]:
                message = f"job {quote(job)} has another {role} here than on its other rows"
                log.fault(column.where(position), f"{message}. Give it one")
                break
    return _picked(column, positions)

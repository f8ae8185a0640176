"""Read a table with one row for each job on each machine."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.fields import SIDE_TIMES, JobFields, MachineColumns
from flowshop.files.tables.headings import rank, read_heading
from flowshop.files.tables.left_out import note_left_out
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.operation_columns import operation_labels
from flowshop.files.tables.references import find_name, labelled_columns, split_names
from flowshop.files.tables.roles import extra_columns
from flowshop.files.tables.routes import (
    Members,
    Visits,
    alternatives,
    doubt_spellings,
    line_order,
    routes_of,
    stage_names,
)
from flowshop.files.tables.sheet import Cell, Column, Table, Verbatim, as_text, check_counts
from flowshop.files.tables.stages import as_count
from flowshop.model.wording import quote, suggestion

_LIST_MARKS = re.compile(r"[,;|/]| or ")


def fields_by_operation(
    table: Table,
    roles: dict[str, int],
    stated: Mapping[str, Sequence[str]],
    options: ReadOptions,
    log: Log,
) -> JobFields:
    """Gather each job's rows, so that every machine has one column of times."""
    columns, labels = labelled_columns(table, options), operation_labels(table, options)
    held = {role: columns.get(at) or table.column(at) for role, at in roles.items()}
    others = {at: read_heading(labels[at]) for at in labels if at not in roles.values()}
    per_piece = any(read_heading(column.unit_label).is_per_piece for column in held.values())
    extras = extra_columns(columns, others, log, per_piece=per_piece or bool(options.per_piece))
    log.roles = {column.index: (role, None) for role, column in (held | extras).items()}
    note_left_out([columns[at] for at in columns if at not in log.roles], log, extras)
    for kind in held.keys() & SIDE_TIMES[1:]:
        name = quote(held[kind].reference)
        log.note(f"Took {name} for the {kind} after each operation (--ignore leaves it out).")
    if "count" in held:
        log.note(f"Took {quote(held['count'].reference)} for counts of machines (--count wins).")
    if "stage" in held:
        held["machine"] = _told_apart(held["machine"], held["stage"])
    visits = _visits(held["job"], held["machine"], log)
    # Where the rows name stated stages, stage 1 is not the machine M1.
    is_by_stage = rank(held["machine"].title, known.STAGE) is not None and all(
        stated.keys() >= rows.keys() for rows in visits.values()
    )
    stages = _stages(visits, held, {} if is_by_stage else stated, options, log)
    firsts = [next(iter(rows.values())) for rows in visits.values()]
    machines = [
        _machine(name, name if is_by_stage else _name(name), stage, visits, firsts, held)
        for members, stage in stages.items()
        for name in members
    ]
    per_job = {role: _per_job(column, role, visits, log) for role, column in extras.items()}
    return JobFields(machines, held["job"].picked(firsts), per_job)


def _told_apart(stations: Column, stages: Column) -> Column:
    """Put the stage before the machine, if each stage numbers its own machines."""
    pairs = set(zip(stages.cells, stations.cells, strict=True))
    labels = set(stages.cells)
    stages_of = Counter(name for _, name in pairs)
    if len(labels) < 2 or max(stages_of.values()) < len(labels):
        return stations
    names = {
        (a, b): f"{'S' * as_text(a).isdigit()}{as_text(a)} {_name(as_text(b))}" for a, b in pairs
    }
    return replace(
        stations, cells=[names[p] for p in zip(stages.cells, stations.cells, strict=True)]
    )


def _visits(names: Column, stations: Column, log: Log) -> Visits:
    visits: Visits = {}
    machines_in = _machines_in(stations)
    job = ""
    for position, (name, cell) in enumerate(zip(names.cells, stations.cells, strict=True)):
        job = as_text(name) or job  # merged cells name a job only on its first row
        if not job or not machines_in[cell]:
            blank = stations if job else names
            log.fault(blank.where(position), "each row needs a job and a machine. Fill this in")
        for machine in machines_in[cell]:
            if visits.setdefault(job, {}).setdefault(machine, position) != position:
                log.fault(
                    stations.where(position),
                    f"job {quote(job)} has a second row for {quote(machine)}. Join the two",
                )
    log.raise_faults()
    return _with_spellings_joined(visits, names, log)


def _with_spellings_joined(visits: Visits, names: Column, log: Log) -> Visits:
    """Join "DESK" to "Desk" if their rows fit together: apart, each would skip the other's."""
    most = max(map(len, visits.values()), default=0)
    if all(len(rows) == most > 1 for rows in visits.values()):
        return visits
    joined: Visits = {}
    spellings: dict[str, str] = {}
    for job, rows in visits.items():
        first = spellings.setdefault(known.words(job) or job, job)
        if first != job and joined[first].keys().isdisjoint(rows):
            joined[first] |= rows
            sentence = f"Took {quote(job)} and {quote(first)} for one job. Rename one if not."
            log.doubt(names.where(min(rows.values())), sentence)
        else:
            joined[job] = rows
    return joined


def _machines_in(stations: Column) -> dict[Cell, list[str]]:
    """Give the machines in each cell, by their first spelling. "M1, M2" lists alternatives."""
    texts = {cell: as_text(cell) for cell in dict.fromkeys(stations.cells)}
    alone = {text.casefold() for text in texts.values()}
    is_plural = known.words(stations.title).endswith(("machines", "options", "resources"))
    spellings: dict[str, str] = {}
    found = {}
    for cell, text in texts.items():
        parts = [part.strip(" '\"") for part in _LIST_MARKS.split(text.strip("[]{}"))]
        if is_plural and alone & set(text.casefold().split()):
            parts = [word for part in parts for word in part.split()]
        is_marked = is_plural or re.search(r"[;|]|^\[.*\]$", text)
        is_list = is_marked or (len(parts) > 1 and alone & set(map(str.casefold, parts)))
        names = parts if is_list and not isinstance(cell, Verbatim) else [text]
        found[cell] = [spellings.setdefault(name.casefold(), name) for name in names if name]
    return found


def _stages(
    visits: Visits,
    held: dict[str, Column],
    stated: Mapping[str, Sequence[str]],
    options: ReadOptions,
    log: Log,
) -> dict[Members, str | None]:
    """Give the stages in line order, with a name for each that has several machines."""
    stations, step = held["machine"], held.get("step") or held.get("stage")
    present = list(dict.fromkeys(machine for rows in visits.values() for machine in rows))
    order = _stated_order(present, stations, options, log)
    check_counts(stations.table.sheet, len(visits), len(order or present))
    routes, is_numbered = routes_of(visits, step)
    labels = _labels(visits, held.get("stage") or (None if is_numbered else step))
    groups: list[Sequence[str]] = [machines for route in routes for machines in route]
    for label in set(labels.values()):
        group = [machine for machine in labels if labels[machine] == label]
        if all(sum(each[0] in group for each in route) < 2 for route in routes):
            groups.append(group)
    inferred = {stage for stage in alternatives(present, groups).values() if len(stage) > 1}
    for members in stated.values():
        found = (find_name(_name(name), list(map(_name, present))) for name in members)
        groups.append([present[at] for at in found if at is not None])
    stage_of = alternatives(present, groups)
    if order:
        stages = [tuple(name for name in order if name in stage_of[each]) for each in order]
        stages = list(dict.fromkeys(stages))
    else:
        stages = line_order(routes, stage_of, is_numbered, step, stations.where_header(), log)
    if inferred:
        undo = f" (--ignore {quote(step.reference)} puts rows in series)" if step else ""
        log.note(f"Took the machines of one step for alternatives{undo}.")
    doubt_spellings(visits, stages, stations, log)
    names = stage_names(stages, labels)
    for name, members in stated.items():
        keys = {known.key(_name(member)) for member in members}
        names |= {each: name for each in stages if keys & {known.key(_name(m)) for m in each}}
    return {stage: names.get(stage) for stage in stages}


def _labels(visits: Visits, stages: Column | None) -> dict[str, str]:
    """Give the stage that the rows put each machine in, if they agree."""
    if not stages:
        return {}
    pairs = {
        (machine, stages.cells[at]) for rows in visits.values() for machine, at in rows.items()
    }
    labels = {machine: as_text(label) for machine, label in pairs}
    return {name: label for name, label in labels.items() if label and len(labels) == len(pairs)}


def _stated_order(
    present: list[str], stations: Column, options: ReadOptions, log: Log
) -> list[str]:
    order = []
    for name in split_names(options.machines, present):
        if (at := find_name(_name(name), list(map(_name, present)))) is None:
            message = f"--machines names {quote(name)}, which no row has."
            log.refuse(stations.where_header(), message + suggestion(name, present))
        order.append(present[at])
    if order and (unused := [quote(name) for name in present if name not in order]):
        log.note(f"Left out the rows of {listing(unused)}.")
    return order


def _name(machine: str) -> str:
    return f"M{machine}" if machine.isdigit() else machine


def _machine(
    label: str,
    name: str,
    stage: str | None,
    visits: Visits,
    firsts: list[int],
    held: dict[str, Column],
) -> MachineColumns:
    rows = [own.get(label) for own in visits.values()]
    absent = {job for job, at in enumerate(rows) if at is None}
    positions = [first if at is None else at for at, first in zip(rows, firsts, strict=True)]
    columns = {
        kind: held[kind].picked(positions) for kind in held.keys() & {"time", "piece", *SIDE_TIMES}
    }
    for column in columns.values():
        for job in absent:
            column.cells[job] = ""
    first_row = next(at for at in rows if at is not None)
    where = held["machine"].where(first_row)
    count = as_count(held["count"].cells[first_row]) if "count" in held else 1
    times, sides = columns.pop("time"), dict(sorted(columns.items()))
    return MachineColumns(name, where, times, sides, stage=stage, absent=absent, count=count or 1)


def _per_job(column: Column, role: str, visits: Visits, log: Log) -> Column:
    """Take a job's one value from whichever of its rows gives it."""
    positions, cells = [], column.cells
    for job, rows in visits.items():
        given = [at for at in rows.values() if cells[at] != ""] or [*rows.values()]
        positions.append(given[0])
        for position in given:
            if cells[position] != cells[given[0]]:
                message = f"job {quote(job)} has another {role} here than on its other rows"
                log.fault(column.where(position), f"{message}. Give it one")
                break
    return column.picked(positions)

"""Put the machines in line: their order, their stages, and those that a column counts for."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import groupby, starmap

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.fields import ListedMachine, MachineColumns
from flowshop.files.tables.headings import is_numbered_machine, numbered_noun
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.numbers import rough
from flowshop.files.tables.references import (
    find_name,
    no_such_machine,
    row_numbers,
    split_names,
    split_pairs,
)
from flowshop.files.tables.sheet import Cell, Table, as_text, check_counts
from flowshop.model.limits import MAX_MACHINES
from flowshop.model.wording import quote


def stated_stages(
    options: ReadOptions, listed: Sequence[ListedMachine], table: Table
) -> dict[str, list[str]]:
    """Give each stage's machines by `--stage`, and otherwise by the list of machines."""
    stages: dict[str, list[str]] = {}
    whole = [*map(as_text, table.header), *(entry.name for entry in listed)]
    for stage, members in split_pairs(options.stage, "stage", "Saw=Old saw,New saw"):
        stages.setdefault(stage, []).extend(split_names([members], whole))
    moved = {known.key(name) for members in stages.values() for name in members}
    for entry in listed:
        if entry.stage and known.key(entry.name) not in moved:
            stages.setdefault(str(entry.stage), []).append(entry.name)
    return stages


def without_count_row(table: Table, options: ReadOptions, log: Log) -> tuple[Table, dict[int, int]]:
    """Take out a row such as "Number of machines,2,1,3", and give each column's count."""
    kept = row_numbers(options, "keep_rows", len(table.sheet.rows))
    height = len(table.rows)
    for at in sorted({*range(min(2, height)), *range(max(0, height - 3), height)}):
        row = table.rows[at]
        is_counts = known.words(row[0]) in known.MACHINE_COUNT
        if is_counts and height > 1 and table.row_ids[at] not in kept:
            counts = {index: as_count(cell) for index, cell in enumerate(row) if rough(cell)}
            if all(counts.values()):
                log.note(
                    f"Took {quote(row[0])} for counts of machines (--keep-rows makes it a job)."
                )
                return table.without({at}), counts
    return table, {}


def as_count(cell: Cell) -> int:
    """Give a cell as a count of machines, or 0 if it is none."""
    value = rough(cell) or 0
    return int(value) if 0 < value <= MAX_MACHINES and not value % 1 else 0


def in_listed_order(
    machines: list[MachineColumns], listed: Sequence[ListedMachine], log: Log
) -> list[MachineColumns]:
    """Check the listed machines. If they are all listed, their order is the line's."""
    names = [machine.name for machine in machines]
    order: dict[int, None] = {}
    for entry in listed:
        if (index := _column_of(entry, names)) is None:
            log.fault(entry.where, no_such_machine(entry.name, names))
        else:
            order[index] = None
    if len(order) == len(names) and list(order) != sorted(order):
        log.note("Took the order of the line from the Machines sheet, not from the columns.")
        return [machines[index] for index in order]
    if order and len(order) < len(names):
        unlisted = listing(quote(name) for at, name in enumerate(names) if at not in order)
        log.note(f"Took {unlisted} for machines, though the Machines sheet does not list them.")
    return machines


def in_stages(
    machines: list[MachineColumns],
    stages: Mapping[str, Sequence[str]],
    listed: Sequence[ListedMachine],
    options: ReadOptions,
    log: Log,
) -> list[MachineColumns]:
    """Give every machine of the line, with those of one stage together."""
    machines = _with_listed_members(machines, listed, log)
    names = [machine.name for machine in machines]
    unused = {entry.name for entry in listed if find_name(entry.name, names) is None}
    stage_of: dict[int, str] = {}
    for stage, members in stages.items():
        for at in (_find(name, machines, "--stage", log) for name in members if name not in unused):
            if stage_of.setdefault(at, stage) != stage:
                log.refuse("--stage", f"{quote(names[at])} is put in two stages. Keep one")
            machines[at].stage = stage
    for entry in listed:
        if entry.count and entry.name not in unused:
            machines[_find(entry.name, machines, "--count", log)].count = entry.count
    for name, count in split_pairs(options.count, "count", "Saw=3"):
        if not re.fullmatch(r"0*[1-9][0-9]{0,8}", count):
            log.refuse("--count", f"{quote(name)} has {quote(count)}. Give a whole number from 1")
        machines[_find(name, machines, "--count", log)].count = int(count)
    total = sum(machine.count for machine in machines)
    check_counts(machines[0].processing.table.sheet, len(machines[0].processing.cells), total)
    if not listed:
        _hint_at_stages([machine for machine in machines if machine.count == 1], log)
    line: dict[str | int, list[MachineColumns]] = {}
    for at, machine in enumerate(machines):
        line.setdefault(machine.stage or at, []).extend(_copies(machine))
    return [machine for stage in line.values() for machine in stage]


def _column_of(entry: ListedMachine, names: Sequence[str]) -> int | None:
    index = find_name(entry.name, names)
    return find_name(entry.stage, names) if index is None and entry.stage else index


def _with_listed_members(
    machines: list[MachineColumns], listed: Sequence[ListedMachine], log: Log
) -> list[MachineColumns]:
    """Let a column that is headed by a stage stand for each machine that is listed in it."""
    names = [machine.name for machine in machines]
    members: list[list[MachineColumns]] = [[] for _ in machines]
    seen: set[int | str] = set()
    for entry in listed:
        own, index = find_name(entry.name, names), _column_of(entry, names)
        if (identity := entry.name if own is None else own) in seen:
            log.fault(entry.where, f"machine {quote(entry.name)} is listed twice. Keep one row")
        elif index is None:
            log.note(f"Left out the machine {quote(entry.name)}, which no job uses.")
        elif own is None:
            name = str(entry.name)
            copy = replace(machines[index], name=name, listed_as=name, where=entry.where)
            members[index].append(copy)
        else:
            members[own].append(machines[own])
        seen.add(identity)
    return [each for own, group in zip(machines, members, strict=True) for each in group or [own]]


def _find(name: str, machines: Sequence[MachineColumns], flag: str, log: Log) -> int:
    """Find a machine by its name, its column's header or letter, or its number."""
    names = [machine.name for machine in machines]
    columns = [machine.processing for machine in machines]
    letters = [column.table.letter(column.index) for column in columns]
    titles = [column.title for column in columns]
    tries = ((name, names), (name, titles), (name, letters), (f"M{name}", names))
    index = next((at for at in starmap(find_name, tries) if at is not None), None)
    if index is None:
        log.refuse(f"{columns[0].table.sheet.label}, {flag}", no_such_machine(name, names))
    return index


def _copies(machine: MachineColumns) -> Iterable[MachineColumns]:
    if machine.count == 1:
        return [machine]
    stage, numbers = machine.stage or machine.name, range(1, machine.count + 1)
    return (replace(machine, name=f"{machine.name} {number}", stage=stage) for number in numbers)


def _hint_at_stages(machines: list[MachineColumns], log: Log) -> None:
    """Say that "Saw 1" and "Saw 2" are in series. "M1" and "M2" are, without saying."""
    runs = groupby(machines, key=lambda each: not each.stage and numbered_noun(each.name))
    for noun, run in runs:
        names = [as_text(machine.name) for machine in run]
        if noun and len(noun) > 1 and len(names) > 1 and not is_numbered_machine(names[0]):
            stage = re.sub(r"[\W_]*(\d+|[^\W\d_])\W*$", "", names[0])
            option = quote(f"{stage}={','.join(names[:2])}{',...' * (len(names) > 2)}")
            log.doubt(
                next(machine.where for machine in machines if machine.name == names[0]),
                f"Took {listing(map(quote, names))} for steps in series "
                f"(--stage {option} makes them alternatives).",
            )

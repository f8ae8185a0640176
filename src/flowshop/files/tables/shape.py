"""From a sheet to the columns of its jobs, saying each guess on the way."""

from collections.abc import Sequence
from itertools import groupby

from flowshop.files.options import A_PLAN, ReadOptions
from flowshop.files.tables.delimited import SEPARATORS
from flowshop.files.tables.fields import SIDE_TIMES, JobFields, ListedMachine, MachineColumns
from flowshop.files.tables.locating import find_table
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.operation_columns import operation_columns
from flowshop.files.tables.operations import fields_by_operation
from flowshop.files.tables.orientation import jobs_run_across, turned, without_counts
from flowshop.files.tables.remarks import without_remarks
from flowshop.files.tables.roles import fields_by_column
from flowshop.files.tables.sheet import Sheet, Table, check_counts
from flowshop.files.tables.stages import (
    in_listed_order,
    in_stages,
    stated_stages,
    without_count_row,
)
from flowshop.files.tables.totals import without_totals
from flowshop.model.limits import MAX_JOBS
from flowshop.model.wording import counted, printable, quote


def find_fields(
    sheet: Sheet, options: ReadOptions, log: Log, listed: Sequence[ListedMachine] = ()
) -> JobFields:
    """Find the jobs on a sheet, and every machine of the line. `listed` ones are known to exist."""
    log.sheet = sheet
    table, counted_in = without_counts(find_table(sheet, options, log), log)
    if {"setup_start", "setup_end", "file_order_value"} <= set(table.header):
        log.refuse(sheet.label, A_PLAN)
    log.table = table = without_remarks(table, options, log)
    if not table.rows:
        log.refuse(sheet.label, "there are no jobs. Give a row of times for each, under the header")
    stages = stated_stages(options, listed, table)
    roles = operation_columns(table, options) if options.jobs_in in (None, "operations") else None
    log.is_operations = bool(roles) or options.jobs_in == "operations"
    if roles:
        table = without_totals(table, options, log, trust_names=True)
        log.note("Took each row for one operation (--machines sets the order of the line).")
        fields = fields_by_operation(table, roles, stages, options, log)
    elif log.is_operations:
        log.refuse(
            sheet.label,
            "a row for each operation needs columns for the job, the machine and the time. "
            "Name them as in --columns job=A,machine=B,time=C",
        )
    else:
        declared = [entry.name for entry in listed]
        log.table = table = _with_jobs_in_rows(table, options, counted_in, declared, log)
        table, counts = (table, {}) if listed else without_count_row(table, options, log)
        table = _without_totals(table, options, log, trust_names=bool(listed))
        declared += [name for members in stages.values() for name in members]
        fields = fields_by_column(table, options, declared, stages, log)
        for machine in fields.machines:
            machine.count = counts.get(machine.processing.index, 1)
        if listed and not options.machines:
            fields.machines = in_listed_order(fields.machines, listed, log)
    check_counts(sheet, fields.num_jobs, len(fields.machines))
    fields.machines = in_stages(fields.machines, stages, listed, options, log)
    return fields


def _without_totals(table: Table, options: ReadOptions, log: Log, *, trust_names: bool) -> Table:
    if table.header_id is None and options.header_row is None:
        log.note("Found no names for the machines (--header-row names a header).")
    if len(table.rows) <= 2 * MAX_JOBS:  # or too many, however many of them are totals
        table = without_totals(table, options, log, trust_names=trust_names)
    check_counts(table.sheet, len(table.rows), 1)
    return table


def _with_jobs_in_rows(
    table: Table, options: ReadOptions, counted_in: str | None, declared: Sequence[str], log: Log
) -> Table:
    if options.jobs_in:
        return turned(table, options, log) if options.jobs_in == "columns" else table
    across = jobs_run_across(table, declared, log)
    if across is None:
        across = counted_in == "columns"
        taken, other = ("column", "row") if across else ("row", "column")
        log.doubt(
            table.sheet.label,
            f"Took each {taken} for a job. It could also be a {taken} for each machine and a "
            f"{other} for each job (--jobs-in {other}s reads it so).",
        )
    elif across:
        log.note("Took each column for a job (--jobs-in rows turns the table).")
    return turned(table, options, log) if across else table


def describe(fields: JobFields) -> str:
    """Say in a sentence what was taken for the jobs and the machines."""
    table = fields.machines[0].processing.table
    sheet = table.sheet
    source = ""
    if sheet.title is not None:
        source = f" from the sheet {quote(sheet.title)}"
    elif sheet.separator not in (None, ","):
        source = f" (split at {SEPARATORS.get(sheet.separator, quote(sheet.separator))})"
    names = f", named by {quote(fields.names.reference)}," if fields.names else ""
    stages = groupby(fields.machines, key=lambda machine: machine.stage or id(machine))
    machines = (" or ".join(map(_described, stage)) for _, stage in stages)
    extras = (
        role if column.title.lower() == role else f"{role} from {quote(column.reference)}"
        for role, column in fields.extras.items()
    )
    return (
        f"Read {counted(fields.num_jobs, 'job')}{source}{names * (not table.turned)} and "
        f"{counted(len(fields.machines), 'machine')}: {listing(machines)}."
        + f" Also read: {listing(extras)}."
        * bool(fields.extras)
    )


def _described(machine: MachineColumns) -> str:
    sides = " and ".join(f"{kind}s" for kind in SIDE_TIMES if kind in machine.sides)
    return printable(machine.name) + f" (with {sides})" * bool(sides)

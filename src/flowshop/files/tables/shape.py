"""From a sheet to the columns of its jobs, saying each guess on the way."""

from collections.abc import Sequence

from flowshop.files.options import ReadOptions
from flowshop.files.tables.delimited import SEPARATORS
from flowshop.files.tables.fields import JobFields
from flowshop.files.tables.locating import find_table
from flowshop.files.tables.log import Log, counted, listing
from flowshop.files.tables.operations import fields_by_operation, operation_columns
from flowshop.files.tables.orientation import jobs_run_across, turned, without_counts
from flowshop.files.tables.remarks import without_remarks
from flowshop.files.tables.roles import fields_by_column
from flowshop.files.tables.sheet import Sheet, Table, check_counts
from flowshop.files.tables.totals import without_totals
from flowshop.model.limits import MAX_JOBS
from flowshop.model.wording import printable, quote


def find_fields(
    sheet: Sheet, options: ReadOptions, log: Log, declared: Sequence[str] = ()
) -> JobFields:
    """Find the jobs on a sheet. `declared` are machines that are known to exist."""
    table, counted_in = without_counts(find_table(sheet, options, log), log)
    if {"setup_start", "setup_end", "file_order_value"} <= set(table.header):
        log.refuse(
            sheet.label, "this is a plan, not a problem. Give the file that it was made from"
        )
    table = without_remarks(table, options, log)
    if not table.rows:
        log.refuse(sheet.label, "there are no jobs. Give a row of times for each, under the header")
    roles = operation_columns(table, options) if options.jobs_in in (None, "operations") else None
    if roles:
        table = without_totals(table, options, log, trust_names=True)
        log.note("Took each row for one operation (--machines sets the order of the line).")
        return fields_by_operation(table, roles, options, log)
    if options.jobs_in == "operations":
        log.refuse(
            sheet.label,
            "a row for each operation needs columns for the job, the machine and the time. "
            "Name them as in --columns job=A,machine=B,time=C",
        )
    table = _with_jobs_in_rows(table, options, counted_in, declared, log)
    if table.header_id is None and options.header_row is None:
        log.note("Found no names for the machines (--header-row names a header).")
    if len(table.rows) > 2 * MAX_JOBS:  # too many, however many of them are totals
        check_counts(sheet, len(table.rows), 1)
    table = without_totals(table, options, log, trust_names=bool(declared))
    check_counts(sheet, len(table.rows), 1)
    fields = fields_by_column(table, options, declared, log)
    check_counts(sheet, fields.num_jobs, len(fields.machines))
    return fields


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
    machines = (
        printable(machine.name) + " (with setups)" * bool(machine.setup)
        for machine in fields.machines
    )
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

"""Decide what each column of a table with one row a job holds."""

from collections.abc import Sequence

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.doubts import doubt_machines
from flowshop.files.tables.fields import JobFields
from flowshop.files.tables.heading_units import is_per_piece
from flowshop.files.tables.headings import Heading, read_heading
from flowshop.files.tables.job_column import find_job_column
from flowshop.files.tables.left_out import WHOLE_TIMES, note_left_out, refuse_routes
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.machine_columns import find_machines
from flowshop.files.tables.meanings import meanings_of
from flowshop.files.tables.notation import with_symbols_read
from flowshop.files.tables.references import (
    find_column,
    find_columns,
    labelled_columns,
)
from flowshop.files.tables.setups import paired_machines
from flowshop.files.tables.sheet import Column, Table, filled
from flowshop.model.limits import MAX_MACHINES
from flowshop.model.wording import quote

_MAX_COLUMNS = 10 * MAX_MACHINES


def fields_by_column(
    table: Table, options: ReadOptions, declared: Sequence[str], log: Log
) -> JobFields:
    """Sort the columns into names, machines, setups and so on. `declared` are known machines."""
    if (width := len(table.header)) > _MAX_COLUMNS and filled(
        table.header + table.rows[0]
    ) > _MAX_COLUMNS:
        log.refuse(
            table.sheet.label,
            f"there are {width:,} columns, and the limit is {MAX_MACHINES} machines. "
            "If each column is a job, give --jobs-in columns",
        )
    columns = labelled_columns(table, options)
    stated = find_columns(table, options.machines, "machines")
    headings = meanings_of(table, columns, options, declared)
    if options.job_column is None:
        names = find_job_column(columns, headings, log)
    elif options.job_column.lower() == "none":
        names = None
    else:
        names = find_column(table, options.job_column, "job_column")
    headings = with_symbols_read({at: head for at, head in headings.items() if at != names})
    extras = extra_columns(columns, headings, log)
    setups = [index for index, heading in headings.items() if heading.role == "setup"]
    machines = stated or find_machines(columns, headings, names, log)
    for index in set(stated) - headings.keys():
        log.refuse(table.sheet.label, f"--machines names {table.letter(index)}, which has no times")
    if not machines:
        titles = [column.reference for column in columns.values()]
        rates = f"{WHOLE_TIMES}. " * any(map(is_per_piece, titles))
        log.refuse(
            table.sheet.label,
            f"no column holds times. The columns are {listing(map(quote, titles))}. {rates}"
            "Name the machines' with --machines, or check --separator and --header-row",
        )
    # A machine that an option leaves out takes its setups with it.
    dropped = {known.key(read_heading(table.header[at]).stem) for at in columns if at not in setups}
    dropped -= {known.key(headings[index].stem) for index in machines} | {""}
    if stated or options.ignore:
        setups = [index for index in setups if known.key(headings[index].stem) not in dropped]
    refuse_routes([columns[at] for at in headings if at not in (names, *machines)], log)
    used = {names, *machines, *setups, *(column.index for column in extras.values())}
    note_left_out([columns[at] for at in columns if at not in used], log, has_due="due" in extras)
    paired = paired_machines(machines, setups, columns, headings, log)
    doubt_machines(paired, log)
    return JobFields(paired, None if names is None else table.column(names), extras)


def extra_columns(
    columns: dict[int, Column], headings: dict[int, Heading], log: Log
) -> dict[str, Column]:
    """Find the columns of family, release, due and weight."""
    extras: dict[str, Column] = {}
    for index, heading in headings.items():
        if heading.role in extras:
            log.fault(
                columns[index].where_header(),
                f"{quote(extras[heading.role].title)} and {quote(columns[index].title)} both give "
                f"the {heading.role}. Join them, or leave one out with --ignore",
            )
        elif heading.role in known.FIELDS:
            extras[heading.role] = columns[index]
    return extras

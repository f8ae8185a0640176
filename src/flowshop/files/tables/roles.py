"""Decide what each column of a table with one row a job holds."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.doubts import doubt_machines
from flowshop.files.tables.fields import SIDE_TIMES, JobFields
from flowshop.files.tables.headings import Heading, read_heading
from flowshop.files.tables.job_column import find_job_column
from flowshop.files.tables.left_out import note_left_out, rate_advice, refuse_routes
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.machine_columns import find_machines
from flowshop.files.tables.meanings import meanings_of, with_symbols_read
from flowshop.files.tables.pairing import paired_machines
from flowshop.files.tables.references import find_column, find_columns, labelled_columns
from flowshop.files.tables.sheet import Column, Table, Verbatim, filled
from flowshop.files.tables.side_times import machines_meant, with_side_times
from flowshop.model.limits import MAX_MACHINES
from flowshop.model.wording import quote

_MAX_COLUMNS = 10 * MAX_MACHINES


def fields_by_column(
    table: Table,
    options: ReadOptions,
    declared: Sequence[str],
    stages: Mapping[str, Sequence[str]],
    log: Log,
) -> JobFields:
    """Sort the columns into names, machines, setups and so on. `declared` are known machines."""
    if len(table.header) > _MAX_COLUMNS < filled(table.header + table.rows[0]):
        log.refuse(
            table.sheet.label,
            f"there are {len(table.header):,} columns, and the limit is {MAX_MACHINES} machines. "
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
    ignored = [read_heading(table.header[at]).stem for at in columns.keys() - {names, *headings}]
    headings = with_side_times(_with_pieces_read(headings), columns, [*stages, *ignored], log)
    per_piece = options.per_piece or any(head.is_per_piece for head in headings.values())
    extras = extra_columns(columns, headings, log, per_piece=per_piece)
    for at, heading in headings.items() if not per_piece else ():
        if heading.stated and read_heading(columns[at].unit_label).is_per_piece:
            # A listed machine may be called "Pack per box".
            columns[at] = replace(columns[at], stated_unit=Verbatim(heading.name))
    log.roles = {column.index: (role, None) for role, column in extras.items()}
    log.roles |= {} if names is None else {names: ("job", None)}
    machines = stated or find_machines(columns, headings, names, log)
    _require_times(table, columns, headings, machines, log)
    sides = [at for at, head in headings.items() if head.role in (*SIDE_TIMES, "piece")]
    if stated or options.ignore:  # a machine that an option leaves out takes its side times along
        dropped = {known.key(read_heading(table.header[at]).stem) for at in columns.keys() - sides}
        dropped -= {known.key(headings[index].stem) for index in machines} | {""}
        sides = [index for index in sides if known.key(headings[index].stem) not in dropped]
    refuse_routes([columns[at] for at in headings if at not in (names, *machines)], log)
    used = {*machines, *sides, *log.roles}
    note_left_out([columns[at] for at in columns if at not in used], log, extras)
    paired = paired_machines(machines, sides, columns, headings, stages, log)
    for machine in paired:
        for role, column in {"time": machine.processing, **machine.sides}.items():
            log.roles.setdefault(column.index, (role, machine.name))
    doubt_machines(paired, log)
    return JobFields(paired, None if names is None else table.column(names), extras)


def extra_columns(
    columns: dict[int, Column], headings: dict[int, Heading], log: Log, *, per_piece: bool = False
) -> dict[str, Column]:
    """Find the columns of family, release, due and weight, and `per_piece` that of the quantity."""
    extras: dict[str, Column] = {}
    for index, heading in headings.items():
        if heading.role in extras:
            log.fault(
                columns[index].where_header(),
                f"{quote(extras[heading.role].title)} and {quote(columns[index].title)} both give "
                f"the {heading.role}. Join them, or leave one out with --ignore",
            )
        elif heading.role in known.FIELDS and index in columns:
            extras[heading.role] = columns[index]
    if per_piece and (found := [at for at in _quantities(headings) if at in columns]):
        extras["quantity"] = columns[found[0]]
    return extras


def _quantities(headings: dict[int, Heading]) -> list[int]:
    """Give the columns that may count a job's pieces, the likeliest first."""
    found = []
    for at, heading in headings.items():
        parts = known.words(heading.name).split()
        parts = parts[1:] if parts[1:] and parts[0] in known.QUANTITY_OWNERS else parts
        exact = known.QUANTITY.get(" ".join(parts))
        is_like = heading.role == "other" and known.PIECE_COUNT & {*parts[:1], *parts[-1:]}
        if heading.role in ("", "other") and (exact is not None or is_like):
            found.append((not heading.stated, len(known.QUANTITY) if exact is None else exact, at))
    return [at for *_, at in sorted(found)]


def _with_pieces_read(headings: dict[int, Heading]) -> dict[int, Heading]:
    """Tell the times and rates a piece that are no machine: they repeat one, or cannot be used."""
    times = [head for head in headings.values() if head.role in ("", "time")]
    wholes = [head for head in times if not head.is_per_piece]
    has_quantity = bool(_quantities(headings))
    found = {}
    for at, heading in headings.items():
        if heading.role == "time" and heading.is_per_piece:
            is_twin = machines_meant(heading.stem, wholes, by_number=False)
            if has_quantity and is_twin and not isinstance(heading.name, Verbatim):
                found[at] = heading._replace(role="piece")
            elif not heading.stated and (not has_quantity or (not heading.stem and times[1:])):
                found[at] = Heading("other", "", "")
    return headings | found


def _require_times(
    table: Table,
    columns: dict[int, Column],
    headings: dict[int, Heading],
    machines: list[int],
    log: Log,
) -> None:
    for index in set(machines) - headings.keys():
        log.refuse(table.sheet.label, f"--machines names {table.letter(index)}, which has no times")
    if not machines:
        titles = [column.reference for column in columns.values()]
        advice = rate_advice(list(columns.values()), has_quantity=False)
        rates = f"{advice[1]} " if advice else ""
        log.refuse(
            table.sheet.label,
            f"no column holds times. The columns are {listing(map(quote, titles))}. {rates}"
            "Name the machines' with --machines, or check --separator and --header-row",
        )

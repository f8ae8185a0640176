"""Join a sheet that lists the jobs to one that has their times, by job or by product."""

from collections.abc import Sequence
from dataclasses import replace

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.fields import JobFields, ListedMachine, MachineColumns
from flowshop.files.tables.headings import read_heading
from flowshop.files.tables.job_column import find_job_column
from flowshop.files.tables.left_out import note_left_out
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.meanings import meanings_of, with_symbols_read
from flowshop.files.tables.references import find_column, labelled_columns, split_names
from flowshop.files.tables.roles import extra_columns
from flowshop.files.tables.shape import find_fields
from flowshop.files.tables.sheet import Column, Sheet, Table, as_text, check_counts, filled, padded
from flowshop.files.tables.totals import without_totals
from flowshop.model.wording import quote, suggestion

_SEARCHED_ROWS = 20


def joined_fields(
    jobs: Sheet, times: Sheet, options: ReadOptions, log: Log, listed: Sequence[ListedMachine]
) -> JobFields:
    """Give the jobs of one sheet, in its order and with its facts, and their times on another."""
    table = _table_of(jobs, log)
    own, options = _options_for_each(options, table)
    fields = find_fields(times, options, log, listed)
    check_counts(jobs, len(table.rows), len(fields.machines))
    columns = labelled_columns(table, own)
    link, positions = _link(list(columns.values()), fields, log)
    headings = meanings_of(table, columns, own, ())
    if own.job_column:
        names = table.column(find_column(table, own.job_column, "job_column"))
    else:
        index = find_job_column(columns, headings, log)
        is_job = len(set(positions)) == len(positions) and link.index in (index, 0)
        names = link if is_job or index is None else columns[index]
    headings = with_symbols_read({at: head for at, head in headings.items() if at != names.index})
    extras = extra_columns(
        columns, headings, log, per_piece=options.per_piece or fields.is_per_piece
    )
    used = {column.index for column in (link, names, *extras.values())}
    extras = {role: column.picked(positions) for role, column in fields.extras.items()} | extras
    note_left_out([column for at, column in columns.items() if at not in used], log, extras)
    return JobFields(_picked(fields.machines, positions), names, extras)


def _table_of(sheet: Sheet, log: Log) -> Table:
    """Find the header, which need have no numbers under it."""
    ids = sheet.used_ids()
    if len(ids) < 2:
        log.refuse(sheet.label, "there are no jobs. Give a row for each, under a header")

    def known_words(at: int) -> tuple[int, int]:
        roles = [read_heading(cell).role for cell in sheet.rows[at] if type(cell) is str]
        return filled(sheet.rows[at]) > 1, sum(role in ("job", *known.FIELDS) for role in roles)

    above, last = (filled(sheet.rows[at]) for at in ids[-2:])
    if len(ids) > 2 and above > last == 1 and ids[-1] > ids[-2] + 1:
        log.note(f"Left out row {ids.pop() + 1} of {quote(sheet.title)} as a footer.")
    header = max(ids[:-1][:_SEARCHED_ROWS], key=known_words)
    table = padded(sheet, sheet.rows[header], header, [at for at in ids if at > header])
    return without_totals(table, ReadOptions(), log, trust_names=True)


def _options_for_each(options: ReadOptions, table: Table) -> tuple[ReadOptions, ReadOptions]:
    """Give the list of jobs the options that name its headers, and the times all the others."""
    titles = [as_text(cell) for cell in table.header]
    keys = set(map(known.key, titles))

    def split(given: Sequence[str]) -> list[list[str]]:
        is_own = {text: known.key(text.rpartition("=")[2]) in keys for text in given}
        return [[text for text in given if is_own[text] == own] for own in (True, False)]

    parts = (split_names(options.ignore, titles), split_names(options.columns, ()))
    ignore, columns, job = map(split, (*parts, [options.job_column] if options.job_column else []))
    own, others = (
        replace(
            options, ignore=ignore[at], columns=columns[at], job_column="".join(job[at]) or None
        )
        for at in (0, 1)
    )
    return replace(own, machines=()), others


def _link(columns: Sequence[Column], fields: JobFields, log: Log) -> tuple[Column, list[int]]:
    """Find the column that names what the times are for, and each job's place among the times."""
    sheet = fields.machines[0].processing.table.sheet
    if fields.names is None:
        log.refuse(sheet.label, 'no column names the jobs. Head one "job"')
    names = [as_text(cell) for cell in fields.names.cells]
    places = {name.casefold(): at for at, name in enumerate(names)}
    places |= {name: at for at, name in enumerate(names)}
    for at, name in enumerate(names):
        if places[name] != at:
            log.fault(fields.names.where(at), f"job {quote(name)} has a second row. Keep one")

    def found_in(column: Column) -> list[int]:
        texts = map(as_text, column.cells)
        return [places.get(text, places.get(text.casefold(), -1)) for text in texts]

    def likeness(column: Column) -> tuple[bool, int]:
        found = set(found_in(column)) - {-1}
        is_namesake = fields.names and known.key(column.title) == known.key(fields.names.title)
        return bool(found and is_namesake), len(found)

    link = max(columns, key=likeness)
    positions = found_in(link)
    for at in (at for at, position in enumerate(positions) if position < 0):
        name = as_text(link.cells[at])
        hint = suggestion(name, names[:1000]) or " Add them, or delete this row."
        log.fault(link.where(at), f"{quote(name)} has no times on {quote(sheet.title)}.{hint}")
    log.raise_faults()
    if unused := [quote(names[at]) for at in sorted({*range(len(names))} - {*positions})]:
        title = quote(link.table.sheet.title)
        log.note(f"Left out the times of {listing(unused)}, which {title} does not list.")
    return link, positions


def _picked(machines: Sequence[MachineColumns], positions: list[int]) -> list[MachineColumns]:
    """Put the times in the jobs' order. Machines that share a column go on sharing it."""
    columns = {id(c): c for each in machines for c in (each.processing, *each.sides.values())}
    picked = {identity: column.picked(positions) for identity, column in columns.items()}
    return [
        replace(
            machine,
            processing=picked[id(machine.processing)],
            sides={kind: picked[id(column)] for kind, column in machine.sides.items()},
            absent={at for at, position in enumerate(positions) if position in machine.absent},
        )
        for machine in machines
    ]

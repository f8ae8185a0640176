"""Decide what each column of a table with one row a job holds."""

import re
from collections.abc import Sequence

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.doubts import (
    WHOLE_TIMES,
    note_left_out,
    note_namesakes,
    refuse_routes,
    without_timetable,
)
from flowshop.files.tables.fields import JobFields
from flowshop.files.tables.headings import Heading, is_per_piece, read_heading
from flowshop.files.tables.job_column import find_job_column, is_job_numbers
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.numbers import count_numbers, rough
from flowshop.files.tables.orientation import is_numbered_machine
from flowshop.files.tables.references import (
    find_column,
    find_columns,
    labelled_columns,
    stated_meanings,
)
from flowshop.files.tables.setups import paired_machines, with_short_forms
from flowshop.files.tables.sheet import Cell, Column, Table, Verbatim, as_text, filled
from flowshop.files.tables.totals import is_sum_of
from flowshop.model.limits import MAX_MACHINES
from flowshop.model.wording import quote

# A spreadsheet's error or formula, or a number with something stuck to it: ~5, 5-7, 5?.
_FAULTY_TIME = re.compile(
    r"#[A-Z/0]+[!?]|#N/A|=|\d\d?-\d\d?$|(?:[~<>']|ca\.|about) ?\d|\d[\d.,]*[*?+;']+$"
)
_SAMPLE = 2000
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
    headings = _headings(table, columns, options, stated, declared)
    if options.job_column is None:
        names = find_job_column(columns, headings, log)
    elif options.job_column.lower() == "none":
        names = None
    else:
        names = find_column(table, options.job_column, "job_column")
    headings = with_short_forms({at: head for at, head in headings.items() if at != names})
    extras = extra_columns(columns, headings, log)
    setups = [index for index, heading in headings.items() if heading.role == "setup"]
    machines = stated or _find_machines(columns, headings, names, log)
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
    if not (stated or declared):
        note_namesakes(machines, headings, log)
    paired = paired_machines(machines, setups, columns, headings, log)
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


def _headings(
    table: Table,
    columns: dict[int, Column],
    options: ReadOptions,
    stated: list[int],
    declared: Sequence[str],
) -> dict[int, Heading]:
    """Read the headers, and let the options and the declared machines overrule them."""
    headings = {index: read_heading(table.header[index]) for index in columns}
    if table.header_id is not None:
        headings |= _default_labels(columns)
    for index in columns:
        if table.header[max(0, index - 2) : index + 1] == ["H", "I", "J"]:  # no J for "job"
            headings[index] = Heading("", "J", "J")
    quoted = {heading.name for heading in headings.values() if isinstance(heading.name, Verbatim)}
    plain = {known.key(str(name)) for name in declared if name not in quoted}
    for index, heading in headings.items():
        if known.key(columns[index].title) in plain and not isinstance(heading.name, Verbatim):
            title = " ".join(columns[index].title.split())
            headings[index] = Heading("time", title, title)
        elif index in stated or (heading.role != "setup" and known.key(heading.name) in plain):
            stem = heading.stem if heading.role == "time" else heading.name
            headings[index] = heading._replace(role="time", stem=stem)
    meanings = {at: read_heading(text) for at, text in stated_meanings(table, options).items()}
    taken = {heading.role for heading in meanings.values()} & {"job", *known.FIELDS}
    headings = {index: head for index, head in headings.items() if head.role not in taken}
    for index, heading in meanings.items():
        if index in columns:
            headings[index] = heading._replace(role=heading.role or "time")
    ignored = find_columns(table, options.ignore, "ignore")
    return {index: headings[index] for index in sorted(headings) if index not in ignored}


def _default_labels(columns: dict[int, Column]) -> dict[int, Heading]:
    """Read the labels that a data frame makes up: an index from 0, and columns from 0 or 1."""
    found = {}
    first = next(iter(columns.values()), None)
    is_unnamed = first and known.words(first.title) in ("", "unnamed 0")
    if first and is_unnamed and all(rough(cell) == at for at, cell in enumerate(first.cells)):
        found[first.index] = Heading("other", "", "")
    numbered = {index: col.title for index, col in columns.items() if col.title.isdigit()}
    for start in (0, 1):
        if list(numbered.values()) == [str(start + at) for at in range(len(numbered))]:
            for number, index in enumerate(numbered, 1):
                if not isinstance(numbered[index], Verbatim):
                    found[index] = Heading("time", f"M{number}", f"M{number}")
    return found


def _find_machines(
    columns: dict[int, Column], headings: dict[int, Heading], names: int | None, log: Log
) -> list[int]:
    with_setup = {known.key(head.stem) for head in headings.values() if head.role == "setup"}
    sure = [
        index
        for index, head in headings.items()
        if (head.role in ("", "time", "other", "job") and known.key(head.name) in with_setup - {""})
        or (head.role == "time" and _holds_times(columns[index].cells, hinted=True))
    ]
    unsure = [index for index, head in headings.items() if head.role == "" and index not in sure]
    found = sure + [index for index in unsure if _holds_times(columns[index].cells, hinted=False)]
    if not found:
        return []
    between = range(min(found), max(found))
    found += [
        index
        for index in unsure
        if index in between and index not in found and _holds_times(columns[index].cells, True)
    ]
    machines = without_timetable(sorted(found), headings)
    first, last = machines[0], machines[-1]
    before_names = names is not None and first < names and first in unsure and len(machines) > 1
    if before_names and is_job_numbers(columns[first], [columns[at] for at in machines[1:]]):
        del machines[0]  # a data frame's index
    times = [columns[index].cells for index in machines[:-1]]
    setups = [columns[index].cells for index, head in headings.items() if head.role == "setup"]
    title = columns[last].title
    could_be_total = last in unsure and not is_numbered_machine(title) and len(title) != 1
    if could_be_total and any(is_sum_of(columns[last].cells, s) for s in (times, times + setups)):
        log.note(f"Took {quote(columns[last].reference)} for a total: it is the others' sum.")
        machines.pop()
    for index in machines:
        _require_header(columns[index], log)
    return machines


def _holds_times(cells: list[Cell], hinted: bool) -> bool:
    """Whether a column is a machine's, though some of its cells may be faulty."""
    sample = cells if len(cells) <= _SAMPLE else [cell for cell in cells if cell != ""][:_SAMPLE]
    numbers, total = count_numbers(sample), filled(sample)
    pending = sum(
        text.lower() in known.UNKNOWN or bool(_FAULTY_TIME.match(text))
        for text in map(as_text, sample)
    )
    blank = sum(as_text(cell).lower() in known.NOTHING for cell in sample) - sample.count("")
    if hinted:
        return numbers + pending > 0 or total == blank
    return (numbers > 0 and 4 * (numbers + pending + blank) >= total) or pending == total > 0


def _require_header(column: Column, log: Log) -> None:
    """Refuse numbers beyond the header: they are most often the halves of decimals."""
    table = column.table
    if not column.title and table.header_id is not None:
        position = next((at for at, cell in enumerate(column.cells) if cell != ""), 0)
        commas = ' If commas are decimal marks, put the numbers in quotes or use ";".'
        log.refuse(
            column.where(position),
            f"{quote(as_text(column.cells[position]))} stands under no header."
            f"{commas * (table.sheet.separator == ',')} Give the column a header, or leave it "
            f"out with --ignore {table.letter(column.index)}",
        )

"""Tell whether the jobs run down the table or across it, and turn it if they run across."""

import re
import string
from collections.abc import Sequence
from dataclasses import replace

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.headings import is_numbered_machine, numbered_noun, rank, read_heading
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.numbers import count_numbers, rough
from flowshop.files.tables.remarks import leave_out
from flowshop.files.tables.sheet import Cell, Row, Table, as_text, filled
from flowshop.model.wording import quote

_TIMED = re.compile(r"^time (?:on|at|for) | time(?: (?:in )?(?:min|minutes|h|hrs|hours))?$")
_SAMPLE = 50


def without_counts(table: Table, log: Log) -> tuple[Table, str | None]:
    """Drop leading lines that count the jobs and machines, and say how they lay the table."""
    if table.header_id is not None:
        return _without_last_count(table, log), None
    for size in (1, 2):
        top, rest = table.rows[:size], table.rows[size:]
        counts = [rough(cell) for row in top for cell in row if rough(cell) is not None]
        if not rest or len(counts) > 2 or filled(top[-1]) >= filled(rest[0]):
            continue
        height, width = len(rest), count_numbers(rest[0])
        for across in (width, width - 1):  # a first column may number the rows
            for jobs_in, shape in (("rows", [height, across]), ("columns", [across, height])):
                if counts and counts == shape[: len(counts)]:
                    leave_out(table, set(range(size)), "counts of the jobs and machines", log)
                    return table.without(set(range(size))), jobs_in
    return _without_last_count(table, log), None


def jobs_run_across(table: Table, declared: Sequence[str], log: Log) -> bool | None:
    """Judge by the labels along both edges and in the corner. None means that they do not tell."""
    left = _label_column(table)
    corner = as_text(table.header[left])
    across = [cell for cell in table.header[:_SAMPLE] if cell not in ("", table.header[left])]
    down = [row[left] for row in table.rows[:_SAMPLE]]
    machines = set(map(known.key, declared))
    if any(known.key(read_heading(cell).stem) in machines for cell in table.header if machines):
        return False
    if any(known.key(as_text(cell)) in machines for cell in down):
        return True
    if rank(corner, known.JOB) in (known.JOB["job"], known.JOB["order"]):
        across = [cell for cell in across if numbered_noun(cell) != "task"]  # a job's own steps
    row_kind = re.split(r"[\\/]", corner)[0]
    signs = (sign(down, across) for sign in _SIGNS if sign(down, across) != sign(across, down))
    machines_down = next(signs, rank(row_kind, known.MACHINE) is not None or None)
    if machines_down:
        _refuse_list_of_machines(table, across, log)
    if machines_down is not None:
        return machines_down
    if row_kind == corner and _is_serial(across) and all(map(_is_word, down)):
        # Textbooks print "Job 1 2 3 4" over a row for each machine.
        if len(across) > len(down) > 1:
            log.refuse(
                table.sheet.label,
                f"{quote(down[0])} and {quote(down[1])} may be jobs or machines. "
                "Give --jobs-in rows if they are jobs, and --jobs-in columns if they are machines",
            )
        return None
    return False if any(rank(cell, known.JOB) is not None for cell in (row_kind, *across)) else None


def turned(table: Table, options: ReadOptions, log: Log) -> Table:
    """Swap rows and columns, so that each job is a row."""
    left = _label_column(table)
    labels = [row[left] for row in table.rows]
    has_labels = options.job_column != "none" and (
        2 * count_numbers(labels) <= len(labels)
        or (table.header_id is not None and not _names_a_job(table.header[left], table.header))
    )
    rows, ids = table.rows, list(table.row_ids)
    header: Row = labels if has_labels else [""] * len(rows)
    if table.header_id is not None:
        rows, ids, header = [table.header, *rows], [table.header_id, *ids], ["job", *header]
    places = [at for at in range(len(table.header)) if at != left or not has_labels]
    columns = [[row[at] for row in rows] for at in places]
    result = replace(
        table,
        header=header,
        rows=columns,
        header_id=left if has_labels else None,
        row_ids=places,
        column_ids=ids,
        turned=True,
    )
    notes = {
        at
        for at, column in enumerate(columns)
        if not count_numbers(column[1:]) and read_heading(column[0]).role == "other"
    }
    leave_out(result, notes, "no job", log)
    return result.without(notes | {at for at, column in enumerate(columns) if not filled(column)})


def _without_last_count(table: Table, log: Log) -> Table:
    """Drop a lone number above or below the rows that is their count."""
    for at in {0, len(table.rows) - 1} if len(table.rows) > 2 else ():
        row = table.rows[at]
        if filled(row) == 1 < count_numbers(table.rows[1]) and rough(row[0]) == len(table.rows) - 1:
            leave_out(table, {at}, "the count of the jobs", log)
            return table.without({at})
    return table


def _label_column(table: Table) -> int:
    """Give the first column in use, unless it holds numbers and a later one is headed "Machine"."""
    if not any(rank(cell, known.JOB) is not None for cell in table.header):
        texts = [at for at, cell in enumerate(table.rows[0]) if cell != "" and rough(cell) is None]
        if len(texts) == 1 and rank(table.header[texts[0]], known.MACHINE) is not None:
            return texts[0]
    rows = [table.header, *table.rows[:_SAMPLE]]
    return next((at for at in range(len(table.header)) if any(row[at] != "" for row in rows)), 0)


def _names_a_job(corner: Cell, header: Row) -> bool:
    return numbered_noun(corner) in known.JOB or (
        corner != "" and count_numbers(header) == filled(header)
    )


def _is_serial(labels: Sequence[Cell]) -> bool:
    """Whether labels run 1, 2, 3 or A, B, C."""
    texts = [as_text(label).upper() for label in labels]
    numbers = [str(number) for number in range(1, len(texts) + 1)]
    return len(texts) > 2 and texts in (numbers, list(string.ascii_uppercase[: len(texts)]))


def _is_word(label: Cell) -> bool:
    text = known.words(label).replace(" ", "")
    return len(text) > 2 and text.isalpha()


def _refuse_list_of_machines(table: Table, labels: Row, log: Log) -> None:
    """Refuse to take "type" and "capacity" for jobs."""
    labels = [cell for cell in labels if not known.mentions(cell, known.TOTAL | known.REMARK)]
    headings = map(read_heading, labels)
    traits = sum(head.role in ("other", *known.FIELDS) or not head.stem for head in headings)
    if 2 * traits >= len(labels) > 0:
        log.refuse(
            table.sheet.label,
            f"this looks like a list of machines, with {listing(map(quote, labels))}, and has no "
            "jobs. Give a table of the jobs' times, or --jobs-in columns if these are jobs",
        )


def _has_setup_pair(edge: Row, other: Row) -> bool:
    """Saw, Saw setup."""
    headings = list(map(read_heading, edge))
    names = {known.key(heading.stem) for heading in headings if heading.role != "setup"}
    return any(head.role == "setup" and known.key(head.stem) in names for head in headings)


def _counts_machines(edge: Row, other: Row) -> bool:
    """M1, M2, M3. From "M8" on they could be jobs: bolts."""
    numbers = [known.words(label).split()[-1] for label in edge if is_numbered_machine(label)]
    return 2 * len(numbers) > len(edge) and numbers[0] in ("0", "1", "01", "a")


def _is_all_times(edge: Row, other: Row) -> bool:
    """Printing time, Binding time."""
    return len(edge) > 1 and all(_TIMED.search(known.words(label)) for label in edge)


def _faces_counted_jobs(edge: Row, other: Row) -> bool:
    """J1, J2, J3 along the other edge."""
    return 2 * sum(numbered_noun(label) in known.JOB for label in other) > len(other)


def _has_job_field(edge: Row, other: Row) -> bool:
    """Saw, Drill, due."""
    return len(edge) > 2 and any(read_heading(label).role in known.FIELDS for label in edge)


# Signs that an edge of the table names the machines. The first that only one edge shows decides.
_SIGNS = (_has_setup_pair, _counts_machines, _is_all_times, _faces_counted_jobs, _has_job_field)

"""Tell whether the jobs run down the table or across it, and turn it if they run across."""

import re
import string
from collections.abc import Sequence
from dataclasses import replace

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.headings import rank, read_heading
from flowshop.files.tables.log import Log
from flowshop.files.tables.numbers import count_numbers, rough
from flowshop.files.tables.remarks import leave_out
from flowshop.files.tables.sheet import Cell, Row, Table, as_text, filled
from flowshop.model.wording import quote

_NUMBERED = re.compile(r"(\D+) (?:\d+|[a-z])")
_TIMED = re.compile(r"^time (?:on|at|for) | time(?: (?:in )?(?:min|minutes|h|hrs|hours))?$")
_SAMPLE = 50


def is_numbered_machine(label: Cell) -> bool:
    """Whether a label is like "M1" or "Station 2"."""
    match = _NUMBERED.fullmatch(known.words(label))
    return bool(match and (match[1] in known.MACHINE or match[1] in ("m", "mc", "mach")))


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
    corner = table.header[left]
    across = [cell for cell in table.header[:_SAMPLE] if cell not in ("", corner)]
    down = [row[left] for row in table.rows[:_SAMPLE]]
    if declared:
        machines = set(map(known.key, declared))
        in_header = any(known.key(read_heading(cell).stem) in machines for cell in table.header)
        if in_header or any(known.key(as_text(cell)) in machines for cell in down):
            return not in_header
    # Under "job", "Task 1" and "Task 2" are its steps.
    steps = rank(corner, ("job", "order")) is not None and any(map(_is_task, across))
    evidence = _machine_signs(down) - _machine_signs(across) - _job_signs(down)
    evidence += 0 if steps else _job_signs(across)
    if evidence:
        return evidence > 0
    row_kind = re.split(r"[\\/]", as_text(corner))[0]
    if rank(row_kind, known.MACHINE) is not None:
        return True
    if row_kind == as_text(corner) and _is_serial(across) and all(map(_is_word, down)):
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
    return _job_signs([corner]) > 0 or (corner != "" and count_numbers(header) == filled(header))


def _is_serial(labels: Sequence[Cell]) -> bool:
    """Whether labels run 1, 2, 3 or A, B, C."""
    texts = [as_text(label).upper() for label in labels]
    numbers = [str(number) for number in range(1, len(texts) + 1)]
    return len(texts) > 2 and texts in (numbers, list(string.ascii_uppercase[: len(texts)]))


def _is_task(label: Cell) -> bool:
    return known.words(label).startswith("task ")


def _is_word(label: Cell) -> bool:
    text = known.words(label).replace(" ", "")
    return len(text) > 2 and text.isalpha()


def _job_signs(labels: Sequence[Cell]) -> int:
    matches = (_NUMBERED.fullmatch(known.words(label)) for label in labels)
    hits = sum(bool(match and match[1] in known.JOB) for match in matches)
    return 2 * (2 * hits > len(labels))


def _machine_signs(labels: Sequence[Cell]) -> int:
    """Weigh labels such as "Saw setup", "due" or "M1". A bare "M8" could be a job: a bolt."""
    headings = [read_heading(label) for label in labels]
    names = {known.key(heading.stem) for heading in headings if heading.role != "setup"}
    paired = any(head.role == "setup" and known.key(head.stem) in names for head in headings)
    fields = any(heading.role in known.FIELDS for heading in headings)
    numbers = [known.words(label).split()[-1] for label in labels if is_numbered_machine(label)]
    numbered = 2 * len(numbers) > len(labels) and numbers[0] in ("0", "1", "01", "a")
    timed = len(labels) > 1 and all(_TIMED.search(known.words(label)) for label in labels)
    return 3 * paired + 2 * (numbered or timed) + (fields and len(labels) > 2)

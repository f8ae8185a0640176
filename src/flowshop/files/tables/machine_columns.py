"""Find the columns that hold the machines' times."""

import re

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.headings import Heading, is_numbered_machine
from flowshop.files.tables.job_column import is_job_numbers
from flowshop.files.tables.log import Log
from flowshop.files.tables.numbers import count_numbers
from flowshop.files.tables.sheet import Cell, Column, as_text, filled, indent
from flowshop.files.tables.totals import is_sum_of
from flowshop.model.wording import quote

# A spreadsheet's error or formula, or a number with something stuck to it: ~5, 5-7, 5?.
_FAULTY_TIME = re.compile(
    r"#[A-Z/0]+[!?]|#N/A|=|\d\d?-\d\d?$|(?:[~<>']|ca\.|about) ?\d|\d[\d.,]*[*?+;']+$"
)
_SAMPLE = 2000
_PLAN_WORDS = ("start", "begin", "end")


def find_machines(
    columns: dict[int, Column], headings: dict[int, Heading], names: int | None, log: Log
) -> list[int]:
    """Take the columns of times, less those that only look so. `names` is the jobs' column."""
    sure = _vouched_for(columns, headings)
    unsure = [index for index, head in headings.items() if head.role == "" and index not in sure]
    found = sure + [index for index in unsure if _holds_times(columns[index].cells, hinted=False)]
    between = range(min(found, default=0), max(found, default=0))
    found += [at for at in unsure if at in between and _holds_times(columns[at].cells, hinted=True)]
    machines = sorted(set(found))
    added = _additions(machines, headings)
    machines = [at for at in machines if at in sure or added.get(at, (0, ""))[1] not in _PLAN_WORDS]
    if machines[1:] and machines[0] in unsure and _is_index(columns, machines, names):
        del machines[0]
    if machines and machines[-1] in unsure and _is_total(columns, machines, headings):
        total = quote(columns[machines.pop()].reference)
        log.note(f"Took {total} for a total: it is the others' sum.")
    for index in machines:
        _require_header(columns[index], log)
        if index in added and not headings[index].stated:
            name, owner = headings[index].name, headings[added[index][0]].stem
            log.doubt(
                columns[index].where_header(),
                f"Took {quote(name)} for a machine "
                f"(--columns {quote(f'{owner} setup={name}')} makes it a setup).",
            )
    return machines


def _vouched_for(columns: dict[int, Column], headings: dict[int, Heading]) -> list[int]:
    """Give the machines that have a setup, or whose header says that they hold times."""
    with_setup = {known.key(head.stem) for head in headings.values() if head.role == "setup"} - {""}
    return [
        index
        for index, head in headings.items()
        if (head.role in ("", "time", "other", "job") and known.key(head.name) in with_setup)
        or (head.role == "time" and (head.stated or _holds_times(columns[index].cells, True)))
    ]


def _additions(machines: list[int], headings: dict[int, Heading]) -> dict[int, tuple[int, str]]:
    """Find the headers that are another's and one word more, as "Saw end" is. Give both."""
    stems = {known.words(headings[index].stem): index for index in machines}
    found = {}
    for index in machines:
        parts = known.words(headings[index].stem).split()
        for word, rest in ((parts[-1], parts[:-1]), (parts[0], parts[1:])) if parts[1:] else ():
            if len(word) > 1 and word.isalpha() and " ".join(rest) in stems:
                found[index] = stems[" ".join(rest)], word
    return found


def _is_index(columns: dict[int, Column], machines: list[int], names: int | None) -> bool:
    """Whether the first column numbers the rows, before the jobs' names."""
    first, *rest = (columns[index] for index in machines)
    return names is not None and first.index < names and is_job_numbers(first, rest)


def _is_total(
    columns: dict[int, Column], machines: list[int], headings: dict[int, Heading]
) -> bool:
    """Whether the last column adds up the others, with or without their setups."""
    last = columns[machines[-1]]
    if is_numbered_machine(last.title) or len(last.title) == 1:
        return False
    times = [columns[index].cells for index in machines[:-1]]
    setups = [columns[index].cells for index, head in headings.items() if head.role == "setup"]
    return is_sum_of(last.cells, times) or is_sum_of(last.cells, times + setups)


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
    blank = sum(map(known.is_nothing, sample)) - sample.count("")
    return (numbers > 0 and 4 * (numbers + pending + blank) >= total) or pending == total > 0


def _require_header(column: Column, log: Log) -> None:
    """Refuse numbers beyond the header: they are most often the halves of decimals."""
    table = column.table
    if not column.title and table.header_id is not None:
        position = indent(column.cells)
        commas = ' If commas are decimal marks, put the numbers in quotes or use ";".'
        log.refuse(
            column.where(position),
            f"{quote(as_text(column.cells[position]))} stands under no header."
            f"{commas * (table.sheet.separator == ',')} Give the column a header, or leave it "
            f"out with --ignore {table.letter(column.index)}",
        )

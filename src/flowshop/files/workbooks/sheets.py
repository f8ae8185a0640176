"""Decide what each sheet of a workbook is for."""

from contextlib import suppress
from dataclasses import replace

from flowshop.files.options import ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.headings import rank
from flowshop.files.tables.log import Log, counted, listing
from flowshop.files.tables.numbers import count_numbers
from flowshop.files.tables.references import find_name
from flowshop.files.tables.shape import find_fields
from flowshop.files.tables.sheet import Sheet, as_text
from flowshop.files.workbooks.books import WorkbookFile
from flowshop.files.workbooks.guide import HELP
from flowshop.files.workbooks.guide import TITLE as GUIDE
from flowshop.model.errors import InputError
from flowshop.model.wording import printable, quote, suggestion

_SAMPLE = 100
_MOST_NAMED = 5
_KINDS = {known.key(kind).removesuffix("s"): kind for kind in HELP}
_TIMES = known.PROCESSING | {"operation", "op", "job operation", "routing", "route", "step"}
_STOPS = {"holiday", "holidays", "maintenance", "stops", "breaks", "outages", "calendar"}


def sheets_by_kind(
    book: WorkbookFile, titles: list[str], options: ReadOptions, log: Log
) -> dict[str, Sheet]:
    """Load the sheets that have a meaning. With "Operations", that one has the jobs' times."""
    sheets: dict[str, Sheet] = {}
    rest = [title for title in titles if title != GUIDE or len(titles) == 1]

    def take(kind: str, title: str | None) -> None:
        if title is not None and kind not in sheets:
            sheets[kind] = book.sheet(title)
            rest[:] = [other for other in rest if other != title]

    if options.sheet is not None:
        if (index := find_name(options.sheet, book.titles)) is None:
            listed = listing(map(quote, book.titles))
            log.refuse(
                printable(book.name), f"there is no sheet {quote(options.sheet)}, only {listed}"
            )
        take("Jobs", book.titles[index])
    elif len(titles) == 1:
        take("Jobs", titles[0])
    for title in rest[:]:
        if kind := _KINDS.get(known.key(title).removesuffix("s")):
            take(kind, title)
    shown = [title for title in rest if title not in book.hidden]
    if times := next(
        (title for title in shown if _singular(title).removesuffix(" time") in _TIMES), None
    ):
        take("Jobs", next((t for t in shown if rank(_singular(t), known.JOB) in (0, 1)), None))
        if "Jobs" in sheets and _has_the_times(book.sheet(times), sheets["Jobs"]):
            take("Operations", times)
    if "Jobs" not in sheets:
        lines = [title for title in rest if _is_about_machines(title)]
        take("Jobs", _only_table(book, [t for t in rest if t not in lines] or rest, log))
    for title in [title for title in rest if _is_about_machines(title)]:
        named = texts_of(sheets.get("Operations") or sheets["Jobs"])
        rows = [{*map(known.key, map(as_text, row))} for row in book.sheet(title).rows if row]
        if rows[1:] and all(row & named for row in rows[1:]):
            take("Machines", title)
    _note_sheets(sheets, rest, book, log)
    return sheets


def texts_of(sheet: Sheet) -> set[str]:
    """Give the words on a sheet, folded as names are."""
    cells = {cell for row in sheet.rows[: 50 * _SAMPLE] for cell in row if isinstance(cell, str)}
    return {known.key(cell) for cell in cells if not count_numbers([cell])} - {""}


def _singular(title: str) -> str:
    return known.words(title).removesuffix("s")


def _is_about_machines(title: str) -> bool:
    """Stages, Work centres."""
    return rank(_singular(title), known.MACHINE) in range(known.MACHINE["operation"])


def _has_the_times(operations: Sheet, jobs: Sheet) -> bool:
    """Whether the jobs have no times of their own. One column of numbers may be anything."""
    own, _ = _glance(jobs)
    found, is_operations = _glance(operations)
    if is_operations:
        return not texts_of(operations) & own
    return len(own) < min(2, len(found)) or not own


def _glance(sheet: Sheet) -> tuple[set[str], bool]:
    """Give the machines in a sheet's first rows, and whether each row is one operation."""
    log, machines = Log(), []
    with suppress(InputError):
        machines = find_fields(
            replace(sheet, rows=sheet.rows[:_SAMPLE]), ReadOptions(), log
        ).machines
    return {known.key(machine.name) for machine in machines}, log.is_operations


def _only_table(book: WorkbookFile, titles: list[str], log: Log) -> str:
    """With no sheet named Jobs, find the one that holds a table of numbers."""
    visible = [title for title in titles if title not in book.hidden] or titles
    numbers: dict[str, int] = {}
    for title in visible:
        count = sum(map(count_numbers, book.sheet(title).rows[:_SAMPLE]))
        if count or len(visible) == 1:
            numbers[title] = count
        if len(numbers) > 2:
            break
    tables = [title for title, count in numbers.items() if count > 2] or list(numbers)
    if len(tables) != 1:
        log.refuse(
            printable(book.name),
            f'no sheet is named "Jobs". Choose among {listing(map(quote, book.titles))} '
            "with --sheet",
        )
    return tables[0]


def _note_sheets(sheets: dict[str, Sheet], rest: list[str], book: WorkbookFile, log: Log) -> None:
    main = sheets.get("Operations") or sheets["Jobs"]
    if read := [quote(sheet.title) for sheet in sheets.values() if sheet is not main]:
        log.note(f"Also read the sheets {listing(read)}.")
    for title in rest[:_MOST_NAMED]:
        hint = suggestion(title, [kind for kind in HELP if kind not in sheets])
        if _STOPS & set(known.words(title).split()):
            hint = ' Holidays and other stops are read from the sheet "Downtime".'
        elif known.mentions(title, known.SETUP):
            hint = ' Setups between families are read from the sheet "Changeovers".'
        log.note(f"Left out the sheet {quote(title)}.{hint}")
    if rest[_MOST_NAMED:]:
        log.note(f"Left out {counted(len(rest) - _MOST_NAMED, 'more sheet')}.")
    for sheet in sheets.values():
        if hidden := book.hidden_rows[str(sheet.title)]:
            log.note(f"Read {counted(hidden, 'hidden row')} of {quote(sheet.title)} like the rest.")

"""Decide what each sheet of a workbook is for."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

from flowshop.files.options import A_PLAN, ReadOptions
from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.headings import rank
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.numbers import count_numbers
from flowshop.files.tables.references import find_name
from flowshop.files.tables.shape import find_fields
from flowshop.files.tables.sheet import Sheet, as_text
from flowshop.files.workbooks.books import WorkbookFile
from flowshop.files.workbooks.guide import HELP
from flowshop.files.workbooks.guide import TITLE as GUIDE
from flowshop.files.workbooks.headers import read_records
from flowshop.model.errors import InputError
from flowshop.model.wording import counted, printable, quote, suggestion

_SAMPLE = 100
_MOST_NAMED = 5
_MOST_TRIED = 12
_KINDS = {known.key(kind).removesuffix("s"): kind for kind in HELP}
_TIMES = known.PROCESSING | {"operation", "op", "job operation", "routing", "route", "step"}
_STOPS = {"holiday", "holidays", "maintenance", "stops", "breaks", "outages", "calendar"}


class Glance(NamedTuple):
    """What the first rows of a sheet show. Its machines and words are folded as names are."""

    machines: set[str]
    words: set[str]
    is_operations: bool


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
    shown = [title for title in rest if title not in book.hidden][:_MOST_TRIED]
    orders = next((title for title in shown if _rank(title, known.JOB) in (0, 1)), None)
    others = sorted((title for title in shown if title != orders), key=_is_times, reverse=True)
    if others and (jobs := sheets.get("Jobs") or (orders and book.sheet(orders))):
        own = glance_at(jobs).machines
        if times := next((title for title in others if _has_the_times(book, title, own)), None):
            take("Jobs", orders)
            take("Operations", times)
    lines = [title for title in rest if _rank(title, known.MACHINE) in range(known.MACHINE["op"])]
    if "Jobs" not in sheets:
        take("Jobs", _only_table(book, [t for t in rest if t not in lines] or rest, log))
    main = sheets.get("Operations") or sheets["Jobs"]
    for title in rest[:_MOST_TRIED]:
        if title in lines and _lists_machines(book.sheet(title), glance_at(main)):
            take("Machines", title)
        elif "Operations" in sheets and known.mentions(title, known.SETUP):
            pairs = read_records(book.sheet(title), "Changeovers", Log())
            take("Changeovers", title if pairs else None)
    if read := [quote(sheet.title) for sheet in sheets.values() if sheet is not main]:
        log.note(f"Also read the sheets {listing(read)}.")
    _note_left_out(sheets, rest, book, log)
    return sheets


def glance_at(sheet: Sheet) -> Glance:
    log, machines = Log(), []
    with suppress(InputError):
        top = replace(sheet, rows=sheet.rows[:_SAMPLE])
        machines = [each.name for each in find_fields(top, ReadOptions(), log).machines]
    cells = {cell for row in sheet.rows[: 50 * _SAMPLE] for cell in row if isinstance(cell, str)}
    words = {known.key(cell) for cell in cells if cell and not count_numbers([cell])}
    return Glance(set(map(known.key, machines)), words, log.is_operations)


def _rank(title: str, nouns: Mapping[str, int]) -> int | None:
    """Find a title among some nouns, though it is a plural."""
    ranks = (rank(form, nouns) for form in (known.words(title), known.words(title)[:-1]))
    return next((at for at in ranks if at is not None), None)


def _is_times(title: str) -> bool:
    return known.words(title).removesuffix("s").removesuffix(" time") in _TIMES


def _has_the_times(book: WorkbookFile, title: str, own: set[str]) -> bool:
    """Whether a sheet has the jobs' times. One of their `own` machines may be any number."""
    if not _is_times(title):
        return not own and glance_at(book.sheet(title)).is_operations
    other = glance_at(book.sheet(title))
    if other.is_operations:
        return not own & other.machines
    return len(own) < min(2, len(other.machines)) or not own


def _lists_machines(sheet: Sheet, times: Glance) -> bool:
    """Whether each row names a machine, and not a crew or a tool."""
    named = times.words | times.machines | {name.removeprefix("m") for name in times.machines}
    rows = [{known.key(as_text(cell)) for cell in row} for row in sheet.rows if row]
    return len(rows) > 1 and all(row & named for row in rows[1:])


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
    tables = tables if len(tables) == 1 else list(filter(_is_times, tables))
    if len(tables) != 1:
        tops = (
            row[0] for title in visible[:_MOST_TRIED] for row in book.sheet(title).rows[:3] if row
        )
        if any(known.words(cell).startswith("dispatch list") for cell in tops):
            log.refuse(printable(book.name), A_PLAN)
        log.refuse(
            printable(book.name),
            f'no sheet is named "Jobs". Choose among {listing(map(quote, book.titles))} '
            "with --sheet",
        )
    return tables[0]


def _note_left_out(sheets: dict[str, Sheet], rest: list[str], book: WorkbookFile, log: Log) -> None:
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

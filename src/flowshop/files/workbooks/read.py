"""Read a workbook: the jobs, and whichever other sheets it has."""

from dataclasses import replace

from flowshop.files.options import Reading, ReadOptions
from flowshop.files.tables.assembly import assemble
from flowshop.files.tables.durations import Durations
from flowshop.files.tables.fields import ListedMachine
from flowshop.files.tables.jobs import read_jobs
from flowshop.files.tables.log import Log, counted, listing
from flowshop.files.tables.moments import Moments
from flowshop.files.tables.numbers import count_numbers
from flowshop.files.tables.references import find_name, split_names
from flowshop.files.tables.shape import find_fields
from flowshop.files.tables.sheet import Column, Sheet, as_text
from flowshop.files.tables.vocabulary import key, words
from flowshop.files.workbooks.books import WorkbookFile
from flowshop.files.workbooks.guide import TITLE as GUIDE
from flowshop.files.workbooks.line import COLUMNS, LineReader
from flowshop.files.workbooks.records import (
    Records,
    read_records,
    with_corner,
)
from flowshop.files.workbooks.settings import objective_of, read_settings, with_settings
from flowshop.model.errors import Place
from flowshop.model.wording import printable, quote, suggestion

_KINDS = ("Jobs", *COLUMNS, "Settings")
_STOPS = {"holiday", "holidays", "maintenance", "stops", "breaks", "outages", "calendar"}


def read_workbook(data: bytes, name: str, options: ReadOptions, log: Log | None = None) -> Reading:
    """Read an .xlsx, .xls or .ods file. `name` is what messages call it."""
    log = log or Log()
    book = WorkbookFile(data, name)
    log.sheets = book.titles
    ignored = split_names(options.ignore, book.titles)
    titles = [title for title in book.titles if title not in ignored]
    options = replace(options, ignore=[text for text in ignored if text not in book.titles])
    sheets = _sheets(book, titles, options, log)
    settings = read_settings(sheets.get("Settings"), log)
    options_given, options = options, with_settings(options, settings, log)
    lists = _lists(sheets, log)
    rows = (record for record in lists.get("Machines", ()) if record.cell("machine") != "")
    listed = [ListedMachine(as_text(row.cell("machine")), row.where("machine")) for row in rows]
    fields = find_fields(sheets["Jobs"], options, log, listed)
    names = [machine.name for machine in fields.machines]
    for kind, records in lists.items():
        lists[kind] = records = records.with_machine_column(names, log)
        if kind != "Changeovers" or "to" in records.columns:
            records.leave_out_others(list(COLUMNS[kind][0]), log)

    edges = _columns(lists.get("Downtime"), "start", "end", "start date", "end date")
    moment_columns = [*fields.moments, *edges]
    others = [*moment_columns, *_columns(lists.get("Changeovers"), "time")]
    others += fields.numbers
    durations = Durations(fields.durations, others, options, log)
    moments = Moments(moment_columns, durations, options, log)
    if options.start is not None:
        moments.read_start(options.start, "--start")
    elif "start" in settings:
        moments.read_start(*settings["start"])
    jobs = read_jobs(fields, durations, moments, log)

    line = LineReader(names, moments, log)
    for kind, read in (
        ("Machines", line.read_machines),
        ("Downtime", line.read_downtime),
        ("Shifts", line.read_shifts),
        ("Changeovers", line.read_changeovers),
    ):
        if kind in lists:
            read(lists[kind])
    cells: dict[Place, str] = {
        (setting,): where
        for setting, (_, where) in settings.items()
        if not getattr(options_given, setting, None)
    }
    jobs, machines = line.with_listed_families(jobs), line.machines()
    return assemble(
        fields,
        jobs,
        machines,
        moments,
        options,
        log,
        downtime=line.downtime,
        objective=objective_of(settings),
        cells=cells | line.cells,
    )


def _sheets(
    book: WorkbookFile, titles: list[str], options: ReadOptions, log: Log
) -> dict[str, Sheet]:
    """Load the sheets that have a meaning, by kind."""
    kinds = {key(kind).removesuffix("s"): kind for kind in _KINDS}
    chosen: dict[str, str] = {}
    if options.sheet is not None:
        if (index := find_name(options.sheet, book.titles)) is None:
            known = listing(map(quote, book.titles))
            log.refuse(
                printable(book.name), f"there is no sheet {quote(options.sheet)}, only {known}"
            )
        chosen["Jobs"] = book.titles[index]
    elif len(titles) == 1:
        chosen["Jobs"] = titles[0]
    for title in titles:
        if title not in chosen.values() and (kind := kinds.get(key(title).removesuffix("s"))):
            chosen.setdefault(kind, title)
    sheets = {kind: book.sheet(title) for kind, title in chosen.items()}
    rest = [title for title in titles if title not in chosen.values() and title != GUIDE]
    if "Jobs" not in sheets:
        sheets["Jobs"] = _only_table(book, rest, log)
        rest.remove(str(sheets["Jobs"].title))
    if read := [quote(sheet.title) for kind, sheet in sheets.items() if kind != "Jobs"]:
        log.note(f"Also read the sheets {listing(read)}.")
    for title in rest[:5]:
        hint = suggestion(title, [kind for kind in _KINDS if kind not in sheets])
        if _STOPS & set(words(title).split()):
            hint = ' Holidays and other stops are read from the sheet "Downtime".'
        log.note(f"Left out the sheet {quote(title)}.{hint}")
    if len(rest) > 5:
        log.note(f"Left out {counted(len(rest) - 5, 'more sheet')}.")
    for sheet in sheets.values():
        if hidden := book.hidden_rows[str(sheet.title)]:
            log.note(f"Read {counted(hidden, 'hidden row')} of {quote(sheet.title)} like the rest.")
    return sheets


def _only_table(book: WorkbookFile, titles: list[str], log: Log) -> Sheet:
    """With no sheet named Jobs, find the one that holds a table of numbers."""
    visible = [title for title in titles if title not in book.hidden] or titles
    tables: list[Sheet] = []
    for sheet in map(book.sheet, visible):
        numeric_rows = sum(count_numbers(row) > 0 for row in sheet.rows[:100])
        if len(visible) == 1 or numeric_rows:
            tables.append(sheet)
        if len(tables) > 2:
            break
    larger = [sheet for sheet in tables if sum(map(count_numbers, sheet.rows[:100])) > 2]
    if len(larger or tables) != 1:
        log.refuse(
            printable(book.name),
            f'no sheet is named "Jobs". Choose among {listing(map(quote, book.titles))} '
            "with --sheet",
        )
    return (larger or tables)[0]


def _lists(sheets: dict[str, Sheet], log: Log) -> dict[str, Records]:
    lists = {}
    if "Changeovers" in sheets:
        sheets = sheets | {"Changeovers": with_corner(sheets["Changeovers"], log)}
    for kind, (headers, required) in COLUMNS.items():
        if records := read_records(sheets.get(kind), headers, required, log):
            lists[kind] = records
            if kind == "Changeovers" and ("to" in records.columns) != ("time" in records.columns):
                message = 'give the columns "to" and "time", or a column for each family'
                log.refuse(records.columns["from"].where_header(), message)
    return lists


def _columns(records: Records | None, *names: str) -> list[Column]:
    return [records.columns[name] for name in names if name in records.columns] if records else []

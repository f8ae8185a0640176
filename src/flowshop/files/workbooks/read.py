"""Read a workbook: the jobs, and whichever other sheets it has."""

from dataclasses import replace

from flowshop.files.options import Reading, ReadOptions
from flowshop.files.tables.assembly import assemble, read_jobs
from flowshop.files.tables.durations import Durations
from flowshop.files.tables.log import Log
from flowshop.files.tables.moments import Moments
from flowshop.files.tables.references import split_names
from flowshop.files.tables.shape import find_fields
from flowshop.files.tables.sheet import Column, Sheet
from flowshop.files.workbooks.books import WorkbookFile
from flowshop.files.workbooks.headers import COLUMNS, read_records, with_corner
from flowshop.files.workbooks.line import LineReader
from flowshop.files.workbooks.machines import MachineList, machines_by_name
from flowshop.files.workbooks.orders import joined_fields
from flowshop.files.workbooks.records import ListSheet
from flowshop.files.workbooks.settings import objective_of, read_settings, with_settings
from flowshop.files.workbooks.sheets import glance_at, sheets_by_kind
from flowshop.model.errors import Place


def read_workbook(data: bytes, name: str, options: ReadOptions, log: Log | None = None) -> Reading:
    """Read an .xlsx, .xls or .ods file. `name` is what messages call it."""
    log = log or Log()
    book = WorkbookFile(data, name)
    log.sheets = book.titles
    ignored = split_names(options.ignore, book.titles)
    titles = [title for title in book.titles if title not in ignored]
    options = replace(options, ignore=[text for text in ignored if text not in book.titles])
    sheets = sheets_by_kind(book, titles, options, log)
    settings = read_settings(sheets.get("Settings"), log)
    cells: dict[Place, str] = {
        (setting,): where
        for setting, (_, where) in settings.items()
        if getattr(options, setting, None) in (None, "")
    }
    log.states_zone = "timezone" in settings
    options = with_settings(options, settings, log)
    lists = _lists(sheets, log)
    listed, aliases = [], {}
    if "Machines" in lists:
        times = glance_at(sheets.get("Operations") or sheets["Jobs"])
        machines = MachineList(lists["Machines"], times, log)
        lists["Machines"], listed, aliases = machines.records, machines.listed, machines.aliases
    if "Operations" in sheets:
        fields = joined_fields(sheets["Jobs"], sheets["Operations"], options, log, listed)
    else:
        fields = find_fields(sheets["Jobs"], options, log, listed)
    groups = machines_by_name(fields.machines, aliases)
    for kind, records in lists.items():
        lists[kind] = records = records.with_machine_column(list(groups), log)
        if kind != "Changeovers" or "to" in records.columns:
            records.leave_out_others(list(COLUMNS[kind]), log)

    edges = _columns(lists.get("Downtime"), "start", "end", "start date", "end date")
    others = [*fields.numbers, *edges, *_columns(lists.get("Changeovers"), "time")]
    durations = Durations(fields.durations, others, options, log)
    moments = Moments([*fields.moments, *edges], durations, options, log)
    if options.start is None and "start" in settings:
        moments.read_start(*settings["start"])
    jobs = read_jobs(fields, durations, moments, log)
    line = LineReader([machine.name for machine in fields.machines], groups, moments, log)
    line.read(lists)
    return assemble(
        fields,
        line.with_listed_families(jobs),
        line.machines(),
        moments,
        options,
        log,
        downtime=line.downtime,
        objective=objective_of(settings),
        cells=cells | line.cells,
    )


def _lists(sheets: dict[str, Sheet], log: Log) -> dict[str, ListSheet]:
    lists = {}
    for kind in (kind for kind in COLUMNS if kind in sheets):
        sheet = with_corner(sheets[kind], log) if kind == "Changeovers" else sheets[kind]
        if not (records := read_records(sheet, kind, log)):
            continue
        if kind == "Changeovers" and ("to" in records.columns) != ("time" in records.columns):
            message = 'give the columns "to" and "time", or a column for each family'
            log.refuse(records.columns["from"].where_header(), message)
        lists[kind] = records
    return lists


def _columns(records: ListSheet | None, *names: str) -> list[Column]:
    return [records.columns[name] for name in names if name in records.columns] if records else []

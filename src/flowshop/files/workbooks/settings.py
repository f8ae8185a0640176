"""The Settings sheet: a name and a value on each row."""

import re
from dataclasses import replace
from datetime import date, datetime, time

from flowshop.files.json.reader import VERSION
from flowshop.files.options import ReadOptions
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.sheet import Cell, Sheet, as_text, filled, indent
from flowshop.files.tables.vocabulary import UNITS, meanings, words
from flowshop.files.workbooks.records import WORDS, as_flag
from flowshop.model.dates import SECONDS_PER_UNIT
from flowshop.model.wording import quote, suggestion

_SPELLINGS = WORDS["settings"]
_NAMES = meanings(_SPELLINGS)
_HEADERS = ("setting", "settings", "name", "key", "option", "parameter")

# Each setting's value and its cell.
Settings = dict[str, tuple[Cell, str]]


def read_settings(sheet: Sheet | None, log: Log) -> Settings:
    settings: Settings = {}
    if sheet is None:
        return settings
    for label, label_at, value, value_at in _pairs(sheet):
        name = _NAMES.get(words(label))
        day = settings["start"][0] if name == "start" and name in settings else None
        if type(day) is date and isinstance(value, time):  # "Start date", then "Start time"
            settings["start"] = datetime.combine(day, value), value_at
        elif name in settings:
            log.fault(label_at, f"the {name} is set twice. Keep one")
        elif name and value != "":
            settings[name] = value, value_at
        elif not name and value != "" and words(label) not in _HEADERS:
            hint = suggestion(label, _SPELLINGS) or f" The settings are {listing(_SPELLINGS)}."
            log.fault(label_at, f"there is no setting {quote(label)}.{hint}")
    version, where = settings.get("version", (VERSION, ""))
    if as_text(version) not in map(str, range(1, VERSION + 1)):
        log.refuse(where, f"this is version {quote(version)} of the format. Upgrade flowshop")
    return settings


def with_settings(options: ReadOptions, settings: Settings, log: Log) -> ReadOptions:
    """Fill in the time zone, the unit and overtaking, unless the options give them."""
    if "timezone" in settings and not options.timezone:
        options = replace(options, timezone=str(as_text(settings["timezone"][0])))
    if "unit" in settings and not options.unit:
        cell, where = settings["unit"]
        units = [unit for unit, size in SECONDS_PER_UNIT.items() if size == UNITS.get(words(cell))]
        if not units:
            log.fault(where, f"the unit is {quote(cell)}. Write seconds, minutes or hours")
        options = replace(options, unit=units[0] if units else "minutes")
    if "overtaking" in settings and options.overtaking is None:
        cell, where = settings["overtaking"]
        try:
            options = replace(options, overtaking=as_flag(cell))
        except ValueError as error:
            log.fault(where, f"overtaking {error}, or leave it blank")
    return options


def objective_of(settings: Settings) -> str:
    """Give the ranked goals as the model spells them, from text such as "Late jobs; makespan"."""
    goals = re.split("[,;>]", as_text(settings["objective"][0])) if "objective" in settings else ()
    return ",".join("-".join(goal.lower().replace("_", " ").split()) for goal in goals if goal)


def _pairs(sheet: Sheet) -> list[tuple[Cell, str, Cell, str]]:
    """Give each label and value with their cells. They may also stand one above the other."""
    ids, rows = sheet.used_ids(), sheet.rows
    if len(ids) == 2 and sum(words(cell) in _NAMES for cell in rows[ids[0]]) > 1:
        width = min(len(rows[at]) for at in ids)
        places = [(ids[0], column, ids[1], column) for column in range(width)]
    else:
        lefts = {at: indent(rows[at]) for at in ids if filled(rows[at]) > 1}
        places = [(at, left, at, left + 1) for at, left in lefts.items()]
    return [
        (rows[top][left], sheet.where(top, left), rows[row][column], sheet.where(row, column))
        for top, left, row, column in places
    ]

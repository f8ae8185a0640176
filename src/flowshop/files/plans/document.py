"""A plan as JSON: any of its operations, its sequences and its order."""

from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from flowshop.files.json.syntax import RepeatedKeys
from flowshop.files.plans.entries import KEYS, PlanRow
from flowshop.files.tables.log import Log
from flowshop.files.tables.sheet import Cell
from flowshop.model.wording import quote, suggestion

_PARTS = ("sequences", "order", "operations")


def read_document(
    given: object, name: str, log: Log
) -> tuple[list[PlanRow], dict[str, list[str]] | None, list[str] | None]:
    """Give a plan's rows, sequences and order. The keys that only report on it are not read."""
    if not isinstance(given, Mapping) or all(given.get(key) is None for key in _PARTS):
        keys = list(given) if isinstance(given, Mapping) else []
        hint = next(filter(None, (suggestion(key, _PARTS) for key in keys[:20])), "")
        kind = "a problem, and no plan" if "machines" in keys else "no plan"
        log.refuse(name, f'this is {kind}. A plan has "sequences" or an "order".{hint}')
    for part in (given, sequences := given.get("sequences")):
        if isinstance(part, RepeatedKeys):
            log.fault(name, f"the key {quote(part.repeated[0])} is given twice. Remove one")
    entries, turns, order = [], None, None
    if given.get("order") is not None:
        order = _names(given["order"], f"{name}, order", log)
    if isinstance(sequences, Mapping):
        turns = {
            str(machine): _names(jobs, f"{name}, sequences[{quote(machine)}]", log)
            for machine, jobs in sequences.items()
        }
    elif sequences is not None:
        log.fault(f"{name}, sequences", 'this must be an object, as in {"Saw": ["A", "B"]}')
    operations = given.get("operations") or []
    if not isinstance(operations, list | tuple):
        log.refuse(f"{name}, operations", "this must be a list")
    for index, operation in enumerate(operations):
        place = f"{name}, operations[{index}]"
        if isinstance(operation, Mapping) and all(operation.get(key) for key in KEYS[:2]):
            cells = {key: operation.get(key) for key in KEYS}
            filled = {key: _cell(value) for key, value in cells.items() if value not in (None, "")}
            entries.append(PlanRow(place, filled))
        else:
            log.fault(place, 'this must be an object with a "job" and a "machine"')
    return entries, turns, order


def _names(given: object, place: str, log: Log) -> list[str]:
    if isinstance(given, list | tuple) and all(type(name) in (str, int) for name in given):
        return list(map(str, given))
    log.fault(place, 'this must be a list of the jobs\' names, as in ["A", "B"]')
    return []


def _cell(value: Any) -> Cell:
    if isinstance(value, Decimal):
        return float(value)
    is_plain = isinstance(value, str | int | float | date) and not isinstance(value, bool)
    return value if is_plain else str(value)

"""Read a problem from JSON. The keys are the model's fields, and the model checks the values."""

from collections.abc import Mapping
from dataclasses import MISSING, fields
from functools import cache
from typing import Any

from flowshop.files.json.syntax import Locator, RepeatedKeys, parse
from flowshop.files.options import A_PLAN
from flowshop.model import limits
from flowshop.model.errors import MAX_FAULTS_SHOWN, Fault, InputError, Place
from flowshop.model.parts import Downtime, Job, Machine, Shift
from flowshop.model.problem import Problem
from flowshop.model.wording import nearest, quote

VERSION = 2

_LISTS: dict[str, type] = {"machines": Machine, "jobs": Job, "downtime": Downtime, "shifts": Shift}
_EXAMPLES = {
    Machine: '{"name": "M1"}',
    Job: '{"name": "J1", "processing": [4, 6]}',
    Downtime: '{"start": 10, "end": 15}',
    Shift: '{"days": "Mon-Fri", "start": "06:00", "end": "14:00"}',
}


def read_json(text: str, name: str, settings: Mapping[str, object]) -> Problem:
    """Give the problem, or raise InputError with every fault and its place in the file `name`.

    `settings` take the place of the file's own top-level keys.
    """
    document = parse(text, name)
    builder = _Builder()
    try:
        problem = builder.problem(document, settings)
        if not builder.faults:
            return problem
    except InputError as error:
        builder.faults += [fault for fault in error.faults if builder.is_news(fault)]
    locator = Locator(text)
    shown, rest = builder.faults[:MAX_FAULTS_SHOWN], builder.faults[MAX_FAULTS_SHOWN:]
    raise InputError([*(_placed(fault, name, locator) for fault in shown), *rest])


def _check_version(version: object) -> None:
    if version is None or (version in range(1, VERSION + 1) and not isinstance(version, bool)):
        return
    if isinstance(version, int) and version > VERSION:
        message = f"the version is {quote(version)}, which needs a newer flowshop."
    else:
        message = f"the version must be a number from 1 to {VERSION}, without quotes."
    raise InputError([Fault(message, ("version",))])


def _placed(fault: Fault, name: str, locator: Locator) -> Fault:
    if fault.place:
        path = "".join(map(_path_step, fault.place)).removeprefix(".")
        name = f"{name}, line {locator.line(fault.place)}, {path}"
    return Fault(f"{name}: {fault.message}", fault.place)


def _path_step(step: str | int) -> str:
    if isinstance(step, int):
        return f"[{step}]"
    return f".{step}" if step.isidentifier() and len(step) < 40 else f"[{quote(step)}]"


@cache
def _keys(kind: type) -> dict[str, bool]:
    """Give a part's keys, and whether each is required."""
    return {field.name: field.default is MISSING for field in fields(kind) if field.init}


class _Builder:
    """Builds the parts in spite of faults in their shape, so that the model can report the rest."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self._broken: set[Place] = set()

    def is_news(self, fault: Fault) -> bool:
        """Tell a fault from the echo of one that is already reported."""
        return not any(fault.place[:n] in self._broken for n in range(1, len(fault.place) + 1))

    def problem(self, document: object, settings: Mapping[str, object]) -> Problem:
        if not isinstance(document, dict):
            raise InputError('a problem is one object, as in {"machines": [...], "jobs": [...]}.')
        if "operations" in document and "jobs" not in document:
            raise InputError(A_PLAN)
        _check_version(document.pop("version", None))
        document.update(settings)
        return Problem(**self.fields(document, Problem, ()))

    def fields(self, given: dict[str, Any], kind: type, place: Place) -> dict[str, Any]:
        keys = _keys(kind)
        self.refuse_repeats(given, place)
        if not given.keys() <= keys.keys():
            given = self.without_unknown_keys(given, kind, place)
        found = {}
        for key, required in keys.items():
            value = given.get(key)
            if value is not None:
                found[key] = (
                    self.parts(value, _LISTS[key], (*place, key)) if key in _LISTS else value
                )
            elif required:
                self.broken(f"{quote(key)} is missing.", (*place, key))
                found[key] = None
        if isinstance(table := found.get("changeover"), dict):
            self.refuse_repeats(table, (*place, "changeover"))
            for family, row in table.items():
                self.refuse_repeats(row, (*place, "changeover", family))
        return found

    def parts(self, items: object, kind: type, place: Place) -> list[Any]:
        if not isinstance(items, list):
            self.broken(f"this must be a list, as in [{_EXAMPLES[kind]}].", place)
            return []
        limit = {Job: limits.MAX_JOBS, Machine: limits.MAX_MACHINES}.get(kind, limits.MAX_WINDOWS)
        if len(items) > limit:
            noun = "downtime windows" if kind is Downtime else place[-1]
            raise InputError(f"there are {len(items):,} {noun}, and the limit is {limit:,}.")
        parts = []
        for index, item in enumerate(items):
            if isinstance(item, dict):
                parts.append(kind(**self.fields(item, kind, (*place, index))))
            else:
                self.broken(f"this must be an object, as in {_EXAMPLES[kind]}.", (*place, index))
                parts.append(kind(**{key: None for key, needed in _keys(kind).items() if needed}))
        return parts

    def without_unknown_keys(
        self, given: dict[str, Any], kind: type, place: Place
    ) -> dict[str, Any]:
        keys = _keys(kind)
        allowed = ["version", *keys] if kind is Problem else list(keys)
        known = {key: value for key, value in given.items() if key in keys}
        for key in given:
            if key not in keys:
                meant = nearest(key, allowed) if len(self.faults) < MAX_FAULTS_SHOWN else None
                hint = f"Did you mean {quote(meant)}?" if meant else f"Use {', '.join(allowed)}."
                self.faults.append(Fault(f"the key {quote(key)} is unknown. {hint}", (*place, key)))
                if meant:
                    known.setdefault(meant, given[key])
        return known

    def refuse_repeats(self, given: object, place: Place) -> None:
        if isinstance(given, RepeatedKeys):
            for key in given.repeated:
                message = f"the key {quote(key)} is given twice. Remove one."
                self.faults.append(Fault(message, (*place, key)))

    def broken(self, message: str, place: Place) -> None:
        self.faults.append(Fault(message, place))
        self._broken.add(place)

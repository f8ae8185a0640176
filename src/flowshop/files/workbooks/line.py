"""The Machines, Downtime, Shifts and Changeovers sheets: all that is said about the line."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from flowshop.files.tables.log import Log
from flowshop.files.tables.moments import Moments
from flowshop.files.tables.references import find_name
from flowshop.files.tables.sheet import Cell, Column, as_text
from flowshop.files.workbooks.hours import as_days, as_time_of_day, read_window
from flowshop.files.workbooks.records import ListRow, ListSheet, as_flag
from flowshop.model.errors import Place
from flowshop.model.limits import MAX_WINDOWS
from flowshop.model.numbers import Number
from flowshop.model.parts import Downtime, Job, Machine, Shift
from flowshop.model.wording import quote

_MAX_RESPELT = 100
_MAX_SHIFTS = 10_000


@dataclass
class _MachineFacts:
    downtime: list[Downtime] = field(default_factory=list)
    shifts: list[Shift] = field(default_factory=list)
    changeover: dict[str, dict[str, Number]] = field(default_factory=dict)
    anticipatory: bool = True
    resumable: bool = True
    initial_family: str | None = None


class LineReader:
    """Gathers each machine's rows from the sheets, and remembers the cell of each fact."""

    def __init__(
        self, names: Sequence[str], groups: Mapping[str, list[int]], moments: Moments, log: Log
    ) -> None:
        self.names, self.groups, self.moments, self.log = names, groups, moments, log
        self.facts = [_MachineFacts() for _ in names]
        self.downtime: list[Downtime] = []
        self.cells: dict[Place, str] = {}

    def read(self, lists: Mapping[str, ListSheet]) -> None:
        readers = {
            "Machines": self._read_machines,
            "Downtime": self._read_downtime,
            "Shifts": self._read_shifts,
            "Changeovers": self._read_changeovers,
        }
        for kind, records in lists.items():
            readers[kind](records)

    def machines(self) -> list[Machine]:
        facts = zip(self.names, self.facts, strict=True)
        return [Machine(name, **vars(own)) for name, own in facts]

    def with_listed_families(self, jobs: list[Job]) -> list[Job]:
        """Respell a family such as "BLACK" as the changeovers do. They may also name jobs."""
        tables = [own.changeover for own in self.facts]
        listed = {name for table in tables for source in table for name in (source, *table[source])}
        used = {job.family for job in jobs if job.family}
        if not used and len(jobs) > 1 and listed >= {job.name for job in jobs}:
            self.log.note("The changeovers are between jobs: took each for a family of its own.")
            return [replace(job, family=job.name) for job in jobs]
        if listed and not used:
            self.log.fault(
                next(where for place, where in self.cells.items() if "changeover" in place),
                'changeovers need the jobs\' families. Head a column of the jobs "family", or '
                'name one as in --columns "family=Colour"',
            )
            return [replace(job, family=min(listed)) for job in jobs]  # so that the checks go on
        spellings = {}
        for family in sorted(used - listed)[:_MAX_RESPELT] if len(used) > 1 else ():
            if (index := find_name(family, names := sorted(listed))) is not None:
                spellings[family] = names[index]
                self.log.note(f"Took the family {quote(family)} for {quote(names[index])}.")
        return [
            replace(job, family=spellings[job.family]) if job.family in spellings else job
            for job in jobs
        ]

    def _read_machines(self, records: ListSheet) -> None:
        for record in records:
            indices = record.machines(self.groups, Log()) or []  # its name is checked already
            for flag in ("anticipatory", "resumable"):
                value = record.read(flag, as_flag, f"{self._owner(indices)}: {flag}", self.log)
                for index in indices:
                    setattr(self.facts[index], flag, value is not False)
            for index in indices:
                family = str(as_text(record.cell("initial family")))
                self.facts[index].initial_family = family or None

    def _read_downtime(self, records: ListSheet) -> None:
        self._refuse_past(records, MAX_WINDOWS, "downtime windows")
        for record in records:
            indices = record.machines(self.groups, self.log)
            if not (window := read_window(record, self._owner(indices), self.moments, self.log)):
                continue
            for index in indices if indices is not None else [None]:
                owner: Place = ("downtime",) if index is None else ("machines", index, "downtime")
                windows = self.downtime if index is None else self.facts[index].downtime
                for edge in ("start", "end"):
                    self.cells[(*owner, len(windows), edge)] = record.where(
                        edge if record.cell(edge) != "" else f"{edge} date"
                    )
                windows.append(window)

    def _read_shifts(self, records: ListSheet) -> None:
        self._refuse_past(records, _MAX_SHIFTS, "shifts")
        for record in records:
            if self.moments.start is None:
                self.log.fault(
                    record.where("days"),
                    "shifts need to know when the plan begins. "
                    "Give a start on the Settings sheet, or --start 2026-03-27T06:00",
                )
                return
            indices = record.machines(self.groups, self.log)
            owner = f"{self._owner(indices)}: the shift's"
            days = record.read("days", as_days, f"{owner} days", self.log)
            start = record.read("start", as_time_of_day, f"{owner} start", self.log)
            end = record.read("end", as_time_of_day, f"{owner} end", self.log)
            if days and start and end:
                for index in range(len(self.names)) if indices is None else indices:
                    shifts = self.facts[index].shifts
                    self.cells.setdefault(("machines", index, "shifts"), record.where("days"))
                    self.cells["machines", index, "shifts", len(shifts)] = record.where("end")
                    shifts.append(Shift(days, start, end))

    def _read_changeovers(self, records: ListSheet) -> None:
        """Read a list of pairs, or a matrix with a column for each family changed to."""
        for record in records:
            indices = record.machines(self.groups, self.log)
            if "to" in records.columns and "time" in records.columns:
                entries = [(record.cell("to"), records.columns["time"])]
            else:
                cells = ((column.table.header[column.index], column) for column in records.others)
                entries = [
                    (to, column) for to, column in cells if column.cells[record.position] != ""
                ]
            for target, column in entries:
                self._changeover(record, indices, str(as_text(target)), column)

    def _refuse_past(self, records: ListSheet, limit: int, kind: str) -> None:
        if (count := len(records.table.rows)) > limit:
            message = f"there are {count:,} {kind}, and the limit is {limit:,}"
            self.log.refuse(records.table.sheet.label, message)

    def _owner(self, indices: list[int] | None) -> str:
        return f"machine {quote(self.names[indices[0]])}" if indices else "the line"

    def _changeover(
        self, record: ListRow, indices: list[int] | None, target: str, column: Column
    ) -> None:
        source, where = str(as_text(record.cell("from"))), column.where(record.position)
        cell: Cell = column.cells[record.position]
        subject = f"{self._owner(indices)}: the changeover from {quote(source)} to {quote(target)}"
        if not source or not target:
            self.log.fault(
                record.where("to" if source else "from"), f"{subject} needs two families"
            )
            return
        try:
            unused = source == target and as_text(cell).lower() in ("", "-", "x")
            length = 0 if unused else self.moments.durations.duration(cell, column)
        except ValueError as error:
            self.log.fault(where, f"{subject} {'is missing' if cell == '' else error}")
            length = 0
        for index in range(len(self.names)) if indices is None else indices:
            row = self.facts[index].changeover.setdefault(source, {})
            if row.setdefault(target, length) != length:
                self.log.fault(where, f"{subject} is given twice, with two times. Keep one")
            self.cells["machines", index, "changeover"] = column.table.sheet.label
            if length < 0 or source == target:
                self.cells["machines", index, "changeover", source, target] = where

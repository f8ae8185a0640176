"""Write a problem as an .xlsx workbook that reads back as the same problem."""

import io
import re
from collections.abc import Callable, Iterator, Mapping
from datetime import time, timedelta
from functools import cache, partial
from typing import IO, Any
from zipfile import ZipFile

from flowshop.files.json.writer import version_needed
from flowshop.files.options import MAX_FILE_BYTES
from flowshop.files.tables.remarks import looks_like_remark
from flowshop.files.tables.totals import looks_like_total
from flowshop.files.workbooks import quoting
from flowshop.files.workbooks.books import unpacked_size
from flowshop.files.workbooks.cells import CellWriter, Value
from flowshop.files.workbooks.guide import tip_for, write_guide
from flowshop.files.workbooks.labels import labels_of, listed_columns, stage_labels
from flowshop.model.dates import SECONDS_PER_UNIT
from flowshop.model.errors import InputError
from flowshop.model.numbers import GRAINS_PER_UNIT, Number, grains
from flowshop.model.parts import Job
from flowshop.model.problem import Problem
from flowshop.model.stages import stages_of

Rows = Iterator[list[Value]]

# Longer durations are plain numbers: a cell holding a fraction of a day would lose seconds.
_LONGEST_DURATION = timedelta(days=5)
_KINDS = ("setup", "processing", "removal", "transfer")
_NOT_USED = "-"
_DEFAULTS: dict[str, object] = {"family": None, "release": 0, "due": None, "weight": 1}


def write_workbook(problem: Problem, file: IO[bytes], *, every_column: bool = False) -> None:
    """Write all six sheets and the guide. Unused columns of Jobs need `every_column`."""
    import xlsxwriter

    packed = io.BytesIO()
    book = xlsxwriter.Workbook(packed, {"in_memory": True})
    writer, content = CellWriter(book), _Content(problem, every_column)
    for title, (header, rows) in content.sheets().items():
        sheet = writer.sheet(title, header, rows, partial(tip_for, title))
        _offer_choices(sheet, title, header)
    write_guide(book)
    book.close()
    if (size := unpacked_size(ZipFile(packed))) > MAX_FILE_BYTES:
        raise InputError(
            f"the workbook would unpack to {size / 1e6:,.0f} MB, and could not be read again: "
            f"the limit is {MAX_FILE_BYTES // 10**6} MB. Use .json instead."
        )
    file.write(packed.getvalue())


class _Content:
    """The rows of each sheet."""

    def __init__(self, problem: Problem, every_column: bool) -> None:
        self.problem = problem
        self.duration = _duration_cells(problem)
        self.labels = labels_of([machine.name for machine in problem.machines])
        self.stages = stage_labels(problem)
        self.listed = listed_columns(problem, self.labels, self.stages)
        self.windows = [problem.downtime, *(machine.downtime for machine in problem.machines)]
        # The template shows every setup, but a removal and a transfer only once.
        self.time_columns = [
            (index, label, kind)
            for index, label, _ in self.listed
            for kind in _KINDS
            if kind == "processing"
            or (every_column and (kind == "setup" or index == self.listed[-1].first))
            or any(times[index] for job in problem.jobs if (times := getattr(job, kind)))
        ]
        self.extras = [
            name
            for name, default in _DEFAULTS.items()
            if every_column or any(getattr(job, name) != default for job in problem.jobs)
        ]

    def sheets(self) -> Mapping[str, tuple[list[str], Rows]]:
        windows = [window for owned in self.windows for window in owned]
        edges = [self._moment_header(e, [getattr(w, e) for w in windows]) for e in ("start", "end")]
        return {
            "Jobs": (self.job_header(), self.jobs()),
            "Machines": (
                ["machine", "count", "stage", "anticipatory", "resumable", "initial family"],
                self.machines(),
            ),
            "Downtime": (["machine", *edges, "resumable"], self.downtime()),
            "Shifts": (["machine", "days", "start", "end"], self.shifts()),
            "Changeovers": (["machine", "from", "to", "time"], self.changeovers()),
            "Settings": (["setting", "value"], self.settings()),
        }

    def job_header(self) -> list[str]:
        header = ["job"]
        for _, label, kind in self.time_columns:
            header.append(label + f" {kind}" * (kind != "processing"))
        for name in self.extras:
            moments = [getattr(job, name) or None for job in self.problem.jobs]
            header.append(
                self._moment_header(name, moments) if name in ("release", "due") else name
            )
        return header

    def jobs(self) -> Rows:
        for job in self.problem.jobs:
            awkward = looks_like_total(job.name) or looks_like_remark(job.name)
            row: list[Value] = [quoting.quoted(job.name) if awkward else quoting.written(job.name)]
            row += (self.time(job, index, kind) for index, _, kind in self.time_columns)
            extras: dict[str, Value] = {
                "family": job.family and quoting.written(job.family),
                "release": job.release or None,
                "due": job.due,
                "weight": job.weight,
            }
            yield row + [extras[name] for name in self.extras]

    def time(self, job: Job, index: int, kind: str) -> Value:
        time = times[index] if (times := getattr(job, kind)) else 0
        return _NOT_USED if not time and job.processing[index] is None else self.duration(time)

    def machines(self) -> Rows:
        for index, label, count in self.listed:
            machine = self.problem.machines[index]
            family = machine.initial_family and quoting.written(machine.initial_family)
            stage = self.stages[machine.stage] if machine.stage and not count else None
            flags = map(_yes_no, (machine.anticipatory, machine.resumable))
            yield [label, count, stage, *flags, family]

    def downtime(self) -> Rows:
        for label, windows in zip((None, *self.labels), self.windows, strict=True):
            for window in windows:
                yield [label, window.start, window.end, _yes_no(window.resumable)]

    def shifts(self) -> Rows:
        for label, shifts in self._shared("shifts"):
            for shift in shifts:
                yield [label, quoting.written(shift.days), _clock(shift.start), _clock(shift.end)]

    def changeovers(self) -> Rows:
        for label, table in self._shared("changeover"):
            for source, row in (table or {}).items():
                for target, length in row.items():
                    yield [label, *map(quoting.written, (source, target)), self.duration(length)]

    def _shared(self, field: str) -> Iterator[tuple[str | None, Any]]:
        """Give the machines' values of a field, once for the line or a stage where they agree."""
        machines = self.problem.machines
        values = [getattr(machine, field) for machine in machines]
        if values.count(values[0]) == len(values) > 1:
            yield None, values[0]
            return
        for stage in stages_of(machines):
            label = self.stages.get(machines[stage.start].stage or "")
            own = values[stage.start : stage.stop]
            if own.count(own[0]) == len(own) > 1 and label == machines[stage.start].stage:
                yield label, own[0]
            else:
                yield from ((self.labels[index], values[index]) for index in stage)

    def settings(self) -> Rows:
        yield ["start", self.problem.start]
        yield ["timezone", self.problem.timezone]
        yield ["unit", self.problem.unit]
        overtaking = self.problem.overtaking
        yield ["overtaking", None if overtaking is None else _yes_no(overtaking)]
        yield ["objective", ",".join(self.problem.objective) or None]
        yield ["version", version_needed(self.problem)]

    def _moment_header(self, name: str, moments: list[Any]) -> str:
        """Give numbers their unit, so that 46108 is not taken for a date."""
        counted = any(isinstance(moment, int | float) for moment in moments)
        return f"{name} ({self.problem.unit})" if counted and self.problem.start else name


def _duration_cells(problem: Problem) -> Callable[[Number], Value]:
    """Give a problem with dates duration cells, and one without them plain numbers."""
    seconds_per_unit = SECONDS_PER_UNIT[problem.unit]

    @cache
    def cell(length: Number) -> Value:
        seconds, rest = divmod(grains(length) * seconds_per_unit, GRAINS_PER_UNIT)
        fits = not rest and seconds < _LONGEST_DURATION.total_seconds()
        return timedelta(seconds=seconds) if fits else length

    return cell if problem.start else lambda length: length


def _yes_no(flag: bool) -> str:
    return "yes" if flag else "no"


def _clock(text: str) -> Value:
    if text == "24:00":
        return timedelta(days=1)
    return time.fromisoformat(text) if re.fullmatch(r"\d\d:\d\d", text) else quoting.written(text)


def _offer_choices(sheet: Any, title: str, header: list[str]) -> None:
    for column, label in enumerate(header):
        if title != "Jobs" and label in ("anticipatory", "resumable"):
            sheet.data_validation(
                1, column, 999, column, {"validate": "list", "source": ["yes", "no"]}
            )
    if title == "Settings":
        sheet.data_validation(3, 1, 3, 1, {"validate": "list", "source": list(SECONDS_PER_UNIT)})
        sheet.data_validation(4, 1, 4, 1, {"validate": "list", "source": ["yes", "no"]})

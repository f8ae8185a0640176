"""A plan as a workbook: a summary, the jobs' completions, and a dispatch list per machine.

No sheet has more than a row a job, so the limit on jobs keeps each within Excel's own.
"""

from datetime import datetime
from functools import cached_property
from tempfile import TemporaryDirectory
from typing import IO

from xlsxwriter import Workbook
from xlsxwriter.exceptions import FileCreateError

from flowshop.model.schedule import value_of
from flowshop.report.clock import Clock
from flowshop.report.facts import compared, lateness, scope
from flowshop.report.notes import Notes
from flowshop.report.phrases import due_day, sentence
from flowshop.report.sheet import Book, Cell, Column, Sheet, name_width
from flowshop.report.summary import Summary
from flowshop.report.timetable import USE_NAMES, Lane, Timetable

_HALF_A_YEAR = 183 * 24 * 3600
_UNITS = {"seconds": " (s)", "minutes": " (min)", "hours": " (h)"}


def write_workbook(summary: Summary, file: IO[bytes]) -> None:
    plan = _PlanSheets(summary)
    with TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        workbook = Workbook(file, {"constant_memory": True, "tmpdir": scratch})
        book = Book(workbook)
        plan.write_summary(book.sheet("Summary"))
        if summary.rivals:
            plan.write_comparison(book.sheet("Comparison"))
            plan.write_orders(book.sheet("Orders"))
        plan.write_completions(book.sheet("Completions"))
        for lane in plan.timetable.lanes:
            plan.write_dispatch_list(book.sheet(lane.name), lane)
        try:
            workbook.close()
        except FileCreateError as error:
            raise error.args[0] from None  # the OSError, such as a full disk


class _PlanSheets:
    def __init__(self, summary: Summary) -> None:
        self.summary, self.line = summary, summary.line
        self.timetable = Timetable(summary.schedule)
        self.notes = Notes(self.timetable)
        origin = self.line.origin
        self.clock = Clock(origin, self.line.ticks_per_unit) if origin else None
        self.unit = _UNITS[summary.problem.unit] if origin else ""

    def write_summary(self, sheet: Sheet) -> None:
        summary, result, timetable = self.summary, self.summary.result, self.timetable
        sheet.heading(summary.headline(), scope(summary))
        name, makespan = summary.objective_name, summary.schedule.makespan
        facts: list[tuple[str, Cell, str]] = [(name + self.unit, summary.value, "")]
        if summary.objective != "makespan":
            facts.append(("Makespan" + self.unit, makespan, ""))
        if result:
            facts.append(("Lower bound" + self.unit, result.lower_bound, summary.proof or ""))
        facts.append(("File's order" + self.unit, summary.own_value, ""))
        facts.append(("Gain" + self.unit, summary.saving, summary.gain))
        late = sum(row.late for row in timetable.completions)
        facts.append(("Late jobs", late, lateness(timetable)))
        if result and result.guarantee:
            facts.append(("Rule", result.method, result.guarantee))
        for label, value, remark in facts:
            sheet.row([label, value, sentence(remark) or None], ["label", "number", "aside"])
        sheet.row([])

        width = max(22, name_width([lane.name for lane in timetable.lanes]))
        times = [Column(name + self.unit, "number", 16) for name in USE_NAMES]
        sheet.header([Column("Machine", "text", width), *times, Column("Busy", "share", 12)])
        for index, lane in enumerate(timetable.lanes):
            use = timetable.use(index)
            sheet.row([lane.name, *map(self.line.units, use), use.busy_share])

    def write_comparison(self, sheet: Sheet) -> None:
        summary = self.summary
        sheet.heading("Comparison", scope(summary))
        value = Column(summary.objective_name + self.unit, "number", 16)
        words = [Column(header, "note", 40) for header in ("Against the best", "Guarantee")]
        sheet.header([Column("Order", "text", 22), value, *words])
        for name, schedule, guarantee in compared(summary):
            cost = value_of(schedule, summary.objective)
            sheet.row([name, cost, summary.excess(schedule), guarantee])

    def write_orders(self, sheet: Sheet) -> None:
        sheet.heading("Orders compared", scope(self.summary))
        entries, width = compared(self.summary), self.job_columns[1].width
        columns = [Column(name, "text", max(12, width)) for name, _, _ in entries]
        sheet.listing([self.job_columns[0], *columns], self.line.num_jobs)
        orders = zip(*(schedule.order for _, schedule, _ in entries), strict=True)
        for position, jobs in enumerate(orders, 1):
            sheet.row([position, *jobs])

    def write_completions(self, sheet: Sheet) -> None:
        timetable = self.timetable
        sheet.heading("Completions", f"{scope(self.summary)}. {sentence(lateness(timetable))}.")
        columns = [*self.job_columns, self.time_column("Start"), self.time_column("Completion")]
        if timetable.has_due_dates:
            columns.append(self.time_column("Due", with_year=True))
            columns += [Column("Lateness" + self.unit, "number", 13), Column("Status", "text", 11)]
        notes = [self.notes.clock_change(row.start, row.end) for row in timetable.completions]
        if any(notes):
            columns.append(Column("Note", "note", 36))
        sheet.listing(columns, self.line.num_jobs)
        for job, row, note in zip(self.job_cells, timetable.completions, notes, strict=True):
            cells = [*job, self.moment(row.start), self.moment(row.end)]
            if row.due is not None:
                due = due_day(row.job) or self.moment(row.due)
                cells += [
                    due,
                    self.line.units(row.end - row.due),
                    "Late" if row.late else "On time",
                ]
            elif timetable.has_due_dates:
                cells += [None] * 3
            sheet.row([*cells, note], alert=row.late)

    def write_dispatch_list(self, sheet: Sheet, lane: Lane) -> None:
        sheet.heading(lane.name, f"Dispatch list. {scope(self.summary)}.")
        has_setups = lane.setup_start != lane.setup_end
        columns = list(self.job_columns)
        if has_setups:
            columns += [self.time_column("Setup start"), Column("Setup" + self.unit, "number", 10)]
        columns += [self.time_column("Start"), self.time_column("End")]
        columns += [Column("Processing" + self.unit, "number", 14), Column("Note", "note", 36)]
        sheet.listing([*columns, Column("Done", "box", 9)], self.line.num_jobs)
        units = self.line.units
        for job, times in zip(self.job_cells, lane.times(), strict=True):
            setup_start, setup_end, start, end = times
            cells = list(job)
            if setup_start < setup_end:
                cells += [self.moment(setup_start), units(lane.worked(setup_start, setup_end))]
            elif has_setups:
                cells += [None, None]
            cells += [self.moment(start), self.moment(end), units(lane.worked(start, end))]
            sheet.row([*cells, self.notes.of(lane, times), None])

    @cached_property
    def job_columns(self) -> list[Column]:
        columns = [Column("No.", "number", 8)]
        columns.append(Column("Job", "label", name_width(self.summary.schedule.order)))
        if self.timetable.has_families:
            families = [job.family or "" for job in self.summary.problem.jobs]
            columns.append(Column("Family", "text", name_width(families)))
        return columns

    @cached_property
    def job_cells(self) -> list[tuple[Cell, ...]]:
        rows, count = self.timetable.completions, len(self.job_columns)
        return [(row.position, row.job.name, row.job.family)[:count] for row in rows]

    def time_column(self, header: str, with_year: bool = False) -> Column:
        origin = self.line.origin
        if origin is None:
            return Column(header, "number", max(13, len(str(self.timetable.makespan)) + 4))
        on_minutes = origin.seconds_per_unit % (60 * self.line.ticks_per_unit) == 0
        style, width = ("date", 19) if on_minutes and origin.timestamp % 60 == 0 else ("second", 22)
        # The heading has the year. Leaving it out of a short plan lets the list print larger.
        if with_year or self.summary.schedule.makespan * origin.seconds_per_unit > _HALF_A_YEAR:
            style, width = f"{style} and year", width + 5
        return Column(header, style, width)

    def moment(self, tick: int) -> datetime | float:
        return self.clock.naive(tick) if self.clock else self.line.units(tick)

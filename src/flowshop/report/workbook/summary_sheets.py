"""The sheets about the plan as a whole: its summary, and a comparison with other plans."""

from collections.abc import Iterator

from flowshop.model.schedule import value_of
from flowshop.report.critical_path import path_text
from flowshop.report.facts import compared, lateness, scope
from flowshop.report.phrases import moment, sentence
from flowshop.report.summary import Summary
from flowshop.report.use import USE_NAMES
from flowshop.report.workbook.cells import Cell
from flowshop.report.workbook.fields import Fields
from flowshop.report.workbook.sheet import Field, PrintedSheet, name_width

_HOW_TO_EDIT = (
    "To replan, type what really happened into the machines' sheets, and clear the Start of "
    "what has not begun.",
    "Then give this file to flowshop solve, with --from and --now. No other sheet is read back.",
)

_Fact = tuple[str, Cell, str | None]


def write_summary(sheet: PrintedSheet, summary: Summary, fields: Fields) -> None:
    sheet.heading(summary.headline(), scope(summary))
    for section in (_figures(summary, fields), _changes(summary, fields)):
        facts = list(section)
        for label, value, remark in facts:
            sheet.row([label, value, remark], ["label", "number", "aside"])
        if facts:
            sheet.row([], [])

    rows = list(summary.usage.rows())
    names = [row.name if len(row.machines) == 1 else f"{row.name}, in all" for row in rows]
    columns = [Field("Machine", "text", max(30, name_width(names)), names)]
    for name, ticks in zip(USE_NAMES, zip(*(row.use for row in rows), strict=True), strict=True):
        columns.append(fields.lengths(name, ticks, 16))
    removal = columns.pop(1 + USE_NAMES.index("Removal"))
    columns += [removal] if summary.timetable.has_removals else []
    columns.append(Field("Busy", "share", 12, (row.use.busy_share for row in rows)))
    sheet.table(columns, ["plain" if len(row.machines) == 1 else "total" for row in rows])
    sheet.row([], [])
    for advice in _HOW_TO_EDIT:
        sheet.row([advice], ["remark"])


def _figures(summary: Summary, fields: Fields) -> Iterator[_Fact]:
    result, timetable, line = summary.result, summary.timetable, summary.line
    for rank, goal in enumerate(summary.goals, 1):
        unit, ranked = fields.unit_of(goal.objective), len(summary.goals) > 1
        yield goal.name + unit, goal.value, f"Goal {rank}" if ranked else None
        if goal.proof:
            label = "Lower bound" if rank == 1 else f"Lower bound {rank}"
            yield label + unit, goal.lower_bound, sentence(goal.proof)
    if "makespan" not in summary.objectives:
        yield "Makespan" + fields.unit, summary.schedule.makespan, None
    unit, usual = fields.unit_of(summary.objective), summary.baseline_cost(summary.objective)
    baseline = sentence(summary.baseline_name.removeprefix("the "))
    yield baseline + unit, usual and line.value(usual, summary.objective), None
    yield "Gain" + unit, summary.saving, sentence(summary.gain)
    if all(goal.name != "Late jobs" for goal in summary.goals):
        yield "Late jobs", len(timetable.late), sentence(lateness(timetable))
    if result and result.guarantee:
        yield "Rule", result.method, sentence(result.guarantee)
    if stage := summary.usage.bottleneck:
        yield "Bottleneck", stage.name, summary.usage.bottleneck_text
    if path := summary.critical_path:
        yield "Operations on the critical path", len(path), path_text(timetable, path, 4)
    if line.origin:
        yield "Time zone", summary.problem.timezone, "All dates are local time"


def _changes(summary: Summary, fields: Fields) -> Iterator[_Fact]:
    if (now := summary.line.now) is not None:
        yield "Now" + fields.unit, (at := summary.line.units(now)), moment(summary.problem, at)
    if summary.changes is not None:
        for objective, before, after in summary.changes.goals:
            label = f"{summary.name_of(objective)} before{fields.unit_of(objective)}"
            was, text = (summary.amount(objective, value) for value in (before, after))
            yield label, before, f"{was} in the earlier plan, and {text} in this one"
        yield from summary.changes.in_words(summary.problem, 3)


def write_comparison(sheet: PrintedSheet, summary: Summary, fields: Fields) -> None:
    sheet.heading("Comparison", scope(summary))
    names, plans, guarantees = zip(*compared(summary), strict=True)
    columns = [Field("Order", "text", 22, names)]
    for goal in summary.goals:
        values = [value_of(plan, goal.objective) for plan in plans]
        columns.append(Field(goal.name + fields.unit_of(goal.objective), "number", 16, values))
    columns.append(Field("Against the best", "note", 40, map(summary.excess, plans)))
    columns.append(Field("Guarantee", "note", 40, guarantees))
    sheet.table(columns, ["plain" for _ in plans])


def write_orders(sheet: PrintedSheet, summary: Summary, fields: Fields) -> None:
    sheet.heading("Orders compared", scope(summary))
    positions, width = range(1, summary.line.num_jobs + 1), max(12, fields.job_width)
    columns = [Field(name, "text", width, plan.order) for name, plan, _ in compared(summary)]
    sheet.listing([Field("No.", "number", 8, positions), *columns], ["plain" for _ in positions])

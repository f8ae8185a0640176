"""A whole chart: its heading, its key, and panels one under another. Sizes are in points."""

from collections.abc import Iterator
from contextlib import AbstractContextManager
from typing import IO, Any, NamedTuple

from matplotlib.figure import Figure

from flowshop.model.schedule import cost_of
from flowshop.report import colours
from flowshop.report.facts import BEST, distinct_plans, later_goals, scope
from flowshop.report.gantt.canvas import DPI, MARGIN, Canvas
from flowshop.report.gantt.layout import Layout, lay_out
from flowshop.report.gantt.legend import legend_entries
from flowshop.report.gantt.lettering import font_families
from flowshop.report.gantt.margins import Margins
from flowshop.report.gantt.marks import mark_plan
from flowshop.report.gantt.panel import Panel
from flowshop.report.gantt.plan_bars import PlanBars
from flowshop.report.gantt.rows import Span
from flowshop.report.gantt.time_axis import mark_time
from flowshop.report.phrases import moment, sentence, shortened, visible
from flowshop.report.plotting import own_style
from flowshop.report.summary import Summary
from flowshop.report.timetable import Timetable

_SHARES_NOTE = "Too many jobs to draw one by one: each lane stacks the shares of its time."
_STYLE = {
    "text.parse_math": False,
    "text.color": colours.INK,
    "font.size": 9,
    "hatch.linewidth": 0.6,
    "svg.fonttype": "none",
    "svg.hashsalt": "flowshop",
    "pdf.fonttype": 42,
}
# Without the time of writing, equal plans give equal files.
_METADATA: dict[str, Any] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}, "png": {}}


class _Row(NamedTuple):
    plan: PlanBars
    span: Span
    shows_use: bool
    title: str = ""
    outcome: str = ""


def write_figure(summary: Summary, file: IO[bytes], kind: str) -> None:
    with _style(summary):
        _draw(summary).savefig(file, format=kind, dpi=DPI, metadata=_METADATA[kind])


def draw(summary: Summary) -> Figure:
    """Give the chart as a figure that pyplot does not know of."""
    with _style(summary):
        return _draw(summary)


def _style(summary: Summary) -> AbstractContextManager[None]:
    problem = summary.problem
    names = [machine.name + (machine.stage or "") for machine in problem.machines]
    names += [job.name + (job.family or "") for job in problem.jobs]
    with own_style():
        return own_style({**_STYLE, "font.family": font_families(map(visible, names))})


def _draw(summary: Summary) -> Figure:
    schedules = [schedule for _, schedule in distinct_plans(summary)]
    timetables = [summary.timetable if s is summary.schedule else Timetable(s) for s in schedules]
    colouring = colours.colouring(summary.schedule)
    until = max(cost_of(schedule, "makespan") for schedule in schedules)
    # With one stage, the path would be a machine's whole lane.
    critical = "makespan" in summary.objectives and len(summary.line.stages) > 1
    plans = [PlanBars(timetable, colouring, until, critical) for timetable in timetables]
    layout = lay_out(plans, until / summary.line.ticks_per_unit or 1.0)
    margins = Margins(summary.timetable, layout.lane_height)
    left = MARGIN + margins.left

    canvas = Canvas(left + layout.width + margins.right + MARGIN)
    _write_heading(canvas, summary, layout)
    canvas.add_legend(legend_entries(plans, colouring, layout.shares))
    for row in _rows(summary, plans, layout):
        if row.title:
            canvas.write(row.title, 10, bold=True, x=left)
            canvas.write(row.outcome, 9, x=left)
            canvas.y += 0 if row.plan.now is None else 12  # room for the word
        width = layout.width_of(row.span)
        axes = canvas.add_axes(left, width, layout.lane_height * row.plan.height)
        margins.frame(axes, row.plan)
        if row.shows_use:
            margins.show_use(axes, row.plan, layout.width)
        mark_time(axes, summary.line.origin, *row.span, width)
        panel = Panel(axes, width, layout.lane_height)
        if layout.shares:
            panel.draw_shares(row.plan)
        else:
            panel.draw_bars(row.plan, layout.label_size)
        mark_plan(panel, row.plan)
        canvas.y += 48 if summary.line.origin else 36
    return canvas.finish()


def _write_heading(canvas: Canvas, summary: Summary, layout: Layout) -> None:
    proof = summary.goals[0].proof
    canvas.write(summary.headline() + (f", {proof}" if proof else ""), 14, bold=True)
    canvas.write(f"{'. '.join([sentence(summary.gain), *later_goals(summary)])}.", 9.5)
    about = f"{scope(summary)}."
    if (now := summary.line.now) is not None:
        about += f" Now: {moment(summary.problem, summary.line.units(now))}."
    if stage := summary.usage.bottleneck:
        about += f" Bottleneck: {shortened(visible(stage.name), 28)}."
    canvas.write(about, 9.5)
    if layout.shares:
        canvas.write(_SHARES_NOTE, 9.5)


def _rows(summary: Summary, plans: list[PlanBars], layout: Layout) -> Iterator[_Row]:
    if not summary.rivals:
        yield from (_Row(plans[0], span, span is layout.rows[0]) for span in layout.rows)
        return
    for index, (names, schedule) in enumerate(distinct_plans(summary)):
        outcome = summary.goals[0].proof if BEST in names else summary.excess(schedule)
        title = f"({chr(ord('a') + index)}) {'  |  '.join(names)}"
        yield _Row(
            plans[index], layout.rows[0], True, title, f"{summary.headline(schedule)}, {outcome}"
        )

"""A whole chart: its heading, its key, and panels one under another. Sizes are in points."""

import warnings
from collections.abc import Iterator
from typing import IO, Any, NamedTuple

from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from flowshop.model.schedule import cost_of
from flowshop.report import colours
from flowshop.report.facts import BEST, distinct_orders, scope
from flowshop.report.gantt.canvas import MARGIN, Canvas
from flowshop.report.gantt.layout import Layout, lay_out
from flowshop.report.gantt.legend import legend_entries
from flowshop.report.gantt.lettering import font_families, text_width
from flowshop.report.gantt.panel import Panel, Plan
from flowshop.report.gantt.rows import Span
from flowshop.report.gantt.time_axis import mark_time
from flowshop.report.phrases import sentence, shortened, visible
from flowshop.report.summary import Summary

_DPI = 150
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
    plan: Plan
    span: Span
    title: str = ""
    outcome: str = ""


def write_figure(summary: Summary, file: IO[bytes], kind: str) -> None:
    problem = summary.problem
    names = [machine.name for machine in problem.machines]
    names += [job.name + (job.family or "") for job in problem.jobs]
    fonts = {"font.family": font_families(map(visible, names))}
    # From the defaults, since a user's own settings could send the names through TeX.
    with style.context(["default", _STYLE, fonts]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        draw(summary).savefig(file, format=kind, dpi=_DPI, metadata=_METADATA[kind])


def draw(summary: Summary) -> Figure:
    orders = distinct_orders(summary)
    colouring = colours.colouring(summary.schedule)
    until = max(cost_of(schedule, "makespan") for _, schedule in orders)
    plans = [Plan(schedule, colouring, until) for _, schedule in orders]
    layout = lay_out(plans, until / summary.line.ticks_per_unit or 1.0)
    machines = [shortened(visible(machine.name), 28) for machine in summary.problem.machines]
    name_size = min(9.5, layout.lane_height)
    left = MARGIN + max(text_width(name, name_size) for name in machines) + 8

    canvas = Canvas(left + layout.width + MARGIN + 10)
    canvas.write(
        summary.headline() + (f", {summary.proof}" if summary.proof else ""), 14, bold=True
    )
    canvas.write(f"{sentence(summary.gain)}. {scope(summary)}.", 9.5)
    if layout.shares:
        canvas.write(_SHARES_NOTE, 9.5)
    canvas.add_legend(legend_entries(plans, colouring, layout.shares))

    for row in _rows(summary, plans, layout):
        if row.title:
            canvas.write(row.title, 10, bold=True, x=left)
            canvas.write(row.outcome, 9, x=left)
        width = layout.width_of(row.span)
        axes = canvas.add_axes(left, width, layout.lane_height * len(machines))
        _frame(axes, machines, name_size)
        mark_time(axes, summary.line.origin, *row.span, width)
        panel = Panel(axes, width, layout.lane_height)
        if layout.shares:
            panel.draw_shares(row.plan)
        else:
            panel.draw_bars(row.plan, layout.label_size)
        panel.mark_ends(row.plan)
        canvas.y += 44 if summary.line.origin else 32
    return canvas.finish()


def _rows(summary: Summary, plans: list[Plan], layout: Layout) -> Iterator[_Row]:
    if not summary.rivals:
        yield from (_Row(plans[0], span) for span in layout.rows)
        return
    for index, (names, schedule) in enumerate(distinct_orders(summary)):
        outcome = summary.headline(schedule)
        outcome += f", {summary.proof}" if BEST in names else f", {summary.excess(schedule)}"
        title = f"({chr(ord('a') + index)}) {'  |  '.join(names)}"
        yield _Row(plans[index], layout.rows[0], title, outcome)


def _frame(axes: Axes, machines: list[str], name_size: float) -> None:
    axes.set_yticks(range(len(machines)), machines, fontsize=name_size)
    axes.set_ylim(len(machines) - 0.5, -0.5)
    axes.tick_params(axis="y", length=0, pad=8, labelcolor=colours.INK)
    axes.tick_params(axis="x", labelsize=8.5, color=colours.MUTED, labelcolor=colours.MUTED)
    axes.grid(axis="x", color=colours.GRID, linewidth=0.5)
    axes.set_axisbelow(True)
    axes.spines[["left", "right", "top"]].set_visible(False)
    axes.spines["bottom"].set_color(colours.MUTED)

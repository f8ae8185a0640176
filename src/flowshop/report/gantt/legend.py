"""The key to a chart. It lists only what the chart shows."""

from collections.abc import Sequence

from matplotlib.artist import Artist
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from flowshop.report import colours
from flowshop.report.gantt.marks import CRITICAL_STYLE, LATE_STYLE
from flowshop.report.gantt.panel import DOWN_STYLE, PAUSE_STYLE
from flowshop.report.gantt.plan_bars import PlanBars
from flowshop.report.phrases import shortened, visible


def legend_entries(
    plans: Sequence[PlanBars], colouring: colours.Colouring, shares: bool
) -> list[tuple[str, Artist]]:
    lanes = [lane for plan in plans for lane in plan.lanes]

    def total(kind: str) -> float:
        return sum((getattr(lane, kind).end - getattr(lane, kind).start).sum() for lane in lanes)

    fills = [("Processing", colours.WORK)]
    if colouring.families and not shares:
        names = (shortened(visible(family), 24) for family in colouring.families)
        fills = list(zip(names, colouring.colours, strict=True))
    entries: list[tuple[str, Artist]] = [
        (name, Patch(facecolor=fill, edgecolor=colours.MUTED, linewidth=0.5))
        for name, fill in fills
    ]
    for kind, colour in (("setup", colours.SETUP), ("removal", colours.REMOVAL)):
        if total(kind):
            entries.append(
                (kind.title(), Line2D([], [], color=colour, lw=5, solid_capstyle="butt"))
            )
    if total("down"):
        patch = Patch(color=colours.DOWN_LINE) if shares else Patch(**DOWN_STYLE)
        entries.append(("Downtime", patch))
    if total("stopped") > total("down"):
        entries.append(("Off shift", Patch(facecolor=colours.OFF_SHIFT, edgecolor=colours.GRID)))
    if total("paused") and not shares:
        entries.append(("Interrupted work", Line2D([], [], **PAUSE_STYLE)))
    if any(plan.critical for plan in plans):
        entries.append(("Critical path", Line2D([], [], **CRITICAL_STYLE)))
    if any(plan.timetable.late for plan in plans):
        entries.append(("Ends late", Line2D([], [], **LATE_STYLE)))
    return entries

"""A plan as text for a terminal or a log."""

import io
from collections.abc import Iterator

from rich.console import Console, RenderableType
from rich.text import Text

from flowshop.model.wording import counted, printable
from flowshop.report import facts
from flowshop.report.critical_path import path_text
from flowshop.report.phrases import moment, sentence, some_of
from flowshop.report.summary import Summary
from flowshop.report.terminal_tables import (
    delays_table,
    listed,
    machines_table,
    rivals_table,
    timetable,
)

_MAX_JOBS_IN_ORDER, _JOBS_IN_LONG_ORDER = 25, 10
_MAX_LATE_JOBS, _MAX_EXPLAINED = 10, 5
_MAX_MACHINES = 40
_UNWRAPPED = 100_000


def terminal_report(summary: Summary, *, styled: bool = False) -> str:
    """Give the report. If `styled`, it has colour and fits the terminal; if not, no line wraps."""
    page = io.StringIO()
    # Every name is wrapped in Text, and markup is off as well.
    console = Console(
        file=page,
        force_terminal=styled,
        width=None if styled else _UNWRAPPED,
        markup=False,
        emoji=False,
        highlight=False,
    )
    sections = [_verdict, _facts, _changes]
    sections += [_rivals] if summary.rivals else [_why_late, _machines, timetable]
    separator: list[RenderableType] = []
    for section in sections:
        if parts := list(section(summary)):
            for part in (*separator, *parts):
                console.print(part)
            separator = [""]
    return "".join(line.rstrip(" ") + "\n" for line in page.getvalue().splitlines())


def _verdict(summary: Summary) -> Iterator[RenderableType]:
    for rank, goal in enumerate(summary.goals):
        name = f"Then {goal.name.lower()}" if rank else goal.name
        line = Text.assemble((f"{name} {goal.text}", "bold"))
        if goal.proof:
            line.append(", ")
            line.append(goal.proof, "green" if goal.status == "optimal" else "yellow")
        yield line
        if not rank and (summary.result or not summary.is_baseline):
            yield Text(sentence(summary.gain))


def _facts(summary: Summary) -> Iterator[RenderableType]:
    problem, result, line = summary.problem, summary.result, summary.line
    yield _fact("Problem", facts.size(summary))
    if result:
        yield _fact("Method", f"{result.method}, in {result.runtime:.2f} s")
        if result.guarantee:
            yield _fact("Guarantee", result.guarantee)
    if "makespan" not in summary.objectives:
        yield _fact("Makespan", summary.length(summary.schedule.makespan))
    if line.origin:
        yield _fact("Dates", facts.dates(summary))
    if line.now is not None:
        yield _fact("Now", moment(problem, line.units(line.now)))
    order = summary.schedule.order
    most = _MAX_JOBS_IN_ORDER if len(order) <= _MAX_JOBS_IN_ORDER else _JOBS_IN_LONG_ORDER
    yield _fact("Order", listed(order, most))
    if summary.timetable.has_due_dates:
        yield _fact("Late", _lateness(summary))


def _lateness(summary: Summary) -> str:
    """Name the jobs that are late, the latest first."""
    line, late = summary.line, summary.timetable.late
    if not late:
        return "none"
    worst = [
        f"{row.job.name} by {summary.length(line.units(row.lateness or 0))}"
        for row in late[:_MAX_LATE_JOBS]
    ]
    num_due = counted(sum(due is not None for due in line.due), "job")
    return f"{len(late):,} of {num_due} with a due date: {some_of(worst, len(late))}"


def _changes(summary: Summary) -> Iterator[RenderableType]:
    changes = summary.changes
    if changes is None:
        return
    if not changes:
        yield Text("No job has moved, and no goal has changed since the earlier plan.")
        return
    yield Text("What changed since the earlier plan", "bold")
    lines = []
    for objective, before, after in changes.goals:
        was, now = (summary.amount(objective, value) for value in (before, after))
        lines.append(
            (summary.name_of(objective), f"{now}, was {was}" if was != now else f"still {now}")
        )
    lines += [(label, names) for label, _, names in changes.in_words(summary.problem)]
    width = 2 + max(len(label) for label, _ in lines)
    yield from (Text(printable(f"{label + ':':<{width}}{text}")) for label, text in lines)


def _why_late(summary: Summary) -> Iterator[RenderableType]:
    late = summary.timetable.late[:_MAX_EXPLAINED]
    if late:
        explanations = [summary.delays.explain(row.number) for row in late]
        yield delays_table(summary, explanations)
        for row, explanation in zip(late, explanations, strict=True):
            yield Text(printable(f"{row.job.name}: {summary.delays.in_words(explanation)}"))


def _machines(summary: Summary) -> Iterator[RenderableType]:
    if summary.line.num_machines <= _MAX_MACHINES:
        yield machines_table(summary)
    if bottleneck := summary.usage.bottleneck_text:
        yield _fact("Bottleneck", bottleneck)
    if summary.critical_path and len(summary.line.stages) > 1:
        yield _fact("Critical path", path_text(summary.timetable, summary.critical_path))


def _rivals(summary: Summary) -> Iterator[RenderableType]:
    yield rivals_table(summary)


def _fact(label: str, text: str) -> Text:
    return Text.assemble((f"{label + ':':<10} ", "bold"), printable(text))

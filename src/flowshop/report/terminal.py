"""A plan as text for a terminal or a log."""

import io
from collections.abc import Iterator

from rich.console import Console, RenderableType
from rich.text import Text

from flowshop.model.schedule import ends_of, indices_of
from flowshop.model.wording import printable
from flowshop.report.phrases import counted, moment, sentence
from flowshop.report.summary import Summary
from flowshop.report.terminal_tables import listed, rivals_table, timetable

_MAX_JOBS_IN_ORDER = 200
_MAX_LATE_JOBS = 10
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
    for part in _parts(summary):
        console.print(part)
    return "".join(line.rstrip(" ") + "\n" for line in page.getvalue().splitlines())


def _parts(summary: Summary) -> Iterator[RenderableType]:
    yield from _verdict(summary)
    yield _fact("Order", listed(summary.schedule.order, _MAX_JOBS_IN_ORDER))
    if late := _lateness(summary):
        yield _fact("Late", late)
    yield ""
    if summary.rivals:
        yield rivals_table(summary)
    else:
        yield from timetable(summary)


def _verdict(summary: Summary) -> Iterator[Text]:
    problem, result = summary.problem, summary.result
    headline = Text.assemble((summary.headline(), "bold"))
    if result and summary.proof:
        headline.append(", ")
        headline.append(summary.proof, "green" if result.status == "optimal" else "yellow")
    yield headline
    if result or not summary.keeps_own_order:
        yield Text(sentence(summary.gain))
    yield Text()
    size = f"{counted(len(problem.jobs), 'job')} on {counted(len(problem.machines), 'machine')}"
    yield _fact("Problem", size)
    if result:
        yield _fact("Method", f"{result.method}, in {result.runtime:.2f} s")
        if result.guarantee:
            yield _fact("Guarantee", result.guarantee)
    makespan = summary.schedule.makespan
    if summary.objective != "makespan":
        yield _fact("Makespan", summary.length(makespan))
    if problem.start:
        span = f"{moment(problem, 0)} to {moment(problem, makespan)} ({problem.timezone})"
        yield _fact("Dates", span)


def _fact(label: str, text: str) -> Text:
    return Text.assemble((f"{label + ':':<11}", "bold"), printable(text))


def _lateness(summary: Summary) -> str | None:
    """Name the jobs that are late, the latest first. None if no job has a due date."""
    line, schedule = summary.line, summary.schedule
    num_due = sum(due is not None for due in line.due)
    if not num_due:
        return None
    late = [
        (end - due, name)
        for job, name, end in zip(
            indices_of(schedule), schedule.order, ends_of(schedule), strict=True
        )
        if (due := line.due[job]) is not None and end > due
    ]
    if not late:
        return "none"
    late.sort(key=lambda entry: -entry[0])
    worst = [f"{name} by {summary.length(line.units(by))}" for by, name in late[:_MAX_LATE_JOBS]]
    more = f", and {len(late) - len(worst):,} more" if len(late) > len(worst) else ""
    return f"{len(late):,} of {counted(num_due, 'job')} with a due date: {', '.join(worst)}{more}"

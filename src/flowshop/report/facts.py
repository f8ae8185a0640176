"""The summary of a plan in words, for the workbook and the page."""

from flowshop.model.schedule import Schedule, indices_of
from flowshop.report.phrases import counted, moment
from flowshop.report.summary import Summary
from flowshop.report.timetable import Timetable

BEST = "Best found"


def scope(summary: Summary) -> str:
    """Say `40 jobs on 5 machines`, with the plan's dates if it has any."""
    problem, line = summary.problem, summary.line
    text = f"{counted(line.num_jobs, 'job')} on {counted(line.num_machines, 'machine')}"
    if line.origin is None:
        return text
    end = moment(problem, summary.schedule.makespan)
    return f"{text}, {moment(problem, 0)} to {end} ({problem.timezone})"


def lateness(timetable: Timetable) -> str:
    """Say `2 of 40 jobs late`, counting the jobs that have a due date."""
    dated = [row for row in timetable.completions if row.due is not None]
    if not dated:
        return "no job has a due date"
    late = sum(row.late for row in dated)
    return f"{late:,} of {counted(len(dated), 'job')} late" if late else "no job is late"


def compared(summary: Summary) -> list[tuple[str, Schedule, str | None]]:
    """Give the name, schedule and guarantee of each order of a comparison, and the best last."""
    rivals = [(entry.name, entry.schedule, entry.guarantee) for entry in summary.rivals]
    return [*rivals, (BEST, summary.schedule, summary.proof)]


def distinct_orders(summary: Summary) -> list[tuple[list[str], Schedule]]:
    """Give each different order of a comparison once, with the names of all that found it."""
    found: dict[tuple[int, ...], tuple[list[str], Schedule]] = {}
    for name, schedule, _ in compared(summary):
        found.setdefault(tuple(indices_of(schedule)), ([], schedule))[0].append(name)
    return list(found.values())

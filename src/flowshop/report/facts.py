"""The summary of a plan in words, for every report alike."""

from flowshop.model.schedule import Schedule, timing_of
from flowshop.model.wording import counted
from flowshop.report.phrases import moment
from flowshop.report.summary import Summary
from flowshop.report.timetable import Timetable

BEST = "Best found"


def size(summary: Summary) -> str:
    """Say `40 jobs on 5 machines in 3 stages`."""
    line = summary.line
    text = f"{counted(line.num_jobs, 'job')} on {counted(line.num_machines, 'machine')}"
    if len(line.stages) < line.num_machines:
        return f"{text} in {counted(len(line.stages), 'stage')}"
    return f"{text}, with overtaking" if line.overtaking else text


def dates(summary: Summary) -> str:
    problem = summary.problem
    end = moment(problem, summary.schedule.makespan)
    return f"{moment(problem, 0)} to {end} ({problem.timezone})"


def scope(summary: Summary) -> str:
    """Give the plan's size, with its dates if it has any."""
    return f"{size(summary)}, {dates(summary)}" if summary.line.origin else size(summary)


def later_goals(summary: Summary) -> list[str]:
    """Say `Then makespan 33, proven optimal` of each goal after the first."""
    return [
        f"Then {goal.name.lower()} {goal.text}" + (f", {goal.proof}" if goal.proof else "")
        for goal in summary.goals[1:]
    ]


def lateness(timetable: Timetable) -> str:
    """Say `2 of 40 jobs late`, counting the jobs that have a due date."""
    num_due = sum(due is not None for due in timetable.line.due)
    if not num_due:
        return "no job has a due date"
    late = len(timetable.late)
    return f"{late:,} of {counted(num_due, 'job')} late" if late else "no job is late"


def compared(summary: Summary) -> list[tuple[str, Schedule, str | None]]:
    """Give the name, schedule and guarantee of each plan of a comparison, and the best last."""
    rivals = [(entry.name, entry.schedule, entry.guarantee) for entry in summary.rivals]
    return [*rivals, (BEST, summary.schedule, summary.goals[0].proof)]


def distinct_plans(summary: Summary) -> list[tuple[list[str], Schedule]]:
    """Give each different plan of a comparison once, with the names of all that found it."""
    found: dict[object, tuple[list[str], Schedule]] = {}
    for name, schedule, _ in compared(summary):
        sequences = tuple(tuple(lane.jobs) for lane in timing_of(schedule).lanes)
        found.setdefault(sequences, ([], schedule))[0].append(name)
    return list(found.values())

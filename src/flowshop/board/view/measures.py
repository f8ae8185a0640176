"""What a planner is asked about a plan, and how two plans differ in it."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from flowshop.board.draft import Draft
from flowshop.model.errors import InputError
from flowshop.model.numbers import Number
from flowshop.model.replanning import lay_on
from flowshop.model.schedule import earlier_of, timing_of, value_of
from flowshop.model.wording import counted
from flowshop.report.changes import Changes, changes_between
from flowshop.report.phrases import amount, moment, percent, visible

NAMES = {
    "late-jobs": "Late orders",
    "makespan": "Finish",
    "setup": "Changeover time",
    "tardiness": "Total lateness",
    "max-tardiness": "Worst delay",
    "flowtime": "Total lead time",
}
_LATE_COUNT = "late"  # where jobs have weights, the goal "late-jobs" is their sum


class Measure(NamedTuple):
    name: str
    value: Number
    text: str


def measure(draft: Draft, key: str) -> Measure:
    summary, problem = draft.summary, draft.problem
    if key == _LATE_COUNT:
        count = len(summary.timetable.late)
        return Measure(NAMES["late-jobs"], count, f"{count:,}")
    value = value_of(draft.schedule, key)
    if key == "makespan":
        text = moment(problem, value)
        if origin := summary.line.origin:
            text = text.replace(f" {origin.date_at(value).year} ", " ")
        return Measure(NAMES[key], value, text)
    name = "Weight of late orders" if key == "late-jobs" else NAMES[key]
    return Measure(name, value, amount(problem, key, value))


def difference(before: Draft, after: Draft, key: str) -> dict[str, str]:
    old, new = measure(before, key), measure(after, key)
    change = round(new.value - old.value, 9)
    size = amount(after.problem, "late-jobs" if key == _LATE_COUNT else key, abs(change))
    sign, tone = ("+", "bad") if change > 0 else ("\N{MINUS SIGN}", "good")
    shown = {"change": sign + size, "tone": tone} if change else {"change": "", "tone": ""}
    return {"name": new.name, "before": old.text, "after": new.text, **shown}


def differences(before: Draft, after: Draft) -> list[dict[str, str]]:
    """Compare the goals in their rank, and then whatever else is always asked."""
    summary = after.summary
    unweighted = all(job.weight == 1 for job in after.problem.jobs)
    keys = [_LATE_COUNT if goal == "late-jobs" and unweighted else goal for goal in after.goals]
    keys += [_LATE_COUNT, "tardiness"] * summary.timetable.has_due_dates
    keys += ["makespan"] + ["setup"] * summary.timetable.has_setups
    return [difference(before, after, key) for key in dict.fromkeys(keys)]


def figures(draft: Draft, before: Draft | None) -> Iterator[dict[str, Any]]:
    summary = draft.summary
    num_due = sum(due is not None for due in summary.line.due)
    setups = sum(length > 0 for lane in summary.timetable.lanes for length in lane.setups.length)
    length = f"After {summary.length(draft.schedule.makespan)}" if summary.line.origin else ""
    remarks = {
        _LATE_COUNT: f"Of {num_due:,} with a due date" if num_due else "No due dates",
        "makespan": length or "When the last job ends",
        "setup": f"In {counted(setups, 'setup')}",
    }
    if draft.goals[0] != "late-jobs":
        remarks.setdefault(draft.goals[0], "The first goal")
    for key, remark in remarks.items():
        name, value, text = measure(draft, key)
        shown = {"label": name, "text": text, "remark": remark}
        change = difference(before, draft, key) if before else {}
        yield {**change, **shown, "bad": key == _LATE_COUNT and value > 0}


def proof(draft: Draft) -> dict[str, str]:
    if not (result := draft.summary.result):
        if draft.past or not draft.is_in_file_order:
            return {"text": "Retimed, not solved", "remark": "Solve may find a better plan"}
        return {"text": "In the file's order", "remark": "Press Solve for a better plan"}
    if result.status == "optimal":
        return {"text": "Proven best", "remark": "No other plan does better", "tone": "good"}
    goal = next(goal for goal in result.goals if goal.status != "optimal")
    most = amount(draft.problem, goal.objective, goal.value - goal.lower_bound)
    remark = f"{measure(draft, goal.objective).name} might improve"
    remark += f" by up to {most}" if goal.lower_bound else ""
    if result.gap:
        return {"text": f"Gap {percent(result.gap)}", "remark": remark}
    leading = measure(draft, result.objective).name
    return {"text": f"{leading} proven best", "remark": remark, "tone": "good"}


def changes(before: Draft, after: Draft) -> Changes | None:
    """Give the jobs that differ, unless the lines are too unlike to tell."""
    old, new = timing_of(before.schedule), timing_of(after.schedule)
    if before.problem is after.problem:
        return changes_between(old, new, ())
    try:
        laid = lay_on(after.problem, earlier_of(before.schedule), lenient=True)
    except InputError:
        return None
    return changes_between(laid.before, new, (), laid.dropped)


def in_words(found: Changes | None, draft: Draft) -> list[dict[str, str]]:
    kinds = found.in_words(draft.problem, 12) if found else ()
    return [{"label": f"{kind} ({count:,})", "text": visible(text)} for kind, count, text in kinds]

"""One job: its route, and where its time goes."""

from typing import Any

from flowshop.board.draft import Draft
from flowshop.board.moves import alternatives
from flowshop.model.errors import InputError
from flowshop.model.line import Line
from flowshop.report.delays import PART_NAMES
from flowshop.report.phrases import number, visible


def job_view(draft: Draft, job: int) -> dict[str, Any]:
    if not 0 <= job < len(draft.problem.jobs):
        raise InputError("there is no such job.")
    summary, name = draft.summary, draft.problem.jobs[job].name
    line, lanes = summary.line, summary.timetable.lanes
    route = [
        {
            "machine": machine,
            "start": line.units(lanes[machine].start[place]),
            "end": line.units(lanes[machine].end[place]),
            "marked": bool(draft.past and (name, lanes[machine].name) in draft.past.recorded),
            "alternatives": alternatives(draft, job, machine),
        }
        for machine, place in summary.timetable.route(job)
    ]
    explanation = summary.delays.explain(job)
    rows = [(visible(lanes[machine].name), parts) for machine, parts in explanation.steps.items()]
    rows.append(("In all", explanation.total))
    used = [at for at, ticks in enumerate(explanation.total) if ticks]
    parts = [[label, *(_brief(line, own[at]) for at in used)] for label, own in rows]
    return {
        "route": route,
        "first": name in draft.first,
        "why": visible(summary.delays.in_words(explanation)),
        "parts": [["", *(PART_NAMES[at] for at in used)], *parts],
    }


def _brief(line: Line, ticks: int) -> str:
    if not ticks:
        return ""
    if line.origin is None:
        return number(line.units(ticks))
    hours, minutes = divmod(round(line.units(ticks) * line.origin.seconds_per_unit / 60), 60)
    return f"{hours}:{minutes:02}"

"""The board as the page draws it."""

from typing import Any

from flowshop.board.draft import Draft
from flowshop.board.edits import can_carry_over, carry_over_obstacle
from flowshop.board.source import Source
from flowshop.board.state import State
from flowshop.board.view import measures
from flowshop.report.changes import Changes
from flowshop.report.page.chart_data import chart_data
from flowshop.report.phrases import percent, visible

_REMEMBERED = "Read as you corrected the last file with these headers."


def board_view(state: State) -> dict[str, Any]:
    draft, before, baseline = state.draft, state.before, state.baseline
    view: dict[str, Any] = {
        "name": visible(state.source.name) if state.source else "",
        "canCarryOver": can_carry_over(state),
        "obstacle": visible(carry_over_obstacle(state) or ""),
        "notes": list(map(visible, state.notes)),
        "plan": None,
        "effects": [],
    }
    if draft is None:
        return view
    changed = measures.changes(before, draft) if before else None
    if before:
        goals = measures.differences(before, draft)
        view["changes"] = {"goals": goals, "lines": measures.in_words(changed, draft)}
        view["effects"] = [goal for goal in goals if goal["change"]]
    if baseline:
        lines = measures.in_words(measures.changes(baseline, draft), draft)
        view["comparison"] = {"goals": measures.differences(baseline, draft), "lines": lines}
    return view | {
        "plan": plan_view(draft, horizon(state), changed),
        "goals": draft.goals,
        "figures": list(measures.figures(draft, before)),
        "proof": measures.proof(draft),
        "load": _load(draft),
    }


def horizon(state: State) -> float:
    """Give the time up to which the plan and its baseline are both drawn."""
    return max(draft.schedule.makespan for draft in (state.draft, state.baseline) if draft)


def plan_view(draft: Draft, until: float, changes: Changes | None = None) -> dict[str, Any]:
    summary = draft.summary
    plan = chart_data(summary.timetable, changes, round(until * summary.line.ticks_per_unit))
    if not plan["families"]:  # a job keeps its colour when it is moved
        plan["jobs"]["colour"] = [job % len(plan["fills"]) for job in plan["jobs"]["index"]]
    if past := draft.past:
        plan |= {"freeze": past.freeze, "span": max(plan["span"], past.now)}
    return plan


def source_view(source: Source) -> dict[str, Any]:
    _, table, remarks = source.inspection
    notes = [{"kind": "note", "message": _REMEMBERED, "cell": None}] * source.remembered
    shown = table and {
        **table._asdict(),
        "rows": [row._asdict() for row in table.rows],
        "columns": [column._asdict() for column in table.columns],
    }
    remarks = sorted(remarks, key=lambda remark: ("fault", "doubt", "note").index(remark.kind))
    return {
        "options": source.options,
        "table": shown,
        "remarks": [remark._asdict() for remark in remarks] + notes,
    }


def _load(draft: Draft) -> dict[str, Any]:
    summary = draft.summary
    machines = [
        {
            "name": visible(machine.name),
            "busy": percent(use.busy_share),
            "parts": {
                kind.replace("_", "-"): {
                    "share": ticks / (sum(use) or 1),
                    "text": summary.length(summary.line.units(ticks)),
                }
                for kind, ticks in use._asdict().items()
            },
        }
        for machine, use in zip(draft.problem.machines, summary.usage.machines, strict=True)
    ]
    bottleneck = summary.usage.bottleneck_text
    said = f"The bottleneck is {visible(bottleneck)}." if bottleneck else ""
    return {"machines": machines, "bottleneck": said}

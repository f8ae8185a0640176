"""Fill the page's template. Jinja escapes every name, and the scripts only ever set text."""

from base64 import b64encode
from importlib.resources import files
from typing import IO, Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from flowshop.model.schedule import value_of
from flowshop.report.changes import Changes
from flowshop.report.critical_path import path_text
from flowshop.report.facts import compared, lateness, scope
from flowshop.report.page.chart_data import chart_data, palette_css
from flowshop.report.phrases import due_date, moment, percent, sentence, visible
from flowshop.report.summary import Summary
from flowshop.report.timetable import Completion
from flowshop.report.use import USE_NAMES

_MOST_ROWS = 2000
_MOST_EXPLAINED = 200


class _Card(NamedTuple):
    label: str
    figure: str
    remark: str
    tone: str = ""


def write_page(summary: Summary, file: IO[bytes]) -> None:
    environment = Environment(
        loader=PackageLoader("flowshop.report.page", "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    timetable, changes = summary.timetable, summary.changes
    page = environment.get_template("page.html").generate(
        headline=summary.headline(),
        scope=scope(summary),
        cards=_cards(summary),
        palette=palette_css(),
        modules=_modules(),
        chart=chart_data(timetable, changes),
        rivals=_rivals(summary),
        changes=None if changes is None else _changes(summary, changes),
        bottleneck=visible(summary.usage.bottleneck_text or ""),
        critical_path=visible(path_text(timetable, summary.critical_path)),
        uses=_uses(summary),
        machines=_machines(summary),
        timetable=timetable,
        late=_late(summary),
        jobs=[_job(summary, row) for row in timetable.completions[:_MOST_ROWS]],
    )
    file.writelines(part.encode() for part in page)


def _modules() -> dict[str, dict[str, str]]:
    """Give an import map that holds the chart's modules, which the board loads as files."""
    imports = {}
    for script in files(__package__).joinpath("assets/chart").iterdir():
        if script.name.endswith(".js"):
            # A module inside an address has no folder to which a path could be relative.
            source = script.read_bytes().replace(b'from "./', b'from "chart/')
            address = f"data:text/javascript;base64,{b64encode(source).decode()}"
            imports[f"chart/{script.name}"] = address
    return {"imports": imports}


def _cards(summary: Summary) -> list[_Card]:
    makespan, result, timetable = summary.schedule.makespan, summary.result, summary.timetable
    end = moment(summary.problem, makespan)
    ending = f"Ends {end}" if summary.line.origin else "When the last job ends"
    cards = {"makespan": _Card("Makespan", summary.length(makespan), ending)}
    for rank, goal in enumerate(summary.goals, 1):
        remark = f"Goal {rank}" if len(summary.goals) > 1 else "The plan's objective"
        remark += f", {goal.proof}" if rank > 1 and goal.proof else ""
        if rank > 1 or goal.objective != "makespan":
            remark += f". {ending}" if goal.objective == "makespan" and summary.line.origin else ""
            cards[goal.objective] = _Card(goal.name, goal.text, remark)
    shown = [cards.pop(objective) for objective in summary.objectives]
    shown += [*cards.values(), _proof(summary)]
    if result and result.guarantee:
        shown.append(_Card("Rule", result.method, sentence(result.guarantee)))
    saving = summary.saving or 0
    tone = "good" if saving > 0 else "bad" if saving < 0 else ""
    figure = summary.amount(summary.objective, saving) if saving else "None"
    shown.append(_Card("Gain", figure, sentence(summary.gain), tone))
    if timetable.has_due_dates and all(card.label != "Late jobs" for card in shown):
        late, remark = len(timetable.late), sentence(lateness(timetable))
        shown.append(_Card("Late jobs", f"{late:,}", remark, "bad" if late else "good"))
    return shown


def _proof(summary: Summary) -> _Card:
    if (result := summary.result) is None:
        return _Card("Proof", "Not solved", "This plan was timed as it was given")
    if result.status == "optimal":
        return _Card("Proof", "Proven optimal", "No other plan does better", "good")
    if not result.gap:
        return _Card("Proof", "Goal 1 proven", "A later goal might still improve")
    least = summary.amount(summary.objective, result.lower_bound)
    remark = f"Not proven optimal. The lower bound is {least}"
    return _Card("Proof", f"Gap {percent(result.gap)}", remark)


def _changes(summary: Summary, changes: Changes) -> list[tuple[str, str]]:
    goals = [
        (summary.name_of(goal), f"{summary.amount(goal, old)} to {summary.amount(goal, new)}")
        for goal, old, new in changes.goals
        if old != new
    ]
    kinds = changes.in_words(summary.problem, 40)
    return goals + [(f"{label} ({count:,})", visible(names)) for label, count, names in kinds]


def _rivals(summary: Summary) -> list[tuple[str, str, str, str]]:
    goal = summary.objective
    return [
        (name, summary.amount(goal, value_of(plan, goal)), summary.excess(plan), said or "")
        for name, plan, said in (compared(summary) if summary.rivals else ())
    ]


def _uses(summary: Summary) -> list[tuple[int, str]]:
    """Give the place and name of each use of a machine's time that the table shows."""
    uses = enumerate(USE_NAMES)
    return [use for use in uses if use[1] != "Removal" or summary.timetable.has_removals]


def _machines(summary: Summary) -> list[dict[str, Any]]:
    return [
        {
            "name": visible(name),
            "is_stage": len(machines) > 1,
            "times": [summary.length(summary.line.units(ticks)) for ticks in use],
            "shares": [100 * ticks / (sum(use) or 1) for ticks in use],
            "busy": percent(use.busy_share),
        }
        for name, machines, use in summary.usage.rows()
    ]


def _late(summary: Summary) -> list[dict[str, Any]]:
    late, delays = summary.timetable.late[:_MOST_ROWS], summary.delays
    rows = [_job(summary, row) for row in late]
    for shown, row in zip(rows, late[:_MOST_EXPLAINED], strict=False):
        shown["why"] = visible(delays.in_words(delays.explain(row.number)))
    return rows


def _job(summary: Summary, row: Completion) -> dict[str, Any]:
    problem, units = summary.problem, summary.line.units
    due = outcome = ""
    if row.due is not None:
        due, margin = due_date(problem, row.job, row.due), units(abs(row.end - row.due))
        outcome = f"{summary.length(margin)} {'late' if row.late else 'early'}"
        outcome = outcome if margin else "just in time"
    return {
        "position": row.position,
        "name": visible(row.job.name),
        "family": visible(row.job.family or ""),
        "start": moment(problem, units(row.start)),
        "end": moment(problem, units(row.end)),
        "due": due,
        "outcome": outcome,
        "late": row.late,
        "why": "",
    }

"""Fill the page's template. Jinja escapes every name, and the scripts only ever set text."""

from importlib.resources import files
from typing import IO, Any, NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from flowshop.model.schedule import value_of
from flowshop.report import colours
from flowshop.report.facts import compared, lateness, scope
from flowshop.report.page.chart_data import chart_data
from flowshop.report.phrases import due_date, moment, percent, sentence, visible
from flowshop.report.summary import Summary
from flowshop.report.timetable import USE_NAMES, Completion, Timetable

_MOST_ROWS = 2000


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
    timetable = Timetable(summary.schedule)
    colouring = colours.colouring(summary.schedule)
    late = [row for row in timetable.completions if row.late]
    late.sort(key=lambda row: -(row.lateness or 0))
    page = environment.get_template("page.html").generate(
        headline=summary.headline(),
        scope=scope(summary),
        cards=_cards(summary, timetable),
        colours=colours,
        families=list(zip(map(visible, colouring.families), colouring.colours, strict=False)),
        chart=chart_data(summary, timetable, colouring),
        rivals=_rivals(summary),
        use_names=USE_NAMES,
        machines=_machines(summary, timetable),
        timetable=timetable,
        num_late=len(late),
        late=[_job(summary, row) for row in late[:_MOST_ROWS]],
        jobs=[_job(summary, row) for row in timetable.completions[:_MOST_ROWS]],
        plotly=files("plotly").joinpath("package_data/plotly.min.js").read_text("utf-8"),
    )
    file.writelines(part.encode() for part in page)


def _cards(summary: Summary, timetable: Timetable) -> list[_Card]:
    makespan, result = summary.schedule.makespan, summary.result
    end = moment(summary.problem, makespan)
    remark = f"Ends {end}" if summary.line.origin else "When the last job ends"
    cards = [_Card("Makespan", summary.length(makespan), remark)]
    if summary.objective != "makespan":
        value = summary.length(summary.value)
        cards.insert(0, _Card(summary.objective_name, value, "The plan's objective"))
    if result is None:
        cards.append(_Card("Proof", "Not solved", "This order was timed as it was given"))
    elif result.status == "optimal":
        cards.append(_Card("Proof", "Proven optimal", "No other order does better", "good"))
    else:
        remark = f"Not proven optimal. The lower bound is {summary.length(result.lower_bound)}"
        cards.append(_Card("Proof", f"Gap {percent(result.gap)}", remark))
    if result and result.guarantee:
        cards.append(_Card("Rule", result.method, sentence(result.guarantee)))
    saving = summary.saving or 0
    tone = "good" if saving > 0 else "bad" if saving < 0 else ""
    figure = summary.length(saving) if saving else "None"
    cards.append(_Card("Gain", figure, sentence(summary.gain), tone))
    if timetable.has_due_dates:
        late = sum(row.late for row in timetable.completions)
        remark = sentence(lateness(timetable))
        cards.append(_Card("Late jobs", f"{late:,}", remark, "bad" if late else "good"))
    return cards


def _rivals(summary: Summary) -> list[tuple[str, str, str, str]]:
    return [
        (name, summary.length(value_of(plan, summary.objective)), summary.excess(plan), said or "")
        for name, plan, said in (compared(summary) if summary.rivals else ())
    ]


def _machines(summary: Summary, timetable: Timetable) -> list[dict[str, Any]]:
    rows = []
    for index, lane in enumerate(timetable.lanes):
        use = timetable.use(index)
        rows.append(
            {
                "name": visible(lane.name),
                "times": [summary.length(summary.line.units(ticks)) for ticks in use],
                "shares": [100 * ticks / (timetable.makespan or 1) for ticks in use],
                "busy": percent(use.busy_share),
            }
        )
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
    }

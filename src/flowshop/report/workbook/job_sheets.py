"""The sheets with a row a job: completions, why jobs are late, and what changed."""

from collections import defaultdict
from collections.abc import Sequence

from flowshop.model.schedule import indices_of, replan_of
from flowshop.report.delays import PART_NAMES, Explanation, Parts
from flowshop.report.facts import lateness, scope
from flowshop.report.notes import Notes
from flowshop.report.phrases import due_day, sentence
from flowshop.report.summary import Summary
from flowshop.report.timetable import Completion
from flowshop.report.workbook.fields import Fields
from flowshop.report.workbook.sheet import Field, PrintedSheet, name_width

_MOST_EXPLAINED = 1000


def write_completions(sheet: PrintedSheet, summary: Summary, fields: Fields) -> None:
    timetable, rows = summary.timetable, summary.timetable.completions
    sheet.heading("Completions", f"{scope(summary)}. {sentence(lateness(timetable))}.")
    columns = [Field("No.", "number", 8, range(1, len(rows) + 1))]
    columns += fields.jobs(indices_of(summary.schedule))
    columns.append(fields.moments("Start", (row.start for row in rows)))
    columns.append(fields.moments("Completion", (row.end for row in rows)))
    if timetable.has_due_dates:
        statuses = (None if r.due is None else "Late" if r.late else "On time" for r in rows)
        columns += [*_due(rows, fields), Field("Status", "text", 11, statuses)]
    clock_change = Notes(timetable).clock_change
    if any(notes := [clock_change(row.start, row.end) for row in rows]):
        columns.append(Field("Note", "note", 36, notes))
    sheet.listing(columns, ["alert" if row.late else "plain" for row in rows])


def write_late_jobs(sheet: PrintedSheet, summary: Summary, fields: Fields) -> None:
    """Give each late job a row of sums, and under it a row for each of its machines."""
    late, lanes, delays = summary.timetable.late, summary.timetable.lanes, summary.delays
    remark = "Each job's time from release to completion, by machine. The latest job is first."
    if len(late) > _MOST_EXPLAINED:
        remark += f" These are {_MOST_EXPLAINED:,} of {len(late):,}."
    sheet.heading("Why jobs are late", remark)
    rows: list[tuple[int, str, Parts, Completion | None, Explanation | None]] = []
    for row in late[:_MOST_EXPLAINED]:
        why = delays.explain(row.number)
        rows.append((why.job, "In all", why.total, row, why))
        rows += [(why.job, lanes[at].name, parts, None, None) for at, parts in why.steps.items()]
    jobs, names, parts, heads, found = zip(*rows, strict=True)
    columns = [fields.jobs(jobs)[0], Field("Machine", "text", name_width(names), names)]
    columns += map(fields.lengths, PART_NAMES, zip(*parts, strict=True))
    columns.append(fields.lengths("Total", map(sum, parts)))
    columns.append(fields.moments("Completion", (row and row.end for row in heads)))
    columns += _due(heads, fields)
    columns.append(fields.moments("Earliest to promise", (one and one.earliest for one in found)))
    anyway = (one and ("Yes" if one.late_anyway else "No") for one in found)
    columns.append(Field("Late even if first", "text", 14, anyway))
    sheet.listing(columns, ["total" if row else "plain" for row in heads])


def write_changes(sheet: PrintedSheet, summary: Summary, fields: Fields) -> None:
    changes, replan, timetable = summary.changes, replan_of(summary.schedule), summary.timetable
    assert changes and replan
    sheet.heading("What changed since the earlier plan", f"{scope(summary)}.")
    said: defaultdict[int, list[str]] = defaultdict(list)
    for words, jobs in changes.of_jobs().items():
        for job in jobs:
            said[job].append(f"{words}.")
    for job, source, target in changes.changed_machine:
        said[job].append(f"From {timetable.lanes[source].name} to {timetable.lanes[target].name}.")
    before, after = replan.before.completions, timetable.timing.completions
    added, now_late = set(changes.added), set(changes.now_late)
    rows = [
        (
            summary.problem.jobs[job].name,
            " ".join(sentences),
            None if job in added else before[job],
            after[job],
            None if job in added else after[job] - before[job],
        )
        for job, sentences in said.items()
    ]
    gone = [(name, "Dropped.", None, None, None) for name in changes.dropped]
    names, texts, was, now, later = zip(*rows, *gone, strict=True) if rows or gone else [()] * 5
    columns = [Field("Job", "label", name_width(names), names), Field("Change", "note", 48, texts)]
    columns += [fields.moments("Completion before", was), fields.moments("Completion", now)]
    columns.append(fields.lengths("Later by", later))
    jobs_shown = [*said, *[-1] * len(gone)]
    sheet.listing(columns, ["alert" if job in now_late else "plain" for job in jobs_shown])


def _due(rows: Sequence[Completion | None], fields: Fields) -> list[Field]:
    dues = (row and (due_day(row.job) or fields.moment(row.due)) for row in rows)
    return [
        fields.moments("Due", (), with_year=True)._replace(cells=dues),
        fields.lengths("Lateness", (row and row.lateness for row in rows)),
    ]

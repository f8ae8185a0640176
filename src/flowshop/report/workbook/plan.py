"""A plan as a workbook: a summary, the jobs' completions, and a dispatch list per machine."""

from typing import IO

from flowshop.report.batches import OnProgress
from flowshop.report.summary import Summary
from flowshop.report.workbook import job_sheets, summary_sheets
from flowshop.report.workbook.book import PrintedBook
from flowshop.report.workbook.dispatch_lists import DispatchLists
from flowshop.report.workbook.fields import Fields


def write_workbook(summary: Summary, file: IO[bytes], on_progress: OnProgress = None) -> None:
    book, fields = PrintedBook(), Fields(summary.timetable)
    summary_sheets.write_summary(book.sheet("Summary"), summary, fields)
    if summary.rivals:
        summary_sheets.write_comparison(book.sheet("Comparison"), summary, fields)
        summary_sheets.write_orders(book.sheet("Orders"), summary, fields)
    job_sheets.write_completions(book.sheet("Completions"), summary, fields)
    lists = DispatchLists(summary, fields)
    for machine, lane in enumerate(summary.timetable.lanes):
        lists.write(book.sheet(lane.name), machine)
    # These come last, so that the machines' sheets are in the same place in every plan.
    if summary.timetable.late:
        job_sheets.write_late_jobs(book.sheet("Late jobs"), summary, fields)
    if summary.changes:
        job_sheets.write_changes(book.sheet("Changes"), summary, fields)
    book.save(file, on_progress)

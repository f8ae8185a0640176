"""What a workbook says about itself: a tip on each header, and the Guide sheet."""

from typing import Any

TITLE = "Guide"
_TIP_WIDTH = 100
_LINE_HEIGHT = 15

HELP = {
    "Jobs": {
        "job": "A name or an order number. One row a job, in today's order.",
        "family": "What changeovers depend on, such as a colour. Optional.",
        "release": "The job cannot start before this. Blank means at once.",
        "due": "When the job should be finished. A date with no time means the end of that day.",
        "weight": "How much the job counts in lateness and flow time. Blank means 1.",
    },
    "Machines": {
        "machine": "As in the header of Jobs. With every machine listed, this is the line's order.",
        "count": "How many equal machines there are. A job uses one of them. Blank means 1.",
        "stage": "Only for machines that differ but do the same step: give them one name here, "
        "and each its own column in Jobs. A job uses one of them.",
        "anticipatory": "yes: a setup may start before its job arrives. Blank means yes.",
        "resumable": "yes: work may pause between two shifts. Blank means yes.",
        "initial family": "The family that the machine is set up for at the start. Optional.",
    },
    "Downtime": {
        "machine": "A machine or a stage. Blank stops the whole line, as on a holiday.",
        "start": "A date, a date and time, or a number of units from the start.",
        "end": "A date with no time means the end of that day.",
        "resumable": "yes: work pauses and goes on afterwards. no: it starts after the stop.",
    },
    "Shifts": {
        "machine": "A machine, a stage, or blank for all. With no shifts it works round the clock.",
        "days": "The days on which the shift starts, as in Mon-Fri or Mon-Wed,Sat.",
        "start": "A time of day, as in 06:00.",
        "end": "An end at or before the start is on the next day: 22:00 to 06:00 is a night shift.",
    },
    "Changeovers": {
        "machine": "A machine, a stage, or blank for all. With no rows here it has no changeovers.",
        "from": "The family of the job before.",
        "to": "The family of the job after.",
        "time": "Added to the job's own setup. List every pair of families, with 0 for none.",
    },
    "Settings": {
        "start": "When the plan begins. Dates and shifts need it.",
        "timezone": "Such as Europe/Berlin.",
        "unit": "What plain numbers count: seconds, minutes or hours.",
        "overtaking": "yes: each machine may take the jobs in its own order. Blank allows it only "
        "if a step has several machines, or a job skips one.",
        "objective": "What to keep low, the most important first: tardiness, late-jobs, "
        "max-tardiness, makespan, flowtime or setup, with commas between.",
        "version": "Leave it as it is.",
    },
}

_INTRODUCTION = (
    "Fill in the sheet Jobs. The other sheets are optional: empty or delete those you do not need.",
    "Then run:  flowshop solve FILE.xlsx -o plan.xlsx -o plan.html",
    "Jobs pass the machines from left to right. Not modelled: other routes, limited buffers and "
    "shared crews.",
    'A name in "double quotes" is taken letter for letter, so a machine may be called "Total".',
)
_TIMES = {
    "a machine's name": "The job's time on that machine, or - if it does not go there. "
    "Add a column for each machine. "
    "In a cell shown as hours and minutes type 0:45, since 45 alone is 45 days there.",
    "that name and setup": "The job's setup on that machine. Optional; blank means 0.",
    "that name and removal": "Unloading or cleaning afterwards. It holds the machine, not the job. "
    "Optional, for any machine.",
    "that name and transfer": "Cooling, drying or transport afterwards. It holds the job, not the "
    "machine. Optional, for any machine.",
}


def tip_for(title: str, label: str) -> str | None:
    """Give the tip on a header or a setting."""
    kind = label.rpartition(" ")[2] if title == "Jobs" else ""
    return HELP[title].get(label) or _TIMES.get(f"that name and {kind}")


def write_guide(book: Any) -> None:
    sheet = book.add_worksheet(TITLE)
    sheet.hide_gridlines(2)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    wrapped = book.add_format({"text_wrap": True, "valign": "top"})
    bold = book.add_format({"bold": True, "valign": "top"})
    sheet.set_column(0, 0, 14, bold)
    sheet.set_column(1, 1, 22, wrapped)
    sheet.set_column(2, 2, _TIP_WIDTH, wrapped)
    sheet.write_string(
        0, 0, "How to fill in this workbook", book.add_format({"bold": True, "font_size": 14})
    )
    plain = book.add_format()
    for row, line in enumerate(_INTRODUCTION, 2):
        sheet.write_string(row, 0, line, plain)
    row = len(_INTRODUCTION) + 3
    for title, tips in HELP.items():
        sheet.write_string(row, 0, title)
        for column, tip in (tips | _TIMES if title == "Jobs" else tips).items():
            sheet.write_string(row, 1, column)
            sheet.write_string(row, 2, tip)
            sheet.set_row(row, _LINE_HEIGHT * (1 + len(tip) // _TIP_WIDTH))
            row += 1
        row += 1

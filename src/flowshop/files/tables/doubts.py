"""Point out the columns that a table's author may have meant otherwise."""

from collections.abc import Sequence
from datetime import date

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.headings import Heading, is_per_piece
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.numbers import PLAIN_DATE
from flowshop.files.tables.orientation import is_numbered_machine
from flowshop.files.tables.sheet import Column, as_text
from flowshop.model.wording import quote

WHOLE_TIMES = "Rates and times per piece are not read: give each job's whole time"

_QUANTITY = {"quantity", "qty", "pieces", "pcs", "menge"}
_EDGES = ("start", "begin", "end")


def note_left_out(columns: Sequence[Column], log: Log, *, has_due: bool) -> None:
    """List the columns that are not read, and say what is lost with them."""
    if not columns:
        return
    kind = "rows" if columns[0].table.turned else "columns"
    log.note(
        f"Left out the {kind} {listing(quote(column.reference) for column in columns)} "
        "(--machines names the machines, --columns anything else)."
    )
    if any(is_per_piece(column.title) for column in columns):
        log.note(f"{WHOLE_TIMES}.")
    elif any(_QUANTITY & set(known.words(column.title).split()) for column in columns):
        log.note("Each time is taken for the whole job, and not multiplied by a quantity.")
    if not has_due and (dated := list(filter(_could_be_due, columns))):
        option = quote(f"due={dated[-1].reference}")
        log.note(f"Read no due dates (--columns {option} takes them from there).")


def without_timetable(machines: list[int], headings: dict[int, Heading]) -> list[int]:
    """Drop "Saw start" and "Saw end" beside "Saw": they are an earlier plan."""
    added = _additions(machines, headings)
    edges = {index for index, (_, word) in added.items() if word in _EDGES}
    return [index for index in machines if index not in edges or headings[index].role == "time"]


def note_namesakes(machines: list[int], headings: dict[int, Heading], log: Log) -> None:
    """Say that "Saw prep" beside "Saw" is a machine, as it may be a setup in other words."""
    for index, (other, _) in list(_additions(machines, headings).items())[:1]:
        name = headings[index].name
        option = quote(f"{headings[other].stem} setup={name}")
        log.note(f"Took {quote(name)} for a machine (--columns {option} makes it a setup).")


def _additions(machines: list[int], headings: dict[int, Heading]) -> dict[int, tuple[int, str]]:
    """Find the headers that are another machine's and one word more. Give both."""
    stems = {known.words(headings[index].stem): index for index in machines}
    found = {}
    for index in machines:
        parts = known.words(headings[index].stem).split()
        for word, rest in ((parts[-1], parts[:-1]), (parts[0], parts[1:])) if parts[1:] else ():
            if len(word) > 1 and word.isalpha() and " ".join(rest) in stems:
                found[index] = stems[" ".join(rest)], word
    return found


def _could_be_due(column: Column) -> bool:
    return "due" in known.words(column.title).split() or any(
        isinstance(cell, date) or PLAIN_DATE.match(as_text(cell)) for cell in column.cells[:5]
    )


def refuse_routes(columns: Sequence[Column], log: Log) -> None:
    """Refuse columns such as "Machine 1" and "Machine 2" that give each job a route of its own."""
    steps: dict[str, Column] = {}
    for column in columns:
        names = map(as_text, column.cells) if is_numbered_machine(column.title) else ()
        for name in dict.fromkeys(names):
            if name.lower() not in known.NOTHING and steps.setdefault(name, column) is not column:
                log.refuse(
                    column.where_header(),
                    f"{quote(name)} is under both {quote(steps[name].title)} and "
                    f"{quote(column.title)}, but on a flow line all jobs visit the machines in one "
                    "order. If these columns are no routes, leave them out with --ignore",
                )

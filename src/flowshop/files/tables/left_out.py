"""Say which columns are not read, and what is lost with them."""

from collections.abc import Container, Sequence
from datetime import date

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.headings import is_numbered_machine, read_heading
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.numbers import PLAIN_DATE
from flowshop.files.tables.sheet import Column, as_text
from flowshop.model.wording import quote


def note_left_out(columns: Sequence[Column], log: Log, extras: Container[str]) -> None:
    """Name the columns that are not read. `extras` are the roles of the job's fields that are."""
    if not columns:
        return
    kind = "rows" if columns[0].table.turned else "columns"
    log.note(
        f"Left out the {kind} {listing(quote(column.reference) for column in columns)} "
        "(--machines names the machines, --columns anything else)."
    )
    if advice := rate_advice(columns, has_quantity="quantity" in extras):
        log.doubt(advice[0].where_header(), advice[1])
    is_counted = any(known.mentions(column.title, known.QUANTITY) for column in columns)
    if is_counted and "quantity" not in extras:
        log.note("Each time is taken for the whole job (--per-piece multiplies by the quantity).")
    if "due" not in extras and (dated := list(filter(_could_be_due, columns))):
        option = quote(f"due={dated[-1].reference}")
        sentence = f"Read no due dates (--columns {option} takes them from there)."
        log.doubt(dated[-1].where_header(), sentence)


def rate_advice(columns: Sequence[Column], *, has_quantity: bool) -> tuple[Column, str] | None:
    """Find a column by the piece among those that are left out, and say what it lacks."""
    titles = [column.title for column in columns]
    is_counted = has_quantity or any(known.mentions(title, known.QUANTITY) for title in titles)
    for column in columns:
        name = quote(column.reference)
        if read_heading(column.title).is_per_piece:
            if not has_quantity:
                return column, f'{name} would need a quantity (--columns "quantity=Lot" names one).'
        elif is_counted and known.mentions(column.title, known.RATE):
            option = quote(f"Saw (pcs/h)={column.reference}")
            return column, f"If {name} is a machine's rate, give its unit as in --columns {option}."
    return None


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


def _could_be_due(column: Column) -> bool:
    return "due" in known.words(column.title).split() or any(
        isinstance(cell, date) or PLAIN_DATE.match(as_text(cell)) for cell in column.cells[:5]
    )

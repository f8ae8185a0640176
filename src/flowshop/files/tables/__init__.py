"""Job tables as people save them.

Text is split into a `Sheet`; `shape` finds the table on it and what each column means; `assembly`
reads the cells and builds the problem. Each step notes its guesses in one `Log`.
"""

from flowshop.files.options import Reading, ReadOptions
from flowshop.files.tables.assembly import assemble, read_jobs
from flowshop.files.tables.delimited import split_text
from flowshop.files.tables.durations import Durations
from flowshop.files.tables.log import Log
from flowshop.files.tables.moments import Moments
from flowshop.files.tables.shape import find_fields
from flowshop.files.tables.sheet import Sheet
from flowshop.files.tables.vocabulary import is_foreign_keyword
from flowshop.files.text import decoded
from flowshop.model.parts import Machine

__all__ = ["read_sheet", "read_table"]


def read_table(data: bytes, name: str, options: ReadOptions, log: Log | None = None) -> Reading:
    """Read a table of jobs from text. `name` is what messages call the file."""
    log = log or Log()
    text, guess = decoded(data, name, options, is_foreign_keyword)
    if guess:
        log.note(guess)
    return read_sheet(split_text(text, name, options), options, log)


def read_sheet(sheet: Sheet, options: ReadOptions, log: Log) -> Reading:
    """Read a problem that is all on one sheet."""
    fields = find_fields(sheet, options, log)
    durations = Durations(fields.durations, fields.numbers, options, log)
    moments = Moments(fields.moments, durations, options, log)
    jobs = read_jobs(fields, durations, moments, log)
    machines = [Machine(machine.name) for machine in fields.machines]
    return assemble(fields, jobs, machines, moments, options, log)

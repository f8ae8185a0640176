"""Read a problem from a file of any kind, told by its content."""

import gc
import logging
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from flowshop.files.json.reader import read_json
from flowshop.files.options import MAX_FILE_BYTES, MAX_LINES, Reading, ReadOptions, flag
from flowshop.files.text import decoded
from flowshop.model.errors import InputError
from flowshop.model.problem import Problem
from flowshop.model.wording import printable, quote, suggestion

if TYPE_CHECKING:
    from flowshop.files.tables.log import Log

WORKBOOK_SIGNATURES = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_JSON_START = re.compile(r'\s*(\{\s*["}]|\[\s*[\[{])')
# Fields of a problem that the options override in a file of any kind.
_OVERRIDES = ("start", "timezone", "unit", "overtaking")
# The order of dates also serves a plan that is read beside the problem.
_JSON_OPTIONS = ("encoding", "date_order", *_OVERRIDES)
_LAYOUT_OPTIONS = ("instance", "layout", "jobs_in", *_JSON_OPTIONS)
_JOBS_IN: dict[str | None, str] = {"job-rows": "rows", "machine-rows": "columns"}

logger = logging.getLogger("flowshop")


def read(path: str | os.PathLike[str] | Any, **options: Any) -> Problem:
    """Read a problem from JSON, a table, a workbook or a benchmark file.

    In place of a path it takes a pandas or Polars frame, or a matrix with a row for each job.

    The keywords override the reader's guesses, and are the command's reading options:
    `instance="car1"`, `jobs_in="columns"`, `date_order="dmy"` and so on. How the file was read
    goes to the "flowshop" logger, as a warning if there is more to say than its size.
    """
    known = [field.name for field in fields(ReadOptions)]
    for key in options:
        if key not in known:
            raise InputError(f"read() has no option {quote(key)}.{suggestion(key, known)}")
    if isinstance(path, str | os.PathLike):
        name, (problem, notes) = os.fspath(path), read_file(path, ReadOptions(**options))
    else:
        from flowshop.files.tables.frames import read_frame

        name = type(path).__name__
        problem, notes = read_frame(path, _for_tables(ReadOptions(**options), name))
    if notes:
        level = logging.WARNING if len(notes) > 1 else logging.INFO
        logger.log(level, "%s: %s", printable(name), " ".join(notes))
    return problem


def read_file(path: str | os.PathLike[str], options: ReadOptions) -> Reading:
    """Give the problem in a file, and notes on how it was read."""
    if not (name := printable(os.fspath(path))):
        raise InputError("the file's name is empty.")
    return read_data(load(Path(path), name), name, options)


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes millions of objects and no cycles, which Python would search in vain."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_collector_paused()
def read_data(data: bytes, name: str, options: ReadOptions, log: "Log | None" = None) -> Reading:
    """Give the problem in the content of a file. `name` is what messages call it."""
    if len(data) > MAX_FILE_BYTES:
        raise _too_large(name)
    if not data.strip():
        raise InputError(f"{name}: the file is empty.")
    # Each reader is imported on demand, to keep the start of the command quick.
    if data.startswith(WORKBOOK_SIGNATURES):
        from flowshop.files.workbooks import read_workbook

        return read_workbook(data, name, _for_tables(options, name), log)
    if reading := _read_json_or_layout(data, name, options):
        return reading
    from flowshop.files.tables import read_table

    return read_table(data, name, _for_tables(options, name), log)


def load(path: Path, name: str) -> bytes:
    try:
        with path.open("rb") as file:
            # A pipe tells no size, so the read has a limit of its own.
            too_large = os.fstat(file.fileno()).st_size > MAX_FILE_BYTES
            data = b"" if too_large else file.read(MAX_FILE_BYTES + 1)
    except FileNotFoundError:
        neighbours = os.listdir(path.parent) if os.access(path.parent, os.R_OK) else []  # noqa: PTH208
        hint = suggestion(path.name, neighbours[:2000])
        raise InputError(f"{name}: there is no such file.{hint}") from None
    except (OSError, ValueError) as error:
        reason = (getattr(error, "strerror", None) or str(error)).lower()
        reason = "it is a folder" if os.path.isdir(path) else reason  # noqa: PTH112
        raise InputError(f"{name}: cannot be read: {reason}.") from None
    if too_large:
        raise _too_large(name)
    return data


def is_json(text: str, name: str) -> bool:
    return bool(_JSON_START.match(text)) or name.lower().endswith(".json")


def _too_large(name: str) -> InputError:
    return InputError(f"{name}: it is larger than the limit of {MAX_FILE_BYTES // 10**6} MB.")


def _read_json_or_layout(data: bytes, name: str, options: ReadOptions) -> Reading | None:
    text, encoding_note = decoded(data, name, options)
    overrides = {key: v for key in _OVERRIDES if (v := getattr(options, key)) not in (None, "")}
    reading: Reading | None
    if is_json(text, name):
        if unused := _given_besides(options, _JSON_OPTIONS):
            raise InputError(f"{name}: {flag(unused)} does not apply to a JSON file. Leave it out.")
        reading = Reading(read_json(text, name, overrides))
    elif unused := _given_besides(options, _LAYOUT_OPTIONS):
        if options.layout not in (None, "table", *_JOBS_IN):
            raise InputError(f"{flag(unused)} is for tables. Leave it or --layout out.")
        return None
    else:
        from flowshop.files.instances.reader import read_layout

        if text.count("\n") > MAX_LINES:
            raise InputError(f"{name}: it has more than {MAX_LINES:,} lines, the limit.")
        if (reading := read_layout(text, name, options)) is None:
            return None
        if overrides:
            reading = Reading(replace(reading.problem, **overrides), reading.notes)
    problem, notes = reading
    if encoding_note:
        notes = [*(notes or ["Read as JSON."]), encoding_note]
    return Reading(problem, notes)


def _given_besides(options: ReadOptions, allowed: tuple[str, ...]) -> str | None:
    """Name an option that was given and is not among those allowed."""
    given = (
        field.name for field in fields(options) if getattr(options, field.name) != field.default
    )
    return next((name for name in given if name not in allowed), None)


def _for_tables(options: ReadOptions, name: str) -> ReadOptions:
    if options.instance is not None:
        raise InputError(f"{name}: it holds one problem, so --instance does not apply.")
    return replace(options, jobs_in=options.jobs_in or _JOBS_IN.get(options.layout))

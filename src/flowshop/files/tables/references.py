"""Find the rows and columns that the options name."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from flowshop.files.options import ReadOptions, flag
from flowshop.files.tables.headings import read_heading
from flowshop.files.tables.log import listing
from flowshop.files.tables.sheet import Column, Table, as_text
from flowshop.files.tables.vocabulary import key
from flowshop.model.errors import InputError
from flowshop.model.wording import quote, suggestion


def row_numbers(options: ReadOptions, field: str, height: int) -> set[int]:
    """Read a list such as "3,7-9" as row ids, which count from 0."""
    ids: set[int] = set()
    for part in ",".join(getattr(options, field)).split(","):
        if match := re.fullmatch(r"(\d{1,9})(?:-(\d{1,9}))?", part.strip(), re.ASCII):
            ids.update(range(int(match[1]) - 1, min(int(match[2] or match[1]), height)))
        elif part.strip():
            raise InputError(f'{flag(field)} holds {quote(part)}. Give rows as in "3,7-9".')
    return ids


def split_names(given: Iterable[str], known: Sequence[str]) -> list[str]:
    """Split texts at their commas, unless the whole text is a known name."""
    parts = (part for text in given for part in ([text] if text in known else text.split(",")))
    return [part if part in known else part.strip() for part in parts if part.strip()]


def find_columns(table: Table, given: Iterable[str], field: str) -> list[int]:
    names = split_names(given, [as_text(cell) for cell in table.header])
    return [find_column(table, name, field) for name in names]


def find_column(table: Table, name: str, field: str) -> int:
    """Find a column by its header, by that without its unit, or by its letter."""
    titles = [as_text(cell) for cell in table.header]
    headings = [read_heading(cell) for cell in table.header]
    for wanted, labels in (
        (name, titles),
        (name, [table.letter(index) for index in range(len(titles))]),
        (key(name), [key(title) for title in titles]),
        (key(name), [key(str(heading.name)) for heading in headings]),
        (key(name), [key(heading.stem) * (heading.role == "time") for heading in headings]),
    ):
        if wanted and wanted in labels:
            return labels.index(wanted)
    choices = listing(quote(title or table.letter(index)) for index, title in enumerate(titles))
    hint = suggestion(name, filter(None, titles)) or f" The columns are {choices}."
    raise InputError(
        f"{table.sheet.label}: {flag(field)} names {quote(name)}, which is no column.{hint}"
    )


def labelled_columns(table: Table, options: ReadOptions) -> dict[int, Column]:
    """Give the columns that hold anything, with any unit that `--columns` gives them."""
    every = map(table.column, range(len(table.header)))
    columns = {col.index: col for col in every if col.title or any(c != "" for c in col.cells)}
    for index, meaning in stated_meanings(table, options).items():
        heading = read_heading(meaning)
        if index in columns and (heading.seconds or heading.clock):
            columns[index] = replace(columns[index], stated_unit=meaning)
    return columns


def stated_meanings(table: Table, options: ReadOptions) -> dict[int, str]:
    """Give the header that each column has by `--columns`, whatever the file calls it."""
    meanings = {}
    for text in options.columns:
        for pair in text.split(",") if text.count("=") > 1 else [text]:
            meaning, _, name = map(str.strip, pair.partition("="))
            if not meaning or not name:
                raise InputError(f'--columns holds {quote(pair)}. Write it as in "due=Ship by".')
            meanings[find_column(table, name, "columns")] = meaning
    return meanings

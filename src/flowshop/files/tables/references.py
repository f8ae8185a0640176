"""Find the rows and columns that the options name."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from flowshop.files.options import ReadOptions, flag
from flowshop.files.tables.headings import read_heading
from flowshop.files.tables.log import listing
from flowshop.files.tables.sheet import Column, Table, as_text, filled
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
    titles = [as_text(cell) for cell in table.header]
    if (index := find_label(name, titles, list(map(table.letter, range(len(titles)))))) is not None:
        return index
    choices = listing(quote(title or table.letter(index)) for index, title in enumerate(titles))
    hint = suggestion(name, filter(None, titles)) or f" The columns are {choices}."
    raise InputError(
        f"{table.sheet.label}: {flag(field)} names {quote(name)}, which is no column.{hint}"
    )


def find_label(name: str, titles: Sequence[str], letters: Sequence[str]) -> int | None:
    """Find a column by its header, by its letter, or by the header without its unit."""
    headings = list(map(read_heading, titles))
    for wanted, labels in (
        (name, titles),
        (name, letters),
        (key(name), [key(title) for title in titles]),
        (key(name), [key(str(heading.name)) for heading in headings]),
        (key(name), [key(heading.stem) * (heading.role == "time") for heading in headings]),
    ):
        if wanted and wanted in labels:
            return labels.index(wanted)
    return None


def labelled_columns(table: Table, options: ReadOptions) -> dict[int, Column]:
    """Give the columns that hold anything, with any unit that `--columns` gives them."""
    every = map(table.column, range(len(table.header)))
    columns = {col.index: col for col in every if col.title or filled(col.cells)}
    for index, meaning in stated_meanings(table, options).items():
        heading = read_heading(meaning)
        if index in columns and (heading.seconds or heading.clock or heading.is_per_piece):
            columns[index] = replace(columns[index], stated_unit=meaning)
    return columns


def stated_meanings(table: Table, options: ReadOptions) -> dict[int, str]:
    """Give the header that each column has by `--columns`, whatever the file calls it."""
    pairs = split_pairs(options.columns, "columns", "due=Ship by")
    return {find_column(table, name, "columns"): meaning for meaning, name in pairs}


def split_pairs(given: Iterable[str], field: str, example: str) -> Iterator[tuple[str, str]]:
    """Split texts such as "Saw=3,Paint=2". What stands before a "=" may be in quotes."""
    for text in given:
        quoted = re.match(r'"(?:[^"\\]|\\.)*"', text)
        start = quoted.end() if quoted else 0
        pairs = re.split(r",(?=[^,=]*=)", text) if not quoted and text.count("=") > 1 else [text]
        for pair in pairs:
            cut = pair.find("=", start)
            left, right = pair[: max(cut, 0)].strip(), pair[cut + 1 :].strip()
            if not left or not right:
                raise InputError(f'{flag(field)} holds {quote(pair)}. Write it as in "{example}".')
            yield left, right


def find_name(name: str, names: Sequence[str]) -> int | None:
    """Find a name as it is spelt, or else the only one that differs just in case or spacing."""
    if name in names:
        return names.index(name)
    alike = [at for at, other in enumerate(names) if key(other) == key(name)]
    return alike[0] if len(alike) == 1 else None


def no_such_machine(name: str, names: Sequence[str]) -> str:
    hint = suggestion(name, names) or f" The machines are {listing(map(quote, names))}."
    return f"the jobs have no times on a machine {quote(name)}.{hint}"

"""Which layouts fit an instance's numbers, or where they fail to."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest

from flowshop.files.instances.instances import Header
from flowshop.files.instances.shapes import LAYOUTS, Numbers, counts_machines, regrouped


def fitting(
    lines: Sequence[Numbers], header: Header, asked: str | None
) -> dict[str, list[Numbers]]:
    """Give the rows under each layout that fits, the likeliest first."""
    fits = {}
    for name in _candidates(lines, header, asked):
        if rows := regrouped(lines, LAYOUTS[name].widths(header.num_jobs, header.num_machines)):
            fits[name] = rows
    unwrapped = {name: rows for name, rows in fits.items() if len(rows) == len(lines)}
    return unwrapped or fits


def misfit(lines: Sequence[Numbers], header: Header, asked: str | None, header_line: int) -> str:
    """Say where the numbers first part from the layout that they come nearest to."""
    faults = {
        name: list(_departures(lines, header, name, header_line))
        for name in _candidates(lines, header, asked)
    }
    name = min(faults, key=lambda name: (len(faults[name]), -faults[name][0][0]))
    line, fault = faults[name][0]
    return (
        f"line {line}: {fault} for {header.num_jobs:,} jobs and {header.num_machines} machines "
        f"(line {header_line}) with {LAYOUTS[name].description}. Mend the file, or give "
        "--layout table if it is a table of jobs."
    )


def _departures(
    lines: Sequence[Numbers], header: Header, layout: str, header_line: int
) -> Iterator[tuple[int, str]]:
    widths = LAYOUTS[layout].widths(header.num_jobs, header.num_machines)
    for row, width in zip_longest(lines, widths):
        if row is None:
            yield lines[-1].line if lines else header_line, "the rows end too early"
            return
        if width is None:
            yield row.line, "there are too many rows"
            return
        if len(row.values) != width:
            yield row.line, f"there are {len(row.values)} numbers and not {width}"


def _candidates(lines: Sequence[Numbers], header: Header, asked: str | None) -> list[str]:
    if asked:
        return [asked]
    # Half a file of pairs could pass for rows per machine, so the first rows settle it.
    if (
        header.num_machines > 1
        and lines
        and all(
            len(values) == 2 * header.num_machines and counts_machines(values)
            for _, values in lines[:3]
        )
    ):
        return [name for name, layout in LAYOUTS.items() if layout.pairs]
    # Taillard's files give both sizes on one line. Those with a row per job take two.
    return sorted(LAYOUTS, key=lambda name: LAYOUTS[name].by_machine == (header.num_lines == 2))

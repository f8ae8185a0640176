"""Tell the columns of removals and transfers, which only the machines beside them can show.

"Paint drying" is a transfer beside "Paint", while "Drying oven" and "Heat transfer" are machines.
"""

import re
from collections.abc import Callable, Sequence

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.headings import Heading, as_side_time
from flowshop.files.tables.log import Log
from flowshop.files.tables.numbers import count_numbers
from flowshop.files.tables.sheet import Column
from flowshop.model.wording import quote

_SAMPLE = 1000


def with_side_times(
    headings: dict[int, Heading], columns: dict[int, Column], owners: Sequence[str], log: Log
) -> dict[int, Heading]:
    """Give each removal and transfer that role, with its machine for the stem.

    `owners` are the names that no column here has: stages, and machines that are left out.
    """
    samples = {at: list(set(columns[at].cells[:_SAMPLE])) for at in headings}
    numeric = {at for at, cells in samples.items() if count_numbers(cells)}
    empty = {at for at, cells in samples.items() if all(map(known.is_nothing, cells))}
    timed = {at: head for at, head in headings.items() if at in numeric or at in empty}
    sides = {at: _possible_side(head) for at, head in timed.items() if not head.stated}
    bare = {at: side for at, side in sides.items() if side and side.is_bare and side.stated}
    machines = {at: h for at, h in timed.items() if h.role in ("", "time") and at not in bare}
    found = {}
    for at, side in sides.items():
        if side and not side.is_bare:
            others = [head for index, head in machines.items() if index != at]
            if owner := _owner(side, others, owners):
                found[at] = side._replace(stem=owner)
    machines = {at: head for at, head in machines.items() if at in numeric and at not in found}
    for at, side in bare.items():
        repeats = sum(other.role == side.role for other in bare.values())
        if owner := _neighbour(at, side, machines, repeats):
            found[at] = side._replace(stem=owner)
    for at, side in sides.items():
        if at in found:
            name, owner = quote(columns[at].reference), found[at].stem
            owner = quote("M" * owner.isdigit() + owner)
            log.note(
                f"Took {name} for the {found[at].role} after {owner} "
                "(--machines names the machines, and --ignore leaves a column out)."
            )
        elif (
            side
            and at in numeric
            and (side.stated or (side.is_bare and headings[at].role == "time"))
        ):
            _doubt(columns[at], headings[at], side.role, machines, log)
    return headings | {at: side._replace(stated=False) for at, side in found.items()}


def machines_meant(stem: str, machines: Sequence[Heading], *, by_number: bool = True) -> list[int]:
    """Find the machines that a stem can mean, by name or else by the number in their name."""
    tests: list[Callable[[Heading], bool]] = [
        lambda machine: machine.name == stem,
        lambda machine: known.key(stem) in (known.key(machine.name), known.key(machine.stem)),
    ]
    if by_number and (number := machine_number(stem)):
        tests.append(lambda machine: known.words(machine.name).split()[-1:] == [number])
    for test in tests:
        if found := [at for at, machine in enumerate(machines) if test(machine)]:
            return found
    return []


def machine_number(stem: str) -> str:
    match = re.fullmatch(r"(?:m |machine )?(\d{1,3})", known.words(stem))
    return match[1] if match else ""


def _possible_side(heading: Heading) -> Heading | None:
    """Read a header as a removal or a transfer. It is `stated` if its word means little else."""
    if side := as_side_time(heading, known.SIDE_TIMES):
        return side._replace(stated=True)
    if re.search(r"\w(?: to | ?(?:-?>|→) ?)\w", heading.name):
        return heading._replace(role="transfer")
    return as_side_time(heading, known.SIDE_TIMES_OR_MACHINES)


def _owner(side: Heading, machines: list[Heading], owners: Sequence[str]) -> str | None:
    """Find the machine or stage in "Saw", "from Saw to Paint" or "before Paint"."""

    def named(parts: list[str]) -> str | None:
        stem = " ".join(parts)
        found = machines_meant(stem, machines, by_number=side.stated) if parts else []
        if len(found) == 1:
            return machines[found[0]].stem or machines[found[0]].name
        return next((name for name in owners if known.key(name) == known.key(stem)), None)

    parts = known.words(side.stem).split()
    if (owner := named(parts)) or side.role != "transfer" or not parts:
        return owner
    parts = parts[parts[0] in known.ORIGIN :]
    for cut in range(len(parts), -1, -1):
        origin, target = parts[:cut], parts[cut:]
        is_bound = bool(target) and target[0] in known.DESTINATION
        destination = named(target[is_bound:])
        if (owner := named(origin)) and (destination or not target):
            return owner
        if is_bound and not origin and destination:
            places = machines_meant(destination, machines)
            return machines[places[0] - 1].stem if places and places[0] else None
    return None


def _neighbour(at: int, side: Heading, machines: dict[int, Heading], repeats: int) -> str | None:
    """Give the machine that a plain "Transport" or "Cleanup" follows, if its place tells."""
    before = [head.stem or head.name for index, head in machines.items() if index < at]
    if before and (len(before) < len(machines) or repeats == len(machines)):
        return before[-1]
    if side.role == "transfer" and len(machines) == 2 and repeats == 1:
        return next(iter(machines.values())).stem  # between the two, as papers list it
    return None


def _doubt(
    column: Column, heading: Heading, kind: str, machines: dict[int, Heading], log: Log
) -> None:
    others = [(at, head.stem) for at, head in machines.items() if at != column.index]
    if heading.role in ("", "time", "other") and others:
        _, owner = max((pair for pair in others if pair[0] < column.index), default=others[0])
        name = column.reference
        taken = "Left {} out" if heading.role == "other" else "Took {} for a machine"
        log.doubt(
            column.where_header(),
            f"{taken.format(quote(name))} (--columns {quote(f'{owner} {kind}={name}')} "
            f"makes it a {kind}).",
        )

"""Pair each column of setups with its machine."""

import re
from collections.abc import Callable

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.fields import MachineColumns
from flowshop.files.tables.headings import Heading
from flowshop.files.tables.log import Log
from flowshop.files.tables.sheet import Column
from flowshop.model.wording import quote, suggestion


def paired_machines(
    machines: list[int],
    setups: list[int],
    columns: dict[int, Column],
    headings: dict[int, Heading],
    log: Log,
) -> list[MachineColumns]:
    """Give each machine its name, its times and its setups."""
    heads = [headings[index] for index in machines]
    # "Saw time" is the machine "Saw" if all are so labelled, but a lone "Test run" keeps its name.
    all_labelled = all(head.stem != head.name for head in heads)
    result = []
    for position, (index, head) in enumerate(zip(machines, heads, strict=True)):
        name = _name(head.stem if all_labelled else head.name, position, all_labelled)
        column = columns[index]
        result.append(MachineColumns(name, column.where_header(), column, guessed=not head.role))
    bare = [index for index in setups if _is_bare(headings[index])]
    for index in setups:
        column, stem = columns[index], headings[index].stem
        if index in bare:
            found = [bare.index(index)] if len(bare) == len(machines) else []
        else:
            found = machines_meant(stem, heads, by_position=True)
        if len(found) != 1:
            hint = suggestion(stem, [machine.name for machine in result]) if stem else ""
            log.fault(
                column.where_header(),
                f"{quote(column.title)} is the setup of no one machine.{hint} Name it as in "
                f"{quote(result[0].name + ' setup')}, or use --columns or --ignore",
            )
            continue
        machine, head = result[found[0]], heads[found[0]]
        if machine.setup:
            log.fault(
                column.where_header(),
                f"{quote(machine.name)} has two columns of setups. Leave one out with --ignore",
            )
        machine.setup, machine.guessed = column, False
        if stem and known.key(stem) == known.key(head.stem):
            machine.name = _name(head.stem, found[0], labelled=head.stem != head.name)
    return result


def _is_bare(setup: Heading) -> bool:
    """Whether a header says only "setup". A data frame renames its repeats to "setup.1"."""
    return not setup.stem or (setup.stem.isdigit() and setup.name.endswith(f".{setup.stem}"))


def _name(text: str, position: int, labelled: bool) -> str:
    if type(text) is not str:
        return str(text)
    return f"M{text}" if labelled and text.isdigit() else text or f"M{position + 1}"


def machines_meant(stem: str, machines: list[Heading], *, by_position: bool = False) -> list[int]:
    """Find the machines that a setup's stem can mean, by name or else by number."""
    tests: list[Callable[[Heading], bool]] = [
        lambda machine: machine.name == stem,
        lambda machine: known.key(stem) in (known.key(machine.name), known.key(machine.stem)),
    ]
    if number := re.fullmatch(r"(?:m |machine )?(\d{1,3})", known.words(stem)):
        tests.append(lambda machine: known.words(machine.name).split()[-1:] == [number[1]])
    for test in tests:
        if found := [at for at, machine in enumerate(machines) if test(machine)]:
            return found
    if by_position and number and 1 <= int(number[1]) <= len(machines):
        return [int(number[1]) - 1]
    return []

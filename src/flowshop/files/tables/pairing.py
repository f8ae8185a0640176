"""Name each machine, and pair it with its setups, removals, transfers and times a piece."""

from collections.abc import Mapping, Sequence

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.fields import MachineColumns
from flowshop.files.tables.headings import Heading
from flowshop.files.tables.log import Log
from flowshop.files.tables.sheet import Column
from flowshop.files.tables.side_times import machine_number, machines_meant
from flowshop.model.wording import quote, suggestion


def paired_machines(
    machines: list[int],
    sides: list[int],
    columns: dict[int, Column],
    headings: dict[int, Heading],
    stages: Mapping[str, Sequence[str]],
    log: Log,
) -> list[MachineColumns]:
    """Gather each machine's columns. A stage's column serves those that have none of their own."""
    heads = [headings[index] for index in machines]
    # "Saw time" is the machine "Saw" if all are so labelled, but a lone "Test run" keeps its name.
    all_labelled = all(head.stem != head.name or head.is_per_piece for head in heads)
    names = [
        _name(head.stem if all_labelled else head.name, position, all_labelled)
        for position, head in enumerate(heads)
    ]
    own: list[dict[str, Column]] = [{} for _ in machines]
    shared: list[dict[str, Column]] = [{} for _ in machines]
    bare = [at for at in sides if headings[at].role == "setup" and headings[at].is_bare]
    in_stage: dict[str, list[str]] = {}
    for name in stages:
        in_stage.setdefault(known.key(name), []).extend(stages[name])
    for index in sides:
        column, kind, stem = columns[index], headings[index].role, headings[index].stem
        if index in bare:
            found = [bare.index(index)] if len(bare) == len(machines) else []
        elif not (found := machines_meant(stem, heads)):
            found = [at for at in range(len(heads)) if str(at + 1) == machine_number(stem)]
        if len(found) == 1:
            (at,) = found
            if own[at].setdefault(kind, column) is not column:
                log.fault(
                    column.where_header(),
                    f"{quote(names[at])} has two columns of {kind}s. Leave one out with --ignore",
                )
            if stem and known.key(stem) == known.key(heads[at].stem):
                names[at] = _name(heads[at].stem, at, labelled=heads[at].stem != heads[at].name)
        elif members := in_stage.get(known.key(stem)):
            for at in (at for member in members for at in machines_meant(member, heads)):
                shared[at][kind] = column
        else:
            log.fault(
                column.where_header(),
                f"{quote(column.title)} is the {kind} of no one machine."
                f"{suggestion(stem, names) if stem else ''} Name it as in "
                f"{quote(f'{names[0]} {kind}')}, or use --columns or --ignore",
            )
    return [
        MachineColumns(
            names[at],
            columns[index].where_header(),
            columns[index],
            shared[at] | own[at],
            guessed=not (heads[at].role or own[at] or shared[at]),
        )
        for at, index in enumerate(machines)
    ]


def _name(text: str, position: int, labelled: bool) -> str:
    if type(text) is not str:
        return str(text)
    return f"M{text}" if labelled and text.isdigit() else text or f"M{position + 1}"

"""What a written workbook calls the machines and stages, so that it reads back the same."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from flowshop.files.tables.fields import SIDE_TIMES
from flowshop.files.tables.headings import Heading, read_heading
from flowshop.files.tables.meanings import symbol
from flowshop.files.tables.numbers import rough
from flowshop.files.tables.vocabulary import MACHINE, NOTHING, key, words
from flowshop.files.workbooks import quoting
from flowshop.model.problem import Problem
from flowshop.model.stages import stages_of


class ListedColumn(NamedTuple):
    """A column of Jobs and a row of Machines: the machine `first`, or `copies` like it."""

    first: int
    label: str
    copies: int | None = None


def labels_of(names: Sequence[str]) -> list[str]:
    """Quote each name that a header would not show for what it is, such as "due" or "Total"."""
    alike = Counter(map(key, names))

    def is_plain(name: str) -> bool:
        return (
            quoting.survives(name)
            and alike[key(name)] == 1
            and read_heading(name) == Heading("", name, name)
            and read_heading(f"{name} setup") == Heading("setup", f"{name} setup", name)
            and not key(name).endswith(SIDE_TIMES)
            and rough(name) is None
            and symbol(name) is None
            and words(name) not in MACHINE
            and name.lower() not in NOTHING
            and not re.fullmatch(r"(?i)s(_.*|\d+)|#.*|//.*", name)
        )

    return [name if is_plain(name) else quoting.quoted(name) for name in names]


def stage_labels(problem: Problem) -> dict[str, str]:
    """Give each stage's label. One that is like a machine's name stands in quotes."""
    stages = list(dict.fromkeys(machine.stage for machine in problem.machines if machine.stage))
    labels = labels_of([*stages, *(machine.name for machine in problem.machines)])
    return dict(zip(stages, labels, strict=False))


def listed_columns(
    problem: Problem, labels: Sequence[str], stages: Mapping[str, str]
) -> list[ListedColumn]:
    """Give each machine a column, but equal ones named "Saw 1", "Saw 2" just one, "Saw"."""

    def facts(index: int) -> object:
        machine = problem.machines[index]
        lists = (getattr(job, kind) for job in problem.jobs for kind in ("processing", *SIDE_TIMES))
        times = [times[index] for times in lists if times]
        return machine.anticipatory, machine.resumable, machine.initial_family, times

    columns = []
    for stage in stages_of(problem.machines):
        name = problem.machines[stage.start].stage or ""
        numbered = all(labels[at] == f"{name} {number}" for number, at in enumerate(stage, 1))
        is_counted = len(stage) > 1 and numbered and stages[name] == name
        if is_counted and all(facts(at) == facts(stage.start) for at in stage[1:]):
            columns.append(ListedColumn(stage.start, name, len(stage)))
        else:
            columns += (ListedColumn(index, labels[index]) for index in stage)
    return columns

"""Which machines are alternatives, and whether jobs may overtake each other."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from flowshop.model.errors import Fault
from flowshop.model.parts import Machine, Statement
from flowshop.model.wording import quote


def stages_of(machines: Sequence[Machine]) -> list[range]:
    """Group neighbours that name the same stage."""
    runs = groupby(range(len(machines)), key=lambda index: machines[index].stage or index)
    return [range(members[0], members[-1] + 1) for members in (list(run) for _, run in runs)]


def stage_faults(problem: Statement, stages: Sequence[range]) -> Iterator[Fault]:
    seen: set[str] = set()
    for stage in stages:
        machine = problem.machines[stage.start]
        if machine.stage in seen:
            yield Fault(
                f"machine {quote(machine.name)} stands apart from the others of stage "
                f"{quote(machine.stage)}. List a stage's machines together.",
                ("machines", stage.start, "stage"),
            )
        elif machine.stage:
            seen.add(machine.stage)
        if problem.overtaking is False and len(stage) > 1:
            yield Fault(
                f"stage {quote(machine.stage)} has {len(stage)} machines, so jobs can overtake "
                "each other there. Allow overtaking, or keep one machine.",
                ("overtaking",),
            )


def machines_named(machines: Sequence[Machine], name: str) -> list[str]:
    """Give the machine of that name, or else the machines of that stage."""
    if any(machine.name == name for machine in machines):
        return [name]
    return [machine.name for machine in machines if machine.stage == name]

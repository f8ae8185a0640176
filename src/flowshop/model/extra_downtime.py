"""Downtime added to a problem after it was read, written `M1=10..15`."""

import re
from collections.abc import Iterable
from dataclasses import replace

from flowshop.model.dates import Moment, as_typed_moment
from flowshop.model.errors import InputError
from flowshop.model.parts import Downtime
from flowshop.model.problem import Problem
from flowshop.model.stages import machines_named
from flowshop.model.wording import quote, suggestion

_DAY = re.compile(r"\d{4}-\d\d-\d\d")


def with_downtime(problem: Problem, down: Iterable[str]) -> Problem:
    """Add resumable windows. Each end is a number or an ISO date; `10..15` stops every machine.

    A date by itself is that whole day, and a stage's name stands for all its machines.
    """
    if not isinstance(problem, Problem):
        raise InputError(f"{quote(problem)} is not a Problem. Make one, or get one from read().")
    texts = list(down) if isinstance(down, Iterable) and not isinstance(down, str) else [down]
    if not all(isinstance(text, str) for text in texts):
        raise InputError('down must be a list of texts such as "M1=10..15".')
    if not texts:
        return problem
    shared: list[Downtime] = []
    added: dict[str, list[Downtime]] = {machine.name: [] for machine in problem.machines}
    for text in texts:
        name, equals, span = text.rpartition("=")
        stopped = machines_named(problem.machines, name) or machines_named(
            problem.machines, name.strip()
        )
        if equals and not stopped:
            name = name.strip()
            known = ", ".join(map(quote, added))
            hint = suggestion(name, added) or f" The machines are {known}."
            raise InputError(f"downtime {quote(text)}: there is no machine {quote(name)}.{hint}")
        start, dots, end = span.partition("..")
        if not dots and not _DAY.fullmatch(start):
            example = "2027-03-02T06:00..2027-03-02T10:00" if problem.start else "10..15"
            raise InputError(f'downtime {quote(text)}: write it as in "M1={example}".')
        end = end if dots else start
        window = Downtime(_moment(start, "start", text), _moment(end, "end", text))
        for windows in [added[machine] for machine in stopped] if equals else [shared]:
            windows.append(window)
    machines = [
        replace(machine, downtime=(*machine.downtime, *added[machine.name]))
        for machine in problem.machines
    ]
    return replace(problem, machines=machines, downtime=(*problem.downtime, *shared))


def _moment(word: str, role: str, text: str) -> Moment:
    try:
        return as_typed_moment(word)
    except ValueError as error:
        raise InputError(f"downtime {quote(text)}: the {role} {error}.") from None

"""Downtime added to a problem after it was read, written `M1=10..15`."""

from collections.abc import Iterable
from dataclasses import replace

from flowshop.model.dates import Moment, as_moment
from flowshop.model.errors import InputError
from flowshop.model.parts import Downtime
from flowshop.model.problem import Problem
from flowshop.model.wording import quote, suggestion


def with_downtime(problem: Problem, down: Iterable[str]) -> Problem:
    """Add resumable windows. Each end is a number or an ISO date; `10..15` stops every machine."""
    texts = [down] if isinstance(down, str) else list(down)
    if not texts:
        return problem
    shared: list[Downtime] = []
    added: dict[str, list[Downtime]] = {machine.name: [] for machine in problem.machines}
    for text in texts:
        name, equals, span = str(text).rpartition("=")
        name = name if name in added else name.strip()
        if equals and name not in added:
            known = ", ".join(map(quote, added))
            hint = suggestion(name, added) or f" The machines are {known}."
            raise InputError(f"downtime {quote(text)}: there is no machine {quote(name)}.{hint}")
        start, dots, end = span.partition("..")
        if not dots:
            raise InputError(f'downtime {quote(text)}: write it as in "M1=10..15".')
        window = Downtime(_moment(start, "start", text), _moment(end, "end", text))
        (added[name] if equals else shared).append(window)
    machines = [
        replace(machine, downtime=(*machine.downtime, *added[machine.name]))
        for machine in problem.machines
    ]
    return replace(problem, machines=machines, downtime=(*problem.downtime, *shared))


def _moment(word: str, role: str, text: str) -> Moment:
    try:
        value: object = float(word)
    except ValueError:
        value = word
    try:
        return as_moment(value)
    except ValueError as error:
        raise InputError(f"downtime {quote(text)}: the {role} {error}.") from None

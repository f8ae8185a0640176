"""Find the line in a table of operations: which machines are alternatives, and their order."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import accumulate, groupby, pairwise

from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.numbers import rough
from flowshop.files.tables.sheet import Cell, Column, as_text
from flowshop.model.wording import nearest, quote

# For each job, the position of its row on each machine.
Visits = dict[str, dict[str, int]]
# A job's steps in order, each with the machines that can do it.
Route = tuple[tuple[str, ...], ...]
# The machines of one stage.
Members = tuple[str, ...]


def routes_of(visits: Visits, step: Column | None) -> tuple[dict[Route, str], bool]:
    """Give each route with a job that takes it, and whether numbers order the steps."""
    cells = list(accumulate(step.cells, _own_or_above)) if step else []
    numbers = list(map(rough, cells))
    is_numbered = bool(numbers) and None not in numbers
    # One number for all of a job's rows is its place in a list, and no step.
    steps_by_job = ({cells[at] for at in rows.values()} for rows in visits.values())
    if len(set(cells)) > 1 and all(len(steps) == 1 for steps in steps_by_job):
        cells, is_numbered = [], False
    routes: dict[Route, str] = {}
    for job, rows in visits.items():
        steps: dict[object, tuple[str, ...]] = {}
        for machine, at in rows.items():
            label = numbers[at] if is_numbered else (cells and as_text(cells[at]).casefold()) or at
            steps[label] = (*steps.get(label, ()), machine)
        order = sorted(steps) if is_numbered else steps  # type: ignore[type-var]
        routes.setdefault(tuple(map(steps.__getitem__, order)), job)
    return routes, is_numbered


def alternatives(machines: Sequence[str], groups: Iterable[Sequence[str]]) -> dict[str, Members]:
    """Give each machine's stage. Two groups that share a machine are one stage."""
    stage_of: dict[str, Members] = {machine: (machine,) for machine in machines}
    for group in groups:
        if len(stages := {stage_of[machine] for machine in group}) > 1:
            merged = tuple(sorted(set().union(*stages), key=_natural))
            stage_of |= dict.fromkeys(merged, merged)
    return stage_of


def line_order(
    routes: dict[Route, str],
    stage_of: Mapping[str, Members],
    is_numbered: bool,
    step: Column | None,
    where: str,
    log: Log,
) -> list[Members]:
    """Find the one order in which every job visits the stages."""
    sorter: TopologicalSorter[Members] = TopologicalSorter()
    witness: dict[tuple[Members, Members], str] = {}
    for route, job in routes.items():
        sorter.add(stage_of[route[0][0]])
        for before, after in pairwise(machines[0] for machines in route):
            visit = f"job {quote(job)} visits {quote(before)} before {quote(after)}"
            if stage_of[before] != stage_of[after]:
                witness.setdefault((stage_of[before], stage_of[after]), visit)
                sorter.add(stage_of[after], stage_of[before])
            elif step:
                log.refuse(
                    where,
                    f"{visit}, but these are alternatives, of which a job on a flow line uses one. "
                    f"Check the steps, or leave them out with --ignore {quote(step.reference)}",
                )
    try:
        return list(sorter.static_order())
    except CycleError as error:
        circle = [witness[pair] for pair in pairwise(error.args[1])]
    if is_numbered or len({re.sub(r"\d{1,9}$", "#", name) for name in stage_of}) > 1:
        log.refuse(
            where,
            f"{', and '.join(circle[:5])}. On a flow line all jobs visit the machines in one "
            "order. If the rows are only shuffled, give the line's order with --machines",
        )
    log.note("The rows are in no one order. Put the machines in the order of their numbers.")
    return sorted(set(stage_of.values()), key=lambda stage: _natural(stage[0]))


def stage_names(stages: Sequence[Members], labels: Mapping[str, str]) -> dict[Members, str]:
    """Name each stage of several machines by their label, or by what their names share."""
    names: dict[Members, str] = {}
    for number, stage in enumerate(stages, 1):
        if len(stage) > 1:
            label = {labels.get(machine, "") for machine in stage}
            start = re.sub(r"[\W_\d]+$", "", os.path.commonprefix(stage))  # noqa: RUF071
            shared = set.intersection(*(set(machine.split()) for machine in stage))
            choices = (*(label if len(label) == 1 else ()), start, *sorted(shared))
            free = (name for name in choices if name not in names.values())
            fitting = (name for name in free if len(name) > 1 and not name.isdigit())
            names[stage] = next(fitting, f"Stage {number}")
    return names


def doubt_spellings(visits: Visits, stages: Sequence[Members], stations: Column, log: Log) -> None:
    """Point out a machine that may be a slip for another: it looks like one that others skip."""
    users: dict[str, set[str]] = {stage[0]: set() for stage in stages if len(stage) == 1}
    for job, rows in visits.items():
        for machine in rows.keys() & users.keys():
            users[machine].add(job)
    for machine, jobs in users.items():
        rivals = [o for o in users if len(users[o]) > len(jobs) and not jobs & users[o]]
        if jobs and (meant := nearest(machine, rivals)):
            log.doubt(
                stations.where(visits[min(jobs)][machine]),
                f"Took {quote(machine)}, of {listing(map(quote, sorted(jobs)))} alone, for a "
                f"machine of its own. Check that it is not {quote(meant)}.",
            )


def _own_or_above(above: Cell, own: Cell) -> Cell:
    """Merged cells give a step only on its first row."""
    return above if own == "" else own


def _natural(name: str) -> list[tuple[int, str]]:
    """Sort "M2" before "M10"."""
    runs = ((is_digit, "".join(run)) for is_digit, run in groupby(name, key=str.isdigit))
    return [(len(text) * is_digit, text) for is_digit, text in runs]

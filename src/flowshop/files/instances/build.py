"""Turn the rows of a benchmark instance into a problem."""

from collections.abc import Sequence

from flowshop.files.instances.instances import Header
from flowshop.files.instances.shapes import Layout, Numbers, counts_machines
from flowshop.files.options import Reading
from flowshop.model.errors import Fault, InputError, Place
from flowshop.model.numbers import Number
from flowshop.model.parts import Job, Machine
from flowshop.model.problem import Problem


def build_problem(rows: Sequence[Numbers], header: Header, layout: Layout) -> Reading:
    """Name the jobs J1... and the machines M1... With setups, each job is a family of its own."""
    num_jobs, num_machines, _ = header
    names = [f"J{number}" for number in range(1, num_jobs + 1)]
    setups_begin = num_machines if layout.by_machine else layout.due_dates + num_jobs
    time_rows, setup_rows = rows[layout.due_dates : setups_begin], rows[setups_begin:]
    matrices = [setup_rows[n * num_jobs : (n + 1) * num_jobs] for n in range(num_machines)]
    dues = rows[0].values if layout.due_dates else [None] * num_jobs
    jobs = [
        Job(name, times, family=name if layout.setups else None, due=due)
        for name, times, due in zip(names, _times(time_rows, layout), dues, strict=True)
    ]
    machines = [
        Machine(f"M{number}", changeover=_changeover(matrix, names))
        for number, matrix in enumerate(matrices, start=1)
    ]

    def line(place: Place) -> str:
        match place:
            case ("jobs", int(job), "processing", int(machine)):
                return f"line {time_rows[machine if layout.by_machine else job].line}: "
            case ("jobs", _, "due"):
                return f"line {rows[0].line}: "
            case ("machines", int(machine), "changeover", str(before), _):
                return f"line {matrices[machine][int(before[1:]) - 1].line}: "
        return ""

    try:
        problem = Problem(machines, jobs)
    except InputError as error:
        raise InputError(Fault(line(at) + text, at) for text, at in error.faults) from None
    notes = []
    if any(row.values[index % num_jobs] for index, row in enumerate(setup_rows)):
        notes.append(
            "The diagonals of the setup matrices were left out: the first job has no setup."
        )
    return Reading(problem, notes)


def _times(rows: Sequence[Numbers], layout: Layout) -> Sequence[Sequence[Number]]:
    if layout.by_machine:
        return list(zip(*(row.values for row in rows), strict=True))
    if not layout.pairs:
        return [row.values for row in rows]
    for row in rows:
        if not counts_machines(row.values) or row.values[0] != rows[0].values[0]:
            raise InputError(
                f"line {row.line}: the machines are not listed in line order. In a flow shop "
                "every job visits them in the same order; this may be a job shop."
            )
    return [row.values[1::2] for row in rows]


def _changeover(matrix: Sequence[Numbers], names: Sequence[str]) -> dict[str, dict[str, Number]]:
    table = {}
    for name, row in zip(names, matrix, strict=False):
        table[name] = dict(zip(names, row.values, strict=True))
        del table[name][name]
    return table

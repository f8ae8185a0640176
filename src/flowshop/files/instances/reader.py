"""Read a benchmark file: pick the instance, and the layout that fits its numbers."""

from collections.abc import Sequence

from flowshop.files.instances.build import build_problem
from flowshop.files.instances.fit import fitting, misfit
from flowshop.files.instances.instances import Header, Instance, Row, find_instances, header_of
from flowshop.files.instances.shapes import LAYOUTS, Numbers
from flowshop.files.options import Reading, ReadOptions
from flowshop.model.checks import check_size
from flowshop.model.errors import MAX_FAULTS_SHOWN, Fault, InputError
from flowshop.model.numbers import Number
from flowshop.model.wording import printable, quote, suggestion

TABLE = "table"

_BY_JOBS_IN = {"rows": "job-rows", "columns": "machine-rows"}
_MAX_NAMES_SHOWN = 40


def read_layout(text: str, name: str, options: ReadOptions) -> Reading | None:
    """Read a benchmark file, or give None if the text is not one."""
    if options.layout not in (None, TABLE, *LAYOUTS):
        choices = ", ".join((*LAYOUTS, TABLE))
        raise InputError(f"--layout is {quote(options.layout)}. Choose from {choices}.")
    if options.layout == TABLE:
        return None
    instances = find_instances(text, insist=options.layout is not None)
    if not instances:
        return None
    try:
        return _read_instance(_chosen(instances, options.instance), len(instances), options)
    except InputError as error:
        raise InputError(
            Fault(f"{name}{', ' if message.startswith('line ') else ': '}{message}", place)
            for message, place in error.faults
        ) from None


def _chosen(instances: Sequence[Instance], wanted: object) -> Instance:
    if wanted is None and len(instances) == 1:
        return instances[0]
    names = [instance.name for instance in instances]
    listed = printable(", ".join(names[:_MAX_NAMES_SHOWN]))
    listed += ", ..." if len(names) > _MAX_NAMES_SHOWN else ""
    if wanted is None:
        raise InputError(f"it holds {len(names):,} instances. Choose with --instance: {listed}.")
    for instance in instances:
        if instance.name.casefold() == str(wanted).strip().casefold():
            return instance
    hint = suggestion(wanted, names)
    raise InputError(f"it has no instance {quote(wanted)}.{hint} It holds {listed}.")


def _read_instance(instance: Instance, num_instances: int, options: ReadOptions) -> Reading | None:
    header = header_of(instance.rows)
    if header is None:
        where = f"line {instance.rows[0].line}: " if instance.rows else ""
        raise InputError(f"{where}the numbers of jobs and machines are missing, as in 20 5.")
    body = instance.rows[header.num_lines :]
    may_be_table = not (instance.labelled or options.layout) and _may_be_table(instance.rows)
    try:
        check_size(header.num_jobs, header.num_machines)
        lines = _numbers(body)
    except InputError:
        if may_be_table:
            return None
        raise
    asked = options.layout or _BY_JOBS_IN.get(options.jobs_in or "")
    fits = fitting(lines, header, asked)
    if may_be_table and not any(len(rows) == len(lines) for rows in fits.values()):
        return None
    if not fits:
        if not (instance.labelled or options.layout) and _has_row_labels(lines, header):
            return None
        raise InputError(misfit(lines, header, asked, instance.rows[0].line))
    (layout, rows), *others = fits.items()
    problem, notes = build_problem(rows, header, LAYOUTS[layout])
    which = f"instance {quote(instance.name)} of {num_instances}: " if num_instances > 1 else ""
    summary = (
        f"Read {which}{header.num_jobs:,} jobs and {header.num_machines} machines, "
        f"from {LAYOUTS[layout].description}."
    )
    doubts = [
        f"It could also be {LAYOUTS[other].description}: for that, give --layout {other}."
        for other, _ in others
        if min(header.num_jobs, header.num_machines) > 1
    ]
    if may_be_table:
        doubts.append(
            "Its first numbers were taken as sizes. If they are times, give --layout table."
        )
    return Reading(problem, [summary, *doubts, *notes])


def _may_be_table(rows: Sequence[Row]) -> bool:
    """Whether the supposed sizes are as wide as the rows under them, so may be a job's times."""
    first = rows[0].text.split()
    has_seed = len(first) == 5 and len(first[2]) >= 7
    as_wide = sum(len(row.text.split()) == len(first) for row in rows[1:100])
    return not has_seed and (len(first) == 5 or 2 * as_wide > len(rows[1:100]))


def _has_row_labels(lines: Sequence[Numbers], header: Header) -> bool:
    """Whether this is a table whose rows begin with a number, under counts or machines 1 and 2."""
    num_jobs, num_machines, _ = header
    widths = {len(line.values) for line in lines}
    counted = len(lines) == num_jobs and widths == {num_machines + 1}
    labels = [line.values[0] for line in lines]
    return labels == sorted(set(labels)) and (counted or (header == (1, 2, 1) and widths == {3}))


def _numbers(rows: Sequence[Row]) -> list[Numbers]:
    lines, faults = [], []
    for row in rows:
        words = row.text.split()
        try:
            if "_" in row.text:  # int() would take 1_0 for 10
                raise ValueError
            values: list[Number] = list(map(int, words))
        except ValueError:
            values = []
            for word in words:
                try:
                    values.append(float(word.replace("_", "?")))
                except ValueError:
                    faults.append(Fault(f"line {row.line}: {quote(word)} is not a number."))
                if len(faults) >= MAX_FAULTS_SHOWN:
                    raise InputError(faults) from None
        lines.append(Numbers(row.line, values))
    if faults:
        raise InputError(faults)
    return lines

"""Read each machine's times for all jobs: its processing, setups, removals and transfers."""

from collections.abc import Sequence
from itertools import groupby
from typing import Any

from flowshop.files.tables import vocabulary as known
from flowshop.files.tables.durations import Durations, NotANumberError
from flowshop.files.tables.fields import JobFields, MachineColumns
from flowshop.files.tables.headings import read_heading
from flowshop.files.tables.log import Log, listing
from flowshop.files.tables.numbers import count_numbers
from flowshop.files.tables.sheet import Cell, Column, read_cells
from flowshop.model.numbers import Number
from flowshop.model.wording import counted, quote

# What stands for a blank cell until its neighbours have told what it means.
_BLANK: Any = ""

Times = list[Number | None]
_ZERO: Any = 0


class TimeReader:
    """Reads the times. A faulty cell is logged and stood in for, so that the checks can go on."""

    def __init__(self, fields: JobFields, names: list[str], durations: Durations, log: Log) -> None:
        self.fields, self.names, self.durations, self.log = fields, names, durations, log
        self.options = durations.options
        self.quantities = self._quantities()
        # The machines that one column stands for share its times, and its faults.
        self._read: dict[int, Times] = {}

    def processing(self) -> list[Times]:
        """Give each machine's times, with None for the jobs that do not use it."""
        found: list[Times] = []
        skips: list[str] = []
        for _, run in groupby(self.fields.machines, key=lambda each: each.stage or id(each)):
            stage = list(run)
            columns = [self._given(machine) for machine in stage]
            if any(_BLANK in times for times in columns):
                self._settle_blanks(stage, columns)
            if all(None in times for times in columns):
                rows = zip(self.names, zip(*columns, strict=True), strict=True)
                jobs = [quote(name) for name, row in rows if row.count(None) == len(row)]
                if jobs:
                    skips.append(f"{quote(stage[0].stage or stage[0].name)} by {listing(jobs)}")
            found += columns
        if skips:
            is_inferred = any(machine.absent for machine in self.fields.machines)
            undo = "--blank zero" if is_inferred and not self.options.blank else "a time of 0"
            self.log.note(f"Skipped: {'; '.join(skips)} ({undo} makes it a visit).")
        return found

    def side_times(self, kind: str, machine: MachineColumns, processing: Times) -> Times:
        """Give a machine's setups, removals or transfers."""
        if not (column := machine.sides.get(kind)):
            return [0] * len(self.names)
        is_per_piece = read_heading(column.unit_label).is_per_piece
        if is_per_piece and kind == "setup":
            self.log.note(f"Took {quote(column.reference)} for the whole job, as every setup is.")
        times = self._column(column, kind, machine, is_per_piece and kind != "setup")
        if {_BLANK, None}.isdisjoint(times):
            return times
        pairs = zip(times, processing, strict=True)
        if blanks := sum(side == _BLANK and time is not None for side, time in pairs):
            self.log.note(f"Read {counted(blanks, f'blank {kind}')} on {quote(machine.name)} as 0.")
        return [time or 0 for time in times]

    def _quantities(self) -> list[Number | None]:
        fields, options = self.fields, self.options
        if column := fields.extras.get("quantity"):
            values, errors = read_cells(
                column.cells, lambda cell: self._quantity(cell, column), _ZERO
            )
            for at, error in errors:
                self.log.fault(column.where(at), f"job {quote(self.names[at])}: quantity {error}")
            return values
        for machine in fields.machines:
            heading = read_heading(machine.processing.unit_label)
            if options.per_piece or heading.period or (heading.pieces and not options.machines):
                self.log.refuse(
                    machine.processing.where_header(),
                    f"{quote(machine.processing.reference)} is by the piece, but no column gives "
                    'the quantity. Name one as in --columns "quantity=Lot size"',
                )
        return []

    def _quantity(self, cell: Cell, column: Column) -> Number | None:
        if known.is_nothing(cell):
            return None
        if type(cell) is str and known.words(cell.rpartition(" ")[2]) in known.PIECE:
            cell = cell.rpartition(" ")[0] or cell  # 120 pcs
        if (quantity := self.durations.number(cell, column)) < 0:
            raise ValueError(f"is {quantity}, and cannot be negative")
        return quantity

    def _given(self, machine: MachineColumns) -> Times:
        """Read the processing times. One for the whole job wins over one for a piece."""
        column, by_piece = machine.processing, machine.sides.get("piece")
        is_stated = bool(self.options.per_piece) and not by_piece
        is_per_piece = is_stated or read_heading(column.unit_label).is_per_piece
        times = list(self._column(column, "time", machine, is_per_piece))
        if by_piece:
            self.log.note("Where a job has a time of its own on a machine, that wins over a rate.")
            lacking = [at for at, time in enumerate(times) if time in (None, _BLANK)]
            stand_ins = self._column(by_piece, "time", machine, True, lacking)
            for at, time in zip(lacking, stand_ins, strict=True):
                times[at] = times[at] if time == _BLANK else time
        return times

    def _column(
        self,
        column: Column,
        kind: str,
        machine: MachineColumns,
        is_per_piece: bool,
        jobs: Sequence[int] | None = None,
    ) -> Times:
        """Read a column's cells, or those of some `jobs`, into times, None and `_BLANK`."""
        if id(column) in self._read:
            return self._read[id(column)]
        cells = column if jobs is None else column.picked(jobs)
        jobs = range(len(self.names)) if jobs is None else jobs
        self.durations.check_unmixed(cells)

        def convert(cell: Cell, quantity: Number | None = 1) -> Any:
            if known.is_blank(cell):
                return _BLANK
            if known.is_skip(cell):
                return None
            if quantity is None:
                raise ValueError("is by the piece, but the job has no quantity")
            return self.durations.duration(cell, column, quantity if is_per_piece else None)

        if is_per_piece and self.quantities:
            pairs = list(zip(cells.cells, map(self.quantities.__getitem__, jobs), strict=True))
            times, errors = read_cells(pairs, lambda pair: convert(*pair), _ZERO)
            self.log.note("Multiplied the times a piece by the quantities, but not the setups.")
        else:
            is_per_piece = False
            times, errors = read_cells(cells.cells, convert, _ZERO)
        for at, error in errors:
            message = (
                f"job {quote(self.names[jobs[at]])}: the {kind} on {quote(machine.name)} {error}"
            )
            if kind == "time":
                message += ". Write its time, or 0" * isinstance(error, NotANumberError)
                message += _way_out(machine, jobs[at], len(errors))
            self.log.fault(cells.where(at), message)
        self._read[id(column)] = times
        return times

    def _settle_blanks(self, stage: list[MachineColumns], columns: list[Times]) -> None:
        """Bar a machine whose blank stands beside a filled cell. Other blanks need `--blank`."""
        choice, blanks = self.options.blank, columns[0].count(_BLANK)
        for at, row in enumerate(list(zip(*columns, strict=True))):
            if _BLANK not in row:
                continue
            is_open = row.count(_BLANK) == len(row)
            for times, time in zip(columns, row, strict=True):
                if time == _BLANK:
                    times[at] = 0 if is_open and choice == "zero" else None
            machine = next((each for each in stage if at not in each.absent), None)
            if is_open and machine and not choice:
                columns[0][at] = 0
                self.log.fault(
                    machine.processing.where(at),
                    f"job {quote(self.names[at])} has no time on "
                    f"{quote(machine.stage or machine.name)}. Write 0 if it needs none, or a dash "
                    "if it skips it (--blank zero and --blank skip read every blank so)"
                    + ", or make alternatives one stage with --stage" * self._has_namesake(machine)
                    + _way_out(machine, at, blanks),
                )

    def _has_namesake(self, machine: MachineColumns) -> bool:
        """Whether a machine is named like another, as "Old saw" and "New saw" are."""
        own = {word for word in known.words(machine.name).split() if len(word) > 2}
        others = (each.name for each in self.fields.machines if each is not machine)
        return not machine.stage and any(known.mentions(name, own) for name in others)


def _way_out(machine: MachineColumns, job: int, num_faults: int) -> str:
    """Offer to leave out a column that is mostly faults, or a row that has no number."""
    column = machine.processing
    if machine.guessed and 2 * num_faults > len(column.cells) + 1:
        return f", or leave the column out with --ignore {quote(column.reference)}"
    if column.table.turned or count_numbers(column.table.sheet.rows[column.row_ids[job]]):
        return ""
    return column.skip_hint(job)

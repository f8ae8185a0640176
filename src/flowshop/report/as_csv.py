"""A plan as one rectangular table: a row an operation, machine by machine."""

import csv
import io
import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, repeat
from typing import IO

from flowshop.model.schedule import replan_of
from flowshop.report.as_json import exact_bound, exact_value
from flowshop.report.batches import Batcher, OnProgress
from flowshop.report.clock import Clock
from flowshop.report.facts import compared
from flowshop.report.notes import Notes
from flowshop.report.phrases import exact_writer, visible
from flowshop.report.summary import Summary

# Where the comma is the decimal mark, a spreadsheet starts a new cell at a semicolon.
_FORMULA_START = re.compile(r"""(?:^|(?<=;))(?=[\s"]*[-+=@\uff0b\uff0d\uff1d\uff20])""")

_Columns = dict[str, Iterable[object]]


def write_csv(summary: Summary, file: IO[bytes], on_progress: OnProgress = None) -> None:
    problem, timetable = summary.problem, summary.timetable
    names = [machine.name + (machine.stage or "") for machine in problem.machines]
    names += [job.name + (job.family or "") for job in problem.jobs]
    names += timetable.from_families.values()
    # Excel reads UTF-8 only after a byte order mark, which other programs would rather not see.
    encoding = "utf-8" if all(map(str.isascii, names)) else "utf-8-sig"
    text = io.TextIOWrapper(file, encoding, newline="")
    try:
        if summary.rivals:
            csv.writer(text).writerows(_orders(summary))
            return
        batcher = Batcher(1 + sum(len(lane.jobs) for lane in timetable.lanes), on_progress)
        csv.writer(text).writerows(chain.from_iterable(batcher.batches(_Table(summary).rows())))
    finally:
        text.detach()


def _inert(name: str) -> str:
    """Put an apostrophe before whatever a spreadsheet would take for a formula."""
    return _FORMULA_START.sub("'", visible(name))


class _Table:
    def __init__(self, summary: Summary) -> None:
        self.summary, self.timetable, line = summary, summary.timetable, summary.line
        self.notes, self.totals = Notes(self.timetable), _totals(summary)
        self.number = exact_writer(line.ticks_per_unit)
        # One activity mostly starts as another ends, so each date is wanted several times running.
        clock = Clock(line.origin, line.ticks_per_unit) if line.origin else None
        self.date = lru_cache(8)(clock.local) if clock else None
        jobs, ends = summary.problem.jobs, self.timetable.timing.completions
        lateness = [d if d is None else end - d for end, d in zip(ends, line.due, strict=True)]
        self.of_jobs = {
            "job": [_inert(job.name) for job in jobs],
            "family": [_inert(job.family) if job.family else "" for job in jobs],
        }
        for name, ticks in (("completion", ends), ("due", line.due), ("lateness", lateness)):
            self.of_jobs[name] = ["" if tick is None else self.number(tick) for tick in ticks]
            if clock and name != "lateness":
                self.of_jobs[f"{name}_at"] = ["" if t is None else clock.local(t) for t in ticks]

    def rows(self) -> Iterator[Sequence[object]]:
        for number, stage in enumerate(self.timetable.stages):
            for machine in stage.machines:
                columns = self.times(machine) | self.figures(number, machine)
                if machine == 0:
                    yield list(columns)
                yield from zip(*columns.values(), strict=False)

    def times(self, machine: int) -> _Columns:
        timetable, lane = self.timetable, self.timetable.lanes[machine]

        def of_jobs(*names: str) -> _Columns:
            return {name: map(self.of_jobs[name].__getitem__, lane.jobs) for name in names}

        names = ["setup_start", "setup_end", "start", "end"]
        names += ["removal_end"] if timetable.has_removals else []
        columns: _Columns = {"machine": repeat(_inert(lane.name))}
        columns |= {"position": timetable.turns(machine), **of_jobs("job", "family")}
        if timetable.from_families:
            families = (timetable.from_families.get((machine, p)) for p in range(len(lane.jobs)))
            columns["from_family"] = (_inert(family or "") for family in families)
        columns |= {name: map(self.number, getattr(lane, name)) for name in names}
        columns |= of_jobs("completion", "due", "lateness")
        if self.date:
            columns |= {f"{name}_at": map(self.date, getattr(lane, name)) for name in names}
            columns |= of_jobs("completion_at", "due_at")
        return columns | {"note": self.notes.of(lane)}

    def figures(self, stage: int, machine: int) -> _Columns:
        usage, figures = self.summary.usage, dict(self.totals)
        figures["machine_busy"] = f"{usage.machines[machine].busy_share:.4f}"
        if self.timetable.has_stages:
            figures["stage"] = _inert(self.timetable.stages[stage].name)
            figures["stage_busy"] = f"{usage.stages[stage].busy_share:.4f}"
        figures["bottleneck"] = _inert(usage.bottleneck.name) if usage.bottleneck else ""
        if origin := self.summary.line.origin:
            figures["plan_start"] = origin.date_at(0).isoformat()
            figures["unit"] = self.summary.problem.unit
        return {name: repeat(text) for name, text in figures.items()}


def _totals(summary: Summary) -> dict[str, str]:
    schedule, result, objective = summary.schedule, summary.result, summary.objective
    own = None if replan_of(schedule) else summary.baseline_cost(objective)
    value_text = exact_writer(summary.line.cost_per_unit(objective))
    totals = {}
    for rank, goal in enumerate(summary.goals, 1):
        suffix = f"_{rank}" if rank > 1 else ""
        totals[f"objective{suffix}"] = goal.objective
        totals[f"value{suffix}"] = exact_value(summary, schedule, goal.objective)
        totals[f"status{suffix}"] = goal.status or ""
        totals[f"lower_bound{suffix}"] = exact_bound(summary, goal) if result else ""
    return totals | {
        "status": result.status if result else "",
        "makespan": exact_value(summary, schedule, "makespan"),
        "file_order_value": "" if own is None else value_text(own),
    }


def _orders(summary: Summary) -> Iterator[Sequence[object]]:
    later = summary.objectives[1:]
    ranks = (f"{key}_{n}" for n in range(2, len(later) + 2) for key in ("objective", "value"))
    yield ["name", "objective", "value", "guarantee", "order", *ranks]
    for name, schedule, guarantee in compared(summary):
        value, order = exact_value(summary, schedule, summary.objective), ",".join(schedule.order)
        more = (cell for goal in later for cell in (goal, exact_value(summary, schedule, goal)))
        yield [name, summary.objective, value, guarantee, _inert(order), *more]

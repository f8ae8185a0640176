"""A batch of runs: the task that a worker is sent."""

import csv
import io
from typing import NamedTuple

from flowshop.rules.heuristics import RULES
from flowshop.rules.two_machines import makespan
from flowshop.solver.two_machine import optimum
from flowshop.study.design import Design, Instance
from flowshop.study.tally import LENGTH_BINS, Tally

CSV_HEADER = (
    "machine,jobs,run,rule,chosen,value,optimum,error,lower_bound,best_known,"
    "window_start,window_end,seed,s1,a,s2,b\n"
)


class Batch(NamedTuple):
    design: Design
    machine: int
    num_jobs: int
    runs: range
    wants_csv: bool = False


class Outcome(NamedTuple):
    """The batch's sums by machine, rule and size, and its rows of CSV."""

    runs: int
    tallies: dict[tuple[int, str, int], Tally]
    csv: str


def run_batch(batch: Batch) -> Outcome:
    design, machine, num_jobs = batch.design, batch.machine, batch.num_jobs
    tallies = {(machine, rule, num_jobs): Tally() for rule in design.rules[machine]}
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    for run in batch.runs:
        instance = jobs, window, _, seed = design.draw(machine, num_jobs, run)
        picks = []
        for (_, rule, _), tally in tallies.items():
            orders = RULES[rule](jobs, window, seed)
            values = {name: makespan(order, window) for name, order in orders.items()}
            chosen = min(values, key=values.__getitem__)
            tally.count_candidates(values, chosen)
            picks.append((rule, chosen, values[chosen], tally))
        best, bound = optimum([job.times for job in jobs], *window, steps=design.iterations)
        best = min(best, *(value for _, _, value, _ in picks))
        for rule, chosen, value, tally in picks:
            error = (value - bound) / bound
            if best == bound:
                tally.count_proven(error, _length_bin(design, instance))
            else:
                tally.count_unproven(error)
            if batch.wants_csv:
                exact = (best, error) if best == bound else ("", "")
                figures = (machine, num_jobs, run + 1, rule, chosen, value, *exact, bound, best)
                writer.writerow((*figures, window.start, window.end, seed, *_columns(instance)))
    return Outcome(len(batch.runs), tallies, text.getvalue())


def _length_bin(design: Design, instance: Instance) -> int:
    low, high = design.length_range
    position = (instance.length - low) / (high - low) if high > low else 0.0
    return min(int(position * LENGTH_BINS), LENGTH_BINS - 1)


def _columns(instance: Instance) -> list[str]:
    columns = zip(*(job.times for job in instance.jobs), strict=True)
    return [" ".join(map(str, column)) for column in columns]

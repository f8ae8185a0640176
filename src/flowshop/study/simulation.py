"""The paper's simulation: how often the rules are optimal, and how far they miss."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager
from itertools import chain
from typing import IO

from flowshop.model.errors import FlowshopError, InputError
from flowshop.solver.limits import available_cores
from flowshop.study.batch import CSV_HEADER, Batch, run_batch
from flowshop.study.cluster import cluster_pool
from flowshop.study.defaults import (
    PAPER_JOBS,
    PAPER_OPENS,
    PAPER_RUNS,
    PAPER_TIMES,
    PROOF_ITERATIONS,
)
from flowshop.study.design import Design, checked_design
from flowshop.study.findings import Study, summarise
from flowshop.study.journal import Journal, journal_of
from flowshop.study.options import whole
from flowshop.study.pools import MAX_WORKERS, Pool, in_order, local_pool, stop_on_ctrl_c
from flowshop.study.tally import Tally

# Batches depend on the design alone, so sums are added in one order wherever they are made.
_JOBS_PER_BATCH = 5_000

# A smaller study ends before worker processes would have started.
_JOBS_WORTH_PROCESSES = 100_000


def run_study(
    *,
    machine: int | None = None,
    jobs: int | Iterable[int] = PAPER_JOBS,
    runs: int = PAPER_RUNS,
    seed: int = 0,
    rules: str | Iterable[str] | None = None,
    times: int | tuple[int, int] = PAPER_TIMES,
    setups: int | tuple[int, int] | None = None,
    opens: float | tuple[float, float] = PAPER_OPENS,
    length: float | tuple[float, float] | None = None,
    iterations: int = PROOF_ITERATIONS,
    workers: int | None = None,
    cluster: str | None = None,
    csv: IO[str] | None = None,
    progress: Callable[[int, int], object] | None = None,
) -> Study:
    """Draw `runs` instances for each count of `jobs`, and judge the rules against their optima.

    The defaults are the design of the paper's Tables 4 and 5: H1 with a window on machine 1, and
    H2 with one on machine 2. `times` and `setups` are ranges of whole numbers. `opens` and
    `length` place the window, as shares of its machine's work. `iterations` limits the work on
    each proof. Every run is written to the open text file `csv`, and `progress` is given the
    runs done and planned. A `seed` gives the same figures on any number of `workers` and on the
    Dask `cluster` at that address. Ctrl-C gives what is finished. After a failure, the same call
    goes on from the runs that were finished.
    """
    design = checked_design(
        machine=machine,
        jobs=jobs,
        runs=runs,
        seed=seed,
        rules=rules,
        times=times,
        setups=setups,
        opens=opens,
        length=length,
        iterations=iterations,
    )
    if csv is not None and not hasattr(csv, "write"):
        raise InputError('csv must be an open text file, as from open("runs.csv", "w").')
    with journal_of(design, csv is not None) as journal:
        study, failure = simulate(design, journal, workers, cluster, csv, progress)
        if failure:
            raise failure
    return study


def simulate(
    design: Design,
    journal: Journal,
    workers: int | None,
    cluster: str | None,
    csv: IO[str] | None,
    progress: Callable[[int, int], object] | None,
) -> tuple[Study, FlowshopError | None]:
    """Give the figures of the finished runs, and what cut the study short after some, if any."""
    tallies: dict[tuple[int, str, int], Tally] = defaultdict(Tally)
    done, planned, failure = 0, design.runs * len(design.jobs) * len(design.rules), None
    batches = _batches(design, csv is not None)
    # Each batch of an earlier attempt takes its task off the list.
    earlier = (outcome for outcome, _ in zip(journal.earlier(), batches, strict=False))
    try:
        with stop_on_ctrl_c() as stop, _pool(design, workers, cluster) as pool:
            if csv is not None:
                csv.write(CSV_HEADER)
            for outcome in chain(earlier, in_order(pool, run_batch, batches, stop)):
                journal.add(outcome)
                for key, tally in outcome.tallies.items():
                    tallies[key].absorb(tally)
                if csv is not None:
                    csv.write(outcome.csv)
                done += outcome.runs
                if progress:
                    progress(done, planned)
    except FlowshopError as error:
        if not done:
            raise
        failure = error
    return summarise(design, tallies, interrupted=done < planned), failure


def _pool(
    design: Design, workers: int | None, cluster: str | None
) -> AbstractContextManager[Pool | None]:
    if cluster is not None:
        if workers is not None:
            raise InputError("give either workers or a cluster: a cluster has workers of its own.")
        return cluster_pool(cluster)
    if workers is not None:
        return local_pool(whole("workers", workers, 1, MAX_WORKERS))
    size = design.runs * sum(design.jobs) * len(design.rules)
    return local_pool(available_cores() if size >= _JOBS_WORTH_PROCESSES else 1)


def _batches(design: Design, wants_csv: bool) -> Iterator[Batch]:
    """Take the sizes in turns, so that a study cut short has figures for all of them."""

    def series(machine: int, num_jobs: int) -> Iterator[Batch]:
        size = max(_JOBS_PER_BATCH // num_jobs, 1)
        for first in range(0, design.runs, size):
            runs = range(first, min(first + size, design.runs))
            yield Batch(design, machine, num_jobs, runs, wants_csv)

    every = [series(machine, num_jobs) for machine in design.rules for num_jobs in design.jobs]
    return iter(heapq.merge(*every, key=lambda batch: batch.runs.start))

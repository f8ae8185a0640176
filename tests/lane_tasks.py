"""Seeded tasks for each compiled variant of the one-order kernels."""

from dataclasses import replace
from random import Random

import pytest
from mixed_lines import VARIANTS, draw_run

from flowshop.solver.one_order.opening import prepare
from flowshop.solver.one_order.tables import tables_of
from flowshop.solver.one_order.task import Task
from flowshop.solver.running.incumbent import Incumbent

CASES = 60

# One process takes all the tests of a variant, so that it is compiled once.
each_variant = pytest.mark.parametrize(
    "variant",
    [pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in (*VARIANTS, "lags-16")],
)


def variant_of(shop):
    width = 8 * shop.times.itemsize
    if shop.has_lags and width < 64:
        return f"lags-{width}"
    compiled = (shop.has_stops is not None, shop.has_changeovers is not None)
    kind = {(False, False): "plain", (True, False): "stops", (True, True): "full"}.get(compiled)
    return f"{kind}-{width}"


def drawn(seed, variant, twins=0, **options):
    """Draw a run. Machines may start late, and where the variant allows, have lags.

    Up to `twins` jobs copy another, in all respects or in all but one.
    """
    random = Random(seed)
    kind = random.choice(["plain-16", "stops-16", "full-16"]) if variant == "lags-16" else variant
    run = draw_run(seed, kind, **options)
    longest = max(max(station.processing) for station in run.line.stations)
    lags = variant == "lags-16" or (variant == "full-64" and seed % 2)
    removals, transfers, late = (random.choice([0, 0.3, 1]) for _ in range(3))

    def times(chance, most):
        jobs = range(run.line.num_jobs)
        return [random.randint(0, most) * (random.random() < chance * lags) for _ in jobs]

    stations = [
        replace(
            station,
            removal=times(removals, longest),
            transfer=times(transfers, longest * random.choice([1, 1, 4])),
            ready=random.randint(0, 2 * longest) * (random.random() < late / 2),
        )
        for station in run.line.stations
    ]
    run.line = replace(run.line, stations=stations)
    for _ in range(random.randint(0, twins)):
        run.line = with_twin(random, run.line)
    return run


def with_twin(random, line):
    of_line = ("family", "release", "due", "weight")
    of_station = ("setup", "processing", "removal", "transfer")
    # The last family must keep a job.
    twin, model = sorted(random.sample(range(line.num_jobs), 2), key=line.family.__getitem__)
    differs = random.choice([None, random.choice(of_line + of_station)])

    def copied(owner, names):
        columns = {name: list(getattr(owner, name)) for name in names if name != differs}
        for column in columns.values():
            column[twin] = column[model]
        return replace(owner, **columns)

    stations = [copied(station, of_station) for station in line.stations]
    return replace(copied(line, of_line), stations=stations)


def tasks(variant, count=CASES, **options):
    """Yield tasks that run on the variant's kernels, each with an incumbent that knows no bound."""
    seed = 0
    while count:
        seed += 1
        run = drawn(seed, variant, **options)
        tables, horizon, order = prepare(run, tables_of(run.line, run.objective, run.first))
        task = Task(run, tables, horizon)
        if variant_of(task.shop) == variant:
            count -= 1
            yield task, Incumbent(task.found(order), tables.spent + tables.floor)

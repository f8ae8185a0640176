"""Lay tables out as the kernels read them."""

from typing import Any

import numpy as np

from flowshop.solver.compiled.flags import Flag, fixed
from flowshop.solver.compiled.lanes import REGISTER_BYTES
from flowshop.solver.compiled.stop_tables import first_stops, mirrored, pack_stops
from flowshop.solver.one_order.kernels.shop import Shop
from flowshop.solver.one_order.tables import Array, Tables

# Below 65,535, so that a head and a tail that overshoot the horizon can still be told apart.
_MAX_16_BIT_HORIZON = 60_000
_MAX_CHANGEOVER_TABLE_BYTES = 128 * 2**20


def lanes_of(dtype: Any) -> int:
    return REGISTER_BYTES // int(np.dtype(dtype).itemsize)


def padded(values: Array, dtype: Any, spare: int = 0) -> Array:
    """Give times as `dtype`, with the first axis filled up to whole registers."""
    width = lanes_of(dtype)
    result = np.zeros((-(-(len(values) + spare) // width) * width, *values.shape[1:]), dtype)
    np.minimum(values, np.iinfo(dtype).max, out=result[: len(values)], casting="unsafe")
    return result


def total_work(tables: Tables) -> int:
    """Give the most that any order's activities can add up to."""
    work = int(tables.setup.sum() + tables.processing.sum())
    if tables.has_lags:
        work += int(tables.removal.sum() + tables.transfer.sum())
    if tables.changeover is not None:
        work += len(tables.jobs) * int(tables.changeover.max(axis=(0, 1)).sum())
    return work


def narrowest_type(tables: Tables, horizon: int) -> Any:
    """Pick the integer type with the most lanes in which nothing can wrap around."""
    if max(horizon, len(tables.jobs)) <= _MAX_16_BIT_HORIZON:
        return np.uint16
    return np.int32 if 4 * (horizon + total_work(tables)) < 2**31 else np.int64


def cost_shifts(tables: Tables, horizon: int) -> tuple[int, int]:
    """Give how many low bits to drop from weights and from lateness to keep costs in 64 bits."""
    if tables.objective == "makespan":
        return 0, 0
    weight_bits = sum(tables.weight.tolist()).bit_length()
    time_bits = (horizon + total_work(tables) + int(np.abs(tables.due).max())).bit_length()
    excess = max(0, weight_bits + time_bits - 61)
    from_weight = min(excess, max(0, weight_bits - 30))
    return from_weight, excess - from_weight


def pack(tables: Tables, horizon: int, dtype: Any, *, blocks: bool = True) -> Shop:
    """Build the shop. Without `blocks` it can time orders, and no more."""
    line = tables.line
    jobs, machines = tables.setup.shape
    waits = np.array([not station.anticipatory for station in line.stations])
    has_stops = not all(station.calendar.never_stops for station in line.stations)
    has_changeovers = tables.changeover is not None
    plain = not has_stops and not has_changeovers
    setup, processing = tables.setup, tables.processing
    if plain and waits.any():
        # On a plain line a setup that waits for its job is just more processing.
        setup, processing = setup * ~waits, processing + setup * waits
    planes = [setup, processing, tables.load, *(tables.removal, tables.transfer) * tables.has_lags]
    times = np.zeros((len(padded(tables.release, dtype)), machines, len(planes)), dtype)
    for plane, values in enumerate(planes):
        np.minimum(values, np.iinfo(dtype).max, out=times[:jobs, :, plane], casting="unsafe")
    in_blocks = times[: len(times) * blocks].reshape(-1, lanes_of(dtype), machines, len(planes))
    changeover = np.zeros((1, 1, machines), dtype)
    family = np.zeros(jobs + 1, np.int64)
    if tables.changeover is not None:
        changeover = _narrow(tables.changeover, dtype)
        family = np.append(tables.family, tables.family_before % len(changeover))
    from_weight, shift = cost_shifts(tables, horizon)
    by_makespan = tables.objective == "makespan"
    return Shop(
        num_jobs=jobs,
        num_machines=machines,
        horizon=horizon,
        never=int(np.iinfo(dtype).max),
        **_flags(dtype, by_makespan, has_stops, has_changeovers, tables.has_lags),
        times=times,
        block_times=np.ascontiguousarray(in_blocks.transpose(0, 2, 3, 1)),
        release=padded(tables.release, dtype),
        counting=padded(np.arange(max(jobs, machines) + 1), dtype, lanes_of(dtype)),
        start=_narrow(tables.start, dtype),
        waits=waits,
        stops=_stops(tables, horizon, dtype),
        family=family,
        changeover=changeover,
        block_changeover=_block_changeovers(changeover, family[:-1], blocks and has_changeovers),
        due=tables.due,
        weight=(tables.weight * (not by_makespan) >> from_weight).astype(np.int64),
        shift=shift,
    )


def _flags(dtype: Any, makespan: bool, stops: bool, changes: bool, lags: bool) -> dict[str, Flag]:
    """Choose the variant. Rare kinds of line share one, which reads some flags as it runs."""
    rarest = dtype == np.int64
    flag, feature = bool if rarest else fixed, bool if rarest or lags else fixed
    return {
        "by_makespan": flag(makespan),
        "has_stops": feature(stops),
        "has_changeovers": feature(changes),
        "has_lags": flag(lags),
    }


def first_cursors(shop: Shop) -> Array:
    """Point at each machine's first stop, in both directions."""
    return first_stops(shop.stops).reshape(2, shop.num_machines)


def _narrow(values: Array, dtype: Any) -> Array:
    return np.minimum(values, np.iinfo(dtype).max).astype(dtype, order="C")


def _stops(tables: Tables, horizon: int, dtype: Any) -> Array:
    forward = [tables.stops(at, horizon) for at in range(tables.line.num_machines)]
    return pack_stops(forward + [mirrored(stops, horizon) for stops in forward], dtype)


def _block_changeovers(changeover: Array, family: Array, wanted: bool) -> Array:
    sources, targets, machines = changeover.shape
    width = lanes_of(changeover.dtype)
    blocks = np.resize(family, (-(-len(family) // width), width))
    shape = (2, len(blocks), sources, machines, width)
    if not wanted or np.prod(shape) * changeover.itemsize > _MAX_CHANGEOVER_TABLE_BYTES:
        return np.zeros((0, 0, 0, 0, 0), changeover.dtype)
    table = np.zeros(shape, changeover.dtype)
    for block, families in enumerate(blocks):
        table[0, block] = changeover[:, families].transpose(0, 2, 1)
        table[1, block, :targets] = changeover[families].transpose(1, 2, 0)
    return table

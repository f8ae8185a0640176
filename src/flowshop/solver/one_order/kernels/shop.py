"""A line as arrays. Jobs are numbered afresh, and those fixed to go first are left out."""

from typing import NamedTuple

from flowshop.solver.compiled.flags import Flag
from flowshop.solver.compiled.jit import Array

# The planes of `times`. A job's load is all its time on a machine, with the least changeover that
# it can need. The last two planes are there only if the shop has lags.
SETUP, PROCESSING, LOAD, REMOVAL, TRANSFER = range(5)
# The two directions of time. Backward, the clock counts down from `horizon`.
FORWARD, BACKWARD = range(2)


class Shop(NamedTuple):
    """What every kernel reads. Times share one integer type, which sets the number of lanes.

    A block is as many consecutive jobs as there are lanes. Stops after `horizon` are left out and
    16-bit times are capped, so kernels time an order exactly if it ends by `horizon`, and
    otherwise too early: their bounds hold either way.
    """

    num_jobs: int
    num_machines: int
    horizon: int
    never: int  # the largest time of this type
    by_makespan: Flag
    has_stops: Flag
    has_changeovers: Flag
    has_lags: Flag  # removals or transfers: a machine and its job may part at different times

    times: Array  # [job, machine, plane]
    block_times: Array  # [block, machine, plane, lane]
    release: Array  # [job]
    counting: Array  # 0, 1, 2...
    start: Array  # [machine] when it is first free
    waits: Array  # [machine] whether its setups wait for the job
    stops: Array  # stop after stop, by direction and machine, with sentinels at 0 and `never`

    family: Array  # [job]; the extra last one, for job -1, is the family before the first job
    changeover: Array  # [from family, to family, machine]
    block_changeover: Array  # [direction, block, other family, machine, lane]; empty if too large

    # Flow time is tardiness with each job due at its release.
    due: Array  # [job]
    weight: Array  # [job]
    shift: int  # low bits dropped from lateness, so that costs fit 64 bits

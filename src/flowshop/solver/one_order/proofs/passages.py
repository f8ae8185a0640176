"""How long a job takes from one machine to another, if nothing is in its way."""

import numpy as np

from flowshop.solver.one_order.tables import Array, Tables


def passages(tables: Tables, shift: int = 0) -> tuple[Array, Array]:
    """Give [job, machine] the time to its completion from when it takes the machine, and frees it.

    So from taking machine k to freeing machine l, which may be k, is `entering[k] - leaving[l]`.
    Changeovers are left out, and each activity loses its `shift` low bits.
    """
    setup, processing = tables.setup >> shift, tables.processing >> shift
    waits = np.array([not station.anticipatory for station in tables.line.stations])
    stay = setup * waits + processing
    tail = (stay + (tables.transfer >> shift))[:, ::-1].cumsum(axis=1)[:, ::-1] - stay
    return setup + processing + tail, tail - (tables.removal >> shift)


def whole_passage(tables: Tables, shift: int = 0) -> Array:
    """Give [job] the time from its release to its completion."""
    set_up_ahead = (tables.setup[:, 0] >> shift) * tables.line.stations[0].anticipatory
    whole: Array = passages(tables, shift)[0][:, 0] - set_up_ahead
    return whole

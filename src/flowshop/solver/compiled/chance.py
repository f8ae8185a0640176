"""Random numbers for kernels. `state` is any record with a 64-bit unsigned field `random`."""

import math
from typing import Any

import numpy as np

from flowshop.solver.compiled.jit import inline


@inline
def random_below(state: Any, count: int) -> int:
    """Draw from 0 to `count` - 1, for a count of up to 2^32."""
    state.random = state.random * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    return int(np.int64(((state.random >> np.uint64(32)) * np.uint64(count)) >> np.uint64(32)))


@inline
def random_distance(state: Any, most: int) -> int:
    """Draw from 1 to `most`, with every order of magnitude as likely as any other."""
    return int(math.exp(math.log(most + 1) * random_below(state, 2**20) / 2**20))


@inline
def random_allowance(state: Any, temperature: float) -> float:
    """Draw by how much annealing lets the next move raise the energy."""
    return -temperature * math.log((1 + random_below(state, 2**24)) / 2**24)

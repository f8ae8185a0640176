"""One pass of beam search (Libralesso et al., 2022), which can pause at any node."""

import math
from typing import Any, NamedTuple

import numpy as np

from flowshop.solver.compiled.jit import Array, lean_kernel, subroutine
from flowshop.solver.compiled.lanes import bits, lane_count, load, load_like, lowest_bit, spread
from flowshop.solver.one_order.kernels.expansion import expand
from flowshop.solver.one_order.kernels.shop import Shop
from flowshop.solver.one_order.kernels.tree import Tree, grow

STATE = np.dtype(
    [
        ("width", "i8"),  # levels take turns at the nodes from 0 and from `width` on
        ("target", "i8"),
        ("depth", "i8"),
        ("parents", "i8"),
        ("expanded", "i8"),
        ("candidates", "i8"),
        ("grown", "i8"),
        ("cutoff", "f4"),  # a child whose guide is no lower cannot make the beam
        ("dropped", "?"),  # whether a child within the target was left out
    ]
)


class Candidates(NamedTuple):
    """The best children so far of the level being expanded."""

    guides: Array
    moves: Array  # parent << 32 | job << 1 | direction


@subroutine
def _keep_best(guides: Array, moves: Array, count: int, keep: int) -> None:
    """Bring the `keep` lowest guides to the front, the highest of them last (Hoare's selection)."""
    low, high = 0, count - 1
    while low < high:
        pivot, left, right = guides[(low + high) // 2], low, high
        while left <= right:
            while guides[left] < pivot:
                left += 1
            while guides[right] > pivot:
                right -= 1
            if left <= right:
                guides[left], guides[right] = guides[right], guides[left]
                moves[left], moves[right] = moves[right], moves[left]
                left, right = left + 1, right - 1
        if keep - 1 <= right:
            high = right
        else:
            low = left if keep - 1 >= left else high


@subroutine
def _thin(candidates: Candidates, state: Any, keep: int) -> None:
    if state.candidates > keep:
        _keep_best(candidates.guides, candidates.moves, state.candidates, keep)
        state.candidates, state.cutoff, state.dropped = keep, candidates.guides[keep - 1], True


@lean_kernel
def advance(shop: Shop, tree: Tree, candidates: Candidates, state: Any, work: int) -> int:
    """Do about `work` expansions. The pass is over once `parents` is 0 or `depth` is the jobs."""
    width = lane_count(tree.ends)
    while work > 0 and state.parents > 0 and state.depth < shop.num_jobs:
        level = state.width * (state.depth % 2)
        if state.expanded < state.parents:
            parent = level + state.expanded
            way = expand(shop, tree, parent, state.depth, state.target, False)
            for first in range(0, shop.num_jobs if way >= 0 else 0, width):
                guides = load_like(load(tree.slots, parent, first), tree.guides, first)
                promising = bits(guides < spread(guides, state.cutoff))
                while promising:
                    job = first + lowest_bit(promising)
                    promising &= promising - 1
                    candidates.guides[state.candidates] = tree.guides[job]
                    candidates.moves[state.candidates] = parent << 32 | job << 1 | way
                    state.candidates += 1
            state.expanded += 1
            work -= 1
            if state.candidates >= 2 * state.width or state.expanded == state.parents:
                _thin(candidates, state, 1 if state.depth == shop.num_jobs - 1 else state.width)
        elif state.grown < state.candidates:
            move, child = candidates.moves[state.grown], state.width - level + state.grown
            grow(shop, tree, move >> 32, state.depth, child, (move & 0xFFFFFFFF) >> 1, move & 1)
            state.grown += 1
            work -= state.grown % 4 == 0
        else:
            state.depth, state.parents, state.cutoff = state.depth + 1, state.grown, math.inf
            state.expanded = state.candidates = state.grown = 0
    return work

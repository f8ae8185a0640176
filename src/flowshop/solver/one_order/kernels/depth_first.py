"""Depth-first branch and bound, which can pause at any node. Node `d` is the one at depth `d`."""

import math
from typing import Any, NamedTuple

import numpy as np

from flowshop.solver.compiled.flags import on
from flowshop.solver.compiled.jit import Array, inline, lean_kernel
from flowshop.solver.compiled.lanes import bits, lane_count, lowest_bit
from flowshop.solver.one_order.kernels.expansion import EITHER, expand_end
from flowshop.solver.one_order.kernels.shop import FORWARD, Shop
from flowshop.solver.one_order.kernels.tree import COST, LAST, Tree, grow, waiting
from flowshop.solver.one_order.proofs.dominance import Memory, is_dominated, remember
from flowshop.solver.one_order.proofs.endgame import FITS, JOBS, REFUTED, Endgame, play
from flowshop.solver.one_order.proofs.front_bounds import (
    Front,
    cost_by_smith,
    cost_if_next,
    sift_children,
    time_children,
    time_least_changeovers,
)
from flowshop.solver.one_order.proofs.pair_bound import Pairs, pair_exceeds
from flowshop.solver.one_order.proofs.rest_bound import Rest, call_for_entries

# The first `given` moves lead to the subtree to search. `fresh` is for a node not yet looked at,
# or whose endgame has paused at `level` after some `turns`.
STATE = np.dtype(
    [(name, "i8") for name in ("depth", "given", "target", "nodes", "turns", "level")]
    + [("fresh", "?"), ("has_table", "?")]
)
PAUSED, AT_LEAF, EXHAUSTED = range(3)
_UNDECIDED = -2
# So near a leaf, searching is quicker than asking the memory.
_FEWEST_TO_REMEMBER = 4
# About so many nodes of an endgame take the time of one here.
_ENDGAME_NODES_TO_ONE = 6


class Stack(NamedTuple):
    """The way to the current node, and the children still to visit."""

    moves: Array  # [depth] the job placed
    way: Array  # [depth] at which end
    jobs: Array  # [depth, index]
    guides: Array  # [depth, index]
    left: Array  # [depth]
    keys: Array  # [depth] in the memory, or 0 for a node that is not to be remembered
    unplaced: Array  # scratch
    twin: Array  # [job] the one before it that is the same in all but name, or -1


class Cuts(NamedTuple):
    """The tables of the rules that cut nodes off. Those of a rule that is not in use are empty."""

    pairs: Pairs
    endgame: Endgame
    front: Front
    rest: Rest
    memory: Memory


@inline
def _list_unplaced(shop: Shop, tree: Tree, node: int, jobs: Array) -> None:
    count = 0
    for first in range(0, shop.num_jobs, lane_count(tree.ends)):
        found = bits(waiting(tree, node, first))
        while found:
            jobs[count] = first + lowest_bit(found)
            found &= found - 1
            count += 1


@inline
def _open_for_sum(shop: Shop, tree: Tree, stack: Stack, cuts: Cuts, state: Any) -> bool:
    node, jobs, front = state.depth, stack.unplaced, cuts.front
    count, room = shop.num_jobs - node, state.target - tree.facts[node, COST]
    if on(shop.has_changeovers):
        time_least_changeovers(shop, tree, front, node)
    else:
        time_children(shop, tree, front, node)
    # The first job may change over faster than any other, so the root has no bound.
    if node and cost_if_next(shop, front, jobs, count) > room:
        return False
    if node and not state.has_table and cost_by_smith(shop, tree, front, node) > room:
        return False
    for index in range(count):
        tree.guides[jobs[index]] = jobs[index]  # they are numbered in Smith's order
    return True


@inline
def _open(shop: Shop, tree: Tree, stack: Stack, cuts: Cuts, state: Any) -> int:
    """Rank the current node's children in `tree.guides`. Gives their end, -1 or _UNDECIDED."""
    node, target, jobs = state.depth, state.target, stack.unplaced
    count, way = shop.num_jobs - node, FORWARD
    # Flags are tested in place, as only that keeps the other kinds of tree from being compiled.
    if (on(shop.has_changeovers) or not on(shop.by_makespan)) and state.has_table:
        call_for_entries(cuts.rest, on(shop.has_changeovers), jobs, count)
    if on(shop.by_makespan):
        if not on(shop.has_stops) and not on(shop.has_changeovers):
            placed = stack.moves[node - 1]
            if node and pair_exceeds(tree, cuts.pairs, node, placed, jobs, count, target):
                return -1
            if 0 < count <= JOBS and node >= state.given and cuts.endgame.turn:
                level = state.level if state.turns else 0
                state.level, nodes = play(cuts.endgame, tree, node, jobs, count, target, level)
                state.nodes += nodes // _ENDGAME_NODES_TO_ONE
                if state.level == REFUTED:
                    return -1
                if state.level != FITS and state.turns < cuts.endgame.patience:
                    return _UNDECIDED
        if count:
            end = stack.way[node] if node < state.given else EITHER
            way = expand_end(shop, tree, node, node, target, end)
        if not on(shop.has_changeovers):
            return way
    elif not _open_for_sum(shop, tree, stack, cuts, state):
        return -1
    if way >= 0 and state.has_table:
        if on(shop.has_changeovers):
            time_children(shop, tree, cuts.front, node)
        sift_children(shop, tree, cuts.front, cuts.rest, node, jobs, count, target)
    return way


@inline
def _push_children(shop: Shop, tree: Tree, stack: Stack, node: int, given: bool) -> None:
    left = 0
    for index in range(shop.num_jobs - node):
        job = stack.unplaced[index]
        twin = stack.twin[job]
        wanted = job == stack.moves[node] if given else twin < 0 or tree.slots[node, twin] != 0
        stack.jobs[node, left], stack.guides[node, left] = job, tree.guides[job]
        left += wanted & (tree.guides[job] != math.inf)
    stack.left[node] = left


@inline
def _recall(shop: Shop, tree: Tree, stack: Stack, memory: Memory, node: int, target: int) -> None:
    """Drop the children of a node that is dominated, or else note its key."""
    count = shop.num_jobs - node
    if len(memory.keys) and node and stack.left[node] and count >= _FEWEST_TO_REMEMBER:
        key, weight = shop.family[tree.facts[node, LAST]] << shop.num_jobs, 0
        for index in range(count):
            key += 1 << stack.unplaced[index]
            weight += shop.weight[stack.unplaced[index]]
        if is_dominated(shop, tree, memory, node, key, weight, target):
            stack.left[node] = 0
        else:
            stack.keys[node] = key


@inline
def _pop_best(stack: Stack, node: int) -> int:
    best = last = stack.left[node] - 1
    for index in range(last):
        if stack.guides[node, index] < stack.guides[node, best]:
            best = index
    job: int = stack.jobs[node, best]
    stack.jobs[node, best] = stack.jobs[node, last]
    stack.guides[node, best] = stack.guides[node, last]
    stack.left[node] = last
    return job


@lean_kernel
def explore(shop: Shop, tree: Tree, stack: Stack, cuts: Cuts, state: Any, work: int) -> int:
    """Visit up to `work` nodes. Stops at each whole order that its bounds cannot rule out."""
    enough = state.nodes + work
    while state.nodes < enough:
        depth = state.depth
        if state.fresh:
            stack.left[depth] = stack.keys[depth] = 0
            state.nodes += 1
            _list_unplaced(shop, tree, depth, stack.unplaced)
            way = _open(shop, tree, stack, cuts, state)
            if way == _UNDECIDED:
                state.turns += 1
                return PAUSED
            state.fresh, state.turns = False, 0
            if way >= 0:
                if depth == shop.num_jobs:
                    return AT_LEAF
                stack.way[depth] = way
                _push_children(shop, tree, stack, depth, depth < state.given)
                if on(shop.has_changeovers) or not on(shop.by_makespan):
                    _recall(shop, tree, stack, cuts.memory, depth, state.target)
        while stack.left[depth] == 0:
            if depth < state.given or depth == 0:
                return EXHAUSTED
            if (on(shop.has_changeovers) or not on(shop.by_makespan)) and stack.keys[depth]:
                remember(shop, tree, cuts.memory, depth, stack.keys[depth], state.target)
            depth -= 1
        job = stack.moves[depth] = _pop_best(stack, depth)
        grow(shop, tree, depth, depth, depth + 1, job, stack.way[depth])
        state.depth, state.fresh = depth + 1, True
    return PAUSED

"""Dominance between prefixes of the same jobs, by a memory of prefixes that led nowhere.

An entry says that once the machines are free at its times, the other jobs cost more than its
`floor`, in any order. That is a fact about the line, which holds in every subtree and for any
target. Another prefix may leave machines free sooner, by up to d. That saves each later job at most
d, so those jobs still cost more than `floor` less d times their weight. With stops, a small gain
can grow, and d must be 0.
"""

from typing import NamedTuple

from flowshop.solver.compiled.flags import on
from flowshop.solver.compiled.jit import Array, inline
from flowshop.solver.compiled.lanes import bits, lane_count, load, lowest_bit, spread, store
from flowshop.solver.one_order.kernels.shop import FORWARD, Shop
from flowshop.solver.one_order.kernels.tree import COST, FREE, Tree

WAYS = 32
# Odd, and near 2**63 over the golden ratio.
_SCATTER = 0x4F1BBCDCBFA53E0B


class Memory(NamedTuple):
    """A hash table that forgets. A key names the jobs placed and the family of the last."""

    keys: Array  # [bucket, way]; 0 if unused
    floors: Array  # [bucket, way]
    free: Array  # [bucket, way, machine]


@inline
def _bucket(memory: Memory, key: int) -> int:
    return ((key * _SCATTER) >> 36) & (len(memory.keys) - 1)


@inline
def is_dominated(
    shop: Shop, tree: Tree, memory: Memory, node: int, key: int, weight: int, target: int
) -> bool:
    """Tell whether an entry shows that the jobs left, of this weight, overrun the target."""
    bucket, found = _bucket(memory, key), 0
    for first in range(0, WAYS, lane_count(memory.keys)):
        found |= bits(load(memory.keys, bucket, first) == spread(memory.keys, key)) << first
    while found:
        way = lowest_bit(found)
        found &= found - 1
        margin = tree.facts[node, COST] + memory.floors[bucket, way] - target
        if margin >= 0:
            allowed = 0 if on(shop.has_stops) else min(margin // max(1, weight), shop.horizon)
            sooner = 0
            for first in range(0, shop.num_machines, lane_count(tree.ends)):
                own = load(tree.ends, node, FREE + FORWARD, first)
                sooner |= bits(load(memory.free, bucket, way, first) - own > spread(own, allowed))
            if not sooner:
                return True
    return False


@inline
def remember(shop: Shop, tree: Tree, memory: Memory, node: int, key: int, target: int) -> None:
    """Record that no order that begins as the node does is within the target."""
    width, bucket = lane_count(tree.ends), _bucket(memory, key)
    for first in range(0, shop.num_machines, width):
        if bits(load(tree.ends, node, FREE + FORWARD, first) > spread(tree.ends, shop.horizon)):
            return  # these times are too early, so the entry would claim too much
    # The first entries of a key come from the most promising prefixes, so fill gaps first.
    way = (tree.facts[node, COST] + tree.ends[node, FREE + FORWARD, shop.num_machines - 1]) % WAYS
    for other in range(WAYS):
        way = other if memory.keys[bucket, other] == 0 else way
    memory.keys[bucket, way] = key
    memory.floors[bucket, way] = target - tree.facts[node, COST]
    for first in range(0, shop.num_machines, width):
        store(load(tree.ends, node, FREE + FORWARD, first), memory.free, bucket, way, first)

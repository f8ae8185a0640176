"""The two-machine bound on the makespan (Lageweg, Lenstra and Rinnooy Kan, 1978), a pair a lane.

Between two machines, the waiting jobs do best in Johnson's order. A path through that order stays
on the first machine up to some job, crosses with it, and stays on the second. Taking a job out
leaves the others in Johnson's order, so each path just loses that job's share.
"""

from typing import NamedTuple

from flowshop.solver.compiled.jit import Array, inline
from flowshop.solver.compiled.lanes import bits, load, splat, spread, store
from flowshop.solver.one_order.kernels.shop import BACKWARD, FORWARD
from flowshop.solver.one_order.kernels.tree import FREE, Tree


class Pairs(NamedTuple):
    """A row pairs one machine with a register of consecutive ones. Lanes of no pair hold 0."""

    machines: Array  # [row, (the one machine, the first of the register)]
    shares: Array  # [job, row, crossing job, lane]
    paths: Array  # [depth, row, crossing job, lane]
    turns: Array  # the rows, with those that cut most often first


@inline
def pair_exceeds(
    tree: Tree, pairs: Pairs, node: int, placed: int, jobs: Array, count: int, target: int
) -> bool:
    """Tell whether the first `count` of `jobs` cannot fit between the node's ends."""
    zero, limit = spread(tree.ends, 0), spread(tree.ends, target)
    for turn in range(len(pairs.turns)):
        row, longest = pairs.turns[turn], zero
        for index in range(count):
            job = jobs[index]
            path = load(pairs.paths, node - 1, row, job, 0)
            path = path - load(pairs.shares, placed, row, job, 0)
            store(path, pairs.paths, node, row, job, 0)
            longest = max(longest, path)
        front = splat(tree.ends, node, FREE + FORWARD, pairs.machines[row, 0])
        back = load(tree.ends, node, FREE + BACKWARD, pairs.machines[row, 1])
        if bits((front + longest + back > limit) & (longest > zero)):
            pairs.turns[turn], pairs.turns[turn // 2] = pairs.turns[turn // 2], row
            return True
    return False

"""The guides that beam search races. No one of them suits every line.

Each was fitted on random lines of some shape, none of them a benchmark instance.
"""

from flowshop.solver.one_order.kernels.tree import Guide
from flowshop.solver.one_order.task import Task

# From many machines and few jobs, where idle time matters most, to one clear bottleneck.
_MAKESPAN = [
    Guide(13.0, growth=-0.9, crowding=0.5, softness=0.12, damping=1.0, barrier=0.05, reach=0.05),
    Guide(5.7, growth=-0.8, crowding=0.15, softness=0.7, damping=1.5, barrier=0.09, reach=0.03),
    Guide(2.5, growth=-0.65, crowding=0.3, softness=0.5, damping=1.0),
    Guide(1.6, growth=-0.6, crowding=0.2, softness=0.4, damping=1.0, barrier=0.02, reach=0.1),
    Guide(10.0, growth=0.3, crowding=2.3, softness=0.1, damping=0.2, barrier=0.3, reach=0.15),
    Guide(2.0, growth=0.0, crowding=0.3, softness=0.3, damping=0.4),
    Guide(0.8, growth=0.0, crowding=0.15, softness=0.7, damping=0.8),
    Guide(1.4, growth=-0.2, crowding=0.28, softness=0.4, damping=0.7, barrier=0.06, reach=0.25),
    Guide(0.5, growth=-0.6, crowding=0.25, softness=1.1, damping=0.35, barrier=0.03, reach=0.06),
    Guide(0.7, growth=-0.2, crowding=0.02, softness=0.4, damping=0.5, barrier=0.013, reach=0.02),
    Guide(0.6, growth=-0.3, crowding=0.01, softness=2.4, damping=2.2, barrier=0.017, reach=0.01),
    Guide(0.4, growth=0.25, crowding=0.04, softness=0.5, damping=0.5),
]
_CHANGEOVERS = [
    Guide(12.0, growth=0.0, crowding=0.3, softness=3.5, damping=12.0),
    Guide(9.0, growth=0.7, crowding=0.25, softness=5.0, damping=6.0),
    Guide(7.0, growth=0.2, crowding=0.25, softness=1.5, damping=18.0),
    Guide(2.5, growth=0.3, crowding=0.2, softness=1.5, damping=6.0),
    Guide(0.8, growth=0.0, crowding=0.15, softness=0.7, damping=0.8),
    Guide(0.1, growth=0.15, crowding=0.05, softness=0.3, damping=0.3),
]
_SUM = [
    Guide(0.9, trust=0.4, slope=0.85),
    Guide(0.6, trust=0.27, slope=0.75),
    Guide(1.2, trust=0.7, slope=0.6),
    Guide(0.6, trust=0.45, slope=0.3),
]


def guides_for(task: Task) -> list[Guide]:
    if not task.shop.by_makespan:
        return _SUM
    return _CHANGEOVERS if task.shop.has_changeovers else _MAKESPAN

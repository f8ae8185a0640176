"""The guides that beam search races. No one of them suits every line.

Each was fitted on random lines of some shape, none of them a benchmark instance.
"""

from flowshop.solver.one_order.kernels.tree import Guide
from flowshop.solver.one_order.task import Task

# In the order of `Guide`: idle_price, idle_power, excess_price, excess_band, idle_pad, slack_price
# and slack_pad. From many machines and few jobs, where idle time matters most, to one clear
# bottleneck.
_MAKESPAN = [
    Guide(13.0, -0.9, 0.5, 0.12, 1.0, 0.05, 0.05),
    Guide(5.7, -0.8, 0.15, 0.7, 1.5, 0.09, 0.03),
    Guide(2.5, -0.65, 0.3, 0.5, 1.0),
    Guide(1.6, -0.6, 0.2, 0.4, 1.0, 0.02, 0.1),
    Guide(10.0, 0.3, 2.3, 0.1, 0.2, 0.3, 0.15),
    Guide(2.0, 0.0, 0.3, 0.3, 0.4),
    Guide(0.8, 0.0, 0.15, 0.7, 0.8),
    Guide(1.4, -0.2, 0.28, 0.4, 0.7, 0.06, 0.25),
    Guide(0.5, -0.6, 0.25, 1.1, 0.35, 0.03, 0.06),
    Guide(0.7, -0.2, 0.02, 0.4, 0.5, 0.013, 0.02),
    Guide(0.6, -0.3, 0.01, 2.4, 2.2, 0.017, 0.01),
    Guide(0.4, 0.25, 0.04, 0.5, 0.5),
]
_CHANGEOVERS = [
    Guide(12.0, 0.0, 0.3, 3.5, 12.0),
    Guide(9.0, 0.7, 0.25, 5.0, 6.0),
    Guide(7.0, 0.2, 0.25, 1.5, 18.0),
    Guide(2.5, 0.3, 0.2, 1.5, 6.0),
    Guide(0.8, 0.0, 0.15, 0.7, 0.8),
    Guide(0.1, 0.15, 0.05, 0.3, 0.3),
]
_SUM = [
    Guide(0.9, smith_share=0.4, idle_tilt=0.85),
    Guide(0.6, smith_share=0.27, idle_tilt=0.75),
    Guide(1.2, smith_share=0.7, idle_tilt=0.6),
    Guide(0.6, smith_share=0.45, idle_tilt=0.3),
]


def guides_for(task: Task) -> list[Guide]:
    if not task.shop.by_makespan:
        return _SUM
    return _CHANGEOVERS if task.shop.has_changeovers else _MAKESPAN

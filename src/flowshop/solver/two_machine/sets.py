"""A search that follows the true curve from a cut on, for where several cuts bind at once."""

from collections.abc import Generator
from dataclasses import dataclass

import numpy as np

from flowshop.solver.two_machine.curve import Ints
from flowshop.solver.two_machine.cuts import Cut, at_jump, tightest_cuts
from flowshop.solver.two_machine.kernels import sets as kernel
from flowshop.solver.two_machine.question import Split
from flowshop.solver.two_machine.shop import Shop

_MOST_JOBS = 500
_WORK_PER_STEP = 2_000_000
_WIDTH_PER_STEP = 1024


def set_searches(shop: Shop) -> list[Cut]:
    """Give the searches worth running: from the two tightest cuts, and from the very start."""
    places = list(dict.fromkeys(cut.at for cut in tightest_cuts(shop)))[:2]
    starts = sorted(places) if len(shop) <= _MOST_JOBS else []
    if len(shop) <= kernel.MOST_JOBS_IN_A_KEY:
        starts.append(-1)
    return [Cut(SetSearch, 0, at, 0) for at in starts]


@dataclass(frozen=True)
class SetSearch:
    """Ignore only the terms of the jobs that M1 ends by `cut.at`. At -1, that is none."""

    shop: Shop
    cut: Cut
    target: int

    def solve(self, width: int, *, may_drop: bool = True) -> Generator[None, None, Split]:
        shop, curve = self.shop, self.shop.curve
        jobs = np.column_stack([shop.p, shop.q, shop.b])[shop.by_ratio]
        last_b = self.target + int(shop.q.sum() - curve(np.array([curve.span]))[0])
        limits = np.array([self.target, self.cut.at, last_b])
        given = jobs, curve.rows, self._near_cuts(), limits, shop.margin
        dead = np.zeros(1 << min(len(shop), kernel.TABLE_BITS, width.bit_length() + 5), np.int64)
        used = np.zeros(len(shop), np.bool_)
        path, depth = np.zeros((len(shop) + 1, kernel.PATH_FIELDS), np.int64), 0
        for _ in range(max(width // _WIDTH_PER_STEP, 1)):
            yield
            outcome, depth = kernel.explore(*given, dead, used, path, depth, _WORK_PER_STEP)
            if outcome == kernel.EXHAUSTED:
                return Split([], exhaustive=True)
            if outcome == kernel.FOUND:
                order = shop.by_ratio[path[:-1, kernel.JOB]]
                free = int((np.cumsum(shop.p[order]) <= self.cut.at).sum())
                return Split([np.sort(order[:free])] * (free > 0) + list(order[free:, None]))
        return Split([])

    def _near_cuts(self) -> Ints:
        """Give the cuts ahead that could bind."""
        shop, rows = self.shop, set()
        for cut in tightest_cuts(shop):
            reached = int(shop.most_q_within(np.array([cut.at]))[0] - shop.q.max())
            if cut.at >= self.cut.at and cut.level - reached > self.target:
                is_jump = cut.pose is at_jump
                sloped = cut.at, cut.at + cut.offset, cut.reach - cut.at
                rows.add(sloped if is_jump else (cut.at, cut.level, 0))
        return np.array(sorted(rows), np.int64).reshape(-1, 3)

"""Tables 4 and 5 of Cheng and Karlof, from 100 runs a size."""

from typing import NamedTuple


class Published(NamedTuple):
    """`average_error` is the paper's "average error bound": a mean over the runs that missed."""

    optimal_share: float
    average_error: float
    max_error: float


_TABLES = {
    "h1": {
        6: Published(0.77, 0.025, 0.045),
        7: Published(0.88, 0.012, 0.054),
        8: Published(0.85, 0.029, 0.054),
        9: Published(0.84, 0.019, 0.044),
        10: Published(0.78, 0.031, 0.048),
        11: Published(0.84, 0.029, 0.046),
        12: Published(0.75, 0.032, 0.050),
    },
    "h2": {
        6: Published(0.80, 0.031, 0.042),
        7: Published(0.89, 0.012, 0.054),
        8: Published(0.82, 0.045, 0.079),
        9: Published(0.85, 0.055, 0.066),
        10: Published(0.77, 0.026, 0.047),
        11: Published(0.84, 0.042, 0.089),
        12: Published(0.72, 0.050, 0.075),
    },
}


def published(rule: str, sizes: list[int]) -> Published | None:
    """Give the paper's figures over these job counts, if it has them all.

    Shares and averages are averaged over the sizes, as in its conclusions.
    """
    table = _TABLES.get(rule, {})
    if not all(size in table for size in sizes):
        return None
    shares, averages, largest = zip(*(table[size] for size in sizes), strict=True)
    return Published(sum(shares) / len(sizes), sum(averages) / len(sizes), max(largest))

"""Sums over runs, whose size does not grow with their number."""

import math
from collections import Counter
from dataclasses import dataclass, field, fields

LENGTH_BINS = 10
ERROR_BINS_PER_DECADE = 5

_Z_95 = 1.959964


@dataclass
class Tally:
    """How one rule did. All but `runs`, `unproven_error` and the candidates count proven runs."""

    runs: int = 0
    proven: int = 0
    missed: int = 0
    error_sum: float = 0.0
    max_error: float = 0.0
    unproven_error: float = 0.0  # the most that an unproven run can have missed by
    wins: Counter[str] = field(default_factory=Counter)
    ties: Counter[str] = field(default_factory=Counter)
    sole_wins: Counter[str] = field(default_factory=Counter)
    misses_by_error: Counter[int] = field(default_factory=Counter)
    runs_by_length: Counter[int] = field(default_factory=Counter)
    error_by_length: dict[int, float] = field(default_factory=dict)

    def count_candidates(self, values: dict[str, int], winner: str) -> None:
        best = [name for name, value in values.items() if value == values[winner]]
        self.wins[winner] += 1
        for name in best:
            self.ties[name] += 1
        if len(best) == 1:
            self.sole_wins[winner] += 1

    def count_proven(self, error: float, length_bin: int) -> None:
        self.runs += 1
        self.proven += 1
        self.runs_by_length[length_bin] += 1
        if error:
            self.missed += 1
            self.error_sum += error
            self.max_error = max(self.max_error, error)
            self.misses_by_error[math.floor(math.log10(error) * ERROR_BINS_PER_DECADE)] += 1
            self.error_by_length[length_bin] = self.error_by_length.get(length_bin, 0) + error

    def count_unproven(self, error_at_most: float) -> None:
        self.runs += 1
        self.unproven_error = max(self.unproven_error, error_at_most)

    def absorb(self, other: "Tally") -> None:
        for name in (part.name for part in fields(self)):
            ours, theirs = getattr(self, name), getattr(other, name)
            if isinstance(ours, dict):
                for key, amount in theirs.items():
                    ours[key] = ours.get(key, 0) + amount
            elif name in ("max_error", "unproven_error"):
                setattr(self, name, max(ours, theirs))
            else:
                setattr(self, name, ours + theirs)

    @property
    def optimal_interval(self) -> tuple[float, float]:
        """The 95% interval of the share optimal, however the unproven runs would turn out."""
        low, _ = wilson_interval(self.proven - self.missed, self.runs)
        _, high = wilson_interval(self.runs - self.missed, self.runs)
        return low, high


def wilson_interval(hits: int, trials: int) -> tuple[float, float]:
    """Give Wilson's (1927) 95% interval for a share. It stays sound near 0 and 1."""
    centre = hits + _Z_95**2 / 2
    reach = _Z_95 * math.sqrt(hits * (trials - hits) / trials + _Z_95**2 / 4)
    total = trials + _Z_95**2
    low = (centre - reach) / total if hits else 0.0
    high = (centre + reach) / total if hits < trials else 1.0
    return low, high

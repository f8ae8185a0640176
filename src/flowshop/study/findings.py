"""What a study gives back."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from flowshop.rules.heuristics import CANDIDATES
from flowshop.study.design import Design
from flowshop.study.published import Published, published
from flowshop.study.tally import Tally


@dataclass(frozen=True)
class StudyRow:
    """How a rule did with a window on `machine`, at one size or, if `jobs` is None, at all.

    Shares and errors are fractions, over the `proven` runs, and None if there is nothing to take
    them over. `unproven_max_error` is the most that any other run can have missed by.
    `candidates` counts, for each of the rule's orders, the runs in which it was `chosen` (the
    first of the best), was among the `best`, and was the `only_best`. `published` has the
    paper's figures where the design is the paper's.
    """

    machine: int
    rule: str
    jobs: int | None
    runs: int
    proven: int
    optimal_share: float | None
    optimal_interval: tuple[float, float]
    mean_error: float | None
    mean_error_when_missed: float | None
    max_error: float | None
    unproven_max_error: float | None
    candidates: Mapping[str, Mapping[str, int]]
    published: Mapping[str, float] | None


@dataclass(frozen=True)
class Study:
    """A row for each machine, rule and size, and an `overall` row for each machine and rule."""

    rows: tuple[StudyRow, ...]
    overall: tuple[StudyRow, ...]
    interrupted: bool
    _design: Design = field(repr=False)
    _totals: Mapping[tuple[int, str], Tally] = field(repr=False)


def plot_data(study: Study) -> tuple[Design, Mapping[tuple[int, str], Tally]]:
    """Give the design, and the sums over all sizes for each machine and rule."""
    return study._design, study._totals


def summarise(
    design: Design, tallies: Mapping[tuple[int, str, int], Tally], interrupted: bool
) -> Study:
    """Turn the sums by machine, rule and size into rows. A size with no runs yet has none."""
    rows, overall, totals = [], [], {}
    for machine, rules in design.rules.items():
        for rule in rules:
            sizes = [size for size in design.jobs if (machine, rule, size) in tallies]
            total = Tally()
            for size in sizes:
                tally = tallies[machine, rule, size]
                total.absorb(tally)
                paper = published(rule, [size]) if design.is_papers else None
                rows.append(_row(machine, rule, size, tally, paper))
            if sizes:
                paper = published(rule, sizes) if design.is_papers else None
                overall.append(_row(machine, rule, None, total, paper))
                totals[machine, rule] = total
    return Study(tuple(rows), tuple(overall), interrupted, design, totals)


def _row(
    machine: int, rule: str, jobs: int | None, tally: Tally, paper: Published | None
) -> StudyRow:
    proven, missed = tally.proven, tally.missed
    return StudyRow(
        machine=machine,
        rule=rule,
        jobs=jobs,
        runs=tally.runs,
        proven=proven,
        optimal_share=(proven - missed) / proven if proven else None,
        optimal_interval=tally.optimal_interval,
        mean_error=tally.error_sum / proven if proven else None,
        mean_error_when_missed=tally.error_sum / missed if missed else None,
        max_error=tally.max_error if proven else None,
        unproven_max_error=tally.unproven_error if proven < tally.runs else None,
        candidates={
            name: {
                "chosen": tally.wins[name],
                "best": tally.ties[name],
                "only_best": tally.sole_wins[name],
            }
            for name in CANDIDATES[rule]
        },
        published=paper._asdict() if paper else None,
    )

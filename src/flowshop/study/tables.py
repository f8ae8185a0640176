"""A study as plain text and as JSON."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict

from flowshop.study.findings import Study, StudyRow


def study_json(study: Study) -> str:
    content = {
        "rows": [asdict(row) for row in study.rows],
        "overall": [asdict(row) for row in study.overall],
        "interrupted": study.interrupted,
    }
    return json.dumps(content, indent=1) + "\n"


def study_text(study: Study) -> str:
    """Give a table for each machine and rule. Each fits 80 columns, and no figure is ever cut."""
    parts = []
    for total in study.overall:
        rows = [row for row in study.rows if (row.machine, row.rule) == (total.machine, total.rule)]
        name = "h2 (a reconstruction)" if total.rule == "h2" else total.rule
        shown = [*rows, total] if len(rows) > 1 else rows
        parts += [f"{name}, window on M{total.machine}", _figures(shown)]
        if len(total.candidates) > 1:
            parts.append(_candidates(total))
    return "\n\n".join([*parts, *_notes(study)]) + "\n"


def _figures(rows: Sequence[StudyRow]) -> str:
    head = [
        ["", "", "", "95%", "Mean", "Mean if", "Max"],
        ["Jobs", "Runs", "Optimal", "interval", "error", "missed", "error"],
    ]
    body = [
        [
            "all" if row.jobs is None else f"{row.jobs:,}",
            f"{row.runs:,}",
            _share(row.optimal_share),
            "-".join(_share(end).rstrip("%") for end in row.optimal_interval),
            *map(_error, (row.mean_error, row.mean_error_when_missed, row.max_error)),
        ]
        for row in rows
    ]
    if any(row.proven < row.runs for row in rows):
        proven = ["", "Proven", *(f"{row.proven:,}" for row in rows)]
        for cells, cell in zip(head + body, proven, strict=True):
            cells.insert(2, cell)
    if any(row.published for row in rows):
        paper = ["| Paper:", "| opt. mean  max", *map(_published, rows)]
        for cells, cell in zip(head + body, paper, strict=True):
            cells.append(cell.ljust(len(paper[1])))
    return _aligned(head + body)


def _published(row: StudyRow) -> str:
    if not row.published:
        return "|"
    share, average, largest = row.published.values()
    return f"| {share:4.0%} {average:.1%} {largest:.1%}"


def _candidates(total: StudyRow) -> str:
    width = max(map(len, ["Candidate", *total.candidates]))
    body = [
        [name.ljust(width), *(_share(count / total.runs) for count in counts.values())]
        for name, counts in total.candidates.items()
    ]
    return _aligned([["Candidate".ljust(width), "Chosen", "Among the best", "Only best"], *body])


def _notes(study: Study) -> Iterator[str]:
    if any(row.published for row in study.rows):
        yield (
            "Paper: Cheng and Karlof, Tables 4 and 5, 100 runs a size; its mean is over the\n"
            "misses. Those tables do not reproduce from the paper's own description."
        )
    for total in study.overall:
        if total.unproven_max_error is not None:
            yield (
                f"{total.rule} on M{total.machine}: {total.runs - total.proven:,} optima were not "
                "proved. Only the interval allows for those\nruns; their errors are at most "
                f"{_error(total.unproven_max_error)}. More --iterations may prove them."
            )
    if study.interrupted:
        yield "Interrupted: " + ("these are the finished runs." if study.rows else "no run ended.")


def _share(share: float | None) -> str:
    """Write a percentage, with the digits needed to tell it from all and from none."""
    if share is None:
        return "-"
    digits = 1
    while 0 < share < 1 and round(100 * share, digits) in (0, 100):
        digits += 1
    return f"{share:.{digits}%}"


def _error(error: float | None) -> str:
    if error is None:
        return "-"
    return f"{100 * error:.1e}%" if 0 < error < 1e-5 else f"{error:.3%}"


def _aligned(lines: Sequence[Sequence[str]]) -> str:
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    return "\n".join("  ".join(map(str.rjust, cells, widths)).rstrip() for cells in lines)

"""A study's three plots, with a row for each machine that stops."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

from flowshop.files.output import extension_of, whole_file
from flowshop.model.errors import InputError
from flowshop.model.wording import printable
from flowshop.report.plotting import own_style
from flowshop.study.findings import Study, StudyRow, plot_data
from flowshop.study.tally import ERROR_BINS_PER_DECADE, LENGTH_BINS, Tally

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

PLOT_EXTENSIONS = (".svg", ".png", ".pdf")

# Okabe and Ito's colours, with markers that tell the rules apart in grey print too.
_STYLES: dict[str, dict[str, Any]] = {
    "h1": {"color": "#0072B2", "marker": "o"},
    "h2": {"color": "#D55E00", "marker": "s"},
    "yha": {"color": "#009E73", "marker": "^"},
    "ratio": {"color": "#CC79A7", "marker": "v"},
    "lee": {"color": "#E69F00", "marker": "D"},
}
_LEGEND_ABOVE: dict[str, Any] = {
    "loc": "lower center",
    "bbox_to_anchor": (0.5, 1),
    "columnspacing": 1,
    "fontsize": "small",
    "frameon": False,
}
_MOST_TICKS = 12


def plot_study(study: Study, path: str | os.PathLike[str]) -> None:
    """Plot error against jobs, error against window length, and the errors' distribution.

    The extension picks the format: .svg, .png or .pdf.
    """
    if not isinstance(study, Study):
        raise InputError("plot_study() takes what run_study() gives, and then a path.")
    extension = extension_of(path)
    if extension not in PLOT_EXTENSIONS:
        raise InputError(
            f"{printable(os.fspath(path))}: plots cannot be written in this format. "
            f"End the name in one of {' '.join(PLOT_EXTENSIONS)}."
        )
    with own_style(), whole_file(path) as file:
        study_figure(study).savefig(file, format=extension[1:], dpi=130)


def study_figure(study: Study) -> Figure:
    from matplotlib.figure import Figure

    design, totals = plot_data(study)
    figure = Figure(figsize=(12.5, 3.9 * len(design.rules)), layout="constrained")
    bands = figure.subfigures(len(design.rules), squeeze=False)[:, 0]
    for band, machine in zip(bands, design.rules, strict=True):
        tallies = {rule: tally for (stops, rule), tally in totals.items() if stops == machine}
        band.suptitle(_title(machine, next(iter(tallies.values()), Tally())), fontweight="bold")
        panels = band.subplots(1, 3)
        _against_jobs(panels[0], [row for row in study.rows if row.machine == machine])
        _against_length(panels[1], tallies, design.length_range, machine)
        _distribution(panels[2], tallies)
        for axes in panels:
            axes.set_ylim(bottom=0)
            axes.spines[["top", "right"]].set_visible(False)
            axes.set_axisbelow(True)
            axes.grid(axis="y", color="0.92")
            if axes.get_legend_handles_labels()[0]:
                axes.legend(ncols=len(tallies), **_LEGEND_ABOVE)
    return figure


def _title(machine: int, tally: Tally) -> str:
    left_out = tally.runs - tally.proven
    note = f" ({left_out:,} more are unproven, and left out)" if left_out else ""
    return f"Window on M{machine}: {tally.proven:,} runs against proven optima{note}"


def _against_jobs(axes: Axes, rows: list[StudyRow]) -> None:
    for rule in dict.fromkeys(row.rule for row in rows):
        own = [row for row in rows if row.rule == rule]
        curves = {
            "all runs": ("-", [row.mean_error for row in own]),
            "misses": ("--", [row.mean_error_when_missed for row in own]),
        }
        for name, (dashes, errors) in curves.items():
            percents = [float("nan") if error is None else 100 * error for error in errors]
            face = None if dashes == "-" else "white"
            style = {"ls": dashes, "mfc": face, "ms": 4, **_STYLES[rule]}
            axes.plot([row.jobs or 0 for row in own], percents, label=f"{rule}, {name}", **style)
    sizes = sorted({row.jobs or 0 for row in rows})
    if sizes and sizes[-1] >= 10 * sizes[0]:
        axes.set_xscale("log")
    if len(sizes) <= _MOST_TICKS:
        axes.set_xticks(sizes, [f"{size:,}" for size in sizes])
        axes.minorticks_off()
    axes.set(xlabel="Jobs", ylabel="Mean error (%)")


def _against_length(
    axes: Axes, tallies: dict[str, Tally], lengths: tuple[float, float], machine: int
) -> None:
    low, high = lengths
    for rule, tally in tallies.items():
        bins = sorted(tally.runs_by_length)
        middles = [100 * (low + (high - low) * (bin_ + 0.5) / LENGTH_BINS) for bin_ in bins]
        means = [100 * tally.error_by_length.get(b, 0) / tally.runs_by_length[b] for b in bins]
        axes.plot(middles, means, label=rule, ms=4, **_STYLES[rule])
    axes.set(xlabel=f"Window length (% of M{machine}'s work)", ylabel="Mean error, all runs (%)")


def _distribution(axes: Axes, tallies: dict[str, Tally]) -> None:
    from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter

    axes.set(xlabel="Error of the runs that missed (%)", ylabel="Share of all runs (%)")
    used = [bin_ for tally in tallies.values() for bin_ in tally.misses_by_error]
    if not used:
        axes.text(0.5, 0.5, "No run missed", ha="center", transform=axes.transAxes)
        return
    bins = range(min(used), max(used) + 1)
    edges = [100 * 10 ** (bin_ / ERROR_BINS_PER_DECADE) for bin_ in (*bins, bins.stop)]
    for rule, tally in tallies.items():
        shares = [100 * tally.misses_by_error[bin_] / tally.proven for bin_ in bins]
        axes.stairs(shares, edges, label=rule, color=_STYLES[rule]["color"], linewidth=1.8)
    axes.set_xscale("log")
    if edges[-1] < 300 * edges[0]:
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda percent, _: f"{percent:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())

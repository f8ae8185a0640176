"""`flowshop study`."""

import io
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Annotated

from typer import Option

from flowshop.cli import streams
from flowshop.cli.ranges import job_counts, share_range, whole_range
from flowshop.files.output import check_writable, whole_file
from flowshop.model.errors import InputError
from flowshop.model.wording import printable
from flowshop.study.defaults import PAPER_RUNS, PROOF_ITERATIONS


def study(
    machine: Annotated[
        int | None, Option(help="The machine that stops: 1 or 2.", show_default="both")
    ] = None,
    jobs: Annotated[str, Option(help="Job counts, as 6-12 or 6,50,500.")] = "6-12",
    runs: Annotated[int, Option(help="Runs for each job count and machine.")] = PAPER_RUNS,
    rules: Annotated[
        str | None,
        Option(help="Some of yha,ratio,h1,h2,lee.", show_default="h1 on M1, h2 on M2"),
    ] = None,
    times: Annotated[str, Option(help="The range of the times, in whole numbers.")] = "1-10",
    setups: Annotated[
        str | None, Option(help="The range of the setups; 0 for none.", show_default="--times")
    ] = None,
    opens: Annotated[
        str, Option(help="Where the window opens, as a share of its machine's work.")
    ] = "0.1-0.15",
    length: Annotated[
        str | None,
        Option(help="How long it lasts, as such a share.", show_default="the paper's, about 0.1"),
    ] = None,
    seed: Annotated[int, Option(help="Gives the same figures wherever the study runs.")] = 0,
    iterations: Annotated[
        int, Option(help="The limit on the work of proving each optimum.")
    ] = PROOF_ITERATIONS,
    workers: Annotated[
        int | None, Option(help="Processes on this machine.", show_default="the cores at hand")
    ] = None,
    cluster: Annotated[
        str | None, Option(metavar="ADDRESS", help="Run on the Dask scheduler at this address.")
    ] = None,
    as_json: Annotated[bool, Option("--json", help="Print the figures as JSON.")] = False,
    outputs: Annotated[
        list[Path] | None,
        Option(
            "--output",
            "-o",
            metavar="FILE",
            help="Write every run (.csv), the figures (.json) or plots (.svg .png .pdf). "
            "Repeatable.",
        ),
    ] = None,
) -> None:
    """Run the paper's simulation: how often the rules are optimal, and how far they miss."""
    from flowshop.study.design import checked_design
    from flowshop.study.journal import journal_of
    from flowshop.study.plots import PLOT_EXTENSIONS, plot_study
    from flowshop.study.simulation import simulate
    from flowshop.study.tables import study_json, study_text

    paths = _checked_outputs(outputs or [], (".csv", ".json", *PLOT_EXTENSIONS))
    design = checked_design(
        machine=machine,
        jobs=job_counts(jobs),
        runs=runs,
        seed=seed,
        rules=None if rules is None else [name.strip() for name in rules.split(",")],
        times=whole_range("--times", times),
        setups=None if setups is None else whole_range("--setups", setups),
        opens=share_range("--opens", opens),
        length=None if length is None else share_range("--length", length),
        iterations=iterations,
    )
    # The journal outlasts every output, so that one which cannot be written costs no runs.
    with journal_of(design, bool(paths[".csv"])) as journal:
        with _runs_file(paths[".csv"]) as csv:
            found, failure = simulate(design, journal, workers, cluster, csv, _show_progress)
            streams.status("")
            streams.show(study_json(found) if as_json else study_text(found))
        for path in paths[".json"]:
            with whole_file(path) as file:
                file.write(study_json(found).encode())
        for extension in PLOT_EXTENSIONS:
            for path in paths[extension]:
                plot_study(found, path)
        if failure:
            raise failure


def _checked_outputs(outputs: list[Path], extensions: tuple[str, ...]) -> dict[str, list[Path]]:
    paths: dict[str, list[Path]] = {extension: [] for extension in extensions}
    for path in dict.fromkeys(outputs):
        if path.suffix.lower() not in paths:
            raise InputError(
                f"{printable(str(path))}: a study cannot be written in this format. "
                f"End the name in one of {' '.join(extensions)}."
            )
        check_writable(path)
        paths[path.suffix.lower()].append(path)
    return paths


@contextmanager
def _runs_file(paths: list[Path]) -> Iterator[IO[str] | None]:
    """Stream the runs to the first path, and copy them to the others at the end."""
    if not paths:
        yield None
        return
    with whole_file(paths[0]) as file, io.TextIOWrapper(file, "ascii", newline="") as text:
        yield text
    for path in paths[1:]:
        with whole_file(path) as copy, paths[0].open("rb") as source:
            shutil.copyfileobj(source, copy)


def _show_progress(done: int, planned: int) -> None:
    streams.status(f"{done:,} of {planned:,} runs. Ctrl-C reports those that are finished.")

"""The time to prove an optimum at 20 jobs, on this machine and on Dask workers.

    python benchmarks/proofs.py makespan          # Taillard's ten on 20 machines
    python benchmarks/proofs.py flowtime          # Taillard's twenty on 5 and 10 machines
    python benchmarks/proofs.py setups [FOLDER]   # 5 machines: FOLDER/SDST*_ta00?.txt, and drawn
    python benchmarks/proofs.py cluster           # one worker, two, and two with one killed

With `--drawn`, the instances are new ones of the same kind: settings are tuned on those alone.
"""

import argparse
import operator
import os
import pickle
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from random import Random
from statistics import mean
from unittest.mock import patch

import taillard

import flowshop
from flowshop import Problem

# A name, the problem, and its published value if it has one.
Instance = tuple[str, Problem, int | None]


def drawn(jobs: int, machines: int, number: int) -> Problem:
    return taillard.generate(jobs, machines, Random(number).randrange(1, 2**31 - 1))


def with_changeovers(problem: Problem, longest: int, number: int) -> Problem:
    """Give each job a family of its own, as Ruiz, Maroto and Alcaraz (2005) do."""
    random, names = Random(number), [job.name for job in problem.jobs]

    def table() -> dict[str, dict[str, int]]:
        return {a: {b: random.randint(1, longest) for b in names if a != b} for a in names}

    machines = [replace(machine, changeover=table()) for machine in problem.machines]
    return Problem(machines, [replace(job, family=job.name) for job in problem.jobs])


def instances(kind: str, folder: Path | None, new: bool) -> Iterator[Instance]:
    if kind == "setups":
        for path in sorted(folder.glob("SDST*_ta00?.txt")) if folder else ():
            yield path.stem, flowshop.read(path), None
        for number, longest in enumerate((9, 49, 99, 124) * 2):
            yield f"drawn-{number}", with_changeovers(drawn(20, 5, number), longest, number), None
        return
    published = taillard.MAKESPANS if kind == "makespan" else taillard.FLOWTIMES
    for number in range(21, 31) if kind == "makespan" else range(1, 21):
        if new:
            yield f"drawn-{number}", drawn(*taillard.SIZES[(number - 1) // 10], number), None
        else:
            yield f"ta{number:03}", taillard.instance(number), published[number - 1]


def prove_each(chosen: list[Instance], objective: str, limit: float, workers: int) -> None:
    print("| Instance | Value | Bound | Status | Seconds |\n|---|---|---|---|---|")
    proven = 0
    for name, problem, published in chosen:
        result = flowshop.solve(problem, objective=objective, time_limit=limit, workers=workers)
        if published is not None and not result.lower_bound <= published <= result.value:
            raise SystemExit(f"{name}: {result.value} or {result.lower_bound} is past {published}")
        proven += result.status == "optimal"
        cells = name, result.value, result.lower_bound, result.status, f"{result.runtime:.1f}"
        print("|", " | ".join(map(str, cells)), "|", flush=True)
    print(f"\nProven: {proven} of {len(chosen)}")


@contextmanager
def dask_cluster(workers: int) -> Iterator[tuple[str, list[subprocess.Popen]]]:
    """Start a scheduler and workers of one thread on loopback, each a process of its own."""
    from distributed import Client

    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        file = str(Path(folder, "scheduler.json"))

        def start(*arguments: str) -> subprocess.Popen:
            command = [sys.executable, "-m", "dask", *arguments, "--scheduler-file", file]
            command += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0"]
            process = subprocess.Popen([*command, "--no-dashboard"], stderr=subprocess.DEVNULL)
            stack.enter_context(process)
            stack.callback(process.kill)
            return process

        processes = [start("scheduler", "--port", "0")]
        options = "--no-nanny", "--nthreads", "1", "--local-directory", folder
        processes += [start("worker", *options) for _ in range(workers)]
        with Client(scheduler_file=file, timeout=60) as client:
            client.wait_for_workers(workers)
            address = client.scheduler.address
        yield address, processes


def on_cluster(problem: Problem, workers: int, kill_at: float | None = None) -> flowshop.Result:
    """Prove an optimum, and print how long that took and what traffic it made."""
    import psutil

    from flowshop.solver.running.cluster.link import Link

    call, sizes = Link._call, []

    async def measured(link, function, *arguments, **options):
        answer = await call(link, function, *arguments, **options)
        sizes.append(len(pickle.dumps((function, arguments))) + len(pickle.dumps(answer)))
        return answer

    with dask_cluster(workers) as (address, processes), patch.object(Link, "_call", measured):

        def kill(progress: flowshop.Progress) -> None:
            if kill_at is not None and progress.elapsed >= kill_at:
                psutil.Process(processes[1].pid).kill()  # not reaped, so its CPU time stays

        def cpu_seconds() -> list[float]:
            ids = os.getpid(), *(process.pid for process in processes)
            return [sum(psutil.Process(one).cpu_times()[:2]) for one in ids]

        flowshop.solve(problem, iterations=1, cluster=address)  # loads the kernels everywhere
        sizes.clear()
        before = cpu_seconds()
        result = flowshop.solve(problem, time_limit=3600, cluster=address, progress=kill)
        here, scheduler, *there = map(operator.sub, cpu_seconds(), before)
    print(
        f"| {workers}{'' if kill_at is None else ', one killed'} | {result.value} "
        f"| {result.status} | {result.runtime:.1f} | {', '.join(f'{one:.1f}' for one in there)} "
        f"| {len(sizes) / result.runtime:.0f} | {mean(sizes):.0f} "
        f"| {1000 * here / len(sizes):.1f} | {1000 * scheduler / len(sizes):.1f} |",
        flush=True,
    )
    return result


def compare_clusters(problem: Problem) -> None:
    print("| Workers | Value | Status | Seconds | Workers' CPU seconds | Letters a second ", end="")
    print("| Bytes a letter | Client's ms a letter | Scheduler's |\n" + "|---" * 9 + "|")
    one, two = on_cluster(problem, 1), on_cluster(problem, 2)
    killed = on_cluster(problem, 2, kill_at=two.runtime / 2)
    if len({(result.value, result.status) for result in (one, two, killed)}) > 1:
        raise SystemExit("the results differ")
    print(f"\nTwo workers are {one.runtime / two.runtime:.2f} times as fast as one")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("kind", choices=["makespan", "flowtime", "setups", "cluster"])
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--drawn", action="store_true")
    parser.add_argument("--every", type=int, default=1, help="take only every n-th instance")
    parser.add_argument("--time-limit", type=float, default=30)
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--number", type=int, help="only this one of Taillard's; for `cluster`, 21")
    options = parser.parse_args()
    if options.kind == "cluster":
        compare_clusters(taillard.instance(options.number or 21))
    else:
        chosen = list(instances(options.kind, options.folder, options.drawn))[:: options.every]
        if options.number:
            chosen = [one for one in chosen if one[0] == f"ta{options.number:03}"]
        objective = "flowtime" if options.kind == "flowtime" else "makespan"
        prove_each(chosen, objective, options.time_limit, options.workers)


if __name__ == "__main__":
    main()

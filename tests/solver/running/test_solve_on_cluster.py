"""`solve` on a scheduler and workers that are real processes on loopback, killed in mid-run."""

import json
import subprocess
import sys
from dataclasses import replace
from random import Random

import pytest
from real_lines import draw_real_problem

from flowshop import Job, Machine, Problem, evaluate, solve
from flowshop.solver.running.cluster.link import Link

distributed = pytest.importorskip("distributed")

pytestmark = pytest.mark.xdist_group("plain-16")

# Only so that a fault ends its test.
LIMIT = 300


class Cluster:
    def __init__(self, folder):
        self.file, self.processes = folder / "scheduler.json", []
        self.scheduler = self._start("scheduler", "--port", "0")
        self.client = distributed.Client(scheduler_file=str(self.file), set_as_default=False)
        self.address, self.workers = self.client.scheduler.address, {}

    def add_worker(self):
        name = f"worker-{len(self.workers)}"
        options = "--no-nanny", "--nthreads", "1", "--local-directory", self.file.parent
        self.workers[name] = self._start("worker", "--name", name, *options)

    def with_workers(self, count):
        for _ in range(count - sum(each.poll() is None for each in self.workers.values())):
            self.add_worker()
        self.client.wait_for_workers(count, timeout=LIMIT)
        return self

    def process_at(self, address):
        return self.workers[self.client.scheduler_info()["workers"][address]["name"]]

    def _start(self, *arguments):
        command = [sys.executable, "-m", "dask", *arguments, "--scheduler-file", self.file]
        command += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
        self.processes.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        return self.processes[-1]


@pytest.fixture(scope="module")
def cluster(tmp_path_factory):
    cluster = Cluster(tmp_path_factory.mktemp("cluster"))
    yield cluster
    cluster.client.close()
    for process in cluster.processes:
        process.kill()
        process.wait()


@pytest.fixture
def links(monkeypatch):
    made, keep = [], Link.keep
    monkeypatch.setattr(Link, "keep", lambda link, *rest: made.append(link) or keep(link, *rest))
    return made


def plain_line(jobs, machines):
    random = Random(4)
    return Problem(
        [Machine(f"M{number}") for number in range(machines)],
        [Job(f"J{number}", random.choices(range(1, 100), k=machines)) for number in range(jobs)],
    )


def test_the_subtrees_of_killed_workers_are_done_by_one_that_joins_late(cluster, links):
    problem, lost = plain_line(20, 20), []
    alone = solve(problem, time_limit=LIMIT)

    def kill_all_once_both_have_subtrees(_):
        if not lost and len(links) == 2 and all(link.report.kept for link in links):
            for process in [cluster.process_at(link.worker) for link in links]:
                process.kill()
                process.wait()
            lost.extend(subtree for link in links for subtree in link.report.kept)
            cluster.add_worker()

    address = cluster.with_workers(2).address
    result = solve(
        problem, time_limit=LIMIT, cluster=address, progress=kill_all_once_both_have_subtrees
    )
    assert (result.status, result.value) == ("optimal", alone.value)
    assert lost and links[-1].report.has_tree and links[-1] not in links[:2]


def test_stages_ranked_goals_and_replans_come_out_as_on_one_machine(cluster, links):
    random, options = Random(1), {"weights": [1, 2], "features": [(1, 1)]}
    plain = plain_line(11, 6)
    dated = replace(plain, jobs=[replace(job, due=random.randint(300, 800)) for job in plain.jobs])
    for problem, asked in [
        (draw_real_problem(random, 6, 3, overtaking=True, **options), {"objective": "flowtime"}),
        (dated, {"objective": ["late-jobs", "makespan"], "first": ["J3"]}),
        (dated, {"objective": "tardiness", "previous": evaluate(dated), "now": 60}),
    ]:
        links.clear()
        alone = solve(problem, time_limit=LIMIT, **asked)
        result = solve(problem, time_limit=LIMIT, cluster=cluster.with_workers(2).address, **asked)
        assert (result.status, result.goals) == ("optimal", alone.goals) and links


def test_workers_take_up_the_best_plan_under_seeds_of_their_own(cluster):
    seen = []

    def searches():
        from flowshop.solver.running.cluster import remote

        runs = [search.run for search in remote._searches.values() if search.run.steps]
        return [(run.seed, run.best.cost) for run in runs]

    def stop_once_they_agree(progress):
        there = [each for found in cluster.client.run(searches).values() for each in found]
        if [cost for _, cost in there] == [progress.value] * 2:
            seen.extend(seed for seed, _ in there)
            raise KeyboardInterrupt

    problem, address = plain_line(60, 20), cluster.with_workers(2).address
    result = solve(
        problem, seed=7, time_limit=LIMIT, cluster=address, progress=stop_once_they_agree
    )
    assert sorted(seen[:2]) == [7, 8] and result.interrupted


def test_a_lost_scheduler_leaves_the_best_plan_and_a_checkpoint(cluster, links, tmp_path, caplog):
    problem, path, values = plain_line(30, 20), tmp_path / "proof.json", []

    def kill_once_the_tree_is_split(progress):
        values.append(progress.value)
        if any(len(link.report.kept) > 1 for link in links):
            cluster.scheduler.kill()

    address = cluster.with_workers(2).address
    result = solve(
        problem,
        time_limit=LIMIT,
        cluster=address,
        checkpoint=path,
        progress=kill_once_the_tree_is_split,
    )
    assert "scheduler was lost" in caplog.text and "Traceback" not in caplog.text
    assert (
        result.status == "feasible"
        and result.value == min(values) < solve(problem, iterations=0).value
    )
    (saved,) = json.loads(path.read_text())["runs"].values()
    assert saved["best"]["cost"] == result.value and len(saved["open"]) > 1

"""A real Dask cluster on the loopback interface, with workers in processes of their own."""

import asyncio
import io
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress

import pytest

from flowshop import FlowshopError, InputError, run_study
from flowshop.solver.running.cluster import connection

distributed = pytest.importorskip("distributed")

OPTIONS = {"jobs": [6, 12], "runs": 3000, "seed": 1}


@pytest.fixture
def cluster():
    with distributed.LocalCluster(
        n_workers=0,
        host="127.0.0.1",
        protocol="tcp://",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
    ) as scheduler:
        yield scheduler


@pytest.fixture
def start_worker(cluster, tmp_path):
    workers = []

    def start():
        command = [sys.executable, "-m", "dask", "worker", cluster.scheduler_address]
        command += ["--host", "127.0.0.1", "--dashboard-address", "127.0.0.1:0", "--no-dashboard"]
        command += ["--no-nanny", "--nthreads", "1", "--local-directory", tmp_path]
        workers.append(subprocess.Popen(command, stderr=subprocess.DEVNULL))
        return workers[-1]

    yield start
    for worker in workers:
        worker.kill()
        worker.wait()


def test_a_killed_worker_loses_no_run_and_counts_none_twice(cluster, start_worker):
    doomed, killed_at = start_worker(), []

    def kill_the_only_worker(done, planned):
        if not killed_at:
            killed_at.append(done)
            assert len(cluster.scheduler.tasks) > 1
            doomed.kill()
            start_worker()

    here, there = io.StringIO(), io.StringIO()
    address = cluster.scheduler_address
    found = run_study(cluster=address, csv=there, progress=kill_the_only_worker, **OPTIONS)
    assert doomed.wait() != 0 and killed_at[0] < 12_000
    assert found == run_study(workers=1, csv=here, **OPTIONS)
    assert there.getvalue() == here.getvalue()


def test_a_lost_scheduler_keeps_the_finished_runs(cluster, start_worker, monkeypatch, tmp_path):
    monkeypatch.setattr("platformdirs.user_cache_path", lambda _: tmp_path / "cache")
    start_worker()
    options = OPTIONS | {"runs": 20_000}
    with pytest.raises(FlowshopError, match=r"was lost.\n.* finished runs are kept"):
        run_study(cluster=cluster.scheduler_address, progress=lambda *_: cluster.close(), **options)
    assert len(list((tmp_path / "cache" / "studies").iterdir())) == 1


@contextmanager
def slow_relay(port, delay):
    """Give a port on loopback whose traffic reaches `port` late, in both directions."""

    async def pump(reader, writer):
        with suppress(OSError):
            while data := await reader.read(2**16):
                await asyncio.sleep(delay)
                writer.write(data)
        writer.close()

    async def relay(reader, writer):
        far_reader, far_writer = await asyncio.open_connection("127.0.0.1", port)
        await asyncio.gather(pump(reader, far_writer), pump(far_reader, writer))

    async def serve():
        async with await asyncio.start_server(relay, "127.0.0.1", 0) as server:
            ports.append(server.sockets[0].getsockname()[1])
            listening.set()
            await asyncio.to_thread(finished.wait)

    ports, listening, finished = [], threading.Event(), threading.Event()
    threading.Thread(target=asyncio.run, args=(serve(),), daemon=True).start()
    listening.wait()
    try:
        yield ports[0]
    finally:
        finished.set()


def test_a_distant_cluster_gives_the_same_figures(cluster, start_worker):
    start_worker()
    options = OPTIONS | {"runs": 500}
    with slow_relay(int(cluster.scheduler_address.rpartition(":")[2]), 0.06) as port:
        found = run_study(cluster=f"tcp://127.0.0.1:{port}", **options)
    assert found == run_study(workers=1, **options)


@pytest.mark.parametrize("port", ["closed", "open but silent"])
def test_an_unreachable_scheduler_is_a_clear_error(monkeypatch, port):
    monkeypatch.setattr(connection, "CONNECT_SECONDS", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        if port != "closed":
            ours.listen()
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(InputError, match=f'no Dask scheduler answers at "{address}"'):
            run_study(cluster=address)


def test_without_dask_the_error_names_the_extra(monkeypatch, cluster):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"flowshop\[cluster\]"):
        run_study(cluster=cluster.scheduler_address)
    monkeypatch.undo()

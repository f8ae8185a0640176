import os
import signal
import subprocess
import sys
import threading

import psutil
import pytest

from flowshop import FlowshopError
from flowshop.study.pools import in_order, local_pool

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")


def test_a_dead_worker_is_a_clear_error():
    with pytest.raises(FlowshopError, match="worker process died"), local_pool(2) as pool:
        list(in_order(pool, os._exit, [1], threading.Event()))


def test_only_a_few_tasks_are_taken_ahead():
    tasks = iter(range(0, -1000, -1))
    with local_pool(2) as pool:
        outcomes = in_order(pool, abs, tasks, threading.Event())
        assert [next(outcomes) for _ in range(100)] == list(range(100))
    assert len(list(tasks)) > 850


@posix_only
def test_ctrl_c_does_not_hit_workers_that_are_still_loading():
    others = set(psutil.Process().children())
    with local_pool(2) as pool:
        for child in set(psutil.Process().children()) - others:
            child.send_signal(signal.SIGINT)
        assert list(in_order(pool, abs, [-1, -2], threading.Event())) == [1, 2]


@posix_only
def test_workers_do_not_outlive_a_killed_parent():
    program = (
        "import os\n"
        "from flowshop.study.pools import local_pool\n"
        "with local_pool(2) as pool:\n"
        "    pool.submit(int).result()\n"
        "    os.kill(os.getpid(), 9)"
    )
    # The workers hold the pipes, which therefore close only when they are gone.
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, timeout=60)
    assert done.returncode == -signal.SIGKILL

"""Connect to a Dask cluster, and check that its workers run the same code as this machine."""

import asyncio
import hashlib
import logging
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from importlib import import_module, metadata
from pathlib import Path
from typing import Any

from flowshop.model.errors import InputError
from flowshop.model.wording import quote

LOCAL = "local"
# For the first handshake alone. A client's own timeout also covers fetches, so it is far longer.
CONNECT_SECONDS = 5.0
_CLIENT_SECONDS, _CHECK_SECONDS, _CLOSE_SECONDS = 60, 15, 2

_ADVICE = 'Give "local", or the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786.'

logger = logging.getLogger("flowshop")


@contextmanager
def connected(address: str, local_workers: int = 1) -> Iterator[Any]:
    """Give a Dask client. The address "local" starts so many processes, of one thread each."""
    if not isinstance(address, str) or not address.strip():
        raise InputError(f"the cluster's address is {quote(address)}. {_ADVICE}")
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise InputError(
            'a cluster needs Dask. Install flowshop with its extra: "flowshop[cluster]".'
        ) from None
    with ExitStack() as stack:
        if address == LOCAL:
            cluster = stack.enter_context(_local_cluster(distributed, local_workers))
            address = cluster.scheduler_address
        client = _connect(distributed, address)
        stack.callback(_close, client)
        workers = list(client.nthreads())
        if not workers:
            logger.warning("The cluster has no workers yet. Waiting for `dask worker` to join.")
        elif fault := mismatch(client, workers):
            raise InputError(fault)
        yield client


def mismatch(client: Any, workers: list[str]) -> str | None:
    """Say how one of these workers differs from this machine, if any that answers does."""
    answers = {}
    with suppress(TimeoutError):
        answers = client.run(
            versions, workers=workers, on_error="return", callback_timeout=_CHECK_SECONDS
        )
    faults = (difference(*each) for each in answers.items() if not isinstance(each[1], OSError))
    return next(filter(None, faults), None)


def difference(worker: str, theirs: tuple[str, ...] | BaseException) -> str | None:
    """Say what is wrong with a worker's answer to `versions`, if anything is."""
    ours = versions()
    if theirs == ours:
        return None
    found = "cannot load this version of flowshop"
    if not isinstance(theirs, BaseException):
        found = f"has {' and '.join(name for name in theirs if name not in ours)}"
    return f"the worker {quote(worker)} {found}. Give it {', '.join(ours)}, as on this machine."


@cache
def versions() -> tuple[str, ...]:
    """Name what must match. Two checkouts may share a version number, so the source counts too."""
    digest = hashlib.sha256()
    for path in sorted(Path(__file__).parents[3].rglob("*.py"), key=Path.as_posix):
        digest.update(path.read_text(encoding="utf-8").encode())
    return (
        f"flowshop {metadata.version('flowshop')} (source {digest.hexdigest()[:8]})",
        f"Dask {import_module('distributed').__version__}",
        f"Python {sys.version_info.major}.{sys.version_info.minor}",
    )


def _local_cluster(distributed: Any, workers: int) -> Any:
    return distributed.LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        host="127.0.0.1",
        dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False},
        memory_limit=0,
        silence_logs=logging.CRITICAL,
    )


def _connect(distributed: Any, address: str) -> Any:
    try:
        # In a thread of its own, as a notebook's thread already runs an event loop.
        with ThreadPoolExecutor(1) as thread:
            greeting = asyncio.wait_for(_greet(distributed, address), CONNECT_SECONDS)
            thread.submit(asyncio.run, greeting).result()
        return distributed.Client(address, timeout=_CLIENT_SECONDS, set_as_default=False)
    except Exception as error:  # whatever listens there decides what Dask raises
        raise InputError(f"no Dask scheduler answers at {quote(address)}. {_ADVICE}") from error


async def _greet(distributed: Any, address: str) -> None:
    """Shake hands once. A client would wait for ever at a port that is open but silent."""
    security = distributed.Security().get_connection_args("client")
    connection = await distributed.comm.connect(address, **security)
    await connection.close()


def _close(client: Any) -> None:
    """A scheduler that is gone must not cost the result, nor bury it under Dask's traceback."""
    dask_log = logging.getLogger("distributed.client")
    was_disabled, dask_log.disabled = dask_log.disabled, True
    try:
        with suppress(OSError):
            client.close(timeout=_CLOSE_SECONDS)
    finally:
        dask_log.disabled = was_disabled

"""A Dask cluster as a pool. Its scheduler runs a lost worker's tasks again elsewhere."""

import asyncio
import logging
from collections.abc import Iterator
from concurrent.futures import CancelledError, ThreadPoolExecutor
from contextlib import contextmanager
from functools import partial
from importlib import import_module
from typing import Any

from flowshop.model.errors import FlowshopError, InputError
from flowshop.model.wording import quote
from flowshop.study.pools import Pool

CONNECT_SECONDS = 3

# Enough tasks under way for workers that join later.
_LEAST_WORKERS = 4

logger = logging.getLogger("flowshop")


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    client = _connect(address)
    from distributed import KilledWorker
    from distributed.comm.core import CommClosedError

    try:
        threads = sum(client.nthreads().values())
        if not threads:
            logger.warning("The cluster has no workers yet. Waiting for `dask worker` to join.")
        yield Pool(partial(client.submit, pure=False), max(threads, _LEAST_WORKERS))
    except (CancelledError, CommClosedError) as error:
        raise FlowshopError(f"the cluster at {quote(address)} was lost in mid-run.") from error
    except KilledWorker as error:
        raise FlowshopError(
            f"the same runs killed several workers at {quote(address)}. Give them more memory."
        ) from error
    except (ImportError, RuntimeError) as error:
        raise FlowshopError(
            f"the cluster at {quote(address)} failed: {quote(error)}. Its scheduler and workers "
            "need the same versions of Python, flowshop and Dask as this machine."
        ) from error
    finally:
        client.close(timeout=CONNECT_SECONDS)


def _connect(address: str) -> Any:
    advice = "Give the address that `dask scheduler` prints, such as tcp://127.0.0.1:8786."
    if not isinstance(address, str) or not address.strip():
        raise InputError(f"the cluster's address is {quote(address)}. {advice}")
    try:
        distributed = import_module("distributed")
    except ImportError:
        raise InputError(
            'a cluster needs Dask. Install flowshop with its extra: "flowshop[cluster]".'
        ) from None
    try:
        # In a thread of its own, as a notebook's thread already runs an event loop.
        with ThreadPoolExecutor(1) as thread:
            greeting = asyncio.wait_for(_greet(distributed, address), CONNECT_SECONDS)
            thread.submit(asyncio.run, greeting).result()
        return distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except Exception as error:  # whatever listens there decides what Dask raises
        raise InputError(f"no Dask scheduler answers at {quote(address)}. {advice}") from error


async def _greet(distributed: Any, address: str) -> None:
    """Shake hands once. A client would wait for ever at a port that is open but silent."""
    security = distributed.Security().get_connection_args("client")
    connection = await distributed.comm.connect(address, **security)
    await connection.close()

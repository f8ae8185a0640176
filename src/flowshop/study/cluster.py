"""A Dask cluster as a pool. Its scheduler runs a lost worker's tasks again elsewhere."""

from collections.abc import Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from functools import partial
from typing import Any

from flowshop.model.errors import FlowshopError, InputError
from flowshop.model.wording import quote
from flowshop.solver.limits import available_cores
from flowshop.solver.running.cluster.connection import connected, mismatch
from flowshop.study.pools import Pool

# Enough tasks under way for workers that join later.
_LEAST_WORKERS = 4


@contextmanager
def cluster_pool(address: str) -> Iterator[Pool]:
    with connected(address, available_cores()) as client:
        from distributed import KilledWorker
        from distributed.comm.core import CommClosedError

        checked: set[str] = set()

        def gather(futures: list[Any]) -> list[Any]:
            """Fetch results, once every worker that may have made them runs the same code."""
            if client.status != "running":
                raise CancelledError
            if joined := set(client.nthreads()) - checked:
                if fault := mismatch(client, sorted(joined)):
                    raise InputError(fault)
                checked.update(joined)
            return list(client.gather(futures))

        try:
            threads = max(sum(client.nthreads().values()), _LEAST_WORKERS)
            yield Pool(partial(client.submit, pure=False), gather, threads)
        except KilledWorker as error:
            raise FlowshopError(
                f"the same runs killed several workers at {quote(address)}. Give them more memory."
            ) from error
        except Exception as error:
            if isinstance(error, CancelledError | CommClosedError) or client.status != "running":
                raise FlowshopError(f"the cluster at {quote(address)} was lost.") from error
            if isinstance(error, ImportError | RuntimeError):
                raise FlowshopError(
                    f"the cluster at {quote(address)} failed: {quote(error)}. Its scheduler and "
                    "workers need the same versions of Python, flowshop and Dask as this machine."
                ) from error
            raise

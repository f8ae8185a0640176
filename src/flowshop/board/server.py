"""Run the board on the loopback address."""

import secrets
import socket
from collections.abc import Callable
from contextlib import closing, suppress
from importlib import import_module
from pathlib import Path

import uvicorn
from platformdirs import user_data_path

from flowshop.board.app import create_app
from flowshop.board.desk import Desk
from flowshop.board.solves import SolveQueue
from flowshop.board.source import Source
from flowshop.board.store import Store
from flowshop.model.errors import FlowshopError

HOST = "127.0.0.1"


def serve(
    source: Source | None, port: int, folder: Path | None, announce: Callable[[str, Path], object]
) -> None:
    """Serve until Ctrl-C. Once it listens, `announce` gets the address and the store's path."""
    with (
        _listening(port) as listener,
        closing(Store(folder or user_data_path("flowshop", appauthor=False))) as store,
        closing(SolveQueue()) as queue,
    ):
        desk, token = Desk(store, queue), secrets.token_urlsafe(24)
        if source and not _is_open(source, desk.state.source):
            desk.open(source)
        import_module("flowshop.files.workbooks")  # now, and not while the first file waits
        config = uvicorn.Config(
            create_app(desk, queue, token),
            lifespan="off",
            ws="none",
            proxy_headers=False,
            log_level="warning",
            access_log=False,  # addresses hold the token
            timeout_graceful_shutdown=1,
        )
        announce(f"http://{HOST}:{listener.getsockname()[1]}/?token={token}", store.path)
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run([listener])
        desk.stop()


def _is_open(given: Source, opened: Source | None) -> bool:
    """The same file again means that its work goes on, with the corrections made since."""
    if opened is None or opened.data != given.data:
        return False
    return all(opened.options.get(name) == value for name, value in given.options.items())


def _listening(port: int) -> socket.socket:
    try:
        listener = socket.create_server((HOST, port), backlog=128)
    except OSError:
        raise FlowshopError(
            f"port {port} is taken, or not allowed. Give another, or leave --port out."
        ) from None
    # Otherwise each answer's body would wait for its head to be acknowledged.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener

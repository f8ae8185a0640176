"""`flowshop serve`: the planning board."""

import threading
from pathlib import Path
from typing import Annotated

import typer

from flowshop.cli import streams
from flowshop.files.read import load
from flowshop.model.wording import printable


def serve(
    context: typer.Context,
    file: Annotated[
        Path | None,
        typer.Argument(metavar="[FILE]", help="A problem to open. It is never changed."),
    ] = None,
    port: Annotated[
        int | None, typer.Option(min=0, max=65535, metavar="N", help="By default, any free port.")
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Only print the address.")
    ] = False,
    folder: Annotated[
        Path | None,
        typer.Option(metavar="PATH", help="Where the board is kept. By default, your data folder."),
    ] = None,
) -> None:
    """Open the planning board in the browser."""
    import webbrowser

    from flowshop.board import server
    from flowshop.board.source import Source, given_in

    def announce(address: str, kept_in: Path) -> None:
        streams.show(f"{address}\n")
        streams.tell(f"Every change is saved in {printable(str(kept_in))}. Ctrl-C stops the board.")
        if not no_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()

    source = None
    if file:
        data = load(file, printable(str(file)))
        source = Source(printable(file.name), data, given_in(context.obj))
    server.serve(source, port or 0, folder, announce)

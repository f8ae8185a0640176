"""Keep the plan, the bound and the open subtrees of a solve's runs in a file, and resume them."""

import hashlib
import json
import logging
import os
from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields, is_dataclass
from pathlib import Path
from threading import Event, Thread
from typing import Any

from flowshop.model.calendar import Calendar
from flowshop.model.errors import InputError
from flowshop.model.wording import printable, quote
from flowshop.solver.running.frontier import Frontier
from flowshop.solver.running.run import Candidate, Run

FORMAT, VERSION = "flowshop checkpoint", 1
_SECONDS_BETWEEN_SAVES = 2.0
_OPENING = json.dumps({"format": FORMAT})[:-1].encode()

logger = logging.getLogger("flowshop")


class Checkpoint:
    """`subject` is all that a solve's runs have in common. A file about any other is refused."""

    def __init__(self, path: str | os.PathLike[str], subject: object) -> None:
        if not isinstance(path, str | os.PathLike):
            raise InputError(f"the checkpoint is {quote(path)}. Give the path of a file.")
        self.path, self.subject = path, _digest(subject)
        self._warned = False
        try:
            self.runs = self._read()
            self._write()
        except InputError:
            raise
        except (OSError, ValueError) as error:
            reason = getattr(error, "strerror", None) or str(error)
            raise self._refusal(f"cannot be used as a checkpoint: {reason.lower()}") from None

    def resume(self, method: Callable[[Run], object], run: Run) -> None:
        """Go on from where this run was left, and keep the file up to date meanwhile."""
        name = run.objective if run.line.overtaking else f"{run.objective} in one order"
        saved = self.runs.get(name)
        # What is proved under some caps says nothing under others.
        if saved and saved["caps"] == run.caps:
            run.take_up(Candidate(**saved["best"]), saved["bound"])
            run.frontier = Frontier(map(tuple, saved["open"]))
        done = Event()

        def keep_saving() -> None:
            while not done.wait(_SECONDS_BETWEEN_SAVES):
                self._save(name, run)

        saver = Thread(target=keep_saving, name="flowshop-checkpoint", daemon=True)
        saver.start()
        try:
            if not run.close_enough:
                method(run)
        finally:
            done.set()
            saver.join()
            self._save(name, run)

    def _save(self, name: str, run: Run) -> None:
        subtrees = [] if run.proven else run.frontier.open()
        bound, best = run.bound, run.best
        if best is None:
            return
        bound = bound if subtrees else best.cost
        self.runs[name] = {"caps": run.caps, "best": best, "bound": bound, "open": subtrees}
        try:
            self._write()
        except OSError as error:  # a full disk must not end the search
            if not self._warned:
                self._warned = True
                logger.warning("%s", self._refusal(f"cannot be saved: {error.strerror}"))

    def _read(self) -> dict[str, Any]:
        path, other = Path(self.path), "Give another name"
        if not path.exists():
            return {}
        if not path.is_file():
            raise self._refusal(f"is no plain file. {other}")
        with path.open("rb") as file:
            opening = file.read(len(_OPENING))
            if not opening:
                return {}
            if opening != _OPENING:
                raise self._refusal(f"is not a checkpoint, and is left as it is. {other}")
            content: dict[str, Any] = {}
            with suppress(ValueError, RecursionError):
                content = json.loads(opening + file.read())
        if content.get("version", VERSION) != VERSION:
            found = quote(content["version"])
            raise self._refusal(f'is a checkpoint of version {found}, not "{VERSION}". {other}')
        if content.pop("checksum", None) != _digest(content):
            raise self._refusal(f"is a damaged checkpoint. {other}, or delete it")
        if content["problem"] != self.subject:
            raise self._refusal(
                f"is the checkpoint of another problem, or of other goals. {other}, or delete it"
            )
        return dict(content["runs"])

    def _write(self) -> None:
        """Replace the file in one move, so that a crash leaves either the old or the new."""
        content = {"format": FORMAT, "version": VERSION, "problem": self.subject, "runs": self.runs}
        text = json.dumps({**content, "checksum": _digest(content)}, default=_plain)
        target = Path(os.path.realpath(self.path))
        draft = target.with_name(f".flowshop-{os.urandom(6).hex()}.tmp")
        try:
            with draft.open("xb") as file:
                file.write(text.encode())
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)

    def _refusal(self, fault: str) -> InputError:
        return InputError(f"{printable(os.fspath(self.path))} {fault}.")


def _digest(value: object) -> str:
    return hashlib.sha256(json.dumps(value, default=_plain).encode()).hexdigest()


def _plain(value: Any) -> object:
    """Give what JSON can hold of a part of a line or a plan."""
    if is_dataclass(value):
        return {field.name: getattr(value, field.name) for field in fields(value)}
    if isinstance(value, Calendar):
        return value.windows, value.roster
    if isinstance(value, frozenset | range):
        return sorted(value)
    return value.tolist() if hasattr(value, "tolist") else str(value)

"""Keep a study's finished batches, so that the same study goes on from them after a failure."""

import hashlib
import os
import pickle
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

import platformdirs

from flowshop.model.errors import FlowshopError
from flowshop.study.batch import Outcome
from flowshop.study.design import Design

_KEPT_SECONDS = 30 * 24 * 3600


class Journal:
    """Writes a draft of its own, so that two equal studies at once do not mix their batches."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.draft = path.with_suffix(f".{os.urandom(6).hex()}")
        self.runs = 0
        self.file: IO[bytes] | None = None
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            self.file = self.draft.open("xb")
            for old in path.parent.iterdir():
                if old.stat().st_mtime < time.time() - _KEPT_SECONDS:
                    old.unlink()

    def earlier(self) -> Iterator[Outcome]:
        """Give the batches that a failed attempt finished, up to any that is damaged."""
        with suppress(OSError), self.path.open("rb") as file:
            while size := int.from_bytes(file.read(4)):
                digest, data = file.read(32), file.read(size)
                if hashlib.sha256(data).digest() != digest:
                    return
                yield pickle.loads(data)

    def add(self, outcome: Outcome) -> None:
        if self.file:
            data = pickle.dumps(outcome)
            try:
                self.file.write(len(data).to_bytes(4) + hashlib.sha256(data).digest() + data)
                self.file.flush()
                self.runs += outcome.runs
            except OSError:  # a full disk ends the journal, and not the study
                self._close()

    def end(self, *, keep: bool) -> bool:
        """Keep the batches for another attempt, or drop them. Tells whether any are kept."""
        self._close()
        try:
            if not keep:
                self.path.unlink(missing_ok=True)
            elif self.runs and (not self.path.exists() or _size(self.draft) > _size(self.path)):
                self.draft.replace(self.path)
            self.draft.unlink(missing_ok=True)
        except OSError:
            return False
        return keep and self.runs > 0

    def _close(self) -> None:
        file, self.file = self.file, None
        with suppress(OSError):
            if file:
                file.close()


def _size(path: Path) -> int:
    return path.stat().st_size


@contextmanager
def journal_of(design: Design, wants_csv: bool) -> Iterator[Journal]:
    """Give the study's journal, which is kept only if the block fails."""
    key = hashlib.sha256(f"{design}{wants_csv}".encode())
    for folder in ("study", "rules", "solver/two_machine"):  # other code may give other figures
        for source in sorted((Path(__file__).parents[1] / folder).glob("*.py")):
            key.update(source.read_bytes())
    journal = Journal(platformdirs.user_cache_path("flowshop") / "studies" / key.hexdigest()[:24])
    try:
        yield journal
    except BaseException as error:
        if journal.end(keep=True) and isinstance(error, FlowshopError):
            raise FlowshopError(
                f"{error}\n{journal.runs:,} finished runs are kept. "
                "The same study, run again, goes on from them."
            ) from error
        raise
    journal.end(keep=False)

"""The board's history on disk, in SQLite. docs/board.md describes the format.

A step is a small JSON document. Whatever is large in it is a blob, named by its digest, so that
steps share it.
"""

import hashlib
import json
import sqlite3
import threading
import zlib
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

from flowshop.model.errors import FlowshopError
from flowshop.model.wording import printable

VERSION = 1
MOST_STEPS = 500

_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS steps (number INTEGER PRIMARY KEY, label TEXT, state TEXT);
CREATE TABLE IF NOT EXISTS blobs (digest TEXT PRIMARY KEY, data BLOB);
CREATE TABLE IF NOT EXISTS readings (headers TEXT PRIMARY KEY, options TEXT);
CREATE TABLE IF NOT EXISTS cursor (step INTEGER, revision INTEGER);
INSERT INTO cursor SELECT 0, 0 WHERE NOT EXISTS (SELECT * FROM cursor);
INSERT INTO steps SELECT 0, '', '{{}}' WHERE NOT EXISTS (SELECT * FROM steps);
DELETE FROM blobs WHERE digest NOT IN
    (SELECT atom FROM steps, json_tree(steps.state) WHERE type = 'text');
PRAGMA user_version = {VERSION};
COMMIT;
"""


class ConflictError(FlowshopError):
    """An edit was made on a state that has changed since."""

    def __init__(self) -> None:
        super().__init__("the board was changed elsewhere meanwhile. Make your change again.")


class StoreError(FlowshopError):
    """The history cannot be read or written."""


class Step(NamedTuple):
    """The current step. `undo` and `redo` name what each would do, if anything."""

    revision: int
    state: dict[str, Any]
    undo: str | None
    redo: str | None


def digest_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


class Store:
    """Each change is on the disk when its method returns. Several servers may share one store."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / "board.sqlite"
        self._lock = threading.Lock()
        with self._explained():
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            self._db = sqlite3.connect(self.path, isolation_level=None, check_same_thread=False)
            if self._db.execute("PRAGMA user_version").fetchone()[0] > VERSION:
                raise OSError("it was written by a newer flowshop. Upgrade, or give --folder")
            self._db.executescript(_SCHEMA)

    def close(self) -> None:
        self._db.close()

    @property
    def revision(self) -> int:
        """A number that grows with every change."""
        with self._transaction():
            return int(self._one("SELECT revision FROM cursor"))

    def current(self) -> Step:
        with self._transaction():
            return self._current()

    def add(self, revision: int, label: str, state: object, blobs: Mapping[str, bytes]) -> Step:
        """Add a step after the current one, in place of any that were undone."""
        with self._transaction("IMMEDIATE"):
            step = self._one("SELECT step + 1 FROM cursor WHERE revision = ?", revision)
            if step is None:
                raise ConflictError
            for digest, data in blobs.items():
                if not self._one("SELECT 1 FROM blobs WHERE digest = ?", digest):
                    self._one("INSERT INTO blobs VALUES (?, ?)", digest, zlib.compress(data, 1))
            self._one("DELETE FROM steps WHERE number >= ? OR number < ?", step, step - MOST_STEPS)
            self._one("INSERT INTO steps VALUES (?, ?, ?)", step, label, json.dumps(state))
            self._one("UPDATE cursor SET step = ?, revision = revision + 1", step)
            return self._current()

    def move(self, steps: int) -> None:
        """Undo with -1, and redo with 1. At either end of the history nothing happens."""
        with self._transaction("IMMEDIATE"):
            self._one(
                "UPDATE cursor SET step = step + ?, revision = revision + 1 "
                "WHERE step + ? IN (SELECT number FROM steps)",
                steps,
                steps,
            )

    def blob(self, digest: str) -> bytes:
        with self._transaction():
            return zlib.decompress(self._one("SELECT data FROM blobs WHERE digest = ?", digest))

    def reading_for(self, headers: str) -> dict[str, Any] | None:
        """Give the options with which a table of these headers was last read."""
        with self._transaction():
            found = self._one("SELECT options FROM readings WHERE headers = ?", headers)
        return None if found is None else dict(json.loads(found))

    def keep_reading(self, headers: str, options: Mapping[str, Any]) -> None:
        with self._transaction("IMMEDIATE"):
            self._one("REPLACE INTO readings VALUES (?, ?)", headers, json.dumps(options))

    def _current(self) -> Step:
        step, revision = self._db.execute("SELECT step, revision FROM cursor").fetchone()
        state = json.loads(self._one("SELECT state FROM steps WHERE number = ?", step))
        label = "SELECT label FROM steps WHERE number = ? AND number > "
        label += "(SELECT min(number) FROM steps)"
        return Step(revision, state, self._one(label, step), self._one(label, step + 1))

    def _one(self, statement: str, *values: object) -> Any:
        row = self._db.execute(statement, values).fetchone()
        return row[0] if row else None

    @contextmanager
    def _transaction(self, kind: str = "DEFERRED") -> Iterator[None]:
        with self._lock, self._explained(), self._db:
            self._db.execute(f"BEGIN {kind}")
            yield

    @contextmanager
    def _explained(self) -> Iterator[None]:
        try:
            yield
        except (OSError, sqlite3.Error, zlib.error) as error:
            reason = getattr(error, "strerror", None) or error
            place = printable(str(self.path))
            raise StoreError(f"{place}: the board cannot be kept there: {reason}.") from None

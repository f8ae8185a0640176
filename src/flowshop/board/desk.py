"""The one board that all tabs share: its state, its history, and the solve that runs on it."""

import json
import threading
from dataclasses import replace
from typing import Any

from flowshop.board.edits import Edit, SetOption, SetRole, after, as_read, draft_in
from flowshop.board.search import Search
from flowshop.board.solves import SolveQueue
from flowshop.board.source import Source
from flowshop.board.state import Packer, State
from flowshop.board.store import ConflictError, Store, digest_of
from flowshop.board.view.board import board_view, horizon
from flowshop.model.errors import FlowshopError


class Desk:
    """A change is saved before its method returns. Any change first ends a running solve."""

    def __init__(self, store: Store, queue: SolveQueue) -> None:
        self._store, self._queue, self._packer = store, queue, Packer(store)
        self._lock = threading.RLock()
        self._step = store.current()
        self._state = self._packer.unpack(self._step.state)
        self._search: Search | None = None
        self._searches = 0  # how many have begun or ended
        self._failure: str | None = None
        self._shown: tuple[State, dict[str, Any]] | None = None

    @property
    def state(self) -> State:
        """The state as it is shown, with the best plan of a running solve."""
        with self._lock:
            self._catch_up()
            if self._search and self._search.improvements:
                return after(self._state, self._search.best)
            return self._state

    def status(self) -> dict[str, Any]:
        """Give a stamp that changes whenever the view does, and how the solve is going."""
        with self._lock:
            self._catch_up()
            search = self._search
            stamp = f"{self._step.revision}.{self._searches}.{search.improvements if search else 0}"
            return {"stamp": stamp, "solve": search and search.status()}

    def view(self) -> dict[str, Any]:
        with self._lock:
            status, step = self.status(), self._step
            about = {"revision": step.revision, "undo": step.undo, "redo": step.redo}
            state, stamps = self.state, self._stamps()
            if state.baseline:  # it is drawn as far as the plan is
                stamps["baseline"] = f"{stamps['baseline']}.{horizon(state)}"
            return {
                **about,
                **status,
                **self._view_of(state),
                "stamps": stamps,
                "failure": self._failure,
            }

    def open(self, source: Source) -> None:
        """Open a file in the way that the last one with its headers was read."""
        known = None if source.options else self._store.reading_for(source.headers)
        if known:
            source = replace(source, options=known, remembered=True)
        with self._lock:
            self._settle()
            state = State(
                replaced=self._state.draft or self._state.replaced, added=self._state.added
            )
            self._save(f"Open {source.name}", as_read(state, source))

    def edit(self, stamp: str | None, edit: Edit) -> None:
        """`stamp` is that of the problem which the page shows, whose indices the edit uses."""
        with self._lock:
            self._settle()
            if stamp != self._stamps()["problem"]:
                raise ConflictError
            self._save(*edit.apply(replace(self._state, notes=())))
            source = self._state.source
        if source and isinstance(edit, SetOption | SetRole) and (headers := source.headers):
            self._store.keep_reading(headers, source.lasting_options)

    def step(self, steps: int) -> None:
        """Undo with -1, and redo with 1. A solve that has found nothing is undone by ending it."""
        with self._lock:
            search, before = self._search, self._step
            self._settle()
            if not search or self._step is not before:
                self._store.move(steps)

    def solve(self, seconds: float) -> None:
        with self._lock:
            self._settle()
            self._search = search = Search(self._queue, draft_in(self._state), seconds)
            self._searches += 1
            search.solve.result.add_done_callback(lambda _: self._ended(search))

    def stop(self) -> None:
        with self._lock:
            self._settle(patient=True)

    def _ended(self, search: Search) -> None:
        with self._lock:
            try:
                if search is self._search:
                    self._settle()
            except FlowshopError as error:
                self._failure = str(error)

    def _settle(self, *, patient: bool = False) -> None:
        """End the solve, if one runs, and save its best plan."""
        self._catch_up()
        search, self._search, self._failure = self._search, None, None
        if search:
            self._searches += 1
            search.stop(patient=patient)
            if (best := search.outcome()) is not self._state.draft:
                self._save("Replan" if best.past else "Solve", after(self._state, best))
            self._failure = str(search.failure) if search.failure else None

    def _catch_up(self) -> None:
        """Follow undo, and what another server does to the same store."""
        if self._store.revision != self._step.revision:
            step = self._store.current()
            self._step, self._state = step, self._packer.unpack(step.state)
            search, self._search, self._failure = self._search, None, None
            if search:
                search.stop(patient=False)
        elif self._search:
            self._search.catch_up()

    def _save(self, label: str, state: State) -> None:
        self._view_of(state)  # what cannot be timed and shown is refused, and never stored
        document, blobs = self._packer.pack(state)
        self._step = self._store.add(self._step.revision, label, document, blobs)
        self._state = state

    def _view_of(self, state: State) -> dict[str, Any]:
        if self._shown is None or self._shown[0] is not state:
            self._shown = state, board_view(state)
        return self._shown[1]

    def _stamps(self) -> dict[str, str | None]:
        stored = self._step.state
        stamps = {
            part: digest_of(json.dumps(stored[part]).encode()) if part in stored else None
            for part in ("source", "baseline")
        }
        return stamps | {"problem": stored.get("draft", {}).get("problem")}

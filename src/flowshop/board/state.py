"""All that one step of the board's history holds, and its form in the store."""

import json
from collections.abc import Callable
from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import Any

from flowshop.board.draft import Draft, Past
from flowshop.board.source import Source
from flowshop.board.store import Store, digest_of
from flowshop.files.json.reader import read_json
from flowshop.files.json.writer import problem_json
from flowshop.model.earlier import EarlierPlan, PlannedOperation
from flowshop.model.problem import Problem

_DRAFTS = ("draft", "before", "baseline", "replaced")
_MOST_KNOWN = 24


@dataclass(frozen=True)
class State:
    source: Source | None = None
    draft: Draft | None = None  # None while the file cannot be read
    before: Draft | None = None  # the draft before the last change
    baseline: Draft | None = None
    replaced: Draft | None = None  # the draft in whose place the file was opened, until an edit
    added: frozenset[str] = (
        frozenset()
    )  # the jobs that were entered on the board, and are in no file
    notes: tuple[str, ...] = ()  # what the last change kept or dropped


class Packer:
    """Turns states into documents and blobs, and back. It writes or reads each large part once."""

    def __init__(self, store: Store) -> None:
        self._store = store
        self._known: dict[int, tuple[object, str, bytes]] = {}
        self._problem = lru_cache(4)(self._read_problem)

    def pack(self, state: State) -> tuple[dict[str, Any], dict[str, bytes]]:
        blobs: dict[str, bytes] = {}

        def put(part: Any, write: Callable[[Any], bytes]) -> str:
            digest, blobs[digest] = self._blob(part, write)
            return digest

        document: dict[str, Any] = {"added": sorted(state.added), "notes": list(state.notes)}
        if source := state.source:
            document["source"] = {
                "name": source.name,
                "data": put(source.data, bytes),
                "options": source.options,
                "zone": source.zone,
                "remembered": source.remembered,
            }
        for name in _DRAFTS:
            if draft := getattr(state, name):
                document[name] = _pack_draft(draft, put)
        return document, blobs

    def unpack(self, document: dict[str, Any]) -> State:
        source = None
        if stored := document.get("source"):
            source = Source(**stored | {"data": self._store.blob(stored["data"])})
        drafts = {name: self._unpack_draft(document[name]) for name in _DRAFTS if name in document}
        added, notes = frozenset(document.get("added", ())), tuple(document.get("notes", ()))
        return State(source, **drafts, added=added, notes=notes)

    def _blob(self, part: object, write: Callable[[Any], bytes]) -> tuple[str, bytes]:
        # Holding the part keeps its id from being given to another.
        if (known := self._known.pop(id(part), None)) is None:
            data = write(part)
            known = part, digest_of(data), data
        self._known[id(part)] = known
        if len(self._known) > _MOST_KNOWN:
            del self._known[next(iter(self._known))]
        return known[1:]

    def _read_problem(self, digest: str) -> Problem:
        return read_json(self._store.blob(digest).decode(), str(self._store.path), {})

    def _unpack_draft(self, stored: dict[str, Any]) -> Draft:
        past = None
        if written := stored["past"]:
            plan = _read_plan(self._store.blob(written["plan"]))
            recorded = frozenset(map(tuple, written["recorded"]))
            past = Past(plan, written["now"], written["freeze"], recorded)
        sequences = json.loads(self._store.blob(stored["sequences"]))
        problem = self._problem(stored["problem"])
        return Draft(problem, sequences, past, stored["first"], stored["bounds"], stored["runtime"])


def _pack_draft(draft: Draft, put: Callable[[Any, Callable[[Any], bytes]], str]) -> dict[str, Any]:
    past = draft.past and {
        "plan": put(draft.past.plan, _write_plan),
        "now": draft.past.now,
        "freeze": draft.past.freeze,
        "recorded": sorted(map(list, draft.past.recorded)),
    }
    return {
        "problem": put(draft.problem, lambda problem: problem_json(problem).encode()),
        "sequences": put(draft.sequences, lambda sequences: json.dumps(sequences).encode()),
        "past": past,
        "first": list(draft.first),
        "bounds": list(draft.bounds),
        "runtime": draft.runtime,
    }


def _write_plan(plan: EarlierPlan) -> bytes:
    rows = [row[:-1] for row in plan.operations]
    start = plan.start and plan.start.isoformat()
    written = {"rows": rows, "sequences": plan.sequences, "start": start, "unit": plan.unit}
    return json.dumps(written).encode()


def _read_plan(data: bytes) -> EarlierPlan:
    written = json.loads(data)
    rows = [PlannedOperation(*row) for row in written["rows"]]
    start = written["start"] and datetime.fromisoformat(written["start"])
    return EarlierPlan(rows, written["sequences"], None, start, written["unit"])

"""The subtrees that a proof has yet to search. Threads, cluster workers and checkpoints share it.

If some plan beats the run's best, then an optimal plan lies in one of the open subtrees. So whoever
finds a plan offers it to the run before settling its subtree, and whoever copies a run reads its
frontier before its plan.
"""

from collections.abc import Iterable
from threading import Condition

# The orders that begin and end with some jobs, as the moves that fix them from the outside in:
# `job` puts one of the line's jobs at the front, and `~job` at the back.
Subtree = tuple[int, ...]

ROOT: Subtree = ()


class Frontier:
    """An open subtree either waits or has one holder. It closes only when its holder says so."""

    def __init__(self, subtrees: Iterable[Subtree] = (ROOT,), *, whole: bool = True) -> None:
        self.whole = whole  # else the rest of the tree is on other machines
        self.searched = False  # whether a search here has ever asked for a subtree
        self._waiting = list(subtrees)
        self._held: dict[object, list[Subtree]] = {}
        self._changed = Condition()

    @property
    def waiting(self) -> int:
        return len(self._waiting)

    @property
    def exhausted(self) -> bool:
        """Whether every subtree is accounted for, which proves the run's best plan."""
        with self._changed:
            return self.whole and not self._waiting and not self._held

    def open(self) -> list[Subtree]:
        with self._changed:
            return self._waiting + [subtree for held in self._held.values() for subtree in held]

    def take(self, holder: object, patience: float) -> Subtree | None:
        """Hand out the latest subtree, so that few are open at once. Waits up to `patience` s."""
        with self._changed:
            self.searched = True
            if not self._changed.wait_for(lambda: self._waiting, patience):
                return None
            self._held.setdefault(holder, []).append(self._waiting[-1])
            return self._waiting.pop()

    def lend(self, holder: object, one_in: int) -> list[Subtree]:
        """Hand out an even share of the waiting subtrees, large and small."""
        with self._changed:
            share = self._waiting[::one_in]
            del self._waiting[::one_in]
            if share:
                self._held.setdefault(holder, []).extend(share)
            return share

    def settle(
        self, holder: object, kept: Iterable[Subtree] = (), returned: Iterable[Subtree] = ()
    ) -> None:
        """Record that of all the holder had, only these are left: some with it, some to wait."""
        with self._changed:
            self._held.pop(holder, None)
            if kept := list(kept):
                self._held[holder] = kept
            self._waiting.extend(returned)
            self._changed.notify_all()

    def recall(self, holder: object) -> None:
        """Let all that a lost holder had be searched again."""
        with self._changed:
            self.settle(holder, returned=self._held.get(holder, ()))

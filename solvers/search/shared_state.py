"""What the threads of one search share."""

import threading
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from solvers.search.clock import Clock
from solvers.search.objective import Objective
from solvers.search.results import Candidate, Frame

Shared = TypeVar("Shared")

MAX_FRAMES = 600
MAX_CANDIDATES = 40


class SharedSearchState:
    def __init__(self, objective: Objective, settings: Mapping[str, float], threads: int) -> None:
        self.objective, self.settings, self.threads = objective, settings, threads
        self.clock = Clock()
        self.iterations = [0] * threads
        self.figures: dict[str, float] = {}
        self.history: list[tuple[float, float]] = []
        self.frame: Frame | None = None
        self.frames: list[Frame] = []
        self.delay = 0.0
        self.reason = "the search ended before it had a whole layout"
        self._frames_seen, self._frame_stride = 0, 1
        # One list a thread, so that a tie never depends on which thread came first.
        self._candidates: list[list[Candidate]] = [[] for _ in range(threads)]
        self._shared: dict[Hashable, Any] = {}
        self._lock = threading.RLock()
        self._making = threading.RLock()

    def post(self, thread: int, candidate: Candidate) -> None:
        with self._lock:
            best = self.best()
            if candidate.verdict.valid and (best is None or candidate.score < best.score):
                self.history.append((self.clock.seconds, candidate.verdict.cost))
            own = sorted([candidate, *self._candidates[thread]], key=self._order)
            self._candidates[thread] = own[:MAX_CANDIDATES]

    def candidates(self, thread: int | None = None) -> list[Candidate]:
        """Best first, of one thread or of all."""
        if thread is not None:
            return self._candidates[thread]
        return sorted((c for own in self._candidates for c in own), key=self._order)

    def best(self, thread: int | None = None) -> Candidate | None:
        return next((c for c in self.candidates(thread) if c.verdict.valid), None)

    def show(self, frame: Frame) -> None:
        """Publish a frame, and keep an even sample of all frames for the replay."""
        self.frame = replace(frame, seconds=self.clock.seconds)
        if self._frames_seen % self._frame_stride == 0:
            self.frames.append(self.frame)
        self._frames_seen += 1
        if len(self.frames) > MAX_FRAMES:
            self.frames, self._frame_stride = self.frames[::2], 2 * self._frame_stride
        if self.delay:
            self.clock.linger(self.delay)

    def shared(self, key: Hashable, make: Callable[[], Shared]) -> Shared:
        with self._making:
            if key not in self._shared:
                self._shared[key] = make()
            return self._shared[key]

    def _order(self, candidate: Candidate) -> tuple[int, float, bool]:
        """Of equal scores the current layout wins, and then the latest, which is the tidiest."""
        faults, score = candidate.rank
        return faults, float(f"{score:.9e}"), candidate.layout != self.objective.start

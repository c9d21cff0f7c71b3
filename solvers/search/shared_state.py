"""What the threads of one search share."""

import math
import threading
from collections.abc import Callable, Hashable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from solvers.search.clock import Clock
from solvers.search.objective import Objective
from solvers.search.results import Candidate, Frame, Preparing

Shared = TypeVar("Shared")

MAX_FRAMES = 600
MAX_CANDIDATES = 40
# An evaluation that takes between these shares of the time is planned for.
NOTABLE_SHARE, MAX_RESERVE = 0.02, 0.3
# After such an evaluation, offers that can wait do so for this many times as long.
REPORT_SPACING = 6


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
        self.preparing: Preparing | None = None
        # On the clock: when the latest preparation was at work, and the first layout was offered.
        self.prepared_at, self.first_offer_at = 0.0, math.inf
        # The seconds that a method may plan with. The rest is kept for judging its last layout.
        self.time_limit = objective.options.time_limit
        self.next_report_at = 0.0
        self._frames_seen, self._frame_stride = 0, 1
        # One list a thread, so that a tie never depends on which thread came first.
        self._candidates: list[list[Candidate]] = [[] for _ in range(threads)]
        self._shared: dict[Hashable, Any] = {}
        self._lock = threading.RLock()
        self._making = threading.RLock()

    def note_offer(self, made_at: float) -> None:
        """An offer that was made at that time on the clock has just been evaluated."""
        limit, took = self.objective.options.time_limit, self.clock.seconds - made_at
        self.first_offer_at = min(self.first_offer_at, made_at)
        if took > NOTABLE_SHARE * limit:
            self.time_limit = limit - min(took, MAX_RESERVE * limit)
            self.next_report_at = made_at + REPORT_SPACING * took

    def post(self, thread: int, candidate: Candidate) -> None:
        with self._lock:
            before, own = self.best(), self._ranked([candidate, *self._candidates[thread]])
            regret = self.objective.regret
            # Regrets are measured from each scenario's best, however badly that does in others.
            needed = set(map(id, regret.scenario_bests(own))) if regret else ()
            kept = (c for n, c in enumerate(own) if n < MAX_CANDIDATES or id(c) in needed)
            self._candidates[thread] = list(kept)
            if self._is_new_best(candidate, before) and (best := self.best()):
                self.history.append((self.clock.seconds, best.verdict.cost))

    def candidates(self, thread: int | None = None) -> list[Candidate]:
        """Best first, of one thread or of all."""
        if thread is not None:
            return self._candidates[thread]
        return self._ranked([c for own in self._candidates for c in own])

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

    def _is_new_best(self, candidate: Candidate, before: Candidate | None) -> bool:
        if before and self.objective.regret:  # any layout may have taken the lead
            return (self.best() or before).verdict.cost != before.verdict.cost
        return candidate.verdict.valid and (before is None or candidate.score < before.score)

    def _ranked(self, candidates: list[Candidate]) -> list[Candidate]:
        if not (regret := self.objective.regret):
            return sorted(candidates, key=self._order)
        # Many stages find the same layout, and its copies would crowd out the others.
        ranked: dict[object, Candidate] = {}
        for each in sorted(regret.rescored(candidates), key=self._order):
            costs = (f"{cost:.9e}" for cost in each.verdict.scenario_costs)
            ranked.setdefault((*self._order(each)[:2], *costs), each)
        return list(ranked.values())

    def _order(self, candidate: Candidate) -> tuple[int, float, bool]:
        """Of equal scores the current layout wins, and then the latest, which is the tidiest."""
        faults, score = candidate.rank
        return faults, float(f"{score:.9e}"), candidate.layout != self.objective.start

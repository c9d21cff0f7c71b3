"""Smooth movement between the frames of a search."""

import time
from dataclasses import replace

from solvers.model import Layout, Placement, Point

# In seconds: a glide lasts about as long as the wait for the last frame did, within these bounds.
SHORTEST, LONGEST = 0.1, 0.35


class Glide:
    def __init__(self, layout: Layout) -> None:
        self.goal = self._start = layout
        self._started, self._seconds = time.monotonic() - LONGEST, LONGEST

    @property
    def has_arrived(self) -> bool:
        return time.monotonic() - self._started >= self._seconds

    def head_for(self, layout: Layout) -> None:
        if layout is not self.goal:
            self._start, self.goal, now = self.layout(), layout, time.monotonic()
            self._started, self._seconds = now, min(max(now - self._started, SHORTEST), LONGEST)

    def layout(self) -> Layout:
        share = (time.monotonic() - self._started) / self._seconds
        return self.goal if share >= 1 else between(self._start, self.goal, share)


def between(start: Layout, goal: Layout, share: float) -> Layout:
    """Centres and sizes glide. Turns jump: a floor of spinning machines shows nothing."""

    def blend(old: Point, new: Point) -> Point:
        return old[0] + (new[0] - old[0]) * share, old[1] + (new[1] - old[1]) * share

    placements = dict(goal.placements)
    for name, new in goal.placements.items():
        old = start.placements.get(name)
        if old and (old.centre != new.centre or old.size != new.size):
            size = blend(old.size, new.size) if old.size and new.size else new.size
            placements[name] = Placement(blend(old.centre, new.centre), size, new.turn, new.locked)
    return replace(goal, placements=placements)

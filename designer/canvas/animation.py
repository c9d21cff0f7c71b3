"""Animation between the frames of a search."""

import math
from dataclasses import replace
from time import monotonic

from designer.canvas.gliding import gliding
from solvers.geometry.boxes import box_round
from solvers.geometry.storeys import Storeys
from solvers.model import Layout, Placement, Point
from solvers.search.results import Frame, View

# In seconds: a transition lasts as long as the last interval between frames, within these bounds.
SHORTEST, LONGEST = 0.1, 0.35
# The duration of a jump, and how long after its start the next transition may begin.
JUMP_SECONDS, JUMP_SHOWN_SECONDS = 0.07, 0.32
# A transition is a jump if the mean move is more than this share of the layout's diagonal.
JUMP_SHARE = 0.06


class FrameAnimator:
    """Interpolating without pause between very different layouts would show only their average.

    So the layout is held briefly after a jump, and the frames of that time are skipped.
    """

    def __init__(self, layout: Layout, storeys: Storeys | None = None) -> None:
        self._storeys = storeys or Storeys()
        self._goal = self._start = layout
        self._started, self._seconds = monotonic() - LONGEST, LONGEST
        self._rests_until = 0.0
        self._waiting: Frame | None = None
        # The method's state that belongs to the layout on show.
        self.view: View | None = None

    @property
    def is_finished(self) -> bool:
        return self._waiting is None and monotonic() - self._started >= self._seconds

    def animate_to(self, frame: Frame) -> None:
        self._waiting = frame
        self._start_next()

    def layout(self) -> Layout:
        self._start_next()
        return self._reached()

    def _reached(self) -> Layout:
        share = (monotonic() - self._started) / self._seconds
        return self._goal if share >= 1 else interpolated(self._start, self._goal, share)

    def _start_next(self) -> None:
        frame, now = self._waiting, monotonic()
        if frame is None or now < self._rests_until:
            return
        self._waiting, self.view = None, frame.view
        if frame.layout is self._goal:
            return
        self._start, self._goal = self._reached(), frame.layout
        self._start = _on_levels_of(self._start, self._goal, self._storeys)
        self._started, self._seconds = now, min(max(now - self._started, SHORTEST), LONGEST)
        if _is_jump(self._start, self._goal):
            self._seconds, self._rests_until = JUMP_SECONDS, now + JUMP_SHOWN_SECONDS


def _on_levels_of(start: Layout, goal: Layout, storeys: Storeys) -> Layout:
    """A facility that changes level goes straight up or down first, not across the plan."""
    if len(storeys) < 2:
        return start
    names = [name for name in start.placements if name in goal.placements]
    old, new = (storeys.numbers_at(e.placements[n].centre for n in names) for e in (start, goal))
    lifted = {
        name: replace(at := start.placements[name], centre=storeys[a].to(storeys[b], at.centre))
        for name, a, b in zip(names, old, new, strict=True)
        if a != b
    }
    return start.placing(lifted)


def _is_jump(start: Layout, goal: Layout) -> bool:
    old, new = start.placements, goal.placements
    ways = [math.dist(old[name].centre, new[name].centre) for name in old.keys() & new.keys()]
    if not ways:
        return False
    box = box_round((*at.centre, *at.centre) for at in new.values())
    return sum(ways) / len(ways) > JUMP_SHARE * math.dist(box[:2], box[2:])


def interpolated(start: Layout, goal: Layout, share: float) -> Layout:
    """Centres and sizes are interpolated. Turns are not, because spinning bodies are unreadable."""

    def blend(old: Point, new: Point) -> Point:
        return old[0] + (new[0] - old[0]) * share, old[1] + (new[1] - old[1]) * share

    placements = dict(goal.placements)
    for name, new in goal.placements.items():
        old = start.placements.get(name)
        if old and (old.centre != new.centre or old.size != new.size):
            size = blend(old.size, new.size) if old.size and new.size else new.size
            placements[name] = Placement(blend(old.centre, new.centre), size, new.turn, new.locked)
    passages = gliding(start.passages, goal.passages, share)
    return replace(goal, placements=placements, passages=passages)

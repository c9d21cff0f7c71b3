"""The passages between two frames of a search."""

from dataclasses import replace
from functools import lru_cache

from solvers.model import LayoutPassage, Point, unused_name

Passages = tuple[LayoutPassage, ...]
Line = tuple[complex, ...]

# In widths: a passage glides this far at most. One that is further off is taken for another.
MAX_GLIDE = 6.0
# The cosine of the greatest angle between two passages that are taken for the same.
SAME_DIRECTION = 0.9


def gliding(start: Passages, goal: Passages, share: float) -> Passages:
    """A passage glides to its successor. One without a partner fades by its width."""
    if start == goal:
        return goal
    sources, gone = _matched(start, goal)
    passages = [
        replace(new, points=_blended(source, _line(new), share))
        if source
        else replace(new, width=share * new.width)
        for new, source in zip(goal, sources, strict=True)
    ]
    for old in gone:
        name = unused_name(old.id, {passage.id for passage in passages})
        passages.append(replace(old, id=name, width=(1 - share) * old.width))
    widest = max(passage.width for passage in (*start, *goal))
    return tuple(p for p in passages if p.width > widest / 20 and len(set(p.points)) > 1)


@lru_cache(maxsize=1)
def _matched(start: Passages, goal: Passages) -> tuple[list[Line | None], Passages]:
    """For each of `goal` the line that it comes from, and those of `start` that are left over.

    A search numbers its passages anew in each frame, so they are matched by place, nearest first.
    """
    pairs = [
        (way, one, other, line)
        for one, old in enumerate(start)
        for other, new in enumerate(goal)
        if (line := _aligned(_line(old), _line(new)))
        and (way := _way(line, _line(new))) <= MAX_GLIDE * new.width
    ]
    sources: list[Line | None] = [None] * len(goal)
    left = dict(enumerate(start))
    for _, one, other, line in sorted(pairs, key=lambda pair: pair[0]):
        if one in left and not sources[other]:
            sources[other] = line
            del left[one]
    return sources, tuple(left.values())


def _line(passage: LayoutPassage) -> Line:
    return tuple(complex(*point) for point in passage.points)


def _aligned(old: Line, new: Line) -> Line | None:
    """`old`, running the way of `new`. None if it has another shape or direction."""
    turn = (old[1] - old[0]) * (new[1] - new[0]).conjugate()
    if len(old) != len(new) or abs(turn.real) < SAME_DIRECTION * abs(turn):
        return None
    return old if turn.real > 0 or len(old) > 2 else old[::-1]


def _way(old: Line, new: Line) -> float:
    """How far it moves. Growing longer or shorter counts for little."""
    heading = (new[1] - new[0]) / (abs(new[1] - new[0]) or 1.0)
    steps = [(b - a) * heading.conjugate() for a, b in zip(old, new, strict=True)]
    return sum(abs(step.imag) + abs(step.real) / 5 for step in steps) / len(steps)


def _blended(old: Line, new: Line, share: float) -> tuple[Point, ...]:
    points = (a + (b - a) * share for a, b in zip(old, new, strict=True))
    return tuple((point.real, point.imag) for point in points)

"""The passages between two frames of a search."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from solvers.model import LayoutPassage

Passages = tuple[LayoutPassage, ...]

# In widths: a run glides this far at most. One that is further off is taken for another.
MAX_GLIDE = 6.0
# The cosine of the greatest angle between two runs that are taken for the same.
SAME_DIRECTION = 0.9


class StraightPiece(NamedTuple):
    """One run of a passage."""

    start: complex
    end: complex
    width: float

    @property
    def heading(self) -> complex:
        return (self.end - self.start) / abs(self.end - self.start)


def gliding(start: Passages, goal: Passages, share: float) -> Passages:
    """Each straight run glides to its successor. One without a partner fades by its width."""
    if start == goal:
        return goal
    passages = []
    for number, (old, new) in enumerate(_matched(start, goal)):
        first, last = (a + (b - a) * share for a, b in zip(old[:2], new[:2], strict=True))
        width = old.width + (new.width - old.width) * share
        if first != last and width > max(old.width, new.width) / 20:
            points = (first.real, first.imag), (last.real, last.imag)
            passages.append(LayoutPassage(f"gliding {number}", points, width))
    return tuple(passages)


@lru_cache(maxsize=1)
def _matched(start: Passages, goal: Passages) -> list[tuple[StraightPiece, StraightPiece]]:
    """A search numbers and joins its runs anew in each frame, so they are matched by place."""
    olds, news = dict(enumerate(_runs(start))), dict(enumerate(_runs(goal)))
    candidates = sorted(
        (way, one, other)
        for one, old in olds.items()
        for other, new in news.items()
        if abs((old.heading / new.heading).real) >= SAME_DIRECTION
        and (way := _way(_aligned(old, new), new)) <= MAX_GLIDE * new.width
    )
    pairs = []
    for _, one, other in candidates:
        if one in olds and other in news:
            pairs.append((_aligned(olds.pop(one), news[other]), news.pop(other)))
    pairs += ((new._replace(width=0.0), new) for new in news.values())
    return pairs + [(old, old._replace(width=0.0)) for old in olds.values()]


def _runs(passages: Passages) -> Iterator[StraightPiece]:
    """At a bend, a run goes on by half its width, which fills the corner."""
    for passage in passages:
        points = [complex(*point) for point in passage.points]
        for start, end in (leg for leg in pairwise(points) if leg[0] != leg[1]):
            run = StraightPiece(start, end, passage.width)
            yield run if end == points[-1] else run._replace(end=end + run.heading * run.width / 2)


def _aligned(old: StraightPiece, new: StraightPiece) -> StraightPiece:
    return (
        old
        if (old.heading / new.heading).real > 0
        else StraightPiece(old.end, old.start, old.width)
    )


def _way(old: StraightPiece, new: StraightPiece) -> float:
    """How far it moves. Growing longer or shorter counts for little."""
    steps = (new.start - old.start) / new.heading, (new.end - old.end) / new.heading
    return sum(abs(step.imag) + abs(step.real) / 5 for step in steps) / 2

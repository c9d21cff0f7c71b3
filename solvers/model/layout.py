"""One arrangement of a project's facilities."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from solvers.model.base import Point, Record, unused_name
from solvers.model.site import LayoutPassage, Site


@dataclass(frozen=True)
class Placement(Record):
    centre: Point
    # Of a flexible facility, in its own frame, before the turn.
    size: Point | None = None
    turn: float = 0.0
    locked: bool = False

    def to_site(self, offset: Point) -> Point:
        """Where a point given in the facility's own frame lies on the site."""
        cos, sin = turn_vector(self.turn)
        x, y = offset
        return self.centre[0] + cos * x - sin * y, self.centre[1] + sin * x + cos * y

    def stands_as(self, other: "Placement") -> bool:
        """Whether going from one to the other moves, turns and reshapes nothing."""
        same_turn = (self.turn - other.turn) % 360 == 0
        return same_turn and self.centre == other.centre and self.size == other.size


@dataclass(frozen=True)
class Layout(Record):
    name: str = "Layout"
    placements: Mapping[str, Placement] = field(default_factory=dict)
    # By passage id: how far a sliding passage is from where it is drawn.
    shifts: Mapping[str, float] = field(default_factory=dict)
    # By cluster id: the chosen structure. A cluster that is not named has its first.
    structures: Mapping[str, str] = field(default_factory=dict)
    # The name of the layout that the same search found best, under which this one is listed.
    alternative_to: str | None = None
    passages: tuple[LayoutPassage, ...] = ()
    # The name of the scenario for which alone a search found it.
    best_for: str | None = None

    def placing(self, placements: Mapping[str, Placement]) -> "Layout":
        return replace(self, placements={**self.placements, **placements})

    def beside(self, site: Site) -> "Layout":
        """With new ids for those of its own passages whose ids the site has."""
        given = {passage.id for passage in site.passages}
        taken, passages = given | {passage.id for passage in self.passages}, []
        for passage in self.passages:
            name = unused_name(passage.id, taken) if passage.id in given else passage.id
            taken.add(name)
            passages.append(replace(passage, id=name))
        return replace(self, passages=tuple(passages))

    def passages_not_in(self, other: "Layout") -> list[LayoutPassage]:
        """Those of its own that `other` does not have, under whatever id, locked or not."""
        theirs = set(map(_as_built, other.passages))
        return [passage for passage in self.passages if _as_built(passage) not in theirs]

    def has_passages_of(self, other: "Layout") -> bool:
        return not (self.passages_not_in(other) or other.passages_not_in(self))

    def moved_since(self, before: "Layout") -> list[str]:
        """The facilities that stood somewhere in `before` and do not stand there now."""
        return [
            name
            for name, was in before.placements.items()
            if name not in self.placements or not self.placements[name].stands_as(was)
        ]


def _as_built(passage: LayoutPassage) -> LayoutPassage:
    points = passage.points if passage.one_way else min(passage.points, passage.points[::-1])
    return replace(passage, id="", points=points, locked=False)


def turn_vector(turn: float) -> Point:
    """The cosine and sine of an angle in degrees, exact for quarter turns."""
    if turn % 90 == 0:
        return ((1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0))[int(turn // 90) % 4]
    return math.cos(math.radians(turn)), math.sin(math.radians(turn))

"""A layout as stacked storeys, each with what lies on its floor and what stands on it."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple, TypeVar

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from designer.drawing.departments import department_colours, facility_colour
from designer.drawing.machines import name_room
from designer.drawing.spatial.building import building_prisms
from designer.drawing.spatial.flows import Arc, Ribbon, SpatialFlows
from designer.drawing.spatial.prisms import (
    Owner,
    Piece,
    Points,
    Prism,
    convex_pieces,
    points_of,
    rings_of,
)
from solvers.geometry.boxes import box_round, rectangle
from solvers.geometry.footprint import Body, Footprint
from solvers.geometry.polygons import band
from solvers.geometry.resolved import ResolvedLayout
from solvers.geometry.site import site_shapes
from solvers.geometry.storeys import Storeys, storeys_of
from solvers.model import METRES, Facility, Lift, Passage, Project, turn_vector

Item = TypeVar("Item")

# In metres, for facilities without a height: a machine, and an area.
MACHINE_HEIGHT, AREA_HEIGHT = 2.0, 1.0
# In metres. A lift has no size in a project.
LIFT_SIDE, LIFT_HEIGHT = 2.4, 3.2


class Patch(NamedTuple):
    """An area of the floor in a colour of its own."""

    owner: Owner
    colour: str
    shape: BaseGeometry
    rings: Sequence[Points]
    opacity: float = 1.0


class Shaft(NamedTuple):
    """From a lift's stop to its next, on the storey of that index; or else just the car."""

    lift: str
    at: complex
    side: float
    height: float
    up_to: int | None
    # Of the greatest flow's trips.
    share: float


@dataclass(eq=False)
class Deck:
    """One storey. Its points are those of the plan, so `offset` must be taken from them."""

    name: str
    offset: complex
    elevation: float
    # The first is the floor itself.
    patches: list[Patch] = field(default_factory=list)
    ribbons: list[Ribbon] = field(default_factory=list)
    prisms: list[Prism] = field(default_factory=list)
    shafts: list[Shaft] = field(default_factory=list)


@dataclass(frozen=True, eq=False)
class SpatialModel:
    # From the bottom up. There is at least one.
    decks: list[Deck]
    arcs: list[Arc]
    # One metre in the project's units.
    metre: float


def spatial_model(
    layout: ResolvedLayout, flows: SpatialFlows, bodies: Iterable[Body] | None = None
) -> SpatialModel:
    """`bodies` may be those of an earlier layout where they stand still, which saves time."""
    project, site = layout.project, layout.site
    storeys, metre = storeys_of(site, project.units), 1 / METRES[project.units]
    decks = [
        Deck(
            s.name,
            complex(*s.offset),
            s.elevation,
            [_patch((_kind(s.id), s.id, 0), "floor", s.shape)],
        )
        for s in storeys
    ]
    placed = list(layout.placed.values() if bodies is None else bodies)
    decks = decks or [_open_ground(layout, placed, metre)]
    # A layout's own passages open no wall, and would only make the building look new.
    built = layout.given_site
    colours = department_colours(project)
    machines = [_machine(body, facility_colour(body.facility, colours), metre) for body in placed]
    prisms = [*building_prisms(site_shapes(built), project.units), *machines]
    patches = [*_site_patches(layout), *_work_spaces(placed, colours)]
    for prism, number in _sorted(storeys, prisms, lambda p: p.pieces[0].corners[0]):
        decks[number].prisms.append(prism)
    for patch, number in _sorted(storeys, patches, lambda patch: patch.rings[0].mean()):
        decks[number].patches.append(patch)
    for ribbon, number in _sorted(storeys, flows.ribbons, lambda ribbon: ribbon.start):
        decks[number].ribbons.append(ribbon)
    for lift in site.lifts:
        _add_lift(decks, storeys, lift, flows.lifts.get(lift.id, ()), metre)
    return SpatialModel(decks, _arcs(flows, storeys, placed, machines), metre)


def height_of(facility: Facility, size: Sequence[float], metre: float) -> float:
    usual = metre * (MACHINE_HEIGHT if facility.size else AREA_HEIGHT)
    return facility.height or min(usual, max(size))


def heights_remark(project: Project) -> str:
    """What is assumed, if anything is."""
    if all(facility.height for facility in project.facilities):
        return ""
    return "A facility whose height is not given is drawn at a usual one."


def _kind(level: str) -> str:
    return "level" if level else "floor"


def _sorted(
    storeys: Storeys, items: Sequence[Item], point: Callable[[Item], complex]
) -> Iterator[tuple[Item, int]]:
    """Each item with the index of its storey."""
    if len(storeys) < 2:
        return ((item, 0) for item in items)
    return zip(items, storeys.numbers_at((z.real, z.imag) for z in map(point, items)), strict=True)


@lru_cache(maxsize=4096)
def _patch(owner: Owner, colour: str, shape: BaseGeometry, opacity: float = 1.0) -> Patch:
    return Patch(owner, colour, shape, rings_of(shape), opacity)


def _open_ground(layout: ResolvedLayout, placed: Sequence[Body], metre: float) -> Deck:
    boxes = [*filter(None, [layout.shapes.bounds]), *(body.box for body in placed)]
    x0, y0, x1, y1 = box_round(boxes) if boxes else (0.0, 0.0, 30 * metre, 20 * metre)
    rim = 0.06 * max(x1 - x0, y1 - y0)
    ground = shapely.Polygon(rectangle(x0 - rim, y0 - rim, x1 + rim, y1 + rim))
    return Deck("Ground", 0j, 0.0, [_patch(("", "", 0), "floor", ground)])


def _site_patches(layout: ResolvedLayout) -> Iterator[Patch]:
    for zone in layout.site.zones:
        shape = site_shapes(layout.project.site).zones[zone.id]
        yield _patch(("zone", zone.id, 0), "zone", shape, 0.1)
    yield from (patch for patch in map(_passage, layout.site.passages) if patch.rings)


@lru_cache(maxsize=1024)
def _passage(passage: Passage) -> Patch:
    shape = band(passage.points, passage.width)
    colour = "walkway" if passage.vehicles == () else "passage"
    return Patch(("passage", passage.id, 0), colour, shape, rings_of(shape))


def _work_spaces(placed: Sequence[Body], colours: Mapping[str, str]) -> Iterator[Patch]:
    for body in placed:
        if any(body.footprint.work_space):
            yield _work_space(body, facility_colour(body.facility, colours))


@lru_cache(maxsize=4096)
def _work_space(body: Body, colour: str) -> Patch:
    owner = "facility", body.facility.id, 0
    return Patch(owner, colour, body.polygon(), [points_of(body.corners())], 0.3)


@lru_cache(maxsize=4096)
def _machine(body: Body, colour: str, metre: float) -> Prism:
    facility, placement = body.facility, body.placement
    centre, turn = complex(*placement.centre), complex(*turn_vector(placement.turn))
    pieces = [Piece(centre + turn * own.corners, own.is_outer) for own in _pieces(body.footprint)]
    return Prism(
        ("facility", facility.id, 0),
        facility.label,
        colour,
        pieces,
        height_of(facility, body.size, metre),
        label_at=complex(*name_room(body)[0]),
        lines=[centre + turn * points_of(line) for line in facility.symbol],
    )


@lru_cache(maxsize=4096)
def _pieces(footprint: Footprint) -> Sequence[Piece]:
    if footprint.shape:
        return convex_pieces(shapely.Polygon(footprint.machine_outline()))
    return (Piece(points_of(footprint.machine_outline()), np.ones(4, bool)),)


def _add_lift(
    decks: list[Deck], storeys: Storeys, lift: Lift, shares: Sequence[float], metre: float
) -> None:
    numbers = storeys.numbers_at(lift.stops)
    for stop, (number, at) in enumerate(zip(numbers, lift.stops, strict=True)):
        above = next((other for other in numbers[stop + 1 : stop + 2] if other > number), None)
        share = shares[stop] if stop < len(shares) else 0.0
        size = LIFT_SIDE * metre, LIFT_HEIGHT * metre
        decks[number].shafts.append(Shaft(lift.id, complex(*at), *size, above, share))


def _arcs(
    flows: SpatialFlows, storeys: Storeys, placed: Sequence[Body], machines: Sequence[Prism]
) -> list[Arc]:
    numbers = storeys.numbers_at(body.placement.centre for body in placed) if flows.pairs else ()
    tops = {
        prism.owner[1]: (number, prism.label_at or 0j, prism.top)
        for number, prism in zip(numbers, machines, strict=False)
    }
    return [
        Arc(tops[source], tops[target], share)
        for source, target, share in flows.pairs
        if source in tops and target in tops
    ]

"""New facilities, parts of the site and flows."""

import re
from collections.abc import Container
from dataclasses import replace

from designer.document.edits.moving import place
from designer.document.edits.parts import NAMED_FIELDS, with_own_passages, with_site
from solvers.errors import InputError
from solvers.model import (
    Facility,
    Flow,
    LayoutPassage,
    Obstacle,
    Passage,
    Placement,
    Project,
    Wall,
    Zone,
)

SitePart = Wall | Obstacle | Passage | Zone
_FIELDS = {Wall: "walls", Obstacle: "obstacles", Passage: "passages", Zone: "zones"}


def next_name(name: str, taken: Container[str], joiner: str = "-") -> str:
    """`name` if it is free, else the next of its series: `lathe-2` after `lathe` or `lathe-1`."""
    numbered = re.fullmatch(r"(.*?)(\d{1,6})", name, re.DOTALL)
    stem, digits = numbered.groups() if numbered else (name + joiner, "1")
    number = int(digits)
    while name in taken:
        number += 1
        name = f"{stem}{number:0{len(digits)}}"
    return name


def ids_in(project: Project) -> set[str]:
    parts = (part for field in NAMED_FIELDS.values() for part in getattr(project.site, field))
    own = (passage for layout in project.layouts for passage in layout.passages)
    return {*project.facility, *(part.id for part in (*parts, *own))}


def free_id(project: Project, stem: str) -> str:
    """An id that no facility, no part of the site and no layout's passage has."""
    return next_name(stem, ids_in(project))


def add_facility(
    project: Project, facility: Facility, placement: Placement | None = None
) -> Project:
    if facility.id in project.facility:
        raise InputError(f"There is a facility with the id “{facility.id}” already.")
    project = replace(project, facilities=(*project.facilities, facility))
    return place(project, {facility.id: placement}) if placement else project


def without_ties(facility: Facility) -> Facility:
    """Without what names a zone, a group or a pool of its project."""
    return replace(facility, zone=None, not_in=(), group=None, rigid_group=None, pool=None)


def add_part(project: Project, part: SitePart) -> Project:
    if isinstance(part, LayoutPassage):
        return with_own_passages(project, (*project.layout.passages, part))
    field = _FIELDS[type(part)]
    return with_site(project, **{field: (*getattr(project.site, field), part)})


def entered_flows(project: Project, source: str, target: str) -> list[int]:
    """The indices of the flows from one facility to another that no routing accounts for."""
    routed = {routing.product for routing in project.routings}
    return [
        index
        for index, flow in enumerate(project.flows)
        if (flow.source, flow.target) == (source, target) and flow.product not in routed
    ]


def set_flow(project: Project, source: str, target: str, amount: float) -> Project:
    """Makes the entered flows from `source` to `target` one flow of `amount`; none if it is 0.

    Flows by different vehicles stay apart, and keep their shares.
    """
    rows = entered_flows(project, source, target)
    total = sum(project.flows[row].amount for row in rows)
    if amount and total and len({project.vehicle_of(project.flows[row]) for row in rows}) > 1:
        scaled = (
            replace(flow, amount=amount * flow.amount / total) if index in rows else flow
            for index, flow in enumerate(project.flows)
        )
        return replace(project, flows=tuple(scaled))
    flows = [flow for index, flow in enumerate(project.flows) if index not in rows]
    if amount and rows:
        flows.insert(rows[0], replace(project.flows[rows[0]], amount=amount))
    elif amount:
        flows.append(Flow(source, target, amount))
    return replace(project, flows=tuple(flows))

"""What makes a project meaningless: impossible values, and ids that lead nowhere.

A layout that breaks a rule is not among them. That is for the evaluator to say.
"""

from collections.abc import Iterable
from dataclasses import replace
from functools import partial
from operator import attrgetter, is_not
from typing import Any

from designer.formats.project_file import limits
from designer.formats.project_file.annotation_validation import validate_annotations
from designer.formats.project_file.faults import Fault, each, each_new, shown
from designer.formats.project_file.scenario_validation import validate_scenarios
from designer.formats.project_file.site_validation import (
    validate_outline,
    validate_passage,
    validate_site,
)
from designer.formats.project_file.values import (
    at_least,
    finite,
    finite_lines,
    known,
    positive,
    unique,
)
from solvers.model import (
    Cluster,
    Escape,
    Facility,
    Flow,
    Layout,
    Passage,
    Picture,
    Project,
    Rating,
    Routing,
    Separation,
    Structure,
    Vehicle,
)

_NOTHING = Project()


def validate(project: Project, sound: Project = _NOTHING) -> None:
    """Raises `InputError` at the first fault, with its cause and its place.

    With the `sound` project that an edit began from, only what the edit can have spoilt is checked.
    """
    for key in limits.MAX_ITEMS:
        limits.check_count(key, getattr(project if hasattr(project, key) else project.site, key))
    validate_site(project.site, sound.site)
    sound = sound if _keeps_ids(project, sound) else replace(_NOTHING, tracings=sound.tracings)
    unique("facilities", (facility.id for facility in project.facilities))
    unique("clusters", (cluster.id for cluster in project.clusters))
    unique("routings", (routing.product for routing in project.routings), "product")
    zones = {zone.id for zone in project.site.zones}
    each_new(project.facilities, sound.facilities, partial(_facility, zones), "facilities")
    each_new(project.routings, sound.routings, partial(_routing, project), "routings")
    each_new(project.flows, sound.flows, partial(_flow, project), "flows")
    each_new(project.separations, sound.separations, partial(_separation, project), "separations")
    each_new(project.ratings, sound.ratings, partial(_pair, project), "ratings")
    each_new(project.clusters, sound.clusters, partial(_cluster, project), "clusters")
    each_new(project.layouts, sound.layouts, partial(_layout, project, sound.layout), "layouts")
    each_new(
        project.tracings,
        sound.tracings,
        lambda tracing: finite_lines("lines", tracing.lines),
        "tracings",
    )
    each(project.pictures, _picture, "pictures")
    _settings(project)
    _transport(project)
    if project.escape:
        _escape(project.escape)
    validate_annotations(project, sound)
    demand = attrgetter("scenarios", "routings", "flows")
    if any(map(is_not, demand(project), demand(sound))):
        validate_scenarios(project)
    if project.other_hall:
        _other_hall(project, project.other_hall, sound.other_hall or _NOTHING)


def _keeps_ids(project: Project, before: Project) -> bool:
    """Whether what referred to something in `before` still does, and no passage is new."""
    named = attrgetter("facilities", "vehicles", "clusters", "site.zones", "site.passages")
    return all(
        now is then or _ids(now) == _ids(then)
        for now, then in zip(named(project), named(before), strict=True)
    )


def _ids(records: Iterable[Any]) -> set[tuple[str, ...]]:
    """Each with those of its ports or structures."""
    return {
        (
            record.id,
            *(part.id for key in ("ports", "structures") for part in getattr(record, key, ())),
        )
        for record in records
    }


def _other_hall(project: Project, hall: Project, sound: Project) -> None:
    try:
        if hall.units != project.units:
            raise Fault(f"must be the project's, {shown(project.units)}", "units")
        if hall.other_hall:
            raise Fault("cannot have a further hall", "other_hall")
        validate(hall, sound)
    except Fault as fault:
        raise fault.within("other_hall") from None


def _transport(project: Project) -> None:
    unique("vehicles", (vehicle.id for vehicle in project.vehicles))
    each(project.vehicles, _vehicle, "vehicles")
    each(project.site.passages, partial(_admitted, project), "passages")
    if project.draw_passages:
        positive("draw_passages.width", project.draw_passages.width)


def _vehicle(vehicle: Vehicle) -> None:
    positive("speed", vehicle.speed)
    for key in ("width", "rate", "handling", "empty_runs"):
        at_least(0, key, getattr(vehicle, key))


def _admitted(project: Project, passage: Passage) -> None:
    for name in passage.vehicles or ():
        known("vehicles", name, project.vehicle, "vehicle")


def _escape(escape: Escape) -> None:
    positive("escape.width", escape.width)
    positive("escape.max_length", escape.max_length)
    unique("escape.exits", (door.id for door in escape.exits))
    each(escape.exits, lambda door: finite("at", *door.at), "escape.exits")


def _settings(project: Project) -> None:
    count = len(project.layouts)
    for key, index in (("current", project.current), ("baseline", project.baseline)):
        if not 0 <= index < max(1, count):
            choice = f"the layouts are numbered 0 to {count - 1}" if count else "there are none"
            raise Fault(f"there is no layout {shown(index)}; {choice}", key)
    at_least(0, "rating_weight", project.rating_weight)
    positive("economics.speed", project.economics.speed)
    at_least(0, "economics.rate", project.economics.rate)
    positive("economics.working_hours", project.economics.working_hours)
    positive("economics.horizon", project.economics.horizon)
    positive("search.seconds", project.search.seconds)
    at_least(0, "search.max_moves", project.search.max_moves)
    at_least(0, "search.seed", project.search.seed)
    at_least(1, "search.threads", project.search.threads)
    finite("search.parameters", *project.search.parameters.values())
    if origin := project.origin:
        finite("origin", *origin.offset, origin.turn)
        positive("origin.scale", origin.scale)


def _facility(zones: set[str], facility: Facility) -> None:
    _shape(facility)
    finite("turns", *facility.turns)
    if not facility.turns:
        raise Fault("needs at least one angle", "turns")
    for key in ("clearance", "work_space"):
        widths = getattr(facility, key)
        at_least(0, key, *widths if isinstance(widths, tuple | list) else [widths])
    at_least(0, "height", facility.height)
    for name in facility.not_in:
        known("not_in", name, zones, "zone")
    if facility.footprint is not None:
        if not facility.size:
            raise Fault('belongs to a rigid facility, which has a "size"', "footprint")
        validate_outline("footprint", facility.footprint)
    at_least(0, "move_cost", facility.move_cost)
    known("zone", facility.zone, zones, "zone")
    unique("ports", (port.id for port in facility.ports))
    each(facility.ports, lambda port: finite("at", *port.at), "ports")
    finite_lines("symbol", facility.symbol)


def _shape(facility: Facility) -> None:
    if facility.size is None and facility.area is None:
        raise Fault('needs a "size" or an "area"')
    if facility.size is not None and facility.area is not None:
        raise Fault('has both a "size" and an "area"; it is either rigid or flexible')
    positive("size", *facility.size or ())
    positive("area", facility.area)
    at_least(1, "min_aspect", facility.min_aspect)
    at_least(facility.min_aspect or 1, "max_aspect", facility.max_aspect)
    at_least(0, "min_side", facility.min_side)
    if facility.area_range:
        low, high = facility.area_range
        positive("area_range", low, high)
        if facility.area is None or not low <= facility.area <= high:
            raise Fault('must be [least, greatest], with the "area" between them', "area_range")


def _flow(project: Project, flow: Flow) -> None:
    known("from", flow.source, project.facility, "facility")
    known("to", flow.target, project.facility, "facility")
    known("vehicle", flow.vehicle, project.vehicle, "vehicle")
    at_least(0, "amount", flow.amount)
    at_least(0, "unit_cost", flow.unit_cost)
    ends = (("from_port", flow.source, flow.from_port), ("to_port", flow.target, flow.to_port))
    for key, name, named in ends:
        if named and all(port.id != named for port in project.facility[name].ports):
            raise Fault(f"{shown(name)} has no port with the id {shown(named)}", key)


def _routing(project: Project, routing: Routing) -> None:
    for step in routing.steps:
        known("steps", step, project.facility, "facility")
    known("vehicle", routing.vehicle, project.vehicle, "vehicle")
    for name in filter(None, routing.step_vehicles):
        known("step_vehicles", name, project.vehicle, "vehicle")
    at_least(0, "volume", routing.volume)
    positive("per_trip", routing.per_trip)


def _pair(project: Project, rule: Separation | Rating) -> None:
    for name in rule.between:
        known("between", name, project.facility, "facility")
    if rule.between[0] == rule.between[1]:
        raise Fault(f"names {shown(rule.between[0])} twice", "between")


def _separation(project: Project, rule: Separation) -> None:
    _pair(project, rule)
    for key in ("min_gap", "min_centres", "min_gap_x", "min_gap_y", "max_gap"):
        at_least(0, key, getattr(rule, key))


def _cluster(project: Project, cluster: Cluster) -> None:
    if not cluster.structures:
        raise Fault("needs at least one structure", "structures")
    unique("structures", (structure.id for structure in cluster.structures))
    each(cluster.structures, partial(_structure, project), "structures")


def _structure(project: Project, structure: Structure) -> None:
    each(structure.flows, partial(_flow, project), "flows")
    at_least(0, "fixed_cost", structure.fixed_cost)
    for name in structure.facilities:
        known("facilities", name, project.facility, "facility")


def _layout(project: Project, sound: Layout, layout: Layout) -> None:
    for name, placement in layout.placements.items():
        if placement is sound.placements.get(name):
            continue
        known("placements", name, project.facility, "facility")
        try:
            finite("centre", *placement.centre)
            finite("turn", placement.turn)
            positive("size", *placement.size or ())
        except Fault as fault:
            raise fault.within(f"placements[{shown(name)}]") from None
    passages = {passage.id for passage in project.site.passages}
    unique("passages", (passage.id for passage in layout.passages))
    each(layout.passages, partial(_own_passage, project, passages), "passages")
    for name, shift in layout.shifts.items():
        known("shifts", name, passages, "passage")
        finite(f"shifts[{shown(name)}]", shift)
    clusters = {cluster.id: cluster for cluster in project.clusters}
    for name, chosen in layout.structures.items():
        known("structures", name, clusters, "cluster")
        choices = {structure.id for structure in clusters[name].structures}
        known(f"structures[{shown(name)}]", chosen, choices, "structure")


def _own_passage(project: Project, taken: set[str], passage: Passage) -> None:
    validate_passage(passage)
    _admitted(project, passage)
    if passage.id in taken:
        raise Fault(f"the site has a passage with the id {shown(passage.id)} too")
    if passage.slide:
        raise Fault("only a passage of the site can slide", "slide")


def _picture(picture: Picture) -> None:
    finite("corner", *picture.corner)
    positive("size", *picture.size)
    finite("turn", picture.turn)
    if not 1 <= picture.orientation <= 8:
        raise Fault(f"must be from 1 to 8, but is {picture.orientation}", "orientation")

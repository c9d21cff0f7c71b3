"""Immutable descriptions of a site, its facilities, their flows and their layouts."""

from solvers.model.background import Origin, Picture, Tracing
from solvers.model.base import METRES, Metric, Outline, Point, Units, Vertex, unused_name
from solvers.model.facility import QUARTER_TURNS, Facility, Port
from solvers.model.layout import Layout, Placement, turn_vector
from solvers.model.project import Economics, Project
from solvers.model.relations import (
    GRADE_VALUES,
    Cluster,
    Flow,
    Grade,
    Rating,
    Routing,
    Separation,
    Structure,
)
from solvers.model.site import Door, Floor, Obstacle, Passage, Site, Slide, Wall, Zone

__all__ = [
    "GRADE_VALUES",
    "METRES",
    "QUARTER_TURNS",
    "Cluster",
    "Door",
    "Economics",
    "Facility",
    "Floor",
    "Flow",
    "Grade",
    "Layout",
    "Metric",
    "Obstacle",
    "Origin",
    "Outline",
    "Passage",
    "Picture",
    "Placement",
    "Point",
    "Port",
    "Project",
    "Rating",
    "Routing",
    "Separation",
    "Site",
    "Slide",
    "Structure",
    "Tracing",
    "Units",
    "Vertex",
    "Wall",
    "Zone",
    "turn_vector",
    "unused_name",
]

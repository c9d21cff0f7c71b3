"""Immutable descriptions of a site, its facilities, their flows and their layouts."""

from solvers.model.annotations import (
    AttachedKind,
    Attachment,
    ColumnGrid,
    GridAxis,
    PlanDimension,
    PlanNote,
)
from solvers.model.background import Origin, Picture, Tracing
from solvers.model.base import METRES, Metric, Outline, Point, Units, Vertex, unused_name
from solvers.model.facility import QUARTER_TURNS, Facility, Port
from solvers.model.layout import Layout, Placement, turn_vector
from solvers.model.project import Economics, Project, SearchPreferences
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
from solvers.model.table_choice import TableChoice

__all__ = [
    "GRADE_VALUES",
    "METRES",
    "QUARTER_TURNS",
    "AttachedKind",
    "Attachment",
    "Cluster",
    "ColumnGrid",
    "Door",
    "Economics",
    "Facility",
    "Floor",
    "Flow",
    "Grade",
    "GridAxis",
    "Layout",
    "Metric",
    "Obstacle",
    "Origin",
    "Outline",
    "Passage",
    "Picture",
    "Placement",
    "PlanDimension",
    "PlanNote",
    "Point",
    "Port",
    "Project",
    "Rating",
    "Routing",
    "SearchPreferences",
    "Separation",
    "Site",
    "Slide",
    "Structure",
    "TableChoice",
    "Tracing",
    "Units",
    "Vertex",
    "Wall",
    "Zone",
    "turn_vector",
    "unused_name",
]

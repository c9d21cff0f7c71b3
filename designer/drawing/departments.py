"""The colours of departments, and so of facilities."""

import colorsys
import re
from collections.abc import Mapping

from designer.drawing.styles import FILLS, usual_colour
from solvers.model import Facility, Project

# Of a circle: hues that are this far apart never repeat, and fill the circle evenly.
GOLDEN_ANGLE = 0.381966


def department_colours(project: Project) -> dict[str, str]:
    """For each department in use, in the order of the facilities. The usual colours all differ."""
    names = dict.fromkeys(f.department for f in project.facilities if f.department)
    chosen = project.department_colours
    return {name: _valid(chosen.get(name)) or _usual(n) for n, name in enumerate(names)}


def facility_colour(facility: Facility, departments: Mapping[str, str]) -> str:
    """Its department's, or else its own."""
    colour = departments.get(facility.department or "") or _valid(facility.colour)
    return colour or usual_colour(facility.label)


def _valid(colour: str | None) -> str | None:
    return colour if re.fullmatch(r"#[0-9a-fA-F]{6}", colour or "") else None


def _usual(index: int) -> str:
    if index < len(FILLS):
        return FILLS[index]
    rgb = colorsys.hls_to_rgb(index * GOLDEN_ANGLE % 1, 0.5 if index % 2 else 0.42, 0.45)
    return "#" + bytes(round(255 * part) for part in rgb).hex()

"""One floor plan of a drawing, recognised and audited, before it meets any project.

A sheet may hold several. Each is read by itself, with its box from `DrawingSurvey.plans` as crop.
"""

from dataclasses import dataclass

from designer.formats.dxf.audit import Finding, audit
from designer.formats.dxf.conversion import unconverted
from designer.formats.dxf.options import ImportOptions, Role
from designer.formats.dxf.reading.drawing import Drawing, Stroke
from designer.formats.dxf.recognition.building import Building, recognise
from designer.formats.dxf.recognition.machines import Machine, find_machines
from designer.formats.dxf.survey import DrawingSurvey, survey_drawing
from solvers.progress import Progress, stage


@dataclass(frozen=True)
class FloorPlan:
    """The geometry is in the survey's working frame, except that of the findings."""

    survey: DrawingSurvey
    building: Building
    machines: list[Machine]
    background: list[Stroke]
    findings: list[Finding]

    @property
    def roles(self) -> dict[str, Role]:
        return {**self.survey.roles, **self.building.revised_roles}


def read_floor_plan(drawing: Drawing, options: ImportOptions, progress: Progress) -> FloorPlan:
    survey = survey_drawing(drawing, options, stage(progress, 0, 0.25))
    building = recognise(survey, options.corrections, stage(progress, 0.25, 0.8))
    progress(0.8, "Finding facilities")
    machines = find_machines(survey)
    progress(0.85, "Checking the result against the drawing")
    background = unconverted(survey, building, machines)
    findings = audit(survey, building, machines, background)
    return FloorPlan(survey, building, machines, background, findings)

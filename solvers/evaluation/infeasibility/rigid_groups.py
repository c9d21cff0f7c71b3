"""Rules that a rigid group breaks wherever a search puts it."""

from collections.abc import Iterator
from dataclasses import replace

from solvers.evaluation.infeasibility.fixed_part import FixedPart
from solvers.evaluation.rules import max_gap, overlap, separation
from solvers.evaluation.verdict import Violation
from solvers.formatting import called
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Layout, Placement


def rigid_group_faults(fixed: FixedPart) -> Iterator[Violation]:
    placements, held = fixed.whole.layout.placements, fixed.project.layout.placements
    groups: dict[str, dict[str, Placement]] = {}
    for facility in fixed.project.facilities:
        if facility.rigid_group and facility.id in placements and facility.id not in held:
            groups.setdefault(facility.rigid_group, {})[facility.id] = placements[facility.id]
    # A quarter turn of the group may mend gaps that differ along x and y.
    even = tuple(s for s in fixed.project.separations if len(set(s.gaps or ())) < 2)
    project = replace(fixed.project, separations=even)
    for group, members in groups.items():
        name = called("rigid group", group)
        alone = ResolvedLayout(fixed.project, Layout(placements=members))
        faults = [*overlap.violations(alone), *max_gap.violations(alone)]
        turns = [
            turn
            for each, at in members.items()
            for turn in (at.turn, *project.facility[each].turns)
        ]
        if not any(turn % 90 for turn in turns):
            faults += separation.violations(ResolvedLayout(project, alone.layout))
            yield from _too_large(alone, name)
        for fault in faults:
            yield replace(fault, message=f"{fault.message}, and both are in {name}")


def _too_large(alone: ResolvedLayout, name: str) -> Iterator[Violation]:
    """At either quarter turn, for the box round the floor."""
    if alone.shapes.floor is None or not alone.bodies.bounds:
        return
    boxes = alone.bodies.bounds, alone.shapes.floor.bounds
    own, floor = (sorted((x1 - x0, y1 - y0)) for x0, y0, x1, y1 in boxes)
    if (excess := max(own[0] - floor[0], own[1] - floor[1])) > 2 * alone.tolerance:
        message = f"{name[0].upper()}{name[1:]} is {alone.length(excess)} too large for the floor"
        yield Violation("fit", message, tuple(alone.layout.placements))

"""Rules that locked facilities break whatever a search does."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from solvers.evaluation.evaluator import Evaluator
from solvers.evaluation.infeasibility.fixed_part import FixedPart
from solvers.evaluation.rules import PLACEMENT_RULES, own_passages
from solvers.evaluation.verdict import Violation
from solvers.formatting import called
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Layout


def locked_faults(fixed: FixedPart) -> Iterator[Violation]:
    project = fixed.project
    yield from own_passages.violations(fixed.resolved)
    if not len(fixed.locked.placed) and not project.escape:
        return
    faults = [fault for rule in PLACEMENT_RULES for fault in rule(fixed.resolved)]
    verdict = Evaluator(fixed.routers)(project, routes=bool(project.vehicles or project.escape))
    has_exits = project.escape and project.escape.exits
    rules = ("route", "exit", "escape") if has_exits else ("route",)
    faults += [fault for fault in verdict.violations if fault.rule in rules]
    for fault in (*faults, *_faults_at_every_shift(fixed)):
        who = "it is" if len(set(fault.facilities)) == 1 else "they are"
        yield (
            replace(fault, message=f"{fault.message}, and {who} locked")
            if fault.facilities
            else fault
        )


def _faults_at_every_shift(fixed: FixedPart) -> Iterator[Violation]:
    """Against passages of which some slide: each is tried with all at either end of their range."""
    project, rows = fixed.whole, fixed.locked.placed
    sliding = {p.id: p.slide for p in project.site.passages if p.slide}
    if not sliding or not len(rows):
        return
    ends = [
        {},
        *({name: shift} for name, slide in sliding.items() for shift in (slide.low, slide.high)),
    ]
    ends += [
        {name: getattr(slide, end) for name, slide in sliding.items()} for end in ("low", "high")
    ]
    areas = np.array(
        [ResolvedLayout(project, Layout(shifts=shifts)).shapes.passages for shifts in ends], object
    )
    swept = shapely.convex_hull(shapely.union_all(areas, axis=0))
    bodies = fixed.locked[rows]
    cores, outer = (
        bodies.grown(-fixed.tolerance).polygons(),
        bodies.with_clearance(fixed.tolerance).polygons(),
    )
    may_be_drawn = project.draw_passages or project.layout.passages or len(sliding) > 1
    for row, core, reach in zip(rows.tolist(), cores, outer, strict=True):
        facility = project.facility[fixed.arrays.facilities[row].id]
        for passage, versions in zip(project.site.passages, areas.T, strict=True):
            # Two convex shapes that meet at both ends of a straight shift meet all the way.
            is_convex = len(passage.points) == 2 and not facility.footprint
            if (is_convex or len(set(versions)) == 1) and shapely.intersects(versions, core).all():
                wherever = " wherever that slides" if passage.slide else ""
                text = "{} blocks " + called("passage", passage.id) + wherever
                yield Violation.of(fixed.resolved, row, "passage", text)
        if (
            facility.fronts_passage
            and not may_be_drawn
            and not shapely.intersects(swept, reach).any()
        ):
            yield Violation.of(
                fixed.resolved, row, "frontage", "{} fronts no passage, wherever they slide"
            )

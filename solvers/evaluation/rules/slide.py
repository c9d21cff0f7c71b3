"""A sliding passage stays within its range."""

from collections.abc import Iterator

from solvers.evaluation.verdict import Violation
from solvers.geometry.resolved import ResolvedLayout


def violations(layout: ResolvedLayout) -> Iterator[Violation]:
    project, tolerance = layout.project, layout.tolerance
    for passage in project.site.passages:
        shift, slide = layout.layout.shifts.get(passage.id, 0.0), passage.slide
        if slide and not slide.low - tolerance <= shift <= slide.high + tolerance:
            message = (
                f"Passage {passage.id} is shifted by {shift:g} {project.units}, "
                f"but may slide only from {slide.low:g} to {slide.high:g}"
            )
            yield Violation("slide", message, where=passage.points[0])

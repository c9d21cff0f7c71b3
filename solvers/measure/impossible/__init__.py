"""What rules out every layout, found without a search. Only what is certain is reported."""

from collections.abc import Iterator
from dataclasses import replace

from solvers.formatting import first_few
from solvers.measure.impossible.access import access_faults
from solvers.measure.impossible.fit import misfits
from solvers.measure.impossible.given import Given
from solvers.measure.impossible.space import area_faults, separation_faults
from solvers.measure.judge import evaluate, placement_faults
from solvers.measure.verdict import Violation
from solvers.model import Project

__all__ = ["impossibilities"]


def impossibilities(project: Project) -> list[Violation]:
    """Why no layout can be valid, given that the current layout's locked placements stay."""
    given = Given(project)
    if found := [*_lack_of_passages(project, given), *_locked_faults(given)]:
        return found
    # The rest takes longer, and one cause is enough.
    for check in (area_faults, separation_faults, misfits, access_faults):
        if found := list(check(given)):
            return found
    return []


def _lack_of_passages(project: Project, given: Given) -> Iterator[Violation]:
    if project.site.passages:
        return
    if project.metric == "passages" and given.project.flows:
        message = (
            "Travel is measured along passages, but there is none: draw one, or change the metric"
        )
        yield Violation("route", message)
    if fronting := [f for f in given.project.facilities if f.fronts_passage]:
        who = first_few([facility.label for facility in fronting], 1)
        message = f"{who} must front a passage, but there is none"
        yield Violation("frontage", message, tuple(facility.id for facility in fronting))


def _locked_faults(given: Given) -> Iterator[Violation]:
    if not len(given.locked.placed):
        return
    project = given.project
    faults = list(
        placement_faults(project, given.shapes, given.roster, given.locked, given.tolerance)
    )
    faults += [f for f in evaluate(project, routes=False).violations if f.rule == "route"]
    for fault in faults:
        who = "it is" if len(set(fault.facilities)) == 1 else "they are"
        yield replace(fault, message=f"{fault.message}, and {who} locked")

"""What rules out every layout, found without a search. Only what is certain is reported."""

from collections.abc import Iterator
from dataclasses import replace

from solvers.evaluation.evaluator import Evaluator
from solvers.evaluation.infeasibility.access import access_faults
from solvers.evaluation.infeasibility.fit import misfits
from solvers.evaluation.infeasibility.fixed_part import FixedPart
from solvers.evaluation.infeasibility.space import area_faults, separation_faults
from solvers.evaluation.rules import PLACEMENT_RULES
from solvers.evaluation.verdict import Violation
from solvers.formatting import first_few
from solvers.model import Project
from solvers.routing.routers import RouterCache

__all__ = ["infeasibilities"]


def infeasibilities(project: Project, routers: RouterCache | None = None) -> list[Violation]:
    """Why no layout can be valid, given that the current layout's locked placements stay."""
    fixed = FixedPart(project, routers or RouterCache())
    if found := [*_lack_of_passages(project, fixed), *_locked_faults(fixed)]:
        return found
    # The rest takes longer, and one cause is enough.
    for check in (area_faults, separation_faults, misfits, access_faults):
        if found := list(check(fixed)):
            return found
    return []


def _lack_of_passages(project: Project, fixed: FixedPart) -> Iterator[Violation]:
    if project.site.passages:
        return
    if project.metric == "passages" and fixed.project.flows:
        message = (
            "Travel is measured along passages, but there is none: draw one, or change the metric"
        )
        yield Violation("route", message)
    if fronting := [f for f in fixed.project.facilities if f.fronts_passage]:
        who = first_few([facility.label for facility in fronting], 1)
        message = f"{who} must front a passage, but there is none"
        yield Violation("frontage", message, tuple(facility.id for facility in fronting))


def _locked_faults(fixed: FixedPart) -> Iterator[Violation]:
    if not len(fixed.locked.placed):
        return
    faults = [fault for rule in PLACEMENT_RULES for fault in rule(fixed.resolved)]
    verdict = Evaluator(fixed.routers)(fixed.project, routes=False)
    faults += [fault for fault in verdict.violations if fault.rule == "route"]
    for fault in faults:
        who = "it is" if len(set(fault.facilities)) == 1 else "they are"
        yield replace(fault, message=f"{fault.message}, and {who} locked")

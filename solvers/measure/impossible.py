"""What rules out every layout, found without a search."""

from dataclasses import replace

from solvers.measure.judge import evaluate
from solvers.measure.verdict import Violation
from solvers.model import Project


def impossibilities(project: Project) -> list[Violation]:
    """Only what is certain, given that the current layout's locked placements stay."""
    if project.clusters or any(passage.slide for passage in project.site.passages):
        return []
    if project.metric == "passages" and project.flows and not project.site.passages:
        return [Violation("route", "Travel is measured along passages, but there is no passage")]
    locked = {name: at for name, at in project.layout.placements.items() if at.locked}
    verdict = evaluate(project, replace(project.layout, placements=locked), routes=False)
    return [fault for fault in verdict.violations if fault.rule != "unplaced"]

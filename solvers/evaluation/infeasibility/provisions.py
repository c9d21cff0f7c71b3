"""What the rules need of the site, and it lacks: passages, exits, or a wall."""

from collections.abc import Iterator

from solvers.evaluation.infeasibility.fixed_part import FixedPart
from solvers.evaluation.verdict import Violation
from solvers.formatting import first_few, length_text
from solvers.model import Facility


def missing_provisions(fixed: FixedPart) -> Iterator[Violation]:
    project, facilities = fixed.whole, fixed.project.facilities
    if not project.draw_passages:
        yield from _missing_passages(fixed)
    if project.escape and not project.escape.exits and facilities:
        yield Violation("escape", "Escape routes are required, but there is no exit: add one")
    if not project.site.floor and not project.site.walls:
        yield from _all_lack(
            "against-wall", [f for f in facilities if f.against_wall], "stand against a wall"
        )


def _missing_passages(fixed: FixedPart) -> Iterator[Violation]:
    project = fixed.whole
    passages = (*project.site.passages, *project.layout.passages)
    for metric, width, vehicle in dict.fromkeys(map(project.traveller_of, fixed.flows)):
        usable = [p for p in passages if p.admits(vehicle)]
        if metric != "passages" or any(p.width >= width - fixed.tolerance for p in usable):
            continue
        who = f"the {project.vehicle[vehicle].label.lower()}" if vehicle else "a trip"
        if not passages:
            remedy = "draw one, let the search draw them, or change the metric"
            yield Violation(
                "route", f"Travel is measured along passages, but there is none: {remedy}"
            )
            break
        if usable:
            need, widest = (
                length_text(w, project.units) for w in (width, max(p.width for p in usable))
            )
            yield Violation(
                "route",
                f"The widest passage that {who} may use is {widest} wide, and it needs {need}",
            )
        else:
            yield Violation("route", f"There is no passage that {who} may use")
    if not passages:
        present = fixed.project.facility
        fronting = [f for f in project.facilities if f.fronts_passage and f.id in present]
        yield from _all_lack("frontage", fronting, "front a passage")


def _all_lack(rule: str, facilities: list[Facility], duty: str) -> Iterator[Violation]:
    if facilities:
        who = first_few([facility.label for facility in facilities], 1)
        yield Violation(
            rule, f"{who} must {duty}, but there is none", tuple(f.id for f in facilities)
        )

"""A project with its choices made, which an engine that knows of no choices can search."""

from collections.abc import Callable, Hashable
from dataclasses import replace
from typing import Any

from solvers.geometry.resolved import ResolvedLayout
from solvers.model import Layout, Project
from solvers.search.results import Candidate, View
from solvers.search.shared_state import Shared
from solvers.search.worker import Worker


def plain_project(project: Project, layout: Layout) -> Project:
    """With the structures and shifts of `layout` built in, and its placements as the layout."""
    facilities = project.facilities_in(layout)
    present = {facility.id for facility in facilities}
    site = ResolvedLayout(project, replace(layout, passages=())).site
    placements = {name: at for name, at in layout.placements.items() if name in present}
    return replace(
        project,
        site=replace(site, passages=tuple(replace(p, slide=None) for p in site.passages)),
        facilities=facilities,
        flows=project.flows_in(layout),
        separations=tuple(s for s in project.separations if present.issuperset(s.between)),
        ratings=tuple(r for r in project.ratings if present.issuperset(r.between)),
        routings=(),
        clusters=(),
        layouts=(Layout(layout.name, placements, passages=layout.passages),),
        current=0,
        baseline=0,
    )


class ChoiceTrial(Worker):
    """A stage on the plain project of one choice. It sees and shares nothing of other choices."""

    def __init__(self, worker: Worker, until: float, start: Layout) -> None:
        def lift(layout: Layout) -> Layout:
            return replace(layout, shifts=start.shifts, structures=start.structures)

        vars(self).update(vars(worker.stage(until, plain_project(worker.project, start), lift)))
        self._fixed_cost = sum(s.fixed_cost for s in worker.project.structures_in(start))
        # Containers, so that the stages of this trial, which are copies, fill the same ones.
        self._leader: list[Candidate] = []
        self._made: dict[Hashable, Any] = {}

    @property
    def outcome(self) -> Candidate | None:
        """The best that was offered, valid or not."""
        return self._leader[0] if self._leader else None

    def offer(self, layout: Layout) -> Candidate:
        candidate = super().offer(layout)
        self._leader[:] = [min([*self._leader, candidate], key=lambda c: c.rank)]
        return candidate

    def best(self) -> Candidate | None:
        return self.outcome if self.outcome and self.outcome.verdict.valid else None

    def show(self, layout: Layout, cost: float, view: View | None = None) -> None:
        super().show(layout, cost + self._fixed_cost, view)

    def shared(self, key: Hashable, make: Callable[[], Shared]) -> Shared:
        if key not in self._made:
            self._made[key] = make()
        return self._made[key]

"""What rules out every layout, found without a search. Only what is certain is reported."""

from solvers.evaluation.infeasibility.access import access_faults
from solvers.evaluation.infeasibility.fit import misfits
from solvers.evaluation.infeasibility.fixed_part import FixedPart
from solvers.evaluation.infeasibility.locks import locked_faults
from solvers.evaluation.infeasibility.provisions import missing_provisions
from solvers.evaluation.infeasibility.rigid_groups import rigid_group_faults
from solvers.evaluation.infeasibility.space import area_faults, separation_faults
from solvers.evaluation.verdict import Violation
from solvers.model import Project
from solvers.routing.routers import RouterCache

__all__ = ["infeasibilities"]


def infeasibilities(project: Project, routers: RouterCache | None = None) -> list[Violation]:
    """Why no layout can be valid, given that the current layout's locked placements stay."""
    fixed = FixedPart(project, routers or RouterCache())
    if found := [*missing_provisions(fixed), *locked_faults(fixed), *rigid_group_faults(fixed)]:
        return found
    # The rest takes longer, and one cause is enough.
    for check in (area_faults, separation_faults, misfits, access_faults):
        if found := list(check(fixed)):
            return found
    return []

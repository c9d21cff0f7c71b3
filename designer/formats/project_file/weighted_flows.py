"""With scenarios, the file's `flows` hold the weighted amounts, and beside them those as entered.

So the cost is still the sum over `flows`, and a program that knows of no scenarios can check it.
"""

from dataclasses import replace

from designer.formats.project_file.faults import Fault, each, shown
from designer.formats.project_file.limits import LARGEST_NUMBER
from solvers.model import Flow, Project

BASE_AMOUNT, SCENARIOS_ONLY = "base_amount", "scenarios_only"


def as_written(project: Project) -> tuple[Flow, ...]:
    if not project.scenarios:
        return project.flows
    weighted = [replace(f, amount=float(f"{f.amount:.15g}")) for f in project.demand.weighted]
    own = (
        flow if flow == entered else _marked(flow, BASE_AMOUNT, _short(entered.amount))
        for entered, flow in zip(project.flows, weighted, strict=False)
    )
    added = (_marked(flow, SCENARIOS_ONLY, True) for flow in weighted[len(project.flows) :])
    return *own, *added


def as_entered(flows: tuple[Flow, ...]) -> tuple[Flow, ...]:
    """The flows of a file with scenarios, or from which they were deleted."""
    if not any(flow.extra for flow in flows):
        return flows
    return tuple(filter(None, each(flows, _unmarked, "flows")))


def _marked(flow: Flow, key: str, value: float) -> Flow:
    return replace(flow, extra={**flow.extra, key: value})


def _short(amount: float) -> float:
    return float(amount) if amount % 1 else int(amount)


def _unmarked(flow: Flow) -> Flow | None:
    if flow.extra.get(SCENARIOS_ONLY):
        return None
    extra = dict(flow.extra)
    amount = extra.pop(BASE_AMOUNT, flow.amount)
    if type(amount) not in (int, float) or not 0 <= amount <= LARGEST_NUMBER:
        raise Fault(f"must be a number from 0 up, not {shown(amount)}", BASE_AMOUNT)
    return replace(flow, amount=float(amount), extra=extra)

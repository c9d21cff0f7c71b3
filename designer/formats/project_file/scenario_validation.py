"""What makes a project's scenarios meaningless."""

from functools import partial

from designer.formats.project_file import limits
from designer.formats.project_file.faults import Fault, each, shown
from designer.formats.project_file.values import at_least, known, unique
from solvers.model import Project, Scenario, ScenarioFlow


def validate_scenarios(project: Project) -> None:
    if not (scenarios := project.scenarios):
        return
    unique("scenarios", (scenario.name for scenario in scenarios), "name")
    products = {flow.product for flow in project.flows}
    # The trips of such a routing were entered as plain flows, so its volume has no effect.
    by_hand = {r.product for r in project.routings if r.product not in products and r.flows()}
    each(scenarios, partial(_scenario, project, by_hand), "scenarios")
    if not any(scenario.weight for scenario in scenarios):
        raise Fault("at least one needs a weight above 0", "scenarios")
    count = len(project.flows) + len({pair for scenario in scenarios for pair in scenario.trips})
    if count * len(scenarios) > limits.MAX_AMOUNTS:
        cause = f"times the flows, they are more than the limit of {limits.MAX_AMOUNTS:,}"
        raise Fault(cause, "scenarios")


def _scenario(project: Project, by_hand: set[str], scenario: Scenario) -> None:
    at_least(0, "weight", scenario.weight)
    at_least(0, "scale", scenario.scale)
    routed = {routing.product for routing in project.routings}
    for product, volume in scenario.volumes.items():
        if product not in routed:
            raise Fault(f"there is no routing for the product {shown(product)}", "volumes")
        if product in by_hand:
            raise Fault(f"no flow follows from the routing of {shown(product)}", "volumes")
        at_least(0, f"volumes[{shown(product)}]", volume)
    each(scenario.flows, partial(_flow, project), "flows")


def _flow(project: Project, flow: ScenarioFlow) -> None:
    known("from", flow.source, project.facility, "facility")
    known("to", flow.target, project.facility, "facility")
    at_least(0, "amount", flow.amount)

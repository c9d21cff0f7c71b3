"""The fields of flows and separations, for forms and tables alike."""

from dataclasses import replace
from itertools import combinations, permutations

from designer.document.edits.relations import usual_gap
from designer.document.edits.scenarios import without_deleted_flows
from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.fields import Field, Section, TableSpec, never
from designer.panels.forms.kinds import NOT_NEGATIVE, Choice, Number, Option, Text
from designer.panels.properties.part_accessors import A_FACILITY
from designer.panels.properties.vehicle_sheets import vehicle_field
from solvers.errors import InputError
from solvers.model import Flow, Project, Separation


def is_routed(project: Project, flow: Flow) -> bool:
    """Whether the flow follows from a routing, and so is changed there."""
    return any(routing.product == flow.product for routing in project.routings)


def _is_entered(project: Project, item: Accessor) -> bool:
    return not is_routed(project, item.get(project))


def _end(end: str, port: str) -> Accessor:
    def put(flow: Flow, name: str) -> Flow:
        changes: dict[str, str | None] = {end: name, port: None}
        return flow if getattr(flow, end) == name else replace(flow, **changes)  # type: ignore[arg-type]

    return Accessor(lambda flow: getattr(flow, end), put)


def _port_choice(end: str, kind: str) -> Choice:
    def options(project: Project, item: Accessor) -> list[Option]:
        flow = item.get(project)
        named = flow.from_port if kind == "out" else flow.to_port
        ports = project.facility[getattr(flow, end)].ports
        usable = (port.id for port in ports if port.kind in (kind, "both") or port.id == named)
        return [Option(None, "Nearest"), *(Option(name, name) for name in usable)]

    return Choice(options)


def _two_facilities(project: Project) -> tuple[str, str]:
    if len(project.facilities) < 2:
        raise InputError("Add two facilities first")
    return project.facilities[0].id, project.facilities[1].id


def _new_flow(project: Project, item: Accessor, flows: tuple[Flow, ...]) -> Flow:
    taken = {(flow.source, flow.target) for flow in flows}
    free = (pair for pair in permutations(project.facility, 2) if pair not in taken)
    return Flow(*next(free, _two_facilities(project)), 1.0)


def _with_flows(project: Project, flows: tuple[Flow, ...]) -> Project:
    was, now = ([f for f in each if is_routed(project, f)] for each in (project.flows, flows))
    if was != now:
        raise InputError("The flows of a product with a routing are changed in Plant ▸ Routings")
    changed = replace(project, flows=flows)
    return without_deleted_flows(project, changed) if len(flows) < len(project.flows) else changed


_FIELDS = (
    Field("From", A_FACILITY, _end("source", "from_port"), single=True),
    Field("To", A_FACILITY, _end("target", "to_port"), single=True),
    Field("Amount", NOT_NEGATIVE, "amount", tip="Trips in one period"),
    Field("Unit cost", NOT_NEGATIVE, "unit_cost", tip="How much one trip counts; usually 1"),
    Field("From port", _port_choice("source", "out"), "from_port", single=True),
    Field("To port", _port_choice("target", "in"), "to_port", single=True),
    vehicle_field("vehicle"),
)
_FLOW_FIELDS = tuple(replace(field, applies=_is_entered) for field in _FIELDS)
_PRODUCT = Field("Product", Text(optional=True), "product", applies=never)

FLOW = (Section("", _FLOW_FIELDS),)
_ALL_FLOWS = Accessor(lambda project: project.flows, _with_flows)
FLOWS = TableSpec("Flow", _ALL_FLOWS, (*_FLOW_FIELDS, _PRODUCT), _new_flow)
STRUCTURE_FLOWS = TableSpec("Flow", "flows", _FIELDS, _new_flow)


def _new_separation(project: Project, item: Accessor, rules: tuple[Separation, ...]) -> Separation:
    taken = {frozenset(rule.between) for rule in rules}
    free = (pair for pair in combinations(project.facility, 2) if frozenset(pair) not in taken)
    return Separation(next(free, _two_facilities(project)), min_gap=usual_gap(project))


def _partner(end: int) -> Accessor:
    """Choosing the other one of the pair swaps the two."""

    def put(pair: tuple[str, str], name: str) -> tuple[str, str]:
        return pair[::-1] if name == pair[1 - end] else (ROOT / end).put(pair, name)

    return ROOT / "between" / Accessor(lambda pair: pair[end], put)


_GAP = Number(optional=True, empty="–", least=0)
_EITHER = "The bodies must be this far apart along {}, unless they keep the gap along {}"

SEPARATIONS = TableSpec(
    "Separation",
    "separations",
    (
        Field("Keep", A_FACILITY, _partner(0)),
        Field("Away from", A_FACILITY, _partner(1)),
        Field("Gap", _GAP, "min_gap", "{length}", "Between the bodies, along x or along y"),
        Field("Gap in x", _GAP, "min_gap_x", "{length}", _EITHER.format("x", "y")),
        Field("Gap in y", _GAP, "min_gap_y", "{length}", _EITHER.format("y", "x")),
        Field("Centres", _GAP, "min_centres", "{length}", "The least distance between the centres"),
        Field("Within", _GAP, "max_gap", "{length}", "The greatest gap between the bodies"),
    ),
    _new_separation,
    empty="A separation keeps two facilities apart, such as welding and painting, or close.",
)

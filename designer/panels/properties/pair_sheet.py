"""The rules and flows between two selected facilities, and the weight of ratings."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from designer.document import edits
from designer.document.document import Document
from designer.document.edits import relations
from designer.document.edits.adding import entered_flows
from designer.document.edits.relations import Pair
from designer.formats.reports.formatting import number
from designer.panels.forms.accessor import ROOT, Accessor
from designer.panels.forms.fields import Field, Section
from designer.panels.forms.kinds import NOT_NEGATIVE, Flag, Number, Option, one_of
from designer.panels.properties.relation_sheets import is_routed
from solvers.model import Grade, Project

# Each grade's meaning, and the colour that it has had since Muther.
GRADES: dict[Grade, tuple[str, str]] = {
    "A": ("Absolutely necessary", "#e5484d"),
    "E": ("Especially important", "#f0a020"),
    "I": ("Important", "#3fae62"),
    "O": ("Ordinary", "#4a8fe7"),
    "U": ("Unimportant", "#c3c9d2"),
    "X": ("Undesirable", "#8a5a3c"),
}


@dataclass(frozen=True)
class PairAccessor(Accessor):
    pair: Pair

    @classmethod
    def of(cls, pair: Pair) -> "PairAccessor":
        return cls(ROOT.get, ROOT.put, pair)


def selected_pair(document: Document) -> Pair | None:
    """If exactly two facilities are selected: those, in the order in which they were picked."""
    names = document.selected_facilities if len(document.selection) == 2 else []
    if len(names) != 2:
        return None
    return (names[1], names[0]) if document.first_selected == names[1] else (names[0], names[1])


def _limit(key: str) -> Callable[[PairAccessor], Accessor]:
    return lambda item: Accessor(
        lambda project: relations.separation_limit(project, item.pair, key),
        lambda project, value: relations.separated(project, item.pair, key, value),
    )


def _grade(item: PairAccessor) -> Accessor:
    return Accessor(
        lambda project: relations.grade_of(project, item.pair),
        lambda project, grade: relations.rated(project, [item.pair], grade),
    )


def _trips(label: str, order: int) -> Field:
    def place(item: PairAccessor) -> Accessor:
        source, target = item.pair[::order]

        def get(project: Project) -> float | None:
            rows = entered_flows(project, source, target)
            return sum(project.flows[row].amount for row in rows) or None

        return Accessor(get, lambda project, n: edits.set_flow(project, source, target, n or 0))

    def caption(project: Project, item: PairAccessor) -> str:
        source, target = item.pair[::order]
        way = f"{project.facility[source].label} → {project.facility[target].label}"
        flows = (flow for flow in project.flows if (flow.source, flow.target) == (source, target))
        routed = sum(flow.amount for flow in flows if is_routed(project, flow))
        return f"Trips: {way}" + f"\nbesides {number(routed)} from routings" * bool(routed)

    tip = "Trips in one period, besides those that follow from routings"
    return Field(label, _OPTIONAL, place, tip=tip, wide=True, caption=caption)


_OPTIONAL = Number(True, "none", least=0)
_GRADES = one_of(
    Option(None, "Not rated"), *(Option(g, f"{g}: {text}") for g, (text, _) in GRADES.items())
)
KEEP_APART = Field(
    "Keep apart", _OPTIONAL, _limit("min_gap"), "{length}", "The least gap, along x or along y"
)
_KEEP_WITHIN = Field(
    "Keep within", _OPTIONAL, _limit("max_gap"), "{length}", "The greatest gap, in a straight line"
)
TRIPS = _trips("Trips there", 1)
PAIR = (
    Section(
        "Between these two",
        (
            KEEP_APART,
            _KEEP_WITHIN,
            Field("Closeness", _GRADES, _grade),
            TRIPS,
            _trips("Trips back", -1),
        ),
    ),
)

RATING_WEIGHT = (
    Field(
        "Scale ratings with the flows",
        Flag(),
        "scales_ratings",
        tip="An A then pulls as hard as all the flows of an average facility",
    ),
    Field(
        "Weight of ratings",
        NOT_NEGATIVE,
        Accessor(
            lambda project: project.rating_weight,
            lambda project, weight: replace(project, rating_weight=weight, scales_ratings=False),
        ),
        "trips",
        "O pulls a pair together like a flow of this many trips; I twice, E three and A four times"
        " as hard. X pushes as hard as A pulls. At 0 a search ignores the ratings",
    ),
)

"""Figures put into words, the same in the reports and in the editor."""

import math
from itertools import pairwise

from solvers.evaluation.analysis import Comparison, Figures, Move, Travel
from solvers.formatting import noun
from solvers.geometry.storeys import storeys_of
from solvers.model import METRES, Layout, Metric, Project

NO_FIGURE = "–"
# Between thousands, where a comma would be a decimal mark to half the readers.
THIN_SPACE = "\N{NARROW NO-BREAK SPACE}"
PERIODS = ("year", "quarter", "month", "week", "day", "shift")
METRIC_NAMES: dict[Metric, str] = {
    "rectilinear": "Along x and y",
    "euclidean": "Straight line",
    "around_walls": "Round walls",
    "passages": "Along passages",
}
METRIC_WORDS: dict[Metric, str] = {
    "rectilinear": "along x and then along y, through whatever is in the way",
    "euclidean": "in a straight line, through whatever is in the way",
    "around_walls": "by the shortest way round walls and obstacles, through doors",
    "passages": "by the shortest way to a passage, then along the passages’ centre lines",
}


def number(value: float | None, decimals: int | None = None) -> str:
    """By default whole from 100 up, and with about three digits below that."""
    if value is None or not math.isfinite(value):
        return NO_FIGURE
    if decimals is None:
        is_whole = abs(value) >= 100 or abs(value - round(value)) < 1e-9
        decimals = 0 if is_whole else 1 if abs(value) >= 10 else 2
    return f"{value:z,.{decimals}f}".replace("-", "−").replace(",", THIN_SPACE)


def percent(share: float | None) -> str:
    return NO_FIGURE if share is None else f"{number(100 * share, 1)}%"


def money(project: Project, value: float | None) -> str:
    if value is None:
        return NO_FIGURE
    currency = project.economics.currency
    gap = " " if currency[-1:].isalpha() else ""
    digits = number(abs(value), 0 if abs(value) >= 100 or value == round(value) else 2)
    return f"{'−' if value < 0 else ''}{currency}{gap}{digits}"


def counted(count: int, one: str, several: str = "") -> str:
    return f"{number(count)} {noun(count, one, several)}"


def per_period(project: Project) -> str:
    period = project.economics.period
    return f"a {period}" if period in PERIODS else f"per {period}"


def periods(project: Project, count: float) -> str:
    period = project.economics.period
    if period == "year" and count < 1:
        period, count = "month", 12 * count
    digits = number(max(count, 0.1), 1 if count < 100 else 0).removesuffix(".0")
    if period not in PERIODS:
        return f"{digits} × {period}"
    return f"{digits} {period}{'' if digits == '1' else 's'}"


def payback(comparison: Comparison) -> str:
    """A dash where moving has no cost at all: then it is unknown rather than immediate."""
    if comparison.saving is None or not comparison.prices_moves:
        return NO_FIGURE
    if not comparison.payback:
        return "never" if comparison.payback is None else "at once"
    return periods(comparison.after.project, comparison.payback)


def long_unit(project: Project) -> tuple[str, float]:
    """The unit of a period's travel, and the metres in it."""
    return ("miles", 1609.344) if project.units in ("ft", "in") else ("km", 1000.0)


def short_unit(project: Project) -> tuple[str, float]:
    """The unit of one trip and of floor areas, and the metres in it."""
    return ("ft", METRES["ft"]) if project.units in ("ft", "in") else ("m", 1.0)


def travel_summary(project: Project, travel: Travel) -> str:
    """Such as "585 km, 162 h, €6 498 a year"."""
    unit, metres = long_unit(project)
    distance, hours = number(travel.metres / metres), number(travel.hours)
    return f"{distance} {unit}, {hours} h, {money(project, travel.money)} {per_period(project)}"


def fleet_summary(figures: Figures) -> str:
    """Such as "Vehicles needed: 2 × Forklift, 1 × Crane". Empty if that is not known."""
    counts = [f"{number(w.needed)} × {w.vehicle.label}" for w in figures.fleet if w.needed]
    return f"Vehicles needed: {', '.join(counts)}" if counts else ""


def distance_and_money(project: Project, travel: Travel) -> str:
    unit, metres = long_unit(project)
    return f"{number(travel.metres / metres)} {unit}, {money(project, travel.money)}"


def validity(figures: Figures) -> str:
    broken = len(figures.verdict.violations)
    return f"NOT VALID: {counted(broken, 'broken rule')}" if broken else "Valid"


def change(project: Project, move: Move) -> str:
    """Such as "12.5 m, turned 90°"."""
    if move.now is None:
        return "taken off the floor"
    unit, metres = short_unit(project)
    distance = move.distance * METRES[project.units] / metres
    way = distance and (f"{number(distance, 1)} {unit}" if distance >= 0.05 else "nudged")
    if project.site.levels:
        was, now = (storeys_of(project.site).at(at.centre) for at in (move.was, move.now))
        way = way if was is now else f"to {now.name}"
    parts = (
        way,
        move.turn and f"turned {number(move.turn)}°",
        move.reshaped and "reshaped",
    )
    return ", ".join(part for part in parts if isinstance(part, str))


def conclusion(comparison: Comparison) -> str:
    """What going from the one layout to the other does, in a sentence or two."""
    project, saving = comparison.after.project, comparison.saving
    if saving is None:
        return "No saving can be given, because some flows have an unplaced end or no way."
    moves = counted(len(comparison.moves), "facility")
    subject = f"Moving {moves}" if comparison.moves else "The change"
    if comparison.moves_anyway:
        subject = (
            f"“{comparison.after.layout.name}”"
            + " in the new hall" * comparison.after.project.is_relocating
        )
    if not saving:
        return f"{subject} leaves the cost of travel as it is."
    share = f" ({percent(abs(comparison.share_saved))})" if comparison.share_saved else ""
    amount = f"{money(project, abs(saving))} {per_period(project)}{share}"
    if saving < 0:
        return f"{subject} adds {amount} to the cost of travel."
    return f"{subject} saves {amount} in travel. {cost_of_moving(comparison)}".strip()


def cost_of_moving(comparison: Comparison) -> str:
    """Of moves that save something."""
    if comparison.moves_anyway:
        return "Every facility moves anyway, so no move has to pay back."
    if not comparison.moves:
        return ""
    if not comparison.prices_moves:
        return "Every facility’s cost of moving is 0, so no payback is given."
    if not comparison.move_cost:
        return "That costs nothing."
    cost = money(comparison.after.project, comparison.move_cost)
    free = sum(not move.cost for move in comparison.moves)
    nothing = f" {counted(free, 'of the moves costs', 'of the moves cost')} nothing." * bool(free)
    return f"That costs {cost} once, and pays back in {payback(comparison)}.{nothing}"


def other_changes(comparison: Comparison) -> list[str]:
    """What differs besides the moves, and so is in the saving but not in the cost of moving."""
    project, before, after = comparison.after.project, comparison.before, comparison.after
    if comparison.changes_hall:
        return []
    said = [
        f"Passage {passage.id} shifts by {number(abs(now - was))} {project.units}."
        for passage in project.site.passages
        if (was := before.layout.shifts.get(passage.id, 0.0))
        != (now := after.layout.shifts.get(passage.id, 0.0))
    ]
    said += filter(None, [passage_changes(project, before.layout, after.layout)])
    chosen = (project.structures_in(figures.layout) for figures in (before, after))
    said += [
        f"Cluster {cluster.id} changes from {old.id} to {new.id}."
        for cluster, old, new in zip(project.clusters, *chosen, strict=True)
        if old is not new
    ]
    if added := len(after.layout.placements.keys() - before.layout.placements.keys()):
        said.append(f"{counted(added, 'facility is', 'facilities are')} newly placed.")
    return said


def passage_changes(project: Project, before: Layout, after: Layout) -> str:
    """Of the layouts' own passages. Empty if they are the same."""
    if after.has_passages_of(before):
        return ""
    unit, metres = short_unit(project)

    def total(layout: Layout) -> str:
        length = sum(math.dist(*leg) for p in layout.passages for leg in pairwise(p.points))
        length *= METRES[project.units] / metres
        count = len(layout.passages)
        return f"{counted(count, 'aisle')} of {number(length, 0)} {unit}" + " in all" * (count > 1)

    if not after.passages:
        return f"It does without {total(before)}."
    return f"It has {total(after)}" + f", in place of {total(before)}" * bool(before.passages) + "."


def layout_title(figures: Figures) -> str:
    is_former = figures.project.is_today and figures.project.other_hall is None
    return "Today’s hall" if is_former else figures.layout.name

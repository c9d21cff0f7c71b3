"""Layouts against scenarios: the tables, what they say in words, and the report's chart."""

from collections.abc import Sequence

from designer.drawing.styles import BLACK, MUTED, RULE
from designer.drawing.text_fitting import elided, ems
from designer.formats.reports import formatting
from designer.formats.reports.marks import Rect, ShapeMark, TextMark, rule
from designer.formats.reports.pages import ROW, PageFlow
from designer.formats.reports.tables import Row, Table
from solvers.evaluation.analysis.scenario_costs import LayoutInScenarios, ScenarioCosts
from solvers.formatting import listed
from solvers.model import Project

# For the scenarios in turn. They can be told apart on light and dark backgrounds.
COLOURS = ("#2f7de1", "#e8710a", "#1e9e5a", "#d6409f", "#12a5b8", "#b08d00", "#8e6be8", "#7b8794")
BEST = "Best found for each"
MAX_COLUMNS = 5
MAX_CHARTED = 12


def colour_of(scenario: int) -> str:
    return COLOURS[scenario % len(COLOURS)]


def costs_table(found: ScenarioCosts) -> Table:
    """The rows are the project's layouts, and last each scenario's best."""

    def cells(costs: Sequence[float], weighted: float | None) -> Row:
        return (*costs, weighted) if costs else (None,) * (len(found.names) + 1)

    rows: list[Row] = [
        (title(each), *cells(each.costs, each.weighted_cost), _percent(each.worst_regret))
        for each in found.layouts
    ]
    rows.append((BEST, *cells(found.best, found.weighted_best), None))
    return Table("Scenarios", ("Layout cost", *found.names, "Weighted", "Worst regret (%)"), rows)


def regrets_table(found: ScenarioCosts) -> Table:
    rows: list[Row] = [
        (each.name, *map(_percent, each.regrets)) for each in found.layouts if each.regrets
    ]
    return Table("Regrets", ("Regret (%)", *found.names), rows)


def title(layout: LayoutInScenarios) -> str:
    return layout.name + " (not valid)" * (not layout.valid)


def _percent(share: float | None) -> float | None:
    return None if share is None else 100 * share


def conclusion(found: ScenarioCosts, index: int) -> str:
    """What it costs that the layout of this index must serve all scenarios."""
    if index >= len(found.layouts) or not (layout := found.layouts[index]).regrets:
        return ""
    worst = layout.regrets.index(max(layout.regrets))
    if max(layout.regrets) < 1e-9:
        return f"“{layout.name}” is the best that is known in every scenario."
    extra = (layout.weighted_cost or 0.0) / (found.weighted_best or 1.0) - 1
    return (
        f"“{layout.name}” does worst in “{found.names[worst]}”, at"
        f" {formatting.percent(layout.regrets[worst])} above the best for that scenario."
        f" Weighted, it costs {formatting.percent(extra)}"
        " more than if each scenario had its own best layout."
    )


def caveat(found: ScenarioCosts) -> str:
    missing = [name for name, done in zip(found.names, found.searched, strict=True) if not done]
    if not missing:
        return ""
    return (
        f"There has been no search for {listed(missing)} alone. The best is then only the best of"
        " these layouts, and the true regret may be greater."
    )


def add_section(pages: PageFlow, project: Project, found: ScenarioCosts) -> None:
    table = costs_table(found)
    pages.heading("Scenarios", keep=ROW * min(12, len(table.rows) + 4))
    if said := conclusion(found, project.current):
        pages.paragraph(said)
        pages.gap(6)
    columns = range(1, len(table.header))
    parts = 1 if len(found.names) <= MAX_COLUMNS else -(-len(columns) // MAX_COLUMNS)
    each = -(-len(columns) // parts)
    for start in range(0, len(columns), each):
        pages.table(table.only(0, *columns[start : start + each]))
        pages.gap(8)
    regret = "Regret is the share by which a layout costs more than the best for that scenario."
    pages.paragraph(f"{regret} {caveat(found)}", 8.5, MUTED)
    if charted := charted_layouts(project, found):
        pages.gap(10)
        _chart(pages, found, [found.layouts[index] for index in charted])


def charted_layouts(project: Project, found: ScenarioCosts) -> list[int]:
    """The valid ones. Of too many: the current one, the baseline, and those of least regret."""
    valid = [index for index, layout in enumerate(found.layouts) if layout.regrets]
    own = project.current, project.baseline
    valid.sort(key=lambda index: (index not in own, found.layouts[index].worst_regret))
    return sorted(valid[:MAX_CHARTED])


def _chart(pages: PageFlow, found: ScenarioCosts, layouts: list[LayoutInScenarios]) -> None:
    """A group of bars for each layout, with a bar for its regret in each scenario."""
    count = len(found.names)
    bar = min(7.0, max(1.0, (520 / len(layouts) - 7) / count))
    height = max(bar * count, 9) + 7
    pages.need(len(layouts) * height + 40)
    _legend(pages, found.names)
    greatest = max(0.01, *(layout.worst_regret or 0.0 for layout in layouts))
    for layout in layouts:
        strip = pages.take(height)
        left, room, top = strip.x + 150, strip.width - 185, strip.y + (height - bar * count) / 2
        middle = left - 6, strip.y + height / 2 + 3
        pages.draw(TextMark(middle, elided(layout.name, 16), 8.5, BLACK, "end"))
        pages.draw(rule((left, strip.y), (left, strip.bottom), RULE, 0.8))
        for index, regret in enumerate(layout.regrets):
            box = Rect(left, top + index * bar, max(0.6, room * regret / greatest), 0.85 * bar)
            pages.draw(ShapeMark([box.corners], fill=colour_of(index)))
            if bar >= 6 or regret == layout.worst_regret:
                at = box.right + 3, box.y + box.height / 2 + 2.1
                pages.draw(TextMark(at, formatting.percent(regret), 6, MUTED))


def _legend(pages: PageFlow, names: Sequence[str]) -> None:
    strip = pages.take(16)
    pages.draw(TextMark((strip.x, strip.y + 9), "Regret in each scenario", 9, bold=True))
    x = strip.x + 150
    for index, name in enumerate(elided(name, 14) for name in names):
        if x + (width := 22 + 8 * ems(name)) > strip.right:
            strip, x = pages.take(13), strip.x + 150
        swatch = ShapeMark([Rect(x, strip.y + 2.5, 7, 7).corners], fill=colour_of(index))
        pages.draw(swatch, TextMark((x + 10, strip.y + 9), name, 8, MUTED))
        x += width

"""The layout in three dimensions, on a page of the report."""

from collections.abc import Iterator

from designer.drawing.spatial.camera import OrbitCamera, spread_elevations
from designer.drawing.spatial.colours import LIGHT
from designer.drawing.spatial.flows import routed_flows
from designer.drawing.spatial.model import heights_remark, spatial_model
from designer.drawing.spatial.projection import Caption, Drawn, Face, Look, picture_of
from designer.drawing.styles import BAD, MUTED, PAPER
from designer.drawing.text_fitting import ems
from designer.formats.reports.marks import Mark, Rect, ShapeMark, TextMark
from designer.formats.reports.pages import BODY, PageFlow
from solvers.evaluation.analysis import Figures

# The picture is laid out in pixels, as on a screen, of which this many make a point.
PIXELS_A_POINT = 1.9
FINEST = 0.2


def add_spatial_picture(pages: PageFlow, figures: Figures) -> None:
    model = spatial_model(figures.resolved, routed_flows(figures.project, figures.verdict.routes))
    height = min(0.85 * BODY.height, BODY.width * (0.25 + 0.37 * len(model.decks)))
    pages.heading("The layout in 3D", keep=height + 24)
    box, elevations = pages.take(height), spread_elevations(model)
    camera = OrbitCamera(size=PIXELS_A_POINT * complex(box.width, box.height))
    at_fault = {("facility", n, 0): BAD for v in figures.verdict.violations for n in v.facilities}
    look = Look(LIGHT, tints=at_fault)
    for drawn in picture_of(model, camera.fitting(model, elevations), elevations, look):
        pages.draw(*_marks(drawn, complex(box.x, box.y), look.text_size / PIXELS_A_POINT))
    notes = (
        "The storeys are drawn further apart than they are." * (len(model.decks) > 1),
        "Red: facilities that break a rule." * bool(at_fault),
        heights_remark(figures.project),
    )
    pages.paragraph(" ".join(filter(None, notes)), 8.5, MUTED)


def _marks(drawn: Drawn, corner: complex, size: float) -> Iterator[Mark]:
    def placed(points: list[complex]) -> list[tuple[float, float]]:
        return [(z.real, z.imag) for z in (corner + point / PIXELS_A_POINT for point in points)]

    if isinstance(drawn, Face):
        rings = [placed(ring) for ring in drawn.rings]
        yield ShapeMark(rings, True, drawn.fill, drawn.edge, FINEST, opacity=drawn.opacity)
    elif isinstance(drawn, Caption):
        size *= 1.4 if drawn.is_title else 1.0
        ((x, y),) = placed([drawn.middle])
        if not drawn.is_title:
            half = size * (ems(drawn.text) / 2 + 0.15)
            plate = Rect(x - half, y - 0.55 * size, 2 * half, 1.15 * size)
            yield ShapeMark([plate.corners], fill=PAPER, opacity=0.62)
        yield TextMark(
            (x, y + 0.35 * size), drawn.text, size, drawn.colour, "middle", drawn.is_title
        )
    else:
        width = drawn.width / PIXELS_A_POINT or FINEST
        yield ShapeMark([placed(drawn.points)], False, None, drawn.colour, width, (), drawn.opacity)

"""The installation drawing: where each facility is dimensioned from, and that it can be read."""

import random
import shutil
import subprocess
from dataclasses import replace
from itertools import combinations

import pytest
import shapely
from shapely import affinity

from designer.document.edits import grids
from designer.drawing.annotations import figure_in
from designer.drawing.elements import PlanDescription
from designer.drawing.setting_out import offsets
from designer.drawing.text_fitting import ems
from designer.formats.dxf.export import draw
from designer.formats.dxf.options import INSTALLATION_PARTS, ExportOptions
from designer.formats.dxf.plotting import plotted
from designer.formats.export import export
from designer.formats.reports.marks import POINTS_A_MILLIMETRE, ShapeMark, TextMark
from solvers.errors import InputError
from solvers.geometry.resolved import ResolvedLayout
from solvers.model import (
    Attachment,
    Facility,
    Floor,
    Layout,
    Placement,
    PlanNote,
    Project,
    Site,
    Wall,
    Zone,
)
from solvers.progress import no_progress
from tests.designer.window.plants import HALL, workshop

OPTIONS = ExportOptions(INSTALLATION_PARTS, installation=True)


def with_grid(project, bay=(10, 12), turn=0.0):
    return grids.with_grid(project, None, grids.new_grid(project, "g", bay, None, turn, None))


def places(project):
    found, figure = offsets(PlanDescription(ResolvedLayout(project))), figure_in(project.units)
    return {name: [offset.text(figure) for offset in pair] for name, pair in found.items()}


def pages(project, options=OPTIONS):
    drawn = draw(project, options, no_progress)
    assert not drawn.document.audit().errors
    return drawn, plotted(drawn, "")


def test_each_facility_is_measured_from_the_nearest_wall_face_or_axis():
    walled = workshop(site=replace(HALL, walls=(Wall("w", ((30, 0), (30, 10)), 0.5),)))
    assert places(walled) == {
        "saw": ["left: wall + 3", "bottom: wall + 4"],
        "mill": ["left: wall + 2.75", "bottom: wall + 4"],
        # The wall does not reach up to it.
        "paint": ["right: wall - 3", "top: wall - 4"],
    }
    assert places(with_grid(walled, (8, 6.5)))["saw"] == ["right: 2 - 1", "top: B - 0.5"]


def test_an_edge_on_an_axis_is_measured_from_elsewhere_and_open_ground_from_the_origin():
    assert places(with_grid(workshop(), (7, 12)))["saw"][0] in ("left: 1 + 3", "left: wall + 3")
    assert places(workshop(site=Site()))["mill"] == ["left: origin + 33", "bottom: origin + 4"]


def test_the_machine_is_measured_and_not_its_work_space():
    roomy = tuple(replace(facility, work_space=1.0) for facility in workshop().facilities)
    assert places(workshop(facilities=roomy))["saw"] == ["left: wall + 3", "bottom: wall + 4"]


def test_a_skewed_hall_is_measured_along_its_own_walls():
    turned = Placement((0, 0), turn=20)
    floor = Floor(tuple(map(turned.to_site, HALL.floor.outline)))
    layout = Layout(placements={"saw": Placement(turned.to_site((5, 5)), turn=20)})
    project = workshop(site=Site(floor), layouts=(layout,))
    assert places(project)["saw"] == ["left: wall + 3", "bottom: wall + 4"]


def test_the_drawing_has_true_dimensions_and_a_numbered_schedule():
    drawn, (page,) = pages(with_grid(workshop()), replace(OPTIONS, units="mm"))
    model = drawn.document.modelspace()
    measured = sorted(
        round(d.get_measurement()) for d in model.query("DIMENSION[layer=='SETTING-OUT']")
    )
    assert measured == [3000, 3000, 3000, 4000, 4000, 4000]
    words = [mark.text for mark in page.marks if isinstance(mark, TextMark)]
    assert {"EQUIPMENT SCHEDULE", "LEGEND", "Installation drawing", "Workshop"} <= set(words)
    assert words.count("3000") == 3 and words[words.index("No.") :][:4] == ["No.", "1", "2", "3"]
    assert not model.query("*[layer=='FLOWS']")


def crowded(seed):
    """Small machines with long names, notes on top of them, and zones that share a corner."""
    chance = random.Random(seed)
    cells = chance.sample([(x, y) for x in range(2, 39, 3) for y in range(2, 23, 3)], 45)
    facilities = tuple(
        Facility(
            f"m{n}", f"Machine number {n}", (chance.uniform(0.4, 2.7), chance.uniform(0.4, 2.7))
        )
        for n in range(len(cells))
    )
    placements = {
        f.id: Placement(at, turn=chance.choice((0, 90)))
        for f, at in zip(facilities, cells, strict=True)
    }
    zones = tuple(Zone(f"Zone {n}", ((0, 24), (0, n), (9 + n, n), (9 + n, 24))) for n in range(4))
    notes = tuple(PlanNote(f"n{n}", "Mind the drain", Attachment(cells[n])) for n in range(3))
    site, layouts = replace(HALL, zones=zones), (Layout(placements=placements),)
    return with_grid(Project(site=site, facilities=facilities, layouts=layouts, notes=notes))


def letters_of(text):
    width, (x, y) = ems(text.text) * text.size, text.at
    left = x - width * {"start": 0, "middle": 0.5, "end": 1}[text.anchor]
    return affinity.rotate(
        shapely.box(left, y - 0.72 * text.size, left + width, y), -text.turn, (x, y)
    )


@pytest.mark.parametrize(("seed", "paper"), [(1, "auto"), (2, "A3"), (3, "A4")])
def test_no_two_labels_meet_and_all_are_on_the_paper(seed, paper):
    for page in pages(crowded(seed), replace(OPTIONS, paper=paper))[1]:
        texts = [(mark.text, letters_of(mark)) for mark in page.marks if isinstance(mark, TextMark)]
        assert not [
            (a, b) for (a, one), (b, other) in combinations(texts, 2) if one.intersects(other)
        ]
        assert all(shapely.box(0, 0, *page.size).covers(shape) for _, shape in texts)


def test_the_page_is_to_the_scale_that_it_states():
    drawn, (page,) = pages(workshop(), replace(OPTIONS, paper="A3"))
    outline = next(mark for mark in page.marks if isinstance(mark, ShapeMark)).lines[0]
    assert drawn.paper.scale_text == "1:200"
    assert (outline[1][0] - outline[0][0]) / POINTS_A_MILLIMETRE == pytest.approx(200)


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs Poppler to read the PDF")
def test_it_is_written_as_a_pdf_and_refused_as_anything_else(qapp, tmp_path):
    export(workshop(), tmp_path / "plan.pdf", OPTIONS)
    text = subprocess.check_output(["pdftotext", tmp_path / "plan.pdf", "-"], text=True)
    assert "EQUIPMENT SCHEDULE" in text and "left: wall + 3" in text
    with pytest.raises(InputError, match=r"is a \.dxf or a \.pdf"):
        export(workshop(), tmp_path / "plan.xlsx", OPTIONS)

from dataclasses import replace

import ezdxf
import pytest

from designer.document.edits.drivable import new_project
from designer.formats.dxf.export import write_dxf
from designer.formats.dxf.importing import import_dxf
from designer.formats.dxf.options import ExportOptions
from solvers.evaluation import evaluate
from solvers.model import Passage
from tests.designer.driven_plant import AISLE, DRIVEN

WALKWAY = Passage("walk", ((1, 1), (39, 1)), 1.2, vehicles=())
PLANT = replace(DRIVEN, site=replace(DRIVEN.site, passages=(*DRIVEN.site.passages, WALKWAY)))
PLANT = PLANT.with_layout(replace(PLANT.layout, passages=(replace(AISLE, locked=True),)))


@pytest.fixture
def path(tmp_path):
    write_dxf(PLANT, path := tmp_path / "plant.dxf", ExportOptions(units="mm"))
    return path


@pytest.mark.parametrize("into", [None, new_project()])
def test_a_drawing_alone_gives_back_the_vehicles_and_passages(path, into):
    project, _ = import_dxf(path, into)
    assert (project.vehicles, project.draw_passages) == (PLANT.vehicles, PLANT.draw_passages)
    assert project.site.passages == PLANT.site.passages
    assert project.layout.passages == PLANT.layout.passages
    assert evaluate(project).cost == pytest.approx(evaluate(PLANT).cost)
    assert len(ezdxf.readfile(path).modelspace().query('*[layer=="WALKWAYS"]')) == 1


def test_aisles_that_are_moved_and_added_in_cad_come_back(path):
    assert import_dxf(path, PLANT)[0].layout.passages == PLANT.layout.passages
    drawing = ezdxf.readfile(path)
    (line,) = drawing.modelspace().query('*[layer=="PASSAGES-LAYOUT"]')
    line.translate(0, -500, 0)
    drawing.modelspace().add_line((13e3, 9500), (13e3, 2e4), {"layer": "PASSAGES-LAYOUT"})
    drawing.save()
    project, notes = import_dxf(path, PLANT)
    found = [(passage.points, passage.width) for passage in project.layout.passages]
    assert found == [(((2, 9.5), (38, 9.5)), 4), (((13, 9.5), (13, 20)), 4)]
    assert project.layouts[:2] == PLANT.layouts and "2 changed or are new" in notes[1]


def test_a_drawing_without_passages_erases_none(path):
    write_dxf(PLANT, path, ExportOptions(parts=frozenset({"outline", "facilities"})))
    assert import_dxf(path, PLANT)[0].layout.passages == PLANT.layout.passages

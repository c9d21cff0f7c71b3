from dataclasses import replace

import ezdxf
import pytest
from ezdxf.math import Matrix44

from designer.formats.dxf.export import drawing_frame, write_dxf
from designer.formats.dxf.importing import import_dxf
from designer.formats.dxf.options import ExportOptions
from solvers.evaluation import evaluate
from solvers.model import Origin, Passage, Placement, Site
from tests.designer.formats.dxf.plant import PLANT

FAR = replace(PLANT, origin=Origin((5e8, 5.4e9), 17.3, 1000))
WAYS = [
    ExportOptions(paper="none"),
    ExportOptions(units="in", version="R2000", paper="none"),
    ExportOptions(original_coordinates=True),
    ExportOptions(original_coordinates=True, units="ft", parts=frozenset({"facilities"})),
]


@pytest.fixture
def edited(tmp_path):
    def edit(change, project=FAR, options=WAYS[0]):
        path = tmp_path / "edited.dxf"
        write_dxf(project, path, options)
        document = ezdxf.readfile(path)
        blocks = document.modelspace().query("INSERT")
        change(document, dict(zip(project.facility, blocks, strict=True)))
        document.saveas(path)
        return path

    return edit


def forget_marks(document, blocks):
    for entity in (*document.modelspace(), *document.layers):
        entity.discard_xdata("FLOORWRIGHT")
    for insert in blocks.values():
        insert.delete_all_attribs()


@pytest.mark.parametrize("forgets", [False, True])
@pytest.mark.parametrize("options", WAYS)
def test_moved_and_turned_blocks_come_back_as_a_new_layout(edited, options, forgets):
    def change(document, blocks):
        blocks["paint"].dxf.insert = drawing_frame(FAR, options).point((35, 19))
        blocks["paint"].dxf.rotation += 90
        if forgets:
            forget_marks(document, blocks)

    project, notes = import_dxf(edited(change, options=options), FAR)
    assert replace(project, layouts=project.layouts[:1], current=0) == FAR
    assert project.layout.moved_since(FAR.layout) == ["paint"]
    paint = project.layout.placements["paint"]
    assert (paint.centre, paint.turn, paint.size) == (pytest.approx((35, 19)), 90, (8, 5))
    assert project.layout.placements["saw"].locked
    assert len(notes) == 1
    assert "1 of 3" in notes[0]


def test_moving_the_whole_drawing_moves_nothing(edited):
    def change(document, blocks):
        for entity in document.modelspace().query("INSERT LWPOLYLINE"):
            entity.transform(
                Matrix44.z_rotate(0.5) @ Matrix44.scale(25) @ Matrix44.translate(9, 4, 0)
            )

    project, _ = import_dxf(edited(change), FAR)
    assert project.layout.placements == FAR.layout.placements


def test_what_cannot_be_taken_over_is_told(edited):
    def change(document, blocks):
        document.modelspace().delete_entity(blocks["paint"])
        document.modelspace().add_entity(blocks["saw"].copy().translate(0, 10, 0))
        blocks["Säge"].dxf.xscale = -2

    project, notes = import_dxf(edited(change), FAR)
    assert project.layout.placements == {
        "saw": FAR.layout.placements["saw"],
        "Säge": Placement((8, 18), turn=90),
    }
    assert {note.split()[0] + note.split(":")[1] for note in notes[1:]} == {
        "Copied, saw.",
        "Mirrored, Säge.",
        "Drawn Säge.",
        "Not paint.",
    }


@pytest.mark.parametrize("options", WAYS[:2])
def test_imported_alone_it_gives_the_same_plant(edited, options):
    project, _ = import_dxf(edited(lambda *_: None, PLANT, options))
    assert replace(project.site, walls=()) == replace(PLANT.site, walls=())
    assert (project.name, project.facilities) == (PLANT.name, PLANT.facilities)
    assert (project.flows, project.layout.placements) == (PLANT.flows, PLANT.layout.placements)
    assert not project.tracings
    verdict = evaluate(project)
    assert verdict.valid
    assert verdict.cost == pytest.approx(evaluate(PLANT).cost)


def test_the_arrows_of_a_one_way_passage_are_no_passages(edited):
    ring = Passage("ring", ((5, 5), (300, 5), (300, 200), (5, 200), (5, 5)), 4, one_way=True)
    project = replace(PLANT, site=replace(PLANT.site, passages=(ring,)))
    assert import_dxf(edited(lambda *_: None, project))[0].site.passages == (ring,)


def test_open_ground_stays_open(edited):
    open_ground = replace(PLANT, site=Site(zones=PLANT.site.zones), metric="euclidean")
    assert import_dxf(edited(lambda *_: None, open_ground))[0].site == open_ground.site

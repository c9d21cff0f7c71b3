"""What CAD hides is not read, and names and 3D shapes are read as it shows them."""

import pytest
import shapely
from ezdxf.acis import api as acis
from ezdxf.render import forms
from ezdxf.xclip import XClip

from designer.formats.dxf.importing import import_dxf
from designer.formats.dxf.reading import dwg
from designer.formats.dxf.reading.drawing import box_of, lines_of
from designer.formats.dxf.reading.encoding import formatted_text
from designer.formats.dxf.reading.reader import read_drawing
from solvers.errors import Cancelled, InputError
from solvers.progress import no_progress
from tests.designer.formats.dxf.factory import Style, save_factory
from tests.designer.formats.dxf.sketch import Sketch, are_connected, floor_of, ring


@pytest.mark.parametrize(("state", "count"), [("freeze", 0), ("off", 1)])
def test_a_frozen_layer_hides_a_whole_block_and_one_that_is_off_does_not(sketch, state, count):
    sketch.hall()
    getattr(sketch.document.layers.add("Old"), state)()
    sketch.line(ring(0, 0, 3, 2), "Machines", sketch.document.blocks.new("Lathe"))
    sketch.document.blocks.new("Cell").add_blockref("Lathe", (0, 0), {"layer": "Machines"})
    sketch.space.add_blockref("Cell", (5, 5), {"layer": "Old"})
    assert len(sketch.imported().project.facilities) == count


@pytest.mark.parametrize(
    ("how", "length"), [("", 8), ("invert_clipping_path", 32), ("disable_clipping", 40)]
)
def test_a_clipped_block_in_a_turned_and_scaled_block(sketch, how, length):
    inner, outer = (sketch.document.blocks.new(name) for name in ("inner", "outer"))
    for y in (0, 5):
        inner.add_line((0, y), (10, y))
    clip = XClip(outer.add_blockref("inner", (3, 3), {"rotation": 30}))
    clip.set_block_clipping_path([(2, -1), (6, 1)])
    if how == "invert_clipping_path":
        clip.invert_clipping_path([(-9, -9), (19, 19)], ignore_acad_compatibility=True)
    elif how:
        clip.disable_clipping()
    sketch.space.add_blockref("outer", (50, 0), {"xscale": -2, "yscale": 2})
    drawing = sketch.read()
    assert shapely.length(lines_of(drawing.strokes)).sum() == pytest.approx(length, abs=0.01)
    assert [use.strokes for use in drawing.uses] == [range(len(drawing.strokes))] * 2


@pytest.mark.parametrize(
    ("how", "is_open"),
    [("over", True), ("in a block", True), ("sent back", False), ("behind a label", False)],
)
def test_a_wipeout_opens_the_wall_that_it_hides(sketch, how, is_open):
    sketch.hall()
    sketch.wall([(15, 0.3), (15, 19.7)])
    space = sketch.document.blocks.new("Mask") if how == "in a block" else sketch.space
    wipeout = space.add_wipeout([(14.9, 8), (15.1, 11)])
    if how == "in a block":
        sketch.space.add_blockref("Mask", (0, 0))
    elif how == "sent back":
        sketch.space.set_redraw_order({wipeout.dxf.handle: "1"})
    elif how == "behind a label":
        sketch.space.add_text("Hall B").set_placement((15, 9))
    assert are_connected(sketch.imported().site, (5, 5), (25, 5)) == is_open


@pytest.mark.parametrize("kind", ["polyface", "mesh", "3dfaces", "solid", "blocks"])
def test_3d_walls_are_cut_below_the_lintels(sketch, kind):
    boxes = [
        *((0, y, 0, 30, 0.3, 7) for y in (0, 17.7)),
        *((x, 0.3, 0, 0.3, 17.4, 7) for x in (0, 29.7)),
        *((15, y, 0, 0.2, 7.7, 7) for y in (0.3, 10)),
        (15, 8, 2.1, 0.2, 2, 4.9),  # a lintel
        (7, 9, 0, 0.5, 0.5, 7),  # a column
        (22, 0.3, 6, 0.3, 17.4, 0.6),  # a beam
    ]
    forms.cube(center=False).render_polyface(sketch.document.blocks.new("Box"))
    on = {"layer": "Walls"}
    for x, y, z, *size in boxes:
        mesh = forms.cube(center=False).scale(*size).translate(x, y, z + 3.5)
        if kind == "blocks":
            scales = dict(zip(("xscale", "yscale", "zscale"), size, strict=True))
            sketch.space.add_blockref("Box", (x, y, z + 3.5), on | scales)
        elif kind == "solid":
            acis.export_dxf(sketch.space.add_3dsolid(on), [acis.body_from_mesh(mesh)])
        else:
            getattr(mesh, f"render_{kind}")(sketch.space, dxfattribs=on)
    imported = sketch.imported()
    assert floor_of(imported).bounds == pytest.approx((0, 0, 30, 18), abs=1e-3)
    assert [door.width for wall in imported.site.walls for door in wall.doors] == [pytest.approx(2)]
    assert (len(imported.site.obstacles), imported.findings) == (1, [])


@pytest.mark.parametrize("form", ["asc", "bin"])
@pytest.mark.parametrize(
    ("page", "codec", "name"),
    [("DOS866", "cp866", "Стены"), ("ISO8859-2", "iso8859_2", "Ściany"), ("BIG5", "big5", "牆")],
)
def test_code_pages(tmp_path, form, page, codec, name):
    sketch, raw = Sketch(tmp_path / "a.dxf", version="R2000"), name.encode(codec)
    sketch.line(ring(0, 0, 9, 9), "Q" * len(raw))
    sketch.document.saveas(sketch.path, fmt=form)
    data = sketch.path.read_bytes().replace(b"ANSI_1252", page.encode())
    sketch.path.write_bytes(data.replace(b"Q" * len(raw), raw))
    assert read_drawing(sketch.path, no_progress).strokes[0].layer == name


@pytest.mark.parametrize(
    ("stored", "shown"),
    [
        (r"{\fArial|b1;\U+0141o\u+017ce}\P2", "Łoże 2"),
        (r"\M+18140\M+190F9\M+194D5", "旋盤"),
        (r"C:\\U+0041", r"C:\U+0041"),
        (r"\U+D840\U+DC0B", "\U0002000b"),
    ],
)
def test_escapes_are_decoded_before_formatting(stored, shown):
    assert formatted_text(stored) == shown


def test_a_file_without_a_header_claims_no_units(tmp_path):
    line = "0\nLINE\n8\n0\n10\n0\n20\n0\n11\n5\n21\n5\n"
    (tmp_path / "a.dxf").write_text(f"0\nSECTION\n2\nENTITIES\n{line}0\nENDSEC\n0\nEOF\n")
    drawing = read_drawing(tmp_path / "a.dxf", no_progress)
    assert (drawing.header_unit, box_of(drawing.strokes)) == (None, (0, 0, 5, 5))


def test_a_dwg_gives_what_its_dxf_gives_and_can_be_cancelled(tmp_path):
    pytest.importorskip("acadsharp_native")
    from acadsharp import native

    path = save_factory(tmp_path / "plan.dxf", Style("german"))
    path.write_text(path.read_text("utf-8").replace("ISO-25", "Standard"), "utf-8")
    with native.load() as runtime:
        runtime.write(runtime.read(path), path.with_suffix(".dwg"))
    (converted, notes), (project, same_notes) = map(import_dxf, (path.with_suffix(".dwg"), path))
    assert (converted.site, notes) == (project.site, same_notes)
    assert [*converted.layout.placements.values()] == [*project.layout.placements.values()]

    def cancel(share, text):
        raise Cancelled

    with pytest.raises(Cancelled):
        import_dxf(path.with_suffix(".dwg"), progress=cancel)


def test_without_the_converter_a_dwg_gets_advice(tmp_path, monkeypatch):
    monkeypatch.setattr(dwg, "find_spec", lambda name: None)
    (tmp_path / "a.dwg").write_bytes(b"AC1032")
    with pytest.raises(InputError, match=r"not available.*Save As"):
        import_dxf(tmp_path / "a.dwg")

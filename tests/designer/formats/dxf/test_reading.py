import contextlib
import random

import ezdxf
import ezdxf.bbox
import pytest

from designer.formats.dxf.export import write_dxf
from designer.formats.dxf.importing import import_dxf
from designer.formats.dxf.reading import limits
from designer.formats.dxf.reading.drawing import box_of
from designer.formats.dxf.reading.reader import read_drawing
from designer.formats.project_file import dumps, loads
from solvers.errors import Cancelled, InputError
from tests.designer.formats.dxf.factory import Style, save_factory
from tests.designer.formats.dxf.plant import PLANT


@pytest.fixture
def document():
    return ezdxf.new()


@pytest.fixture
def read(document, tmp_path):
    def saved_and_read(change=lambda text: text):
        path = tmp_path / "plan.dxf"
        document.saveas(path)
        path.write_text(change(path.read_text("utf-8")), "utf-8")
        return read_drawing(path, lambda *_: None)

    return saved_and_read


def test_blocks_are_placed_as_ezdxf_places_them(document, read):
    inner, outer = document.blocks.new("inner", (1, 1)), document.blocks.new("outer")
    inner.add_lwpolyline([(1, 1, 0.4), (4, 2, 0), (4, 5, 0)], "xyb")
    inner.add_arc((2, 0), 3, 20, 200, dxfattribs={"layer": "own", "extrusion": (0, 0, -1)})
    outer.add_blockref("inner", (5, 0), {"rotation": 30, "xscale": -2, "yscale": 2})
    looks = {"layer": "top", "rotation": 70, "extrusion": (0, 0, -1)}
    document.modelspace().add_blockref("outer", (9, 3), looks).grid((2, 3), (40, 50))
    strokes = read().strokes
    assert [stroke.layer for stroke in strokes] == ["top", "own"] * 6
    box = ezdxf.bbox.extents(document.modelspace())
    assert box_of(strokes) == pytest.approx((*box.extmin.vec2, *box.extmax.vec2), abs=0.02)


def test_other_kinds_of_entity(document, read):
    space = document.modelspace()
    space.add_ellipse((0, 0), (2, 0), 0.5)
    space.add_spline([(0, 0), (1, 1), (2, 0)])
    space.add_polyline2d([(0, 0), (1, 0), (1, 1)], close=True)
    space.add_polyline3d([(0, 0, 1), (1, 0, 2)])
    space.add_solid([(0, 0), (1, 0), (0, 1), (1, 1)])
    space.add_mline([(0, 0), (5, 0)])
    space.add_polymesh((2, 2))
    drawing = read()
    assert [s.closed for s in drawing.strokes] == [True, False, True, False, True, False, False]
    assert "1 POLYLINE" in drawing.notes[0]


def test_a_z_scale_of_zero_and_a_missing_block(document, read):
    document.blocks.new("title").add_line((0, 0), (1, 1))
    document.modelspace().add_blockref("title", (0, 0), {"zscale": 7.25})
    document.modelspace().add_blockref("absent", (0, 0))
    drawing = read(lambda text: text.replace("7.25", "0.0"))
    assert len(drawing.strokes) == 1
    assert "absent" in drawing.notes[0]


def test_a_missing_model_layout(document, read):
    document.modelspace().add_line((0, 0), (1, 1))
    assert len(read(lambda text: text.replace("\nModel\n", "\nModell\n")).strokes) == 1


@pytest.mark.parametrize(
    "resave",
    [
        lambda text: text.replace("\n", "\r\n").encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r").encode("utf-16"),
        lambda text: ("\n" + text.replace("\n", " \n") + "\x1a").encode("cp1252"),
    ],
)
def test_however_the_text_was_saved(tmp_path, resave):
    path = save_factory(tmp_path / "plan.dxf", Style("german"))
    expected = import_dxf(path)
    path.write_bytes(resave(path.read_text("utf-8")))
    assert import_dxf(path) == expected


def test_binary_dxf_and_an_old_code_page(document, tmp_path):
    document.dxfversion, document.encoding = "AC1015", "cp1251"
    document.modelspace().add_line((0, 0), (1, 1), {"layer": "Стены"})
    for form in ("asc", "bin"):
        document.saveas(tmp_path / "plan.dxf", fmt=form)
        assert read_drawing(tmp_path / "plan.dxf", lambda *_: None).strokes[0].layer == "Стены"


def test_a_file_that_is_cut_short_is_repaired_and_says_so(tmp_path):
    path = save_factory(tmp_path / "plan.dxf")
    path.write_bytes(path.read_bytes()[:-300])
    project, notes = import_dxf(path)
    assert len(project.site.walls) == 3
    assert any("damaged" in note for note in notes)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("a.dwg", b"AC1032\0\0\0", "DWG.*Save As"),
        ("a.dxf", b"AC1027\0\0\0", "DWG.*Save As"),
        ("a.dxf", b"", "empty"),
        ("a.dxf", b"%PDF-1.7", "not a DXF"),
        ("a.dxf", b"0\nSECTION\n2\nENTITIES\n0\nLI", "cut short"),
        ("a.dxf", b"0\nSECTION\n2\nENTITIES\n0\nENDSEC\n0\nEOF\n", "no lines"),
    ],
)
def test_what_is_no_plan_is_refused_by_name(tmp_path, name, content, cause):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        import_dxf(tmp_path / name)


@pytest.mark.parametrize(
    ("depth", "copies", "last", "cause"),
    [
        (limits.MAX_NESTING + 1, 1, None, "nested deeper"),
        (12, 10, None, "over the limit"),
        (3, 1, "b0", "contains itself"),
    ],
)
def test_the_limits_on_blocks(document, read, depth, copies, last, cause):
    for level in range(depth):
        block = document.blocks.new(f"b{level}")
        block.add_line((0, 0), (1, 1))
        for _ in range(copies if level + 1 < depth or last else 0):
            block.add_blockref(f"b{level + 1}" if level + 1 < depth else last, (0, 0))
    document.modelspace().add_blockref("b0", (0, 0))
    with pytest.raises(InputError, match=cause):
        read()


@pytest.mark.parametrize("in_block", [False, True])
def test_too_many_entities_are_refused_before_the_file_is_loaded(
    document, read, monkeypatch, in_block
):
    space, block = document.modelspace(), document.blocks.new("Rack")
    for x in range(9 if in_block else 20):
        (block if in_block else space).add_line((x, 0), (x, 9), {"layer": "TEXT"})
        document.paperspace().add_line((x, 0), (x, 9))
    for y in (0, 10) if in_block else ():
        space.add_blockref("RACK", (0, y))
    if not in_block:
        space.add_line((0, 0), (1, 1), {"invisible": 1})
    monkeypatch.setattr(limits, "MAX_STROKES", 20)
    read()
    monkeypatch.setattr(limits, "MAX_STROKES", 19)
    monkeypatch.setattr("designer.formats.dxf.reading.opening._load", pytest.fail)
    with pytest.raises(InputError, match="over the limit of 19 entities"):
        read()


def test_progress_rises_and_every_step_can_cancel(tmp_path):
    path, reports = save_factory(tmp_path / "plan.dxf"), []
    import_dxf(path, progress=lambda *report: reports.append(report))
    shares = [share for share, _ in reports]
    assert shares == sorted(shares)
    for step in {text for _, text in reports}:

        def cancel(share, text, step=step):
            if text == step:
                raise Cancelled

        with pytest.raises(Cancelled):
            import_dxf(path, progress=cancel)


def damaged(text, chance):
    lines = text.split("\n")
    first, last = lines.index("BLOCKS"), lines.index("OBJECTS")
    odd = ["0", "-1", "1e308", "nan", "inf", "", "x", "1e-300", "1e9", "32767", "INSERT", "0.5"]
    for _ in range(chance.choice([1, 3, 30])):
        at = chance.randrange(first, min(last, len(lines)) - 2, 2)
        if chance.random() < 0.8:
            lines[at] = chance.choice([*odd, lines[chance.randrange(first, at + 1, 2)]])
        else:
            del lines[at + 1 : at + chance.choice([3, 3, 3, 2, 41])]
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(12))
def test_a_damaged_file_gives_a_valid_project_or_one_message(tmp_path, seed):
    path, chance = tmp_path / "plan.dxf", random.Random(seed)
    if seed % 3:
        walls, names = chance.choice(["faces", "hatch", "wide"]), chance.choice(["zero", "german"])
        save_factory(path, Style(names, walls, columns=chance.choice(["array", "circles"])))
    else:
        write_dxf(PLANT, path)
    path.write_text(damaged(path.read_text("utf-8"), chance), "utf-8")
    with contextlib.suppress(InputError):
        project, _ = import_dxf(path, PLANT if seed % 2 else None)
        assert loads(dumps(project)) == project

import contextlib
import random
import struct

import pytest

from designer.formats.dxf.options import ImportOptions
from designer.formats.picture import import_picture
from designer.formats.project_file import dumps, loads
from solvers.errors import InputError
from solvers.model import Floor, Project, Site
from tests.designer.formats.pdf_plan import save_pdf

QtGui = pytest.importorskip("PySide6.QtGui", exc_type=ImportError)


def saved(path, progressive=False):
    image = QtGui.QImage(400, 300, QtGui.QImage.Format.Format_RGB32)
    image.fill("white")
    writer = QtGui.QImageWriter(str(path))
    writer.setProgressiveScanWrite(progressive)
    assert writer.write(image)
    return path


@pytest.mark.parametrize(
    ("name", "how"), [("a.png", {}), ("a.jpg", {}), ("a.jpeg", {"progressive": True})]
)
def test_a_known_length_scales_the_picture(tmp_path, name, how):
    path = saved(tmp_path / name, **how)
    project, notes = import_picture(path, Project(units="cm"), ImportOptions(scale=0.1))
    (picture,) = loads(dumps(project)).pictures
    assert (picture.size, picture.data) == ((4000, 3000), path.read_bytes())
    assert len(notes) == 1


def test_without_one_it_is_as_wide_as_the_floor_and_says_so(tmp_path):
    before = Project(site=Site(Floor(((5, 7), (25, 7), (25, 20)))))
    project, notes = import_picture(saved(tmp_path / "a.png"), before)
    assert (project.pictures[0].corner, project.pictures[0].size) == ((5, 7), (20, 15))
    assert "assumed" in notes[1]
    assert import_picture(tmp_path / "a.png", project)[0] == project


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("a.png", lambda data: b"GIF89a", "neither"),
        ("a.png", lambda data: data[:60], "cut short"),
        ("a.jpg", lambda data: data[:700], "cut short"),
        ("a.png", lambda data: data[:16] + struct.pack(">II", 9000, 9000) + data[24:], "limit"),
    ],
)
def test_bad_pictures_are_refused(tmp_path, name, change, cause):
    path = saved(tmp_path / name)
    path.write_bytes(change(path.read_bytes()))
    with pytest.raises(InputError, match=f"{name}: .*{cause}"):
        import_picture(path)


@pytest.mark.parametrize("name", ["a.png", "a.jpg"])
def test_a_damaged_header_gives_a_picture_or_one_message(tmp_path, name):
    path, chance = saved(tmp_path / name), random.Random(1)
    whole = path.read_bytes()
    for _ in range(200):
        at = chance.randrange(200)
        path.write_bytes(whole[:at] + chance.randbytes(3) + whole[at + 3 :])
        with contextlib.suppress(InputError):
            assert min(import_picture(path)[0].pictures[0].size) > 0


def with_orientation(path, orientation, order):
    lead = b"II*\0" if order == "<" else b"MM\0*"
    exif = lead + struct.pack(f"{order}IHHHIHHI", 8, 1, 0x112, 3, 1, orientation, 0, 0)
    data = path.read_bytes()
    segment = b"\xff\xe1" + struct.pack(">H", len(exif) + 8) + b"Exif\0\0" + exif
    path.write_bytes(data[:2] + segment + data[2:])
    return path


@pytest.mark.parametrize("orientation", range(1, 9))
def test_a_photo_stands_as_its_exif_data_says(tmp_path, orientation):
    from designer.canvas.pictures import upright_image

    image = QtGui.QImage(64, 32, QtGui.QImage.Format.Format_RGB32)
    image.fill("white")
    image.setPixelColor(3, 3, "black")
    image.save(str(tmp_path / "a.jpg"))
    path = with_orientation(tmp_path / "a.jpg", orientation, "<>"[orientation % 2])
    (picture,) = loads(dumps(import_picture(path, None, ImportOptions(scale=1))[0])).pictures
    reader = QtGui.QImageReader(str(path))
    reader.setAutoTransform(True)
    expected = reader.read()
    assert picture.size == (expected.width(), expected.height())
    assert (
        upright_image(picture.data, picture.orientation).convertToFormat(expected.format())
        == expected
    )


def test_a_pdf_page_is_scaled_by_the_scale_that_it_states(qapp, tmp_path):
    path = save_pdf(tmp_path / "a.pdf")
    project, notes = import_picture(path, None, ImportOptions(page=2))
    (picture,) = project.pictures
    assert picture.size == pytest.approx((0.105 * 200, 0.148 * 200), rel=0.005)
    assert ("1:200" in notes[1], "page 2 of 2" in notes[2]) == (True, True)
    image = QtGui.QImage.fromData(picture.data)
    assert [image.pixelColor(at, at).name() for at in (5, 1000)] == ["#ff0000", "#ffffff"]
    assert "assumed" in import_picture(path)[1][1]
    with pytest.raises(InputError, match=r"a\.pdf: there is no page 3"):
        import_picture(path, None, ImportOptions(page=3))
    path.write_bytes(path.read_bytes()[:200])
    with pytest.raises(InputError, match="damaged"):
        import_picture(path)

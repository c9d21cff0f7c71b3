from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt, QTimer
from PySide6.QtGui import QImage, QWheelEvent
from PySide6.QtWidgets import QApplication, QMessageBox, QWidget

from designer.document.document import Document
from designer.formats.dxf.export import write_dxf
from designer.panels.plan_import.drawing_dialog import DrawingDialog
from designer.panels.plan_import.entry import import_plan
from designer.panels.plan_import.picture_dialog import PictureDialog
from solvers.errors import InputError
from solvers.geometry.site import site_shapes
from solvers.model import Placement, Project
from tests.designer.formats.dxf.factory import Style, save_factory
from tests.designer.formats.dxf.plant import PLANT
from tests.designer.formats.dxf.sketch import Sketch, are_connected
from tests.designer.formats.pdf_plan import save_pdf
from tests.designer.storeys import sheet_of_plans

LEFT = Qt.MouseButton.LeftButton
Key = Qt.Key


@pytest.fixture
def run(qtbot):
    """Imports a file, and lets `act` use the dialog that opens."""
    parent = QWidget()
    qtbot.addWidget(parent)

    def run_import(document, path, act):
        faults = []

        def look():
            dialog = QApplication.activeModalWidget()
            if isinstance(dialog, DrawingDialog | PictureDialog | QMessageBox):
                timer.stop()
                try:
                    act(dialog)
                except BaseException as fault:
                    faults.append(fault)
                if dialog.isVisible():
                    faults.append(AssertionError("the dialog stayed open"))
                    dialog.reject()

        timer = QTimer(interval=10, timeout=look)
        timer.start()
        try:
            was_imported = import_plan(document, path, parent)
        finally:
            timer.stop()
        if faults:
            raise faults[0]
        return was_imported

    return run_import


def pixel(dialog, x, y):
    return dialog.preview.camera.to_screen((x, y)).toPoint()


def settle(qtbot, dialog):
    qtbot.waitUntil(dialog.busy.isHidden, timeout=20_000)


def drag_crop(qtbot, dialog, start, end):
    qtbot.mouseClick(dialog.crop, LEFT)
    qtbot.mousePress(dialog.preview, LEFT, pos=pixel(dialog, *start))
    qtbot.mouseMove(dialog.preview, pixel(dialog, *end))
    qtbot.mouseRelease(dialog.preview, LEFT, pos=pixel(dialog, *end))
    settle(qtbot, dialog)


def test_a_skewed_plan_with_a_wrong_header_needs_one_click(qtbot, run, tmp_path):
    def act(dialog):
        assert "inches, which looks wrong" in dialog.warning.text()
        assert dialog.angle.value() == 12 and dialog.levels.isHidden()
        assert dialog.layers.boxes["Walls"].currentText() == "Wall"
        qtbot.mouseClick(dialog.ok, LEFT)

    document = Document(Project())
    assert run(document, save_factory(tmp_path / "a.dxf", Style(header=1, turn=12)), act)
    assert site_shapes(document.project.site).bounds == pytest.approx((0, 0, 48, 30), abs=1e-4)
    document.undo_stack.undo()
    assert document.project == Project()


def test_a_sheet_with_several_plans_is_offered_as_levels(qtbot, run, tmp_path):
    def act(dialog):
        assert not dialog.imported.site.levels
        qtbot.mouseClick(dialog.levels, LEFT, pos=QPoint(8, dialog.levels.height() // 2))
        settle(qtbot, dialog)
        assert "2 further levels" in dialog.summary.text()
        qtbot.mouseClick(dialog.ok, LEFT)

    document = Document(Project())
    assert run(document, sheet_of_plans(tmp_path), act)
    assert {level.id for level in document.project.site.levels} == {"Basement", "Mezzanine"}


def test_roles_crop_and_a_known_length(qtbot, run, tmp_path):
    def act(dialog):
        qtbot.keyClicks(dialog.layers.boxes["Machines"], "i")
        assert not dialog.ok.isEnabled()
        drag_crop(qtbot, dialog, (50_000, 34_000), (39_000, 25_000))
        assert not dialog.imported.site.walls
        drag_crop(qtbot, dialog, (-1500, -1500), (30_000, 31_500))
        qtbot.mouseClick(dialog.known.button, LEFT)
        # Beside the corners, to which the ruler snaps.
        qtbot.mouseClick(dialog.preview, LEFT, pos=pixel(dialog, 0, 0) + QPoint(-3, 3))
        qtbot.mouseClick(dialog.preview, LEFT, pos=pixel(dialog, 0, 30_000) + QPoint(-3, -3))
        qtbot.keyClicks(dialog.known.length, "x")
        settle(qtbot, dialog)
        assert not dialog.ok.isEnabled()
        qtbot.keyClicks(dialog.known.length, "\b33")
        settle(qtbot, dialog)
        qtbot.keyClick(dialog.known.length, Key.Key_Return)

    document = Document(Project())
    assert run(document, save_factory(tmp_path / "a.dxf"), act)
    project = document.project
    assert (project.facilities, len(project.site.obstacles)) == ((), 6)
    assert site_shapes(project.site).bounds[3] == pytest.approx(33)


def test_the_wheel_zooms_and_escape_ends_the_tool_before_the_dialog(qtbot, run, tmp_path):
    def act(dialog):
        preview, at = dialog.preview, QPointF(100, 80)
        before = preview.camera
        keys = Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier
        wheel = QWheelEvent(
            at, at, QPoint(), QPoint(0, 240), *keys, Qt.ScrollPhase.NoScrollPhase, False
        )
        QApplication.sendEvent(preview, wheel)
        assert preview.camera.scale > before.scale
        assert preview.camera.to_site(at) == pytest.approx(before.to_site(at))
        qtbot.mouseClick(dialog.crop, LEFT)
        qtbot.keyClick(preview, Key.Key_Escape)
        assert dialog.isVisible()
        assert not dialog.crop.isChecked()
        qtbot.keyClick(dialog.units, Key.Key_Down)
        qtbot.keyClick(preview, Key.Key_Escape)

    document = Document(Project())
    assert not run(document, save_factory(tmp_path / "a.dxf"), act)
    assert document.undo_stack.count() == 0


def test_an_edit_that_arrives_meanwhile_is_kept(qtbot, run, tmp_path):
    def act(dialog):
        document.edit("Rename", replace(document.project, name="Later"))
        qtbot.mouseClick(dialog.ok, LEFT)

    document = Document(Project())
    run(document, save_factory(tmp_path / "a.dxf"), act)
    assert (document.project.name, len(document.project.site.walls)) == ("Later", 3)


def test_an_export_comes_back_as_a_layout(qtbot, run, tmp_path):
    moved = PLANT.layout.placing({"Säge": Placement((12, 19))})
    write_dxf(PLANT.with_layout(moved), tmp_path / "a.dxf")
    document = Document(PLANT)
    assert run(
        document, tmp_path / "a.dxf", lambda box: qtbot.mouseClick(box.defaultButton(), LEFT)
    )
    assert [each.placements for each in document.project.layouts] == [
        PLANT.layout.placements,
        moved.placements,
    ]


def test_a_picture_is_scaled_by_two_clicks(qtbot, run, tmp_path):
    def act(dialog):
        for x in (100, 300):
            qtbot.mouseClick(dialog.preview, LEFT, pos=pixel(dialog, x, 50))
        qtbot.keyClicks(dialog.known.length, "12,5")
        qtbot.mouseClick(dialog.ok, LEFT)

    image = QImage(400, 200, QImage.Format.Format_RGB32)
    image.fill("white")
    image.save(str(tmp_path / "a.png"))
    document = Document(Project())
    assert run(document, tmp_path / "a.png", act)
    assert document.project.pictures[0].size == pytest.approx((25, 12.5), rel=0.01)


def test_a_damaged_dwg_gets_advice(run, tmp_path):
    (tmp_path / "a.dwg").write_bytes(b"AC1032")
    with pytest.raises(InputError, match="Save As"):
        run(Document(Project()), tmp_path / "a.dwg", None)


def test_one_click_fixes_a_finding_or_corrects_the_plan_and_can_be_undone(qtbot, run, tmp_path):
    def act(dialog):
        assert len(dialog.findings.findings) == 2
        scale = dialog.preview.camera.scale
        item = dialog.findings.visualItemRect(dialog.findings.topLevelItem(0))
        qtbot.mouseClick(dialog.findings.viewport(), LEFT, pos=item.topLeft() + QPoint(9, 9))
        assert dialog.preview.camera.scale != scale
        qtbot.mouseClick(dialog.fit, LEFT)
        qtbot.mouseClick(dialog.tools.buttons["remove-room"], LEFT)
        for at in ((3, 10), (27, 4)):
            qtbot.mouseClick(dialog.preview, LEFT, pos=pixel(dialog, *at))
        settle(qtbot, dialog)
        assert dialog.findings.isHidden()
        qtbot.mouseClick(dialog.tools.undo, LEFT)
        settle(qtbot, dialog)
        qtbot.mouseClick(dialog.findings.fix_buttons[0], LEFT)
        settle(qtbot, dialog)
        qtbot.mouseClick(dialog.ok, LEFT)

    sketch, document = Sketch(tmp_path / "a.dxf"), Document(Project())
    sketch.hall()
    sketch.wall([(6, 0.3), (6, 19.7)])
    sketch.wall([(24, 0.3), (24, 8), (29.7, 8)])
    assert run(document, sketch.saved(), act)
    assert site_shapes(document.project.site).bounds[0] == pytest.approx(5.9, abs=0.01)
    assert are_connected(document.project.site, (10, 10), (27, 4))


def test_an_unknown_scale_asks_for_a_length_at_once(qtbot, run, tmp_path):
    def act(dialog):
        assert ("known length," in dialog.summary.text(), dialog.ok.isEnabled()) == (True, False)
        for x in (0, 5):
            qtbot.mouseClick(dialog.preview, LEFT, pos=pixel(dialog, x, 0))
        qtbot.keyClicks(dialog.known.length, "30")
        settle(qtbot, dialog)
        qtbot.mouseClick(dialog.ok, LEFT)

    sketch, document = Sketch(tmp_path / "a.dxf", header=0, unit=6), Document(Project())
    sketch.hall()
    sketch.door((15, 0.3))
    assert run(document, sketch.saved(), act)
    assert site_shapes(document.project.site).bounds == pytest.approx((0, 0, 30, 20))


def test_a_page_of_a_pdf_and_its_scale(qtbot, run, tmp_path):
    def act(dialog):
        qtbot.keyClick(dialog.page, Key.Key_Up)
        assert dialog.paper_scale.value() == 200
        qtbot.keyClick(dialog.paper_scale, Key.Key_Up)
        qtbot.mouseClick(dialog.ok, LEFT)

    document = Document(Project())
    assert run(document, save_pdf(tmp_path / "a.pdf"), act)
    assert document.project.pictures[0].size[0] == pytest.approx(0.105 * 250, rel=0.005)

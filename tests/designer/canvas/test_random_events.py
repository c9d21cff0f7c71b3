"""Long seeded sequences of whatever a hand can do. Slots that raise fail the test by themselves."""

import os
import random

import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QApplication

from designer.canvas.mime import library_mime, tray_mime
from designer.canvas.tools.catalogue import TOOLS
from designer.document import edits
from designer.document.selection import Ref
from designer.formats.project_file import validate
from designer.panels.level_actions import LevelActions
from solvers.model import METRES, Facility, Project
from solvers.search.results import Frame
from tests.designer.canvas.driving import CTRL, LEFT, MIDDLE, PLAIN, RIGHT, SHIFT
from tests.designer.canvas.plants import SHOP, TANGLE
from tests.designer.storeys import two_storeys

SEEDS = int(os.environ.get("FLOORWRIGHT_TEST_SEEDS", "6"))
EVENTS = 350
KEYS = ["Return", "Esc", "Backspace", "A", "R", "Shift+R", "K", "U", "Left", "Shift+Up", "Home"]
KEYS += ["Ctrl+A", "Ctrl+C", "Ctrl+V", "Ctrl+D", "Ctrl+G", "Ctrl+X", "Del", "S", "T", "Shift+L"]
TEXTS = ["5\n", "0\n", "3,4\n", "@0,0\n", "@-2,6\n", "4x3\n", "0x0\n", "2<45\n", "-1\n", ".\n", "7"]
TEXTS += ["9999999999,0\n", "0.000000000001x1\n", "1,000\n"]


class Monkey:
    def __init__(self, user, seed):
        self.user, self.canvas, self.chance = user, user.canvas, random.Random(seed)

    def spot(self):
        """Anywhere in view, but mostly where there is something to take hold of."""
        x0, y0, x1, y1 = self.canvas.camera.box
        scene, tool = self.canvas.scene, self.canvas.tool
        choices = [
            [(self.chance.uniform(x0, x1), self.chance.uniform(y0, y1))],
            [body.placement.centre for body in scene.bodies.values()],
            [point for part in scene.parts.values() for point in part.line],
            [part.box[:2] for part in scene.parts.values()],
            *[[handle.point for handle in getattr(tool, "handles", ())]] * 2,
        ]
        return self.chance.choice(self.chance.choice([spots for spots in choices if spots]))

    def held(self):
        return self.chance.choice([PLAIN, PLAIN, PLAIN, SHIFT, CTRL])

    def mouse(self):
        user, button = self.user, self.chance.choice([LEFT] * 8 + [RIGHT, MIDDLE])
        if user.buttons & button:
            user.move(self.spot(), self.held())
            user.release(self.spot(), self.held(), button)
        elif self.chance.random() < 0.5:
            user.drag(self.spot(), self.spot(), self.held(), button, self.chance.random() < 0.7)
        elif self.chance.random() < 0.8:
            user.click(self.spot(), held=self.held(), button=button)
        else:
            user.double_click(self.spot())
        if menu := QApplication.activePopupWidget():
            action = self.chance.choice(menu.actions())
            menu.close()
            action.trigger()

    def outside(self):
        """What panels, menus and a search do, whatever the hand is in the middle of."""
        document, choose = self.canvas.document, self.chance.choice
        project, everything = document.project, list(self.canvas.context.scene.parts)
        everything += [Ref("facility", name) for name in project.facility]
        some = self.chance.sample(everything, min(len(everything), choose([1, 1, 3])))
        choose(
            [
                document.undo_stack.undo,
                document.undo_stack.undo,
                document.undo_stack.redo,
                lambda: document.select(some),
                lambda: self.canvas.context.commit("Delete", lambda p: edits.delete(p, some[:1])),
                lambda: document.edit("Units", self.in_other_units(project)),
                lambda: choose(list(self.canvas.actions.edit.values())).trigger(),
                lambda: self.user.drop(tray_mime(project.facility), self.spot()),
                lambda: self.user.drop(library_mime(Facility("f", area=9)), self.spot()),
                lambda: self.canvas.add_facility(Facility("g", size=(2, 1), clearance=0.5)),
                lambda: self.user.wheel(self.spot(), choose([-3, 2, 5])),
                self.search,
            ]
        )()

    def in_other_units(self, project):
        converted = edits.convert_units(project, self.chance.choice(list(METRES)))
        return converted if abs(max(self.canvas.scene.box, key=abs)) < 1e9 else project

    def search(self):
        self.canvas.show_frame(Frame(TANGLE.layouts[1], 0.0))
        self.mouse()
        self.canvas.repaint()
        self.canvas.show_frame(None)

    def act(self):
        choose = self.chance.choice
        choose(
            [
                *[self.mouse] * 9,
                *[lambda: self.user.key(choose(KEYS))] * 3,
                *[self.outside] * 2,
                lambda: self.user.key(choose(TOOLS).shortcut),
                lambda: self.user.key("V"),
                lambda: self.user.type(choose(TEXTS)),
            ]
        )()


def check(user, start, seen, fewest):
    QGuiApplication.clipboard().clear()
    assert len(seen) > fewest
    for project in seen:
        validate(project)
    user.canvas.document.undo_stack.setIndex(0)
    assert user.project == start


@pytest.mark.parametrize("seed", range(SEEDS))
def test_the_project_stays_valid_and_undoing_everything_restores_it(drive, seed):
    start = (TANGLE, SHOP, Project(units="ft"))[seed % 3]
    user = drive(start)
    monkey, seen = Monkey(user, seed), []
    user.canvas.document.changed.connect(lambda _: seen.append(user.project))
    for count in range(EVENTS):
        monkey.act()
        if count % 4 == 0:
            user.canvas.document.evaluate_now()
            user.canvas.repaint()
    check(user, start, seen, 30)


@pytest.mark.parametrize("seed", range(SEEDS // 3))
def test_so_does_a_building_with_levels(drive, seed):
    user = drive(start := two_storeys())
    levels, monkey, seen = LevelActions(user.canvas), Monkey(user, seed), []
    monkey.search = user.canvas.repaint
    user.canvas.document.changed.connect(lambda _: seen.append(user.project))
    for count in range(EVENTS // 2):
        monkey.act()
        if count % 4 == 0:
            monkey.chance.choice(levels.editing + 3 * levels.viewing).trigger()
            user.key(monkey.chance.choice(["Shift+PgUp", "Shift+PgDown"]))
            user.canvas.document.evaluate_now()
            user.canvas.repaint()
    check(user, start, seen, 15)

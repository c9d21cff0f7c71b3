"""Long seeded sequences of whatever a user might do, anywhere in the window."""

import os
import random

import pytest
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtWidgets import (
    QAbstractButton,
    QAbstractItemView,
    QApplication,
    QComboBox,
    QLineEdit,
    QMessageBox,
    QTabBar,
    QWidget,
)

import samples
from designer.formats import project_file
from solvers.evaluation import evaluate
from tests.designer.canvas.driving import PLAIN, SHIFT
from tests.designer.window import scripted
from tests.designer.window.plants import workshop

# More seeds make a longer hunt: FLOORWRIGHT_RANDOM_RUNS=100.
RUNS, STEPS = int(os.environ.get("FLOORWRIGHT_RANDOM_RUNS", 2)), 200
KEYS = (
    *"VVVOWDPCZFLMRKU",
    *("Esc", "Return", "Del", "Backspace", "Tab", "Left", "Down", "F2", "F5", "F6", "F7", "F8"),
    *(f"Ctrl+{letter}" for letter in "ZZZYDACVXGT1235"),
    "Shift+F5",
)
TEXTS = ("3", "0", "-1", "2,5", "12", "1e9", "1e-9", "", "mill", "<b>&", "0.001", "45")
# These write files, or run for long.
AVOIDED = ("Open", "Save", "Export", "Import", "Compare")


class Monkey:
    def __init__(self, user, seed):
        self.user, self.dice = user, random.Random(seed)

    def step(self):
        moves = (self.click_plan, self.drag_plan, self.key, self.click_widget, self.fill)
        self.dice.choices(moves, (3, 2, 4, 6, 4))[0]()
        QApplication.processEvents()
        while popup := QApplication.activePopupWidget():
            self.user.key(self.dice.choice(("Esc", "Down", "Return")))
            if self.dice.random() < 0.3:
                popup.close()

    def answer(self, dialog):
        if isinstance(dialog, QMessageBox):
            self.dice.choice(dialog.buttons()).click()
        else:
            dialog.reject()

    def click_plan(self):
        self.user.plan.click(self._place(), held=self.dice.choice((PLAIN, PLAIN, SHIFT)))

    def drag_plan(self):
        self.user.plan.drag(self._place(), self._place())

    def key(self):
        self.user.key(self.dice.choice(KEYS))

    def click_widget(self):
        kind = self.dice.choice((QAbstractButton, QAbstractItemView, QTabBar, QComboBox))
        if widget := self._any(kind):
            target = widget.viewport() if kind is QAbstractItemView else widget
            height = min(target.height(), 100)
            point = QPoint(self.dice.randint(0, target.width()), self.dice.randint(0, height))
            self.user.click(target, point)

    def fill(self):
        if self.dice.random() < 0.6 and (editor := self._any(QLineEdit)):
            self.user.click(editor)
            self.user.key("Ctrl+A")
        self.user.type(self.dice.choice(TEXTS) + self.dice.choice(("\n", "\n", "")))

    def _any(self, kind):
        found = [
            widget
            for widget in self.user.workspace.findChildren(QWidget)
            if isinstance(widget, kind)
            and widget.isVisible()
            and widget.isEnabled()
            and not widget.size().isEmpty()
            and not (kind is QAbstractButton and any(w in widget.text() for w in AVOIDED))
        ]
        return found and self.dice.choice(found)

    def _place(self):
        canvas, placements = self.user.workspace.canvas, self.user.project.layout.placements
        if placements and self.dice.random() < 0.6:
            return self.dice.choice(list(placements.values())).centre
        pixel = QPointF(self.dice.randrange(canvas.width()), self.dice.randrange(canvas.height()))
        return canvas.camera.to_site(pixel)


@pytest.mark.parametrize("seed", range(RUNS))
def test_the_project_stays_sound_and_all_can_be_undone(user, monkeypatch, seed):
    script = scripted.install(monkeypatch)
    script.layouts = lambda project: (scripted.shuffled(project.layout),)
    start = (
        project_file.loads(samples.Sample("job-shop.floor").read()) if seed % 4 == 1 else workshop()
    )
    user.begin_with(start)
    monkey = Monkey(user, seed)
    user.otherwise = monkey.answer
    for step in range(STEPS):
        script.may_end.set() if step % 20 > 15 else script.may_end.clear()
        monkey.step()
        project_file.validate(user.project)
    user.workspace.search.run.abandon()
    assert project_file.loads(project_file.dumps(user.project)) == user.project
    assert user.verdict().cost == pytest.approx(evaluate(user.project).cost)
    assert user.document.undo_stack.count() > 3
    user.document.undo_stack.setIndex(0)
    assert user.project == start and not user.window.isWindowModified()

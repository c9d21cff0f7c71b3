import pytest

from designer.canvas.view import Canvas
from designer.document.document import Document
from tests.designer.canvas.driving import Driver
from tests.designer.canvas.plants import HALL, SHOP


@pytest.fixture
def drive(qtbot):
    """Opens a project on a canvas. A 40 × 24 floor gets 20 pixels a unit, and a grid of 0.5."""

    def opened(project, **options):
        canvas = Canvas(Document(project), **options)
        qtbot.addWidget(canvas)
        canvas.resize(888, 568)
        with qtbot.waitExposed(canvas):
            canvas.show()
        canvas.document.evaluate_now()
        return Driver(canvas)

    return opened


@pytest.fixture
def hall(drive):
    return drive(HALL)


@pytest.fixture
def shop(drive):
    return drive(SHOP)

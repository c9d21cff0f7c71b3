"""A drawing's scale, by its header, its dimensions and its sizes."""

import pytest

from designer.formats.dxf.reading.drawing import Dimension
from designer.formats.dxf.recognition.units import UnknownScale, dimensioned_units
from solvers.model import METRES
from tests.designer.formats.dxf.sketch import Sketch, floor_of


def length_of(imported):
    return floor_of(imported).bounds[2] * METRES[imported.project.units]


@pytest.mark.parametrize(
    ("header", "unit", "length", "thickness"),
    [
        (10, 0.9144, 40, 0.3),
        (7, 1000, 40, 0.3),
        (21, 0.3048006, 40, 0.3),
        (5, 0.01, 4, 0.12),
        (5, 0.01, 450, 0.8),
        (4, 0.001, 600, 0.5),
        (2, 0.3048, 15, 0.15),
    ],
)
def test_a_header_that_can_be_right_is_believed(tmp_path, header, unit, length, thickness):
    sketch = Sketch(tmp_path / "a.dxf", header, unit)
    sketch.hall(length, length / 2, thickness=thickness)
    assert length_of(sketch.imported()) == pytest.approx(length, rel=1e-4)


def test_many_doors_overrule_a_default_header(tmp_path):
    sketch = Sketch(tmp_path / "a.dxf", header=1, unit=0.01)
    sketch.hall(14, 8)
    for x in range(1, 13, 2):
        sketch.door((x, 0.3), width=0.8)
    imported = sketch.imported()
    assert (length_of(imported), "looks wrong" in imported.scale.note) == (pytest.approx(14), True)


@pytest.mark.parametrize(
    ("unit", "factor", "text"),
    [(0.05, 50, "<>"), (0.25, 0.25, "<>"), (0.1, 10, "<>"), (0.37, 0.37, "<> m"), (1, 100, "<>")],
)
def test_dimensions_give_the_scale_of_a_plan_that_is_not_at_full_size(tmp_path, unit, factor, text):
    sketch = Sketch(tmp_path / "a.dxf", header=4, unit=unit)
    sketch.hall(48, 24)
    sketch.door((5, 0.3))
    for end in ((48, 0), (0, 24)):
        style = {"dimlfac": factor, "dimdec": 2}
        sketch.space.add_aligned_dim((0, 0), sketch.at(end), 1, text=text, override=style).render()
    assert length_of(sketch.imported()) == pytest.approx(48)


@pytest.mark.parametrize(
    ("readings", "metres"),
    [
        ([(696, "58'-0\""), (30.5, "2'-6 1/2\"")], [0.0254]),
        ([(12.5, "12,50 m"), (3, "3000mm")], [1]),
        ([(12500, "12,500"), (800, "800")], []),
        ([(100, "123"), (100, "see note"), (100, "77")], []),
    ],
)
def test_what_dimension_texts_say(readings, metres):
    units = dimensioned_units([Dimension("0", 0, *reading) for reading in readings])
    assert [unit.metres for unit in units] == metres


@pytest.mark.parametrize("header", [0, 4])
@pytest.mark.parametrize("unit", [6.1, 0.085, 0.0002])
def test_an_arbitrary_scale_needs_a_known_length(tmp_path, header, unit):
    sketch = Sketch(tmp_path / "a.dxf", header, unit)
    sketch.hall(50, 24)
    for x in (5, 15, 25):
        sketch.door((x, 0.3))
    with pytest.raises(UnknownScale, match="known length"):
        sketch.imported()
    assert length_of(sketch.imported(scale=unit)) == pytest.approx(50)


def test_a_print_without_dimensions_is_read_at_the_scale_that_it_states(tmp_path):
    sketch = Sketch(tmp_path / "a.dxf", header=4, unit=0.2)
    sketch.hall(48, 24)
    sketch.door((5, 0.3))
    sketch.space.add_text("Ground floor 1:200")
    assert length_of(sketch.imported()) == pytest.approx(48)


def test_a_hall_with_only_gates_keeps_its_header(sketch):
    sketch.hall(90, 40)
    for x in (10, 30, 50):
        sketch.door((x, 0.3), width=4)
    assert length_of(sketch.imported()) == pytest.approx(90)

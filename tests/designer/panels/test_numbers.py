import pytest
from hypothesis import given
from hypothesis import strategies as st
from PySide6.QtCore import QLocale

from designer.panels.forms.kinds import Angles
from designer.panels.forms.numbers import parse_number, typed
from solvers.errors import InputError


@pytest.fixture(autouse=True)
def in_english():
    before = QLocale()
    QLocale.setDefault(QLocale("en_GB"))
    yield
    QLocale.setDefault(before)


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("12", 12),
        (" 1,5 ", 1.5),
        (",5", 0.5),
        ("0,125", 0.125),
        ("1.125", 1.125),
        ("−3", -3),
        ("1 234,5", 1234.5),
        ("1.234,5", 1234.5),
        ("1,234.5", 1234.5),
        ("1,234,567", 1234567),
        ("1,5e3", 1500),
    ],
)
def test_numbers_as_people_type_them(text, number):
    assert parse_number(text) == number


@pytest.mark.parametrize(
    "text", ["", "-", "1,500", "1,2,3", "1.234.5", "inf", "nan", "1e999", "3m"]
)
def test_what_is_not_clearly_one_number_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


@given(st.floats(-1e9, 1e9))
def test_what_a_field_shows_can_be_typed_back(number):
    assert parse_number(typed(number)) == pytest.approx(number, abs=1e-4)


@pytest.mark.parametrize("text", ["0,90", "0, 90", "0; 90°", "0 90 0"])
def test_lists_of_angles(text):
    assert Angles().parse(text) == (0, 90)

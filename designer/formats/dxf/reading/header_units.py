"""The units that a drawing's header can name."""

from typing import NamedTuple


class LengthUnit(NamedTuple):
    name: str
    symbol: str
    metres: float


_SURVEY_FOOT = 1200 / 3937

# By the value of $INSUNITS.
HEADER_UNITS = {
    1: LengthUnit("inches", "in", 0.0254),
    2: LengthUnit("feet", "ft", 0.3048),
    3: LengthUnit("miles", "mi", 1609.344),
    4: LengthUnit("millimetres", "mm", 0.001),
    5: LengthUnit("centimetres", "cm", 0.01),
    6: LengthUnit("metres", "m", 1.0),
    7: LengthUnit("kilometres", "km", 1e3),
    8: LengthUnit("microinches", "µin", 2.54e-8),
    9: LengthUnit("mils", "mil", 2.54e-5),
    10: LengthUnit("yards", "yd", 0.9144),
    11: LengthUnit("ångströms", "Å", 1e-10),
    12: LengthUnit("nanometres", "nm", 1e-9),
    13: LengthUnit("micrometres", "µm", 1e-6),
    14: LengthUnit("decimetres", "dm", 0.1),
    15: LengthUnit("decametres", "dam", 10.0),
    16: LengthUnit("hectometres", "hm", 100.0),
    17: LengthUnit("gigametres", "Gm", 1e9),
    18: LengthUnit("astronomical units", "au", 149_597_870_700.0),
    19: LengthUnit("light years", "ly", 9.4607304725808e15),
    20: LengthUnit("parsecs", "pc", 3.0856775814913673e16),
    21: LengthUnit("US survey feet", "ft", _SURVEY_FOOT),
    22: LengthUnit("US survey inches", "in", _SURVEY_FOOT / 12),
    23: LengthUnit("US survey yards", "yd", _SURVEY_FOOT * 3),
    24: LengthUnit("US survey miles", "mi", _SURVEY_FOOT * 5280),
}
# The units that a project can have, by symbol.
USUAL_UNITS = {HEADER_UNITS[code].symbol: HEADER_UNITS[code] for code in (6, 5, 4, 2, 1)}

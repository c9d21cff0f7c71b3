"""The project's fields that turn travel into hours and money."""

from designer.panels.forms.accessor import ROOT
from designer.panels.forms.fields import Field, Section
from designer.panels.forms.kinds import NOT_NEGATIVE, POSITIVE, Name, Text

_OF = ROOT / "economics"
_HORIZON = "A search makes only the moves that earn their cost of moving in this time"
TIME_AND_MONEY = Section(
    "Time and money",
    (
        Field("Speed", POSITIVE, _OF / "speed", "m/s", "The mean speed of a trip"),
        Field("Hourly rate", NOT_NEGATIVE, _OF / "rate", "{money}", "What an hour of travel costs"),
        Field("Currency", Text(), _OF / "currency", tip="A sign or a code. Nothing is converted"),
        Field("Period", Name(), _OF / "period", tip="A flow’s amount is its trips in this time"),
        Field("Payback within", POSITIVE, _OF / "horizon", "periods", _HORIZON),
    ),
    folded=True,
)

"""The fields that turn travel into hours and money."""

from designer.panels.forms.fields import Field, Section
from designer.panels.forms.kinds import NOT_NEGATIVE, POSITIVE, Name
from designer.panels.forms.lens import WHOLE

ECONOMICS = WHOLE / "economics"
SECTION = Section(
    "Speed, rate and period",
    (
        Field("Speed", POSITIVE, "speed", "m/s", "The mean speed of a trip"),
        Field("Rate", NOT_NEGATIVE, "rate", "{money}/h", "What an hour of travel costs"),
        Field("Currency", Name(), "currency", tip="A sign or a code. Nothing is converted"),
        Field(
            "Period", Name(), "period", tip="The time in which a flow makes its trips: year, week…"
        ),
        Field(
            "Pay back within",
            POSITIVE,
            "horizon",
            "periods",
            "A search makes only the moves that earn their cost of moving in this time",
        ),
    ),
    folded=True,
)

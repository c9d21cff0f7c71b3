"""Where the user's settings, own library and recovery files are kept."""

import os
from pathlib import Path

import platformdirs

HOME_VARIABLE = "FLOORWRIGHT_HOME"


def user_folder() -> Path:
    """It may not exist yet."""
    named = os.environ.get(HOME_VARIABLE)
    return Path(named) if named else platformdirs.user_data_path("floorwright", appauthor=False)

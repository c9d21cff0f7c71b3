import os
import signal
import sys
from pathlib import Path

import pytest
from hypothesis import settings

from tests.without_qt import skip_qt_tests_if_need_be

os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if sys.platform == "win32":  # there the offscreen platform knows no folder of fonts
    os.environ.setdefault("QT_QPA_FONTDIR", str(Path(os.environ["WINDIR"], "Fonts")))

# A shell starts a job in the background with Ctrl+C ignored, and some tests press it.
signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=30, database=None)
settings.load_profile("seeded")


def pytest_addoption(pluginmanager):
    # The one hook that runs before pytest-qt loads Qt.
    skip_qt_tests_if_need_be(pluginmanager)


@pytest.fixture(scope="session")
def shared():
    """The folder of outside inputs beside the checkout. Tests that need it skip without it."""
    folder = Path(__file__).parents[2] / "shared"
    if not (folder / "contract.md").exists():
        pytest.skip("needs the benchmarks, plans and tables in ../shared")
    return folder

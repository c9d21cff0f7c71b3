"""On a machine without Qt's system libraries, the tests that need them skip and say why."""

import re

import pytest

from designer.desktop import missing_libraries

_LOADING_FAILED = re.compile(r"cannot open shared object file|Qt needs system libraries")


def skip_qt_tests_if_need_be(pluginmanager):
    if advice := missing_libraries("offscreen"):
        pluginmanager.unregister(name="pytest-qt")
        pluginmanager.register(_Skipper(advice), "without-qt")


class _Skipper:
    def __init__(self, advice):
        self._advice = advice

    @pytest.fixture(scope="session")
    def qapp(self):
        import PySide6.QtWidgets  # noqa: F401

    @pytest.fixture
    def qtbot(self, qapp):
        pass

    @pytest.hookimpl(wrapper=True)
    def pytest_make_collect_report(self):
        return self._excused((yield))

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(self):
        return self._excused((yield))

    def _excused(self, report):
        if report.failed and _LOADING_FAILED.search(report.longreprtext + report.capstderr):
            report.outcome, report.longrepr = "skipped", (__file__, 1, f"Skipped: {self._advice}")
        return report

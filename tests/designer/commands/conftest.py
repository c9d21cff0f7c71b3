from typing import NamedTuple

import pytest

from designer.cli import DEBUG_VARIABLE, main


class Run(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def floorwright(capsys, monkeypatch, tmp_path):
    """Runs the command in an empty folder. An unexpected fault fails the test."""
    (folder := tmp_path / "Größe 1").mkdir()
    monkeypatch.chdir(folder)
    monkeypatch.setenv(DEBUG_VARIABLE, "1")

    def run(*arguments):
        return Run(main([str(argument) for argument in arguments]), *capsys.readouterr())

    return run

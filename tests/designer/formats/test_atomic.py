import os
import subprocess
import sys
import time
from contextlib import nullcontext
from pathlib import Path

import pytest

from designer.formats.atomic import check_writable, replacing
from designer.formats.project_file import load, save
from solvers.errors import InputError
from solvers.model import Project

CHECKOUT = Path(__file__).parents[3]
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and permissions")

SAVE_FOR_EVER = """
import itertools, sys
from designer.formats.project_file import save
from solvers.model import Project
for count in itertools.count():
    save(Project(name=str(count), extra={"padding": "x" * 4_000_000}), sys.argv[1])
"""
SAVE_TO_A_FULL_DISK = """
import resource, sys
from designer.formats.project_file import save
from solvers.errors import InputError
from solvers.model import Project
resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))
try:
    save(Project(name="x" * 5000), sys.argv[1])
except InputError as error:
    print(error)
"""


@pytest.fixture
def old(tmp_path):
    save(Project(name="old"), path := tmp_path / "größe plant.floor")
    return path


def test_a_process_killed_while_saving_leaves_a_whole_file(old):
    def is_writing():
        return len(list(old.parent.iterdir())) > 1

    # A kill may fall between two saves. Only a spare file left behind proves that it did not.
    for _ in range(20):
        with subprocess.Popen([sys.executable, "-c", SAVE_FOR_EVER, old], cwd=CHECKOUT) as saver:
            while not is_writing() and saver.poll() is None:
                time.sleep(0.0005)
            saver.kill()
        project = load(old)
        assert project.name == "old" or len(project.extra["padding"]) == 4_000_000
        if is_writing():
            return
    pytest.fail("no kill fell into a save")


@posix_only
def test_a_full_disk_leaves_the_old_file_and_nothing_else(old):
    command = [sys.executable, "-B", "-c", SAVE_TO_A_FULL_DISK, old]
    said = subprocess.run(command, cwd=CHECKOUT, capture_output=True, check=True).stdout
    assert said.startswith(b"cannot write")
    assert load(old).name == "old"
    assert list(old.parent.iterdir()) == [old]


def test_a_failing_writer_leaves_the_old_file_and_nothing_else(old):
    with pytest.raises(ZeroDivisionError), replacing(old) as spare:
        spare.write_text("half")
        raise ZeroDivisionError
    assert load(old).name == "old"
    assert list(old.parent.iterdir()) == [old]


def test_places_that_cannot_be_written(old):
    for path, cause in ((old.parent, "it is a folder"), (old.parent / "a" / "b", "no folder")):
        with pytest.raises(InputError, match=cause):
            check_writable(path)
    assert list(old.parent.iterdir()) == [old]


@posix_only
def test_read_only_files_and_folders_are_respected(old):
    if os.geteuid() == 0:
        pytest.skip("root may write anywhere")
    for locked, cause in ((old, "the file is read-only"), (old.parent, "the folder is read-only")):
        locked.chmod(0o555)
        with pytest.raises(InputError, match=cause):
            save(Project(), old)
        locked.chmod(0o755)
    assert load(old).name == "old"


@posix_only
def test_a_link_stays_a_link_and_permissions_are_kept(old):
    old.chmod(0o640)
    (link := old.with_name("link.floor")).symlink_to(old)
    save(Project(name="new"), link)
    assert link.is_symlink()
    assert (load(old).name, old.stat().st_mode & 0o777) == ("new", 0o640)


@posix_only
def test_a_pipe_is_written_to_and_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    save(Project(), pipe)
    assert b"floorwright" in os.read(reader, 1000)
    os.close(reader)
    assert pipe.is_fifo()


@pytest.mark.parametrize(("refusals", "content"), [(2, b"new"), (99, b"old")])
def test_a_file_that_is_held_open_for_a_moment_is_waited_for(
    tmp_path, monkeypatch, refusals, content
):
    (path := tmp_path / "plant.floor").write_bytes(b"old")
    held, replace = iter(range(refusals)), Path.replace

    def as_on_windows(source, target):
        if next(held, None) is not None:
            raise PermissionError
        return replace(source, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    refused = pytest.raises(InputError, match="another program has the file open")
    with refused if content == b"old" else nullcontext(), replacing(path) as spare:
        spare.write_bytes(b"new")
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [content]

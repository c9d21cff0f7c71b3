"""The project file that a command writes."""

from itertools import count
from pathlib import Path

from designer.document.storage import fingerprint
from designer.formats import export, project_file
from designer.formats.atomic import check_writable
from designer.formats.file_names import DRAWING_SUFFIXES, PICTURE_SUFFIXES
from solvers.errors import InputError
from solvers.model import Project

_OTHER_FORMATS = {*export.SUFFIXES, *DRAWING_SUFFIXES, *PICTURE_SUFFIXES, ".tsv", ".xls", ".ods"}


class ProjectOutput:
    """Make it before the input is read, which may be the same file, so that no change is missed."""

    def __init__(self, path: Path) -> None:
        self.path, self._seen = path, fingerprint(path)

    def check(self) -> None:
        """Finds out before the work, not after it, that a project cannot be saved there."""
        if self.path.suffix.lower() in _OTHER_FORMATS:
            raise InputError(
                f"cannot write {self.path}: this command writes a project, so name it "
                f"{self.path.with_suffix('.floor').name}; "
                "floorwright export makes other formats from it"
            )
        check_writable(self.path)

    def save(self, project: Project) -> None:
        """If the file has been changed meanwhile, saves beside it and raises `InputError`."""
        if fingerprint(self.path) in (None, self._seen):
            project_file.save(project, self.path)
            return
        names = (self.path.with_stem(f"{self.path.stem}-{number}") for number in count(2))
        beside = next(name for name in names if not name.exists())
        project_file.save(project, beside)
        raise InputError(
            f"{self.path} was changed by something else meanwhile, and is left as it is; "
            f"the result, without that change, is in {beside}"
        )

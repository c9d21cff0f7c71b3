"""The user's own facilities, kept as a project file in metres."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from designer.document.edits import scaled_facility
from designer.document.edits.adding import without_ties
from designer.document.storage import user_folder
from designer.formats import project_file
from solvers.model import METRES, Facility, Project, Units, unused_name


def facilities() -> tuple[Facility, ...]:
    """In metres. Raises `InputError` if the file is damaged, which is then never overwritten."""
    return project_file.load(_path()).facilities if _path().exists() else ()


def add(new: Iterable[Facility], units: Units) -> None:
    """One of the same name is replaced."""
    kept = {facility.label: facility for facility in facilities()}
    for facility in new:
        kept.pop(facility.label, None)
        free = unused_name(facility.id, {other.id for other in kept.values()})
        own = replace(without_ties(facility), id=free, name=facility.label)
        kept[facility.label] = scaled_facility(own, METRES[units])
    _write(kept.values())


def remove(name: str) -> None:
    _write(facility for facility in facilities() if facility.id != name)


def _write(kept: Iterable[Facility]) -> None:
    library = Project(name="My facilities", facilities=tuple(kept))
    _path().parent.mkdir(parents=True, exist_ok=True)
    project_file.save(library, _path())


def _path() -> Path:
    return user_folder() / f"library{project_file.EXTENSION}"

"""Projects that ship with the program and open from the Samples menu."""

import json
from dataclasses import dataclass
from functools import cached_property
from importlib.resources import files
from typing import Any

_FOLDERS = ("", "papers/")
_METHODS = {
    "papers/jha8.floor": "pso-passages",
    "papers/kayseri.floor": "aco-grid",
    "papers/luo8.floor": "aco-polar",
    "papers/miri11.floor": "construct-improve",
    "papers/o7.floor": "acs-bays",
}


@dataclass(frozen=True)
class Sample:
    # The file's path inside this package, such as "job-shop.floor" or "papers/o7.floor".
    file: str

    def read(self) -> bytes:
        return files(__name__).joinpath(self.file).read_bytes()

    @property
    def from_paper(self) -> bool:
        return self.file.startswith("papers/")

    @property
    def method(self) -> str | None:
        """The search method of the paper whose case this is."""
        return _METHODS.get(self.file)

    @property
    def title(self) -> str:
        return self._keys["name"]

    @property
    def description(self) -> str:
        return self._keys.get("description", "")

    @property
    def credit(self) -> str:
        return self._keys.get("credit", "")

    @cached_property
    def _keys(self) -> dict[str, Any]:
        return json.loads(self.read())


DEMO = Sample("new-hall.floor")


def catalogue() -> tuple[Sample, ...]:
    """The demo, the other plants, then the papers' cases."""
    found = [
        Sample(prefix + entry.name)
        for prefix in _FOLDERS
        if (folder := files(__name__).joinpath(prefix or ".")).is_dir()
        for entry in folder.iterdir()
        if entry.name.endswith(".floor")
    ]
    return tuple(sorted(found, key=lambda s: (s != DEMO, s.from_paper, s.title)))

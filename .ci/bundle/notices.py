"""Gathers the licence of everything in a package, by finding out where each file came from."""

import json
import re
import shutil
import subprocess
import sys
import sysconfig
from collections.abc import Iterable
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import NamedTuple

HERE = Path(__file__).resolve().parent
OWN_CODE = [HERE.parents[1] / name for name in ("designer", "solvers", "resources", "samples")]
# Qt's wheels name their licence without its text, and list what Qt contains in an SBOM.
QT = "pyside6_essentials", "shiboken6"
NOTICE = re.compile(r"licen[cs]e|copying|notice|copyright|sboms/.*\.spdx$", re.IGNORECASE)
INTRODUCTION = """\
Floorwright comes with the software below, unchanged. Each licence is in the folder of that name.

Qt, PySide6 and Shiboken are used under the LGPL 3.0, and GEOS (in Shapely) under the LGPL 2.1. They
are separate libraries in _internal, which you may replace with your own builds. The sources are at
https://download.qt.io/official_releases/ and https://libgeos.org/.

"""


class Component(NamedTuple):
    name: str
    version: str
    texts: tuple[Path, ...]


def write_licences(sources: Iterable[Path], folder: Path) -> None:
    """Stops the build if a file's origin or its licence is not known."""
    foreign = (s for s in sources if s.is_file() and not any(map(s.is_relative_to, OWN_CODE)))
    # The programs start with PyInstaller's loader.
    found = {*map(origin_of, foreign), of_wheel(metadata.distribution("pyinstaller"))}
    for name, _, texts in found:
        if not texts:
            raise SystemExit(f"{name} is in the package, but its licence was not found")
        (folder / name).mkdir(parents=True, exist_ok=True)
        for number, text in enumerate(texts, 1):
            copy = folder / name / text.name
            shutil.copyfile(
                text, copy.with_name(f"{number}-{text.name}") if copy.exists() else copy
            )
    lines = sorted({f"{name} {version}\n" for name, version, _ in found}, key=str.lower)
    (folder / "README.txt").write_text(INTRODUCTION + "".join(lines), "utf-8")


def origin_of(file: Path) -> Component:
    if component := installed_files().get(file.resolve()):
        return component
    if file.resolve().is_relative_to(Path(sys.base_prefix).resolve()) and sys.base_prefix != "/usr":
        places = Path(sys.base_prefix), Path(sysconfig.get_path("stdlib"))
        texts = tuple(text for place in places for text in place.glob("LICENSE*.txt"))
        return Component("python", sys.version.split()[0], texts)
    return of_debian_package(file)


@cache
def installed_files() -> dict[Path, Component]:
    owners = {}
    for record in Path(sys.base_prefix).glob("conda-meta/*.json"):
        package = json.loads(record.read_bytes())
        texts = Path(package["extracted_package_dir"], "info/licenses").rglob("*")
        component = Component(
            package["name"], package["version"], tuple(filter(Path.is_file, texts))
        )
        owners |= {Path(sys.base_prefix, name).resolve(): component for name in package["files"]}
    for wheel in metadata.distributions():
        owners |= dict.fromkeys(
            (Path(f.locate()).resolve() for f in wheel.files or ()), of_wheel(wheel)
        )
    return owners


def of_wheel(wheel: metadata.Distribution) -> Component:
    texts = [
        Path(file.locate())
        for file in wheel.files or ()
        if NOTICE.search(str(file)) and file.suffix not in (".py", ".pyc", ".pyi")
    ]
    if wheel.name.lower() in QT:
        texts += (HERE / "licences").iterdir()
    return Component(wheel.name, wheel.version, tuple(texts))


def of_debian_package(file: Path) -> Component:
    if not shutil.which("dpkg-query"):
        raise SystemExit(f"{file} is in the package, and only Debian can say where it came from")
    pattern = f"*/{file.parent.name}/{file.name}"
    name = subprocess.check_output(["dpkg-query", "-S", pattern], text=True).partition(":")[0]
    version = subprocess.check_output(["dpkg-query", "-Wf", "${Version}", name], text=True)
    own = Path("/usr/share/doc", name, "copyright")
    # Debian keeps the text of a common licence once, for all packages.
    common = set(re.findall(r"/usr/share/common-licenses/[\w.-]*\w", own.read_text("utf-8")))
    return Component(name, version, (own, *filter(Path.is_file, map(Path, sorted(common)))))

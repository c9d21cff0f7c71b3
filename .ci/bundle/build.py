"""Builds the package for this system: PyInstaller freezes a folder, which is then wrapped."""

import argparse
import os
import platform
import shutil
import subprocess
import sys
import tarfile
import tomllib
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
DIST = ROOT / "dist"
VERSION = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["version"]
SYSTEMS = {"linux": "linux", "win32": "windows"}


def work_folder(system: str) -> Path:
    return ROOT / "build" / system


def freeze(system: str) -> None:
    work = work_folder(system)
    shutil.rmtree(work, ignore_errors=True)
    work.mkdir(parents=True)
    write_icon(work / "floorwright.ico")
    places = ["--distpath", work, "--workpath", work / "pyinstaller"]
    command = [sys.executable, "-m", "PyInstaller", "--log-level", "WARN", *places]
    subprocess.run([*command, HERE / "floorwright.spec"], check=True)
    folder = work / "floorwright"
    shutil.copy(ROOT / "README.md", folder)
    shutil.copytree(ROOT / "docs", folder / "docs")


def write_icon(path: Path) -> None:
    from PIL import Image
    from PySide6.QtCore import QSize
    from PySide6.QtGui import QImageReader

    reader = QImageReader(str(ROOT / "resources/icons/floorwright.svg"))
    reader.setScaledSize(QSize(256, 256))
    reader.read().save(str(picture := path.with_suffix(".png")))
    Image.open(picture).save(path)


def wrap_for_linux(work: Path) -> list[Path]:
    archive = DIST / f"floorwright-{VERSION}-linux-{platform.machine()}.tar.gz"
    with tarfile.open(archive, "w:gz", compresslevel=6) as packed:
        packed.add(work / "floorwright", "floorwright")
        packed.add(HERE / "install.sh", "floorwright/install.sh")
    return [archive]


def wrap_for_windows(work: Path) -> list[Path]:
    """An installer, and an archive for those who may not run one."""
    stem = DIST / f"floorwright-{VERSION}-windows-x64"
    installer, folder = Path(f"{stem}-setup.exe"), work / "floorwright"
    # Removed by name, because the user may keep other things in the folder.
    removals = (
        f'{"RMDir /r" if entry.is_dir() else "Delete"} "$INSTDIR\\{entry.name}"\n'
        for entry in sorted(folder.iterdir())
    )
    (work / "remove.nsh").write_text("".join(removals), "utf-8")
    names = {"VERSION": VERSION, "WORK": work, "INSTALLER": installer}
    definitions = [f"-D{name}={value}" for name, value in names.items()]
    subprocess.run([makensis(), "-V2", *definitions, HERE / "installer.nsi"], check=True)
    return [installer, Path(shutil.make_archive(str(stem), "zip", work, folder.name))]


def makensis() -> str:
    usual = Path(os.environ.get("PROGRAMFILES(X86)", ""), "NSIS")
    if found := shutil.which("makensis") or shutil.which("makensis", path=usual):
        return found
    raise SystemExit("The installer needs NSIS, and makensis was not found.")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only-freeze", action="store_true")
    parser.add_argument("--only-wrap", choices=SYSTEMS.values(), help="what was frozen elsewhere")
    args = parser.parse_args()
    if not (system := args.only_wrap or SYSTEMS.get(sys.platform)):
        parser.error("there are packages only for Linux and Windows")
    if not args.only_wrap:
        freeze(system)
    if not args.only_freeze:
        DIST.mkdir(exist_ok=True)
        wrap = wrap_for_linux if system == "linux" else wrap_for_windows
        for package in wrap(work_folder(system)):
            print(f"Wrote {package}, {package.stat().st_size / 1e6:.0f} MB")


if __name__ == "__main__":
    main()

# PyInstaller's description of the frozen folder. build.py runs it.
import re
import sys
from pathlib import Path

from PyInstaller.utils.hooks import copy_metadata

HERE = Path(SPECPATH)
ROOT = HERE.parents[1]
sys.path.insert(0, str(HERE))
from notices import write_licences

PACKAGES = "designer", "solvers", "resources", "samples"
# Optional imports of the dependencies. readline is under the GPL, too.
UNUSED_MODULES = [
    *("PIL", "curses", "hypothesis", "openpyxl", "pytest", "_pytest", "readline", "setuptools"),
    *("sqlite3", "tkinter", "numba.np.ufunc.omppool", "numba.np.ufunc.tbbpool"),
    *(f"PySide6.Qt{name}" for name in ("Network", "Qml", "Quick", "UiTools")),
]
UNUSED_FILES = re.compile(
    r"PySide6/(Qt/)?translations/|opengl32sw|Qt6(EglFS|Network|Pdf|Qml|Quick|VirtualKeyboard)"
    r"|/plugins/(egldeviceintegrations|generic|networkinformation|tls)/"
    r"|/plugins/.*q(direct2d|eglfs|gtk3|linuxfb|minimalegl|pdf|tvirtualkeyboard|vkkhr|vnc)"
    r"|^(api-ms-win-|ucrtbase\.dll|icu\w*\.dll)"  # part of Windows 10
)
# Not every Linux desktop has these. The rest, such as graphics and fonts, must be its own.
SYSTEM_LIBRARIES = [
    *(f"libxcb-{name}.*" for name in ("cursor", "icccm", "image", "keysyms", "render-util")),
    *("libxcb-shape.*", "libxcb-util.*", "libxcb-xkb.*", "libxkbcommon*"),
    *("libbz2.*", "libcrypto.*", "libffi.*", "liblzma.*", "libssl.*"),
]

files = [
    file.relative_to(ROOT)
    for package in PACKAGES
    for file in sorted((ROOT / package).rglob("*"))
    if file.is_file() and "__pycache__" not in file.parts
]
# Commands, dialogs and methods are imported by name, so every module is listed.
modules = [".".join(file.with_suffix("").parts) for file in files if file.suffix == ".py"]
analysis = Analysis(
    [str(HERE / "start.py")],
    pathex=[str(ROOT)],
    hiddenimports=[*(name.removesuffix(".__init__") for name in modules), "acadsharp_native"],
    datas=[(str(ROOT / file), str(file.parent)) for file in files if file.suffix != ".py"]
    + copy_metadata("floorwright"),
    excludes=UNUSED_MODULES,
    hookspath=[str(HERE / "hooks")],
    # The cache of compiled kernels is keyed by their sources.
    module_collection_mode={"solvers": "pyz+py"},
)
if sys.platform == "linux":
    analysis.exclude_system_libraries(SYSTEM_LIBRARIES)


def is_used(entry):
    name, source, kind = entry
    if kind == "SYMLINK" and UNUSED_FILES.search(source):
        return False
    # direct_url.json names the folder that the package was built in.
    return not UNUSED_FILES.search(Path(name).as_posix()) and Path(name).name != "direct_url.json"


binaries, datas = (list(filter(is_used, part)) for part in (analysis.binaries, analysis.datas))
archive = PYZ(analysis.pure)
icon = str(Path(DISTPATH, "floorwright.ico")) if sys.platform == "win32" else None
programs = [
    EXE(archive, analysis.scripts, exclude_binaries=True, name=name, console=console, icon=icon)
    for name, console in (("floorwright", True), ("floorwright-editor", False))
]
COLLECT(*programs, binaries, datas, name="floorwright")
sources = [source for _, source, kind in (*binaries, *analysis.pure) if kind != "SYMLINK"]
write_licences(map(Path, sources), Path(DISTPATH, "floorwright", "licences"))

"""Whether Qt can start here. It aborts the process when it cannot, so this is found out first."""

import ctypes
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Iterable
from importlib.util import find_spec
from pathlib import Path

_SCREENLESS = ("offscreen", "minimal")
# What Qt's X11 plugin needs, for a machine that cannot say which of them it lacks.
_USUAL = (
    *("libEGL.so.1", "libGL.so.1", "libfontconfig.so.1", "libdbus-1.so.3", "libglib-2.0.so.0"),
    *("libxkbcommon-x11.so.0", "libxcb-cursor.so.0", "libxcb-icccm.so.4", "libxcb-keysyms.so.1"),
    "libxcb-shape.so.0",
)
# Debian names a library's package after it, with these exceptions.
_DEBIAN = {"libgthread-2.0.so.0": "libglib2.0-0", "libglib-2.0.so.0": "libglib2.0-0"}


def is_offscreen() -> bool:
    return _asked_platform() in _SCREENLESS


def has_display() -> bool:
    if is_offscreen():
        return False
    if sys.platform != "linux" or _asked_platform() not in ("", "xcb", "wayland"):
        return True
    return bool(os.environ.get("WAYLAND_DISPLAY")) or _x_server_answers()


def missing_libraries(platform: str | None = None) -> str | None:
    """If Qt lacks system libraries: a message that ends in the line that installs them."""
    if sys.platform != "linux" or not (spec := find_spec("PySide6")) or not spec.origin:
        return None
    qt = Path(spec.origin).parent / "Qt"
    plugins = [
        plugin
        for name in ([platform] if platform else _likely_platforms())
        for plugin in sorted(qt.glob(f"plugins/platforms/libq{name}*.so"))
    ]
    if not plugins or any(map(_loads, plugins)):
        return None
    libraries = _not_found(plugins[0]) or _USUAL
    return f"Qt needs system libraries that are missing. Install them with:\n  {_line(libraries)}"


def _asked_platform() -> str:
    return re.split("[:;-]", os.environ.get("QT_QPA_PLATFORM", ""))[0]


def _likely_platforms() -> list[str]:
    if asked := _asked_platform():
        return [asked]
    servers = {"wayland": "WAYLAND_DISPLAY", "xcb": "DISPLAY"}
    return [name for name, variable in servers.items() if os.environ.get(variable)]


def _x_server_answers() -> bool:
    if not os.environ.get("DISPLAY"):
        return False
    try:
        xcb = ctypes.CDLL("libxcb.so.1")
    except OSError:
        return True  # `missing_libraries` has the better message
    xcb.xcb_connect.restype = ctypes.c_void_p
    # It stays open: some servers reset when their last client leaves, and turn the next away.
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    return not xcb.xcb_connection_has_error(connection)


def _loads(library: Path) -> bool:
    try:
        ctypes.CDLL(str(library))
    except OSError:
        return False
    return True


def _not_found(library: Path) -> list[str]:
    try:
        listing = subprocess.run(["ldd", library], capture_output=True, check=False).stdout
    except OSError:
        return []
    return sorted(set(re.findall(r"(\S+) => not found", listing.decode(errors="replace"))))


def _line(libraries: Iterable[str]) -> str:
    sudo = "sudo " if sys.platform == "linux" and os.geteuid() else ""
    if shutil.which("apt-get"):
        packages = " ".join(sorted(set(map(_debian_package, libraries))))
        return f"{sudo}apt-get update && {sudo}apt-get install -y {packages}"
    for manager in ("dnf", "zypper"):
        if shutil.which(manager):
            return f"{sudo}{manager} install " + " ".join(f"'{n}()(64bit)'" for n in libraries)
    return f"your package manager, which has {', '.join(libraries)}"


def _debian_package(library: str) -> str:
    stem, _, version = library.lower().partition(".so.")
    return _DEBIAN.get(library, f"{stem}{'-' if stem[-1].isdigit() else ''}{version}")

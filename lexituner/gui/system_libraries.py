"""Finding out that a window cannot open while that can still be said: Qt itself aborts the process.

Run as a module, this prints the Debian packages that are lacking. It imports nothing of Qt.
"""

import ctypes
import os
import sys
from collections.abc import Iterable

from lexituner.errors import LexiTunerError

_ALWAYS = {
    "libEGL.so.1": "libegl1",
    "libGL.so.1": "libgl1",
    "libX11.so.6": "libx11-6",
    "libdbus-1.so.3": "libdbus-1-3",
    "libfontconfig.so.1": "libfontconfig1",
    "libfreetype.so.6": "libfreetype6",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libxkbcommon.so.0": "libxkbcommon0",
}
_X11 = {
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxcb.so.1": "libxcb1",
    "libxcb-cursor.so.0": "libxcb-cursor0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render.so.0": "libxcb-render0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-util.so.1": "libxcb-util1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
}
_WAYLAND = {"libwayland-client.so.0": "libwayland-client0", "libwayland-cursor.so.0": "libwayland-cursor0"}
_PACKAGES = _ALWAYS | _X11 | _WAYLAND
_WITHOUT_WINDOW = "The other commands need no window: see `lexituner --help`."


def check_display() -> None:
    """Raise LexiTunerError if a library that Qt needs is missing, or there is no display to open a window on."""
    if sys.platform != "linux":
        return
    platform = os.environ.get("QT_QPA_PLATFORM") or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    needed = _ALWAYS | {"xcb": _X11, "wayland": _WAYLAND}.get(platform, {})
    if absent := missing_libraries(needed):
        packages = " ".join(_PACKAGES[library] for library in absent)
        cause = f"The window needs system libraries that are not installed: {', '.join(absent)}."
        raise LexiTunerError(cause, f"On Debian or Ubuntu, run: sudo apt-get install {packages}")
    if platform == "xcb" and not _x_server_answers():
        display = os.environ.get("DISPLAY")
        state = f"the display {display} does not answer" if display else "there is no display (DISPLAY is not set)"
        raise LexiTunerError(f"The window cannot open: {state}.", f"Run it on a desktop. {_WITHOUT_WINDOW}")


def missing_libraries(libraries: Iterable[str]) -> list[str]:
    absent = []
    for library in libraries:
        try:
            ctypes.CDLL(library)
        except OSError:
            absent.append(library)
    return absent


def _x_server_answers() -> bool:
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # The connection is left open, because an X server starts afresh when its last client goes.
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    return not xcb.xcb_connection_has_error(connection)


if __name__ == "__main__" and sys.platform == "linux":
    print(*(_PACKAGES[library] for library in missing_libraries(_PACKAGES)))

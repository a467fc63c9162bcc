import ctypes
import sys

import pytest

from lexituner.errors import LexiTunerError
from lexituner.gui import system_libraries

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux lacks Qt's libraries")


@pytest.fixture
def without_icccm(monkeypatch):
    load = ctypes.CDLL
    monkeypatch.setattr(ctypes, "CDLL", lambda name: load(name.replace("icccm", "absent")))


def test_a_missing_library_is_named_with_its_package(without_icccm, monkeypatch):
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    with pytest.raises(LexiTunerError, match=r"libxcb-icccm\.so\.4.*apt-get install.* libxcb-icccm4"):
        system_libraries.check_display()


def test_having_no_display_is_told_instead_of_aborting(monkeypatch):
    for name in ("QT_QPA_PLATFORM", "DISPLAY", "WAYLAND_DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr(system_libraries, "missing_libraries", lambda _: [])
    with pytest.raises(LexiTunerError, match="there is no display"):
        system_libraries.check_display()

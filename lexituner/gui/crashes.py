"""What the user sees of an error: a plain message for a mistake, and a dialog and a log for anything unexpected."""

import logging
import sys
import traceback
from pathlib import Path
from types import TracebackType

from platformdirs import user_log_path
from PySide6.QtWidgets import QApplication

from lexituner.errors import LexiTunerError
from lexituner.gui.widgets.dialogs import tell, tell_error

_shown: set[tuple[str, ...]] = set()


def catch_exceptions() -> None:
    """From now on, no exception on the GUI thread or in a task ends the program or passes unseen."""
    sys.excepthook = report


def report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    parent = QApplication.activeWindow()
    if isinstance(error, LexiTunerError):
        tell_error(parent, error)
        return
    if isinstance(error, KeyboardInterrupt):
        QApplication.closeAllWindows()
        return
    details = "".join(traceback.format_exception(kind, error, trace))
    log = _log(details)
    # A fault in painting comes back with every repaint, the dialog's own included.
    if (place := tuple(traceback.format_tb(trace))) in _shown:
        return
    _shown.add(place)
    where = f" The details are in {log}." if log else ""
    advice = f"Your edits are safe: each was written to the project as you made it. You can go on working.{where}"
    tell(parent, "LexiTuner met an error that it did not expect.", advice, details=details)


def _log(details: str) -> Path | None:
    from logging.handlers import RotatingFileHandler

    print(details, file=sys.stderr)
    path = user_log_path("lexituner", appauthor=False) / "errors.log"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        handler = RotatingFileHandler(path, maxBytes=1_000_000, backupCount=1, encoding="utf-8", errors="replace")
    except OSError:
        return None
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s"))
    handler.emit(logging.makeLogRecord({"msg": details}))
    handler.close()
    return path

"""Writing inside a project folder: taking turns with other programs, and saying why a write failed."""

import errno
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lexituner.errors import LexiTunerError
from lexituner.progress import Progress

_REMEDIES = {
    errno.ENOSPC: "Free some space and try again.",
    errno.EDQUOT: "Free some space and try again.",
    errno.EFBIG: "Raise the limit on file size, or move the project to another disk.",
    errno.EROFS: "The folder is read-only: copy the project to one that you can write to.",
    errno.EACCES: "The folder is read-only: allow writing to it, or copy the project elsewhere.",
    errno.EPERM: "The folder is read-only: allow writing to it, or copy the project elsewhere.",
}


@contextmanager
def writing(what: str, path: Path) -> Iterator[None]:
    """Turn the system's refusal into a message. `what` is the subject of "... could not be saved"."""
    try:
        yield
    except OSError as error:
        cause = f"{what} could not be saved ({error.strerror or error}). Earlier work is safe."
        raise LexiTunerError(cause, _REMEDIES.get(error.errno or 0, "Check the disk and try again."), path) from error


@contextmanager
def locked(path: Path, progress: Progress | None = None) -> Iterator[None]:
    """Hold the system's lock on a file, which ends with its process however that dies.

    With `progress` the wait is shown and can be cancelled. Without, it is given up after ten seconds.
    """
    from filelock import FileLock, Timeout

    lock = FileLock(path)
    while not lock.is_locked:
        try:
            lock.acquire(timeout=0.2 if progress else 10, poll_interval=0.005)
        except Timeout:
            if progress is None:
                cause = "Another program is writing to this project."
                raise LexiTunerError(cause, "Try again when it has finished.", path.parent) from None
            progress.part("Waiting for another program that is analysing this project")
    try:
        yield
    finally:
        lock.release()


def stamp(path: Path) -> list[int] | None:
    """Numbers that change whenever the file does, or None if it is not there."""
    try:
        status = path.stat()
    except OSError:
        return None
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino]

"""Writing inside a project folder: taking turns with other programs, and saying why a write failed."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from lexituner.errors import LexiTunerError
from lexituner.formats.files import explain
from lexituner.progress import Progress


@contextmanager
def writing(what: str, path: Path) -> Iterator[None]:
    """Turn the system's refusal into a message. `what` is the subject of "... could not be saved"."""
    try:
        yield
    except OSError as error:
        refusal = explain(error, Path(error.filename or path), writing=True)
        cause = f"{what} could not be saved, but earlier work is safe. {refusal.cause}"
        raise LexiTunerError(cause, refusal.remedy, path) from error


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
    except (OSError, ValueError):
        return None
    return [status.st_size, status.st_mtime_ns, status.st_ctime_ns, status.st_ino]

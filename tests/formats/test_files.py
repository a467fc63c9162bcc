import errno
import os
from contextlib import nullcontext
from pathlib import Path

import pytest

from lexituner.errors import LexiTunerError
from lexituner.formats.files import MAX_DEPTH, files_under, write_atomically

needs_links = pytest.mark.skipif(os.name == "nt", reason="links need privileges on Windows")


def test_no_backup_is_ever_overwritten(tmp_path):
    for content in (b"first", b"second", b"third"):
        write_atomically(tmp_path / "a.dict", content, backup=True)
    found = {path.name: path.read_bytes() for path in tmp_path.iterdir()}
    assert found == {"a.dict": b"third", "a.dict.bak": b"first", "a.dict.bak2": b"second"}


def test_a_full_disk_leaves_the_old_file_and_nothing_else(tmp_path, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    write_atomically(tmp_path / "a", b"old")
    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(LexiTunerError, match="disk is full"):
        write_atomically(tmp_path / "a", b"new", backup=True)
    assert {path.name: path.read_bytes() for path in tmp_path.iterdir()} == {"a": b"old"}


def test_a_folder_is_not_replaced(tmp_path):
    with pytest.raises(LexiTunerError, match="folder"):
        write_atomically(tmp_path, b"")


@needs_links
def test_writing_through_a_link_keeps_the_link(tmp_path):
    (tmp_path / "real").write_bytes(b"old")
    (tmp_path / "link").symlink_to(tmp_path / "real")
    write_atomically(tmp_path / "link", b"new")
    assert (tmp_path / "link").is_symlink() and (tmp_path / "real").read_bytes() == b"new"


@needs_links
def test_a_search_follows_links_but_not_round_in_circles(tmp_path):
    for name in ("corpus/a.wav", "corpus/._a.wav", "corpus/.git/x", "elsewhere/b.wav"):
        write_atomically(tmp_path / name, b"")
    (tmp_path / "corpus/linked").symlink_to(tmp_path / "elsewhere")
    (tmp_path / "corpus/loop").symlink_to(tmp_path / "corpus")
    assert files_under(tmp_path / "corpus") == [tmp_path / "corpus/a.wav", tmp_path / "corpus/linked/b.wav"]


def test_folders_nested_beyond_the_limit_are_refused(tmp_path):
    tmp_path.joinpath(*"d" * (MAX_DEPTH + 1)).mkdir(parents=True)
    with pytest.raises(LexiTunerError, match="nested"):
        files_under(tmp_path)


@pytest.mark.parametrize("refusals", [2, 99])
def test_a_file_that_windows_holds_is_tried_again_and_then_said_to_be_open(tmp_path, monkeypatch, refusals):
    (path := tmp_path / "a").write_bytes(b"old")
    replace, tries = Path.replace, iter(range(100))

    def held(self, target):
        if next(tries) >= refusals:
            return replace(self, target)
        (error := PermissionError()).winerror = 5
        raise error

    monkeypatch.setattr(Path, "replace", held)
    monkeypatch.setattr("time.sleep", lambda _: None)
    with pytest.raises(LexiTunerError, match="has the file open") if refusals > 5 else nullcontext():
        write_atomically(path, b"new")
    assert path.read_bytes() == (b"old" if refusals > 5 else b"new")


def test_a_draft_that_a_killed_program_left_goes_but_not_one_that_is_being_written(tmp_path):
    old, fresh = (tmp_path / f".lexituner-{digit * 12}.tmp" for digit in "01")
    old.touch()
    fresh.touch()
    os.utime(old, (0, 0))
    write_atomically(tmp_path / "a", b"")
    assert fresh.exists() and not old.exists()

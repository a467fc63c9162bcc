import pytest

from lexituner.formats.files import write_atomically


@pytest.fixture
def write(tmp_path):
    """`write("a/b.txt", content)` makes a file of text or bytes, and returns its path."""

    def make(name, content):
        write_atomically(tmp_path / name, content.encode() if isinstance(content, str) else content)
        return tmp_path / name

    return make

"""A format is one new file. Each trial module here is put among the known ones for the length of a test."""

import json
import sys
from importlib import import_module

import numpy as np
import pytest

from lexituner.corpus.alignment import Recording
from lexituner.errors import LexiTunerError
from lexituner.formats import alignments, lexicons, posteriors
from lexituner.formats.posteriors.writing import write_posteriors
from lexituner.lexicon.entries import Entry
from lexituner.project.discovery import discover
from lexituner.project.project import Project
from tests.examples import example

JSON_LINES = example("json_lines")
ZIPPED = """
import io, zipfile
from lexituner.formats.lexicons.document import Document
from lexituner.formats.lexicons.format import FORMATS, LexiconFormat
from lexituner.lexicon.entries import Entry

def pack(entries):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for entry in entries:
            archive.writestr(f"words/{entry.word}", " ".join(entry.phones))
    return content.getvalue()

class Zipped(Document):
    def __init__(self, source):
        super().__init__(source.path)
        with zipfile.ZipFile(io.BytesIO(source.data)) as archive:
            self.entries = [Entry(name[6:], tuple(archive.read(name).decode().split())) for name in archive.namelist()]

    def line(self, index):
        return index + 1

    def rewrite(self, changes):
        return pack([each for each in self.entries if each.word not in changes] + [*sum(changes.values(), ())])

FORMATS.register(LexiconFormat(
    name="zipped", title="Zipped", suffixes=(".zip",), read=Zipped,
    recognises=lambda source: source.start.startswith(b"PK") and b"words/" in source.start,
    write=lambda records, problems: pack(entry for entry, _ in records),
))
"""
TIMED_WORDS = """
import json
from lexituner.formats.alignments.drafts import Draft
from lexituner.formats.alignments.format import FORMATS, AlignmentFormat

def read(source, problems):
    fields = json.loads(source.text.content)
    return [Draft(source.path.stem, source.path, [*map(tuple, fields["said"])], [*map(tuple, fields["phones"])])]

FORMATS.register(AlignmentFormat(
    name="timed", title="Timed words", suffixes=(".jsonl",), owns_suffixes=False, read=read,
    recognises=lambda source: source.head.startswith('{"said"'),
))
"""
FRAMES = """
from functools import partial
import numpy as np
from lexituner.formats.posteriors.format import FORMATS, PosteriorFormat
from lexituner.formats.posteriors.matrices import Matrices

def read(path, name):
    return Matrices({name: partial(np.loadtxt, path)}, names=path.read_text().splitlines()[0].split()[2:])

def write(path, phones, matrices):
    np.savetxt(path, next(iter(matrices))[1], header=" ".join(["frames", *phones]))

FORMATS.register(PosteriorFormat(
    name="frames", title="Table of frames", suffixes=(".txt",), owns_suffixes=False, read=read, write=write,
    recognises=lambda source: source.head.startswith("# frames"),
))
"""
LINES = [
    '{"word": "cat",   "phones": "K AE T"}\r\n',
    '{"word": "cat", "phones": "K AA T", "tag": "noun"}\r\n',
    '{"word": 7, "phones": "S EH"}\r\n',
    '{"word": "ice tea", "phones": "AY S T IY", "probability": 0.5}\r\n',
]


@pytest.fixture
def add_module(tmp_path_factory, monkeypatch):
    """`add_module(lexicons, text)` does what saving the text as `lexicons/known/trial.py` would."""
    names = []

    def add(package, text):
        folder, known = tmp_path_factory.mktemp("known"), import_module(f"{package.__name__}.known")
        (folder / "trial.py").write_text(text, "utf-8")
        assert len(package.FORMATS)
        monkeypatch.setattr(known, "__path__", [*known.__path__, str(folder)])
        monkeypatch.setattr(package.FORMATS, "_registered", package.FORMATS._registered.copy())
        monkeypatch.setattr(package.FORMATS, "_is_complete", False)
        names.append(f"{known.__name__}.trial")

    yield add
    for name in names:
        sys.modules.pop(name, None)


def test_a_lexicon_format_is_recognised_checked_and_converted(add_module, cli, write, tmp_path):
    path = write("words", "".join(LINES))
    assert "This is JSON" in cli("check", path).err
    add_module(lexicons, JSON_LINES)
    checked = cli("check", path, "--format", "json")
    assert (checked.rows[0]["format"], checked.rows[0]["entries"]) == ("jsonl", 3)
    assert "line 3" in checked.err
    assert "xlsx, jsonl." in " ".join(cli("convert", path, tmp_path / "out", "--to", "sphinx").err.split())
    assert "Ask for jsonl" in " ".join(cli("convert", tmp_path / "out", tmp_path / "a.jsonl").err.split())
    cli("convert", tmp_path / "out", tmp_path / "again", "--to", "jsonl")
    again = [json.loads(line) for line in (tmp_path / "again").read_text("utf-8").splitlines()]
    assert again[1:] == [{"word": "cat", "phones": "K AA T"}, {"word": "ice_tea", "phones": "AY S T IY"}]


def test_a_lexicon_format_is_found_edited_and_saved(add_module, cli, write, tmp_path):
    add_module(lexicons, JSON_LINES)
    path = write("corpus/words.jsonl", "".join(LINES))
    write("corpus/manifest.jsonl", '{"audio": "a.wav", "text": "cat"}\n')
    assert cli("new", tmp_path / "project", "--from", path.parent).status == 0
    with Project.open(tmp_path / "project") as project:
        project.replace("cat", old="K AA T", new="K IY T")
        project.accept("tack", "T AE K")
        project.save_lexicon()
    expected = "".join(LINES).replace("K AA T", "K IY T") + '{"word": "tack", "phones": "T AE K"}\r\n'
    assert path.read_bytes().decode() == expected


def test_a_lexicon_format_is_listed_in_help_and_errors(add_module, cli, write):
    add_module(lexicons, JSON_LINES)
    assert cli("convert", "--help").out.count("jsonl") == 2
    assert "jsonl" in cli("check", "--help").out
    with pytest.raises(LexiTunerError, match="columns, jsonl"):
        lexicons.read_lexicon(write("a", "cat K AE T\n"), format="other")


def test_a_lexicon_format_need_not_be_text(add_module, cli, write, tmp_path):
    add_module(lexicons, ZIPPED)
    cli("convert", write("a", "cat K AE T\ntack T AE K\n"), tmp_path / "packed", "--to", "zipped")
    assert cli("check", tmp_path / "packed", "--format", "json").rows[0]["format"] == "zipped"
    file = lexicons.read_lexicon(tmp_path / "packed")
    edited = file.lexicon.copy()
    edited.set_entries("tack", [Entry("tack", ("T", "K"))])
    assert list(lexicons.read_lexicon(write("saved", file.render(edited)[0])).lexicon) == list(edited)


def test_an_alignment_format_is_recognised_found_read_and_listed(add_module, cli, write, tmp_path):
    phones = [[0.0, 0.1, "sil"], [0.1, 0.2, "K"], [0.2, 0.3, "AE"], [0.3, 0.4, "T"]]
    path = write("corpus/ana/one.jsonl", json.dumps({"said": [[0.1, 0.4, "cat"]], "phones": phones}))
    assert cli("check", path).status == 1
    add_module(alignments, TIMED_WORDS)
    row = cli("check", path, "--format", "json").rows[0]
    assert (row["format"], row["words"], row["phones"]) == ("timed", 1, 3)
    assert discover(tmp_path / "corpus").settings["alignments"] == path
    assert alignments.read_alignments(tmp_path / "corpus")[0].speakers == ["ana"]
    assert "timed" in cli("check", "--help").out
    with pytest.raises(LexiTunerError, match="or Timed words"):
        alignments.read_alignments(write("empty/notes.txt", "Nothing.").parent)


def test_a_format_of_posteriors_is_written_recognised_found_and_read(add_module, cli, write, tmp_path):
    add_module(posteriors, FRAMES)
    path, probabilities = write("corpus/notes.txt", "Nothing.").with_name("one.txt"), np.tile([0.25, 0.75], (30, 1))
    write_posteriors(path, ["K", "T"], [("one", probabilities)])
    assert cli("check", path, "--format", "json").rows[0]["format"] == "frames"
    assert discover(path.parent).settings["posteriors"] == path.parent
    read = posteriors.open_posteriors(path.parent).read(Recording("one", "ana", 0.3))
    assert np.exp(read) == pytest.approx(probabilities)

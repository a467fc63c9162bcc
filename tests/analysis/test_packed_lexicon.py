import pytest

from lexituner.analysis import packed_lexicon
from lexituner.formats.lexicons.plain.document import PlainDocument
from lexituner.project.project import Project

CONTENT = ";;; kept as it is\ncat\t0.5\tK AE T\ncat\t1.0\tK AA T\ntack\tT AE K\n"


@pytest.fixture
def cached(tmp_path, monkeypatch):
    monkeypatch.setattr(packed_lexicon, "WORTH_CACHING", 0)
    (tmp_path / "words.dict").write_text(CONTENT, "utf-8")
    return Project.create(tmp_path / "project", lexicon=tmp_path / "words.dict")


def test_a_cached_lexicon_is_parsed_only_to_be_saved(cached, monkeypatch):
    with monkeypatch.context() as patch:
        patch.delattr(PlainDocument, "_read")
        again = Project.open(cached.folder)
        assert (list(again.lexicon), again.phone_set.counts) == (list(cached.lexicon), cached.phone_set.counts)
        again.replace("TACK", old="T AE K", new="T AA K")
    again.save_lexicon()
    assert cached.settings.lexicon.read_text("utf-8") == CONTENT.replace("T AE K", "T AA K")


def test_a_changed_file_or_format_is_read_afresh(cached):
    cached.update_settings(lexicon_format="kaldi")
    assert Project.open(cached.folder).lexicon.spelled_out("cat")[0] == "0.5 K AE T"
    cached.update_settings(lexicon_format=None)
    cached.settings.lexicon.write_text(CONTENT.replace("tack", "tock"), "utf-8")
    assert Project.open(cached.folder).lexicon.words() == ["cat", "tock"]

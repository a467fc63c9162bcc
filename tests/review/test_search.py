import pytest

from lexituner.errors import LexiTunerError
from tests import factories


def words(project, query, mode="spelling"):
    return " ".join(entry.word for entry in project.search.find(query, mode))


@pytest.mark.parametrize(
    ("query", "mode", "found"),
    [
        ("NIGHT", "spelling", "night knight"),
        ("a", "spelling", "a a bat cat pat read read"),
        (".", "spelling", ""),
        ("^C.t$", "regex", "cat cot cut"),
        ("ae t", "phones", "bat cat pat"),
        ("# K ? T #", "phones", "cat cot cut"),
        ("# AH", "phones", "a"),
        ("S|Z #", "phones", "house houses"),
        ("HH * S #", "phones", "house"),
        ("# R * D #", "phones", "read read red"),
        ("* " * 40 + "Z ?", "phones", ""),
    ],
)
def test_search(project, query, mode, found):
    assert words(project, query, mode) == found


def test_a_phone_without_its_mark_finds_every_mark(tmp_path):
    project = factories.lexicon_project(tmp_path, "a AH0\nup AH1 P\nape EY1 P\n")
    assert (words(project, "AH", "phones"), words(project, "AH1", "phones")) == ("a up", "up")


def test_a_sign_that_is_a_phone_means_that_phone(tmp_path):
    project = factories.lexicon_project(tmp_path, "an ? a n\nman m a n\n")
    assert (words(project, "? a", "phones"), words(project, ". a", "phones")) == ("an", "an man")


def test_search_follows_edits(project):
    everything = project.search.find("")
    project.accept("cab", "K AE B")
    project.delete("cat", "K AE T")
    assert words(project, "K AE", "phones") == words(project, "ca") == "cab"
    project.undo()
    project.undo()
    assert project.search.find("") == everything


@pytest.mark.parametrize(("query", "mode"), [("(", "regex"), ("K QQ", "phones"), ("K # T", "phones"), ("|", "phones")])
def test_a_wrong_query_is_explained(project, query, mode):
    with pytest.raises(LexiTunerError):
        project.search.find(query, mode)


def test_a_regular_expression_that_would_never_end_is_given_up(tmp_path, monkeypatch):
    monkeypatch.setattr("lexituner.review.search._MOST_SECONDS", 0.05)
    project = factories.lexicon_project(tmp_path, "".join(f"{'b' * (70 - n)} B IY\n" for n in range(70)))
    with pytest.raises(LexiTunerError, match="takes too long"):
        project.search.find("(b+)+c", "regex")

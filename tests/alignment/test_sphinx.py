import shutil

import pytest

from lexituner.alignment import sphinx
from lexituner.alignment.utterances import Word
from lexituner.analysis.steps.aligning import by_pocketsphinx as step
from lexituner.corpus.alignment import Recording
from lexituner.errors import Cancelled, LexiTunerError
from lexituner.formats.alignments import read_alignments
from lexituner.formats.lexicons import read_lexicon
from lexituner.lexicon.entries import Entry, Lexicon
from lexituner.progress import Progress
from lexituner.project.project import Project

pytest.importorskip("pocketsphinx")


def test_real_speech_is_aligned_in_the_lexicons_own_phones_around_an_unknown_word(shared):
    corpus = shared / "corpora" / "read-speech"
    grid = corpus / "alignments" / "1970" / "1970-28415-0021.TextGrid"
    expected = read_alignments(grid, audio=corpus / "audio" / "1970", progress=Progress())[0].alignment(0)
    lexicon = read_lexicon(shared / "formats" / "lexicons" / "cmudict-0.7b").lexicon
    lexicon.set_entries("PHARISEES", [])
    words = [word.label for word in expected.words]
    spoken = [Word(word, tuple(lexicon.pronunciations(lexicon.find(word) or word))) for word in words]
    short = Recording("short", "1970", 0.2, expected.recording.audio)
    failure, found = sphinx.align_stretches([(short, spoken), (expected.recording, spoken)], Progress())
    assert [word.label for word in found.words] == words
    strays = [a.label for a, b in zip(found.words, expected.words, strict=True) if abs(a.start - b.start) > 0.15]
    assert strays in ([], [words[words.index("pharisees") + 1]])
    assert [phone.label for phone in found.phones].count("spn") == 1
    assert "AH0" in {phone.label for phone in found.phones}
    assert "could not be aligned" in failure.cause


def test_a_lexicon_in_other_phones_is_refused_by_name():
    with pytest.raises(LexiTunerError, match="only English in ARPAbet"):
        sphinx.check_phones(Lexicon([Entry("chat", ("ʃ", "a"))]))


def test_it_is_chosen_only_for_a_little_english_in_short_utterances():
    english, other = Lexicon([Entry("cat", ("K", "AE1", "T"))]), Lexicon([Entry("krk", ("k", "r", "k"))])
    assert sphinx.suits_pocketsphinx(english, [10.0] * 6)
    assert not sphinx.suits_pocketsphinx(english, [10.0] * 600)
    assert not sphinx.suits_pocketsphinx(english, [200.0])
    assert not sphinx.suits_pocketsphinx(other, [10.0] * 6)


def test_a_project_of_audio_and_transcripts_is_aligned_and_resumes(shared, tmp_path, monkeypatch):
    corpus = shared / "corpora" / "read-speech"
    (audio := tmp_path / "19").mkdir()
    for path in [*corpus.glob("audio/19/19-198-0000.*"), *corpus.glob("audio/19/19-198-0008.*")]:
        shutil.copyfile(path, audio / path.name)
    project = Project.create(tmp_path / "project", lexicon=corpus / "lexicon-clean.dict", audio=audio)
    aligned, align_stretches = [], sphinx.align_stretches

    def align_until_interrupted(transcripts, *arguments):
        aligned.append(transcripts[0][0].name[-1])
        if len(aligned) == 2:
            raise Cancelled
        return align_stretches(transcripts, *arguments)

    monkeypatch.setattr(step, "_PORTION", 1)
    monkeypatch.setattr(sphinx, "align_stretches", align_until_interrupted)
    with pytest.raises(Cancelled):
        project.analyze()
    project.analyze()
    assert aligned == ["0", "8", "8"]
    assert [instance.phones for instance in project.evidence.instances("abbey")] == [("AE", "B", "IY")]
    assert ("northanger", 1) in project.evidence.missing_words()

"""From audio and transcripts to a corpus, and aligning again."""

import shutil

import numpy as np
import pytest

from lexituner.analysis.steps import audio_frames
from lexituner.analysis.steps.aligning import aligner
from lexituner.errors import Cancelled, LexiTunerError
from lexituner.formats.audio import write_wav
from lexituner.project.aligning import align
from lexituner.project.project import Project
from lexituner.review.proofreading import slips
from tests.transcribed import SAMPLE, first_aligned, transcribed_project, true_alignments


@pytest.fixture
def project(tmp_path):
    return transcribed_project(tmp_path)


@pytest.fixture
def trainings(monkeypatch):
    """How each training began. It is interrupted after as many rounds as `stop_after` says."""

    class Trainings(list):
        stop_after = None

    begun, train = Trainings(), aligner.train

    def watched(speech, progress, *, earlier, checkpoint):
        begun.append("checkpoint" if checkpoint else "earlier" if earlier else "flat")
        for done, model in enumerate(train(speech, progress, earlier=earlier, checkpoint=checkpoint)):
            if done == begun.stop_after:
                raise Cancelled
            yield model

    monkeypatch.setattr(aligner, "train", watched)
    return begun


def rewrite(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new), "utf-8")


def causes(project, kind):
    return [problem.cause for problem in project.problems() if problem.kind == kind]


def test_transcripts_alone_give_alignments_and_scores_from_one_reading_of_the_audio(project, monkeypatch):
    read, heard = audio_frames.read_audio, []
    monkeypatch.setattr(
        audio_frames, "read_audio", lambda each, *a, **k: heard.append(each.name) or read(each, *a, **k)
    )
    project.analyze()
    truth, corpus, errors = true_alignments(), project.corpus, []
    for row, recording in enumerate(corpus.recordings):
        found, true = corpus.alignment(row).words, truth[recording.name].words
        assert [word.label for word in found] == [word.label for word in true]
        errors += [abs(one.start - other.start) for one, other in zip(found, true, strict=True)]
    assert np.mean(np.array(errors) < 0.05) > 0.85
    assert sorted(heard) == [recording.name for recording in corpus.recordings]
    assert project.evidence.suspects() and not project.is_stale()
    assert any("aligner" in note for note in project.evidence.notes)


def test_what_cannot_be_read_or_aligned_is_listed_and_spoils_nothing_else(project, tmp_path):
    texts, audio = tmp_path / "texts", tmp_path / "audio" / "ana"
    rewrite(tmp_path / "lexicon.dict", "mucho\tm u t͡ʃ o\n", "")
    words = (texts / "ana-02.lab").read_text("utf-8").split()
    (texts / "ana-02.lab").write_text(" ".join(["[cough]", words[0], "1984", words[2], "жук", *words[4:]]), "utf-8")
    write_wav(audio / "mute.wav", np.zeros(32000), 16000)
    shutil.copyfile(audio / "ana-01.ogg", audio / "crowded.ogg")
    shutil.copyfile(audio / "ana-01.ogg", audio / "wordless.ogg")
    (texts / "mute.lab").write_text("la casa", "utf-8")
    (texts / "crowded.lab").write_text("la casa " * 200, "utf-8")
    project.analyze()
    assert [cause.split(":")[0] for cause in causes(project, "not aligned")] == ["crowded", "mute"]
    assert len(causes(project, "no transcript")) == 1
    assert "'1984'" in causes(project, "unreadable token")[0]
    assert "[cough]" not in project.corpus.word_labels
    assert first_aligned(project.corpus, "1984") == first_aligned(project.corpus, "жук") == []
    assert first_aligned(project.corpus, "mucho") == ["m", "u", "t͡ʃ", "o"]
    assert "mucho" in dict(project.evidence.missing_words())
    assert project.evidence.proposals("mucho")[0].phones == ("m", "u", "t͡ʃ", "o")


def test_an_edit_is_aligned_when_that_is_asked_for_and_training_goes_on_from_the_last_model(project, trainings):
    project.analyze()
    project.replace("mucho", old="m u t͡ʃ o", new="m u t͡ʃ a")
    project.save_lexicon()
    project.analyze()
    assert (trainings, first_aligned(project.corpus, "mucho")[-1]) == (["flat"], "o")
    trainings.stop_after = 0
    with pytest.raises(Cancelled):
        project.realign()
    trainings.stop_after = None
    reopened = Project.open(project.folder)
    assert reopened.is_stale()
    reopened.analyze()
    assert (trainings, first_aligned(reopened.corpus, "mucho")[-1]) == (["flat", "earlier", "earlier"], "a")
    reopened.realign()
    assert len(trainings) == 3


def test_training_resumes_from_its_checkpoint_unless_the_speech_has_changed(project, trainings, tmp_path):
    trainings.stop_after = 2
    for change in (None, None, "ana-01.lab"):
        if change:
            (tmp_path / "texts" / change).unlink()
        with pytest.raises(Cancelled):
            project.analyze()
    assert trainings == ["flat", "checkpoint", "flat"]


def test_the_analysis_stands_when_project_and_material_move_together(tmp_path):
    transcribed_project(tmp_path / "here").analyze()
    moved = Project.open((tmp_path / "here").rename(tmp_path / "there") / "project")
    assert not moved.is_stale()
    assert all(each.audio.exists() and each.source.exists() for each in moved.corpus.recordings)


def test_given_alignments_serve_as_transcripts_for_aligning_again_and_can_be_gone_back_to(tmp_path):
    files = {"audio": SAMPLE / "audio" / "ana", "alignments": SAMPLE / "alignments" / "ana"}
    project = Project.create(tmp_path / "project", lexicon=SAMPLE / "lexicon.dict", **files)
    project.replace("mucho", old="m u t͡ʃ o", new="m u t͡ʃ a")
    project.realign()
    assert (project.settings.aligner, first_aligned(project.corpus, "mucho")[-1]) == ("trained", "a")
    project.update_settings(alignments=files["alignments"])
    project.analyze()
    assert (project.settings.aligner, first_aligned(project.corpus, "mucho")[-1]) == (None, "o")


def test_there_is_no_aligning_without_audio(tmp_path):
    with pytest.raises(LexiTunerError, match="--audio"):
        Project.create(tmp_path / "a", lexicon=SAMPLE / "lexicon.dict", transcripts=SAMPLE / "audio")
    with pytest.raises(LexiTunerError, match="needs the audio"):
        Project.create(tmp_path / "b", lexicon=SAMPLE / "lexicon.dict").realign()


def test_swapped_texts_are_named(project, tmp_path):
    first, second = (tmp_path / "texts" / f"ana-0{number}.lab" for number in (1, 2))
    texts = first.read_bytes(), second.read_bytes()
    second.write_bytes(texts[0])
    first.write_bytes(texts[1])
    project.analyze()
    found = [(each.recording, each.kind, each.proposal) for each in slips(project.snapshot)[:2]]
    assert found == [("ana-01", "other text", "the text of ana-02"), ("ana-02", "other text", "the text of ana-01")]


def test_the_aligner_allows_for_a_rule_that_is_on_and_the_entry_stays(project, tmp_path):
    rewrite(tmp_path / "lexicon.dict", "mucho\tm u t͡ʃ o\n", "mucho\tm u t͡ʃ f o\n")
    project.analyze()
    project.switch_speech_rule("f -> 0 / t͡ʃ _")
    assert "f" in first_aligned(project.corpus, "mucho")
    project.realign()
    assert first_aligned(project.corpus, "mucho") == ["m", "u", "t͡ʃ", "o"] and project.changes() == []
    instance = project.evidence.instances("mucho")[0]
    exported = project.evidence.alignment(instance.recording).phones
    assert "f" not in [each.label for each in exported if instance.start <= each.start < instance.end]


def test_a_new_recording_moves_no_boundary_and_the_aligner_can_be_kept(project, trainings, tmp_path):
    audio, texts = tmp_path / "audio" / "ana", tmp_path / "texts"
    (table := tmp_path / "more.tsv").write_text("#1\tcasa queso\tel perro\n", "utf-8")
    project.update_settings(expansions=table)
    rewrite(texts / "ana-01.lab", "El perro", "#1")
    project.analyze()
    before = list(map(project.corpus.alignment, range(len(project.corpus.recordings))))
    assert [word.label for word in before[0].words[:3]] == ["el", "perro", "de"]
    assert ["digits" in project.evidence.instance(at).set_aside for at in range(3)] == [True, True, False]
    project.replace("mucho", old="m u t͡ʃ o", new="m u t͡ʃ a")
    for number, sound in enumerate(sorted((SAMPLE / "audio" / "bruno").glob("*.ogg"))[:6]):
        shutil.copyfile(sound, audio / f"new{number}.ogg")
        shutil.copyfile(sound.with_suffix(".lab"), texts / f"new{number}.lab")
    project.analyze()
    assert list(map(project.corpus.alignment, range(len(before)))) == before
    assert len(project.corpus.recordings) == len(before) + 6, "Their voice is new, and has been learnt."
    project.export_aligner(kept := tmp_path / "mine.aligner")
    trainings.clear()
    files = {"transcripts": texts, "aligner": kept}
    first, second = (align(audio, tmp_path / "lexicon.dict", tmp_path / out, **files) for out in ("one", "two"))
    assert [each.read_bytes() for each in first.files] == [each.read_bytes() for each in second.files]
    assert (trainings, len(first.files), first.notes) == ([], len(before) + 6, [])
    align(audio, tmp_path / "lexicon.dict", tmp_path / "three", adapt_aligner=True, **files)
    assert trainings == ["earlier"]

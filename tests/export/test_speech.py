import numpy as np
import pytest

from lexituner.errors import LexiTunerError
from lexituner.export.speech import export_alignments, export_instance
from lexituner.export.textgrids import file_name
from lexituner.formats.alignments import read_alignments
from lexituner.formats.audio import read_audio
from lexituner.formats.lexicons import read_lexicon
from lexituner.formats.posteriors import open_posteriors
from lexituner.progress import Progress
from lexituner.project.project import Project


@pytest.fixture
def suspect(sample):
    return next(suspect for suspect in sample.evidence.suspects() if suspect.verdict == "replace")


def said_as(corpus, word):
    instances = [index for index in range(len(corpus.words)) if corpus.word(index).label == word]
    return {tuple(phone.label for phone in corpus.phones_of(index)) for index in instances}


def test_exported_textgrids_follow_the_edits_and_pair_with_the_audio(sample, suspect, tmp_path, cli):
    sample.replace(suspect.word, old=suspect.phones, new=suspect.proposal)
    assert cli("export-alignments", sample.folder, tmp_path / "grids").status == 0
    corpus, problems = read_alignments(tmp_path / "grids", audio=sample.settings.audio)
    assert (said_as(corpus, suspect.word), problems) == ({suspect.proposal}, [])
    assert [(r.audio, r.speaker) for r in corpus.recordings] == [(r.audio, r.speaker) for r in sample.corpus.recordings]
    assert len(corpus.words) == len(sample.corpus.words)


def test_kaldi_segments_are_exported_on_the_time_axis_of_their_audio_file(sample, tmp_path):
    whole, data = sample.corpus.alignment(0), tmp_path / "data"
    cut = whole.words[3].start
    data.mkdir()
    (data / "wav.scp").write_text(f"file {whole.recording.audio}\n", "utf-8")
    (data / "segments").write_text(f"file-1 file 0 {cut}\nfile-2 file {cut} {whole.recording.duration}\n", "utf-8")
    (data / "utt2spk").write_text("file-1 anna\nfile-2 anna\n", "utf-8")
    for name, tier in (("words", whole.words), ("phones", whole.phones)):
        lines = [f"file 1 {start:.3f} {end - start:.3f} {label}\n" for start, end, label in tier]
        (data / f"{name}.ctm").write_text("".join(lines), "utf-8")
    project = Project.create(tmp_path / "kaldi", lexicon=sample.settings.lexicon, alignments=data)
    project.analyze()
    assert len(project.corpus.recordings) == 2
    [path] = export_alignments(project.snapshot, tmp_path / "grids", Progress())
    words = read_alignments(path)[0].alignment(0).words
    assert path.stem == whole.recording.audio.stem
    assert [word.start for word in words] == pytest.approx([word.start for word in whole.words], abs=0.1)


def test_the_users_own_alignments_are_not_overwritten(sample):
    with pytest.raises(LexiTunerError, match="reads its alignments from this folder"):
        export_alignments(sample.snapshot, sample.settings.alignments, Progress())


@pytest.mark.parametrize("name", ["out.npz", "out.ark"])
def test_exported_posteriors_read_back_the_same(sample, tmp_path, cli, name):
    assert cli("export-posteriors", sample.folder, tmp_path / name).status == 0
    source, posteriors, last = (
        open_posteriors(tmp_path / name),
        sample.evidence.posteriors,
        sample.corpus.recordings[-1],
    )
    assert source.frame_shift(sample.corpus.recordings) == posteriors.frame_shift
    assert source.phones == ["sil", *posteriors.sounds[1:]]
    expected = posteriors.between(len(sample.corpus.recordings) - 1, 0, last.duration + 1)[1]
    np.testing.assert_allclose(np.exp(source.read(last)), expected, atol=0.03)


def test_an_instances_textgrid_points_at_the_same_sound_in_its_wav(sample, suspect, tmp_path):
    instance = sample.evidence.instances(suspect.word)[0]
    export_instance(sample.snapshot, instance.index, tmp_path / "out/one.wav", phones=suspect.proposal, context=0.1)
    corpus, problems = read_alignments(tmp_path / "out")
    assert (said_as(corpus, suspect.word), problems) == ({suspect.proposal}, [])
    [word] = [word for word in corpus.alignment(0).words if word.label == suspect.word]
    fit = sample.evidence.fit(instance.index, suspect.proposal).intervals
    original = read_audio(sample.corpus.recordings[instance.recording], fit[0].start, fit[-1].end)[0]
    np.testing.assert_allclose(read_audio(corpus.recordings[0], word.start, word.end)[0], original, atol=0.01)


def test_a_words_instances_are_exported_by_command(sample, suspect, tmp_path, cli):
    printed = cli("export-instances", sample.folder, suspect.word.upper(), tmp_path / "out", "--limit", 2).out
    assert sorted(printed.splitlines()) == sorted(map(str, (tmp_path / "out").glob("*.wav")))
    assert len(list((tmp_path / "out").iterdir())) == 4
    assert "never said" in cli("export-instances", sample.folder, "zzz", tmp_path / "out").err


def test_probabilities_are_exported_without_becoming_an_edit(sample, tmp_path, cli):
    assert cli("export", sample.folder, tmp_path / "out.dict", "--to", "mfa", "--probabilities").status == 0
    probabilities = {entry.probability for entry in read_lexicon(tmp_path / "out.dict").lexicon} - {None}
    assert max(probabilities) == 1 and 0 < min(probabilities) < 0.5
    assert sample.refresh() == set()


def test_a_name_from_a_file_cannot_lead_out_of_the_folder():
    assert [file_name(name) for name in ("../../x", "..", "C:\\y")] == ["_.._x", "_", "C__y"]

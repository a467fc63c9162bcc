"""Correcting transcripts, pinning boundaries, and giving instances their homographs."""

import shutil

import pytest

from lexituner.errors import LexiTunerError
from lexituner.formats.alignments import read_alignments
from lexituner.progress import Progress
from lexituner.project.editing.speech import mending
from lexituner.project.project import Project
from lexituner.review.proofreading import Slip, slips
from tests.spoken import by_everyone, phones, spoken_project
from tests.transcribed import SAMPLE, transcribed_project


def words(project, row=0):
    return [word.label for word in project.evidence.alignment(row).words]


def stages(project):
    seen = set()
    project.analyze(Progress(lambda stage, _: seen.add(stage)))
    return seen


def reword(project, name, old, new):
    return project.set_transcript(name, project.transcript(name)[0].text.replace(old, new, 1))


@pytest.fixture
def slipped(tmp_path):
    """In r000, `cot` is written and `dogs` is said."""
    return spoken_project(tmp_path, [("ann", "cot", "D AA G Z"), *by_everyone("dogs", "D AA G Z")])


@pytest.fixture(scope="module")
def analysed(tmp_path_factory):
    project = transcribed_project(tmp_path_factory.mktemp("transcribed"))
    project.analyze()
    return project.folder.parent


@pytest.fixture
def transcribed(analysed, tmp_path):
    return Project.open(shutil.copytree(analysed, tmp_path / "copy") / "project")


def test_a_corrected_word_is_aligned_at_once_and_counts_after_the_analysis(slipped):
    before, others = slipped.evidence.alignment(0), slipped.evidence.alignment(1)
    assert reword(slipped, "r000", "cot", "dogs").label == "Correct r000: cot → dogs"
    after = slipped.evidence.alignment(0)
    assert after.words[2] == before.words[2]._replace(label="dogs") and slipped.is_stale()
    assert [each.label for each in after.phones if after.words[2].start <= each.start < after.words[2].end] == [
        "D",
        "AA",
        "G",
        "Z",
    ]
    slipped.analyze()
    assert (slipped.evidence.alignment(0), slipped.evidence.alignment(1)) == (after, others)
    assert (len(slipped.evidence.instances("dogs")), slipped.evidence.instances("cot")) == (9, [])
    slipped.undo()
    assert slipped.evidence.alignment(0) == before
    slipped.analyze()
    assert len(slipped.evidence.instances("cot")) == 1


def test_a_word_that_the_lexicon_lacks_takes_the_speech_in_its_place(slipped):
    was = slipped.evidence.alignment(0).words[2]
    reword(slipped, "r000", "cot", "hounds")
    assert slipped.evidence.alignment(0).words[2][:2] == pytest.approx(was[:2], abs=0.05)
    slipped.analyze()
    assert slipped.evidence.missing_words() == [("hounds", 1)]


@pytest.mark.parametrize(("text", "cause"), [(" ", "no text"), ("cat " * 80, "too short"), ("a\0", "control")])
def test_a_text_that_cannot_be_is_refused(slipped, text, cause):
    with pytest.raises(LexiTunerError, match=cause):
        slipped.set_transcript("r000", text)
    assert not slipped.history.done


@pytest.mark.parametrize(
    ("kind", "word", "proposal", "expected"),
    [
        ("wrong word", "cot", "dogs", "0 1 dogs 3 4"),
        ("extra word", "cot", "", "0 1 3 4"),
        ("missing word", "", "top", "0 1 top 2 3 4"),
    ],
)
def test_each_kind_of_proposal_can_be_taken(slipped, kind, word, proposal, expected):
    was, slip = words(slipped), Slip("r000", 2, word, kind, 1.0, proposal, instance=2)
    slipped.amend(lambda snapshot: mending(snapshot, slip))
    assert slipped.transcript("r000")[0].text.split() == [was[int(e)] if e.isdigit() else e for e in expected.split()]
    with pytest.raises(LexiTunerError, match="corrected already"):
        slipped.amend(lambda snapshot: mending(snapshot, slip))


def test_a_corrected_slip_leaves_the_list(slipped):
    slip = next(each for each in slips(slipped.snapshot) if each.recording == "r000")
    reword(slipped, "r000", "cot", "dogs")
    assert slip not in slips(slipped.snapshot)


def test_corrections_of_alignments_are_exported_and_that_is_said(slipped, cli):
    assert cli("transcript", slipped.folder, "r000.wav", "--set", "dogs " * 5).status == 0
    assert "corrected-transcripts.tsv" in cli("save", slipped.folder).err
    assert "dogs dogs" in (slipped.folder / "corrected-transcripts.tsv").read_text("utf-8")


def test_a_correction_is_saved_to_its_file_and_nothing_is_trained_again(transcribed):
    recording, before = transcribed.corpus.recordings[0], transcribed.corpus.alignment(1)
    text, first = recording.source.read_bytes(), transcribed.transcript(recording.name)[0].text.split()[0]
    reword(transcribed, recording.name, first, "casa")
    training = {"Training the aligner", "Learning the speakers' sounds"}
    assert not stages(transcribed) & {*training, "Aligning", "Estimating posteriors"}
    assert transcribed.save()[:3] == (0, 1, [recording.source])
    assert recording.source.read_bytes() == text.replace(first.encode(), b"casa", 1)
    assert recording.source.with_name(f"{recording.source.name}.bak").read_bytes() == text
    assert not stages(transcribed) & training and transcribed.corpus.alignment(1) == before
    assert words(transcribed)[0] == "casa" and transcribed.save().files == []
    transcribed.undo()
    assert words(transcribed)[0] != "casa"
    transcribed.save()
    assert recording.source.read_bytes() == text


def test_a_change_to_the_file_is_kept_beside_a_correction_or_else_wins_with_a_word(transcribed):
    recording = transcribed.corpus.recordings[0]
    first, *middle, last = transcribed.transcript(recording.name)[0].text.split()
    reword(transcribed, recording.name, first, "casa")
    recording.source.write_text(" ".join([first, *middle, "mesa"]), "utf-8")
    transcribed.save()
    assert recording.source.read_text("utf-8").split() == ["casa", *middle, "mesa"]
    recording.source.write_text(" ".join(["mesa", *middle, last]), "utf-8")
    transcribed.analyze()
    assert words(transcribed)[0] == "mesa"
    assert any(each.kind == "correction set aside" and "casa" in each.cause for each in transcribed.problems())


def test_a_recording_that_did_not_fit_its_text_is_aligned_once_that_is_corrected(transcribed):
    recording = transcribed.corpus.recordings[0]
    text = recording.source.read_text("utf-8")
    recording.source.write_text("casa " * 300, "utf-8")
    transcribed.analyze()
    assert transcribed.corpus.recordings[0] != recording
    transcribed.set_transcript(recording.name, text)
    transcribed.analyze()
    assert transcribed.corpus.recordings[0] == recording


def test_a_pinned_boundary_outlasts_aligning_again_and_is_exported(transcribed, cli, tmp_path):
    name, word = transcribed.corpus.recordings[0].name, transcribed.evidence.alignment(0).words[1]
    phone = transcribed.corpus.phones_of(1)[0]
    transcribed.move_boundary(name, word.end, round(word.end - 0.013, 3))
    transcribed.move_boundary(name, phone.end, round(phone.end + 0.007, 3))
    assert not transcribed.is_stale() and transcribed.evidence.instance(1).end == pytest.approx(word.end - 0.013)
    assert cli("tiers", transcribed.folder, name, "--format", "json").rows[1]["pinned"] == "end"
    transcribed.realign()
    for to in ("textgrid", "elan"):
        assert cli("export-alignments", transcribed.folder, tmp_path / to, "--to", to).status == 0
        corpus, problems = read_alignments(tmp_path / to)
        assert (corpus.word(1).end, corpus.phones_of(1)[0].end) == pytest.approx((word.end - 0.013, phone.end + 0.007))
        assert problems == [] and len(corpus.phones) == len(transcribed.corpus.phones)


def test_a_boundary_moves_both_words_stays_between_its_neighbours_and_can_be_unpinned(slipped):
    before = slipped.evidence.alignment(1)
    time = before.words[2].start
    with pytest.raises(LexiTunerError, match="cannot pass"):
        slipped.move_boundary("r001", time, time + 0.2)
    slipped.move_boundary("r001", time, time + 0.02)
    slipped.move_boundary("r001", time + 0.02, time + 0.03)
    slipped.replace("dogs", old="D AA G Z", new="D AA G S")
    after = slipped.evidence.alignment(1).words
    assert (after[1].end, after[2].start, slipped.evidence.fit(7).start) == pytest.approx([time + 0.03] * 3)
    slipped.undo()
    slipped.move_boundary("r001", time + 0.03, None)
    assert slipped.evidence.alignment(1) == before


def test_instances_go_to_homographs_by_sound_unless_a_person_chooses(tmp_path):
    sayings = by_everyone("cat", "K AE T", 1) + by_everyone("cat", "K IH T", 1)
    project = spoken_project(tmp_path, sayings)
    project.accept("cat", "K IH T")
    project.add_homograph("cat", "tool", phones="K IH T", split=True)
    found = sorted(project.evidence.instances("cat"), key=lambda each: each.index)
    assert [each.sense.gloss for each in found] == ["", "tool"] * 4
    project.assign(found[0].index, "tool")
    moved = Project.open(project.folder).evidence.instance(found[0].index)
    assert (moved.sense.gloss, moved.phones) == ("tool", phones("K IH T"))
    project.undo()
    assert project.evidence.instance(found[0].index).phones == phones("K AE T")


def test_a_respelt_word_keeps_its_instances(slipped):
    slipped.respell("dogs", "doggs")
    slipped.analyze()
    assert len(slipped.evidence.instances("doggs")) == 8 and slipped.evidence.missing_words() == []


def test_a_new_phone_is_scored_as_its_neighbour_and_says_so(slipped, cli):
    refused = cli("accept", slipped.folder, "dogs", "D AA G ZH")
    assert refused.status == 1 and "--new-phones" in refused.err
    outcome = cli("accept", slipped.folder, "dogs", "D AA G ZH", "--new-phones")
    assert outcome.status == 0 and "ZH is scored as Z" in outcome.err
    slipped.accept("cats", "D AA G ZH")
    assert slipped.evidence.instances("dogs") and slipped.collisions.risk("top", phones("D AA G ZH")).new_homophones
    slipped.delete("dogs", "D AA G ZH")
    assert slipped.collisions.risk("top", phones("D AA G ZH")).new_homophones == ["cats"]


def test_a_renamed_phone_is_heard_and_proposed_under_its_new_name(tmp_path):
    project = spoken_project(tmp_path, by_everyone("cat", "K IH T"))
    project.rename_phone("IH", "I")
    for _ in range(2):
        project.analyze()
        worst = project.evidence.suspects()[0]
        assert (worst.word, worst.proposal, project.snapshot.stand_ins(["I"])) == ("cat", phones("K I T"), {})
        assert project.review("sit").status == "open" and "IH" not in project.phone_set.sounds
        project.save_lexicon()


def test_the_sound_files_of_a_dictionary_are_a_corpus(tmp_path):
    sounds = sorted((SAMPLE / "audio" / "ana").glob("*.ogg"))[:3]
    (tmp_path / "audio").mkdir()
    records = []
    for sound in sounds:
        shutil.copyfile(sound, tmp_path / "audio" / sound.name)
        records.append(f"\\lx w{sound.stem}\n\\ph k a s a m e s a\n\\sf C:\\sounds\\{sound.stem}.wav\n")
    (tmp_path / "a.sfm").write_text("\n".join([*records, "\\lx lost\n\\ph a\n\\sf lost.wav\n"]), "utf-8")
    project = Project.create(tmp_path / "project", lexicon=tmp_path / "a.sfm")
    project.analyze()
    assert sorted(project.corpus.word_labels) == [f"w{sound.stem}" for sound in sounds]
    assert any("no audio for lost" in each.cause for each in project.problems())

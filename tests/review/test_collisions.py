import pytest

from lexituner import progress
from lexituner.analysis import packed_lexicon
from lexituner.analysis.steps.confusion import decode_instances
from lexituner.confusion.from_features import feature_model
from lexituner.confusion.training.recipes import Recipe
from lexituner.confusion.trie import Trie
from lexituner.progress import Progress
from lexituner.project.confusion_choice import choose_model
from lexituner.project.project import Project
from lexituner.review import collisions
from lexituner.review.recogniser import Recogniser

CUT = ("K", "AH", "T")


def homophones(project, word="kut", phones=CUT):
    return sorted(each.word for each in project.collisions.preview(word, phones) if each.homophone)


def test_previews_follow_edits_without_building_the_index_again(project):
    project.refresh()
    trie = project.collisions.finder.index.trie
    project.accept("cat", CUT)
    assert homophones(project) == ["cat", "cut"]
    project.delete("cut", CUT)
    assert homophones(project) == ["cat"]
    project.undo()
    project.undo()
    assert homophones(project) == ["cut"]
    assert project.collisions.finder.index.trie is trie


def test_previews_follow_a_save_and_a_change_on_disk(project):
    project.accept("cat", CUT)
    assert homophones(project, "CAT") == ["cut"]
    project.save_lexicon()
    project.undo()
    assert homophones(project) == ["cut"]
    with project.settings.lexicon.open("a", encoding="utf-8") as file:
        file.write("zhut ZH AH T\n")
    project.refresh()
    assert homophones(project, phones=("ZH", "AH", "T")) == ["zhut"]


def test_a_large_index_is_read_from_the_cache_until_the_lexicon_changes(project, monkeypatch):
    monkeypatch.setattr(packed_lexicon, "WORTH_CACHING", 0)
    before = project.collisions.preview("cat", CUT)
    with monkeypatch.context() as patch:
        patch.delattr(Trie, "of")
        assert Project.open(project.folder).collisions.preview("cat", CUT) == before
    project.replace("cot", old="K AA T", new=CUT)
    project.save_lexicon()
    assert homophones(Project.open(project.folder)) == ["cot", "cut"]


def test_a_changed_file_of_counts_is_read_again(project, tmp_path):
    for common in ("knight", "night", "night"):
        (tmp_path / "counts").write_text(f"{common} 100\ncat 1\n", encoding="utf-8")
        project.update_settings(language_model=tmp_path / "counts")
        assert project.collisions.preview("nite", ("N", "AY", "T"))[0].word == common


def test_a_model_from_transcripts_is_kept_by_the_project(project, tmp_path):
    (tmp_path / "errors.tsv").write_text("cat\tbat\n" * 30 + "cat\tcat\n" * 40 + "dog\tcat\n", encoding="utf-8")
    assert project.collisions.preview("cat", ("K", "AE", "T"))[0].word != "bat"
    (problem,) = choose_model(project, Recipe("torre"), tmp_path / "errors.tsv", Progress())
    assert "dog" in problem.cause
    assert Project.open(project.folder).collisions.preview("cat", ("K", "AE", "T"))[0].word == "bat"


def test_without_speech_there_is_no_evidence_of_a_rival(project):
    assert project.collisions.rival_evidence("cat", CUT, "cut") is None


def test_a_model_is_learnt_from_the_corpus_once(sample, monkeypatch):
    sample.cache.drop("observations")
    sample.cache.drop("confusions")
    untrained = feature_model(sample.collisions.finder.index.phonemes.names)
    assert sample.collisions.finder.model.emit != pytest.approx(untrained.emit)
    monkeypatch.delattr(decode_instances, "decode_instances")
    counts = Recogniser(Project.open(sample.folder).snapshot, Progress()).distortions.counts[1:, 1:]
    assert (counts.argmax(axis=1) == range(len(counts))).mean() > 0.8


def test_a_variant_ties_with_a_homophone_and_wins_a_word_whose_entry_is_wrong(sample):
    suspect = next(each for each in sample.evidence.suspects() if each.verdict == "replace")
    same = sample.collisions.rival_evidence("the", suspect.phones, suspect.word)
    assert (same.won, same.tied) == (0, len(same.instances))
    better = sample.collisions.rival_evidence("the", suspect.proposal, suspect.word)
    assert better.won > len(better.instances) / 2
    assert {sample.corpus.word(instance).label for instance in better.instances} == {suspect.word}
    assert sample.corpus.word(better.own).label == "the"


def test_many_risks_are_the_same_in_other_processes(sample, monkeypatch):
    sample.replace("steak", old="S T IY K", new="S T EY K")
    edits = [(each.word, each.proposal, each.phones) for each in sample.evidence.suspects()[:12]] * 20
    alone = sample.collisions.risks(edits)
    for module in (collisions, progress):
        monkeypatch.setattr(module, "cores", lambda: 2)
    monkeypatch.setattr(collisions, "_EDITS_PER_PROCESS", 1)
    monkeypatch.setattr(collisions, "_BATCH", 20)
    assert sample.collisions.risks(edits) == alone and len(set(alone)) == 12

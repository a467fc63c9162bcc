"""The Spanish sample's synthetic speech as a user would bring it: with transcripts, and no alignments."""

import shutil

from lexituner.bundled import bundled
from lexituner.formats.alignments import read_alignments
from lexituner.project.project import Project

SAMPLE = bundled("sample_projects") / "spanish"


def true_alignments():
    """By recording, as the synthesiser timed them."""
    corpus, _ = read_alignments(SAMPLE / "alignments", audio=SAMPLE / "audio")
    return {recording.name: corpus.alignment(row) for row, recording in enumerate(corpus.recordings)}


def transcribed_material(folder):
    """One speaker: `lexicon.dict`, `audio/ana/` and `texts/`."""
    shutil.copytree(SAMPLE / "audio" / "ana", folder / "audio" / "ana", ignore=shutil.ignore_patterns("*.lab"))
    shutil.copytree(SAMPLE / "audio" / "ana", folder / "texts", ignore=shutil.ignore_patterns("*.ogg"))
    shutil.copyfile(SAMPLE / "lexicon.dict", folder / "lexicon.dict")
    return folder


def transcribed_project(folder):
    """Not yet analysed."""
    transcribed_material(folder)
    files = {"lexicon": folder / "lexicon.dict", "audio": folder / "audio", "transcripts": folder / "texts"}
    return Project.create(folder / "project", **files)


def first_aligned(corpus, word):
    """The phones of the word's first instance."""
    return [phone.label for phone in corpus.phones_of(corpus.instances_labelled(corpus.word_labels.index(word))[0])]

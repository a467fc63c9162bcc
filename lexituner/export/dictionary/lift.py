"""The same clips beside a LIFT file, where FLEx looks for them."""

from collections.abc import Iterable
from pathlib import Path

from lexituner.analysis.snapshot import Snapshot
from lexituner.errors import Problem
from lexituner.export.dictionary.articles import Articles
from lexituner.export.dictionary.sound_files import SoundFolder
from lexituner.formats.lexicons.known.lift import LiftDocument
from lexituner.formats.source import Source
from lexituner.lexicon.entries import Entry
from lexituner.lexicon.senses import homographs, paired
from lexituner.phonetics.clips import Clips
from lexituner.progress import Progress


def with_clips(
    snapshot: Snapshot, content: bytes, path: Path, progress: Progress, without: Iterable[str] = ()
) -> tuple[bytes, list[Problem]]:
    """Write the clips for a LIFT file of this snapshot that is to be at `path`, and name them in its content."""
    articles, sounds = Articles(Clips(snapshot, without)), SoundFolder(snapshot.inputs, path.parent, "audio", ".wav")
    document, media = LiftDocument(source := Source.of(path, content)), dict[Entry, str]()
    ours, theirs = homographs(snapshot.lexicon.every_entry()), homographs(document.entries)
    for there, here in paired(theirs, ours).items():
        for written, entry in zip(theirs[there].entries, ours[here].entries, strict=False):
            if len(theirs[there].entries) == len(ours[here].entries) and (clip := articles.clip(entry)):
                media[written] = sounds.named(clip)
    problems = sounds.write(progress)
    named = document.with_media({entry: name for entry, name in media.items() if name in sounds.files})
    return named if isinstance(named, bytes) else source.text.encode(named), problems

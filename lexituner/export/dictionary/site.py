"""The talking dictionary: one page, its entries as a script, and the clips."""

import json
from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import Any, NamedTuple

import jinja2

from lexituner.analysis.snapshot import Snapshot
from lexituner.bundled import bundled
from lexituner.errors import LexiTunerError, Problem
from lexituner.export.dictionary.articles import Articles, is_checked
from lexituner.export.dictionary.sound_files import TABLE, SoundFile, SoundFolder
from lexituner.formats.files import write_atomically
from lexituner.lexicon import accents
from lexituner.lexicon.features import to_ipa
from lexituner.lexicon.senses import homographs
from lexituner.phonetics.clips import Clips
from lexituner.progress import Progress
from lexituner.wording import counted

PAGE = "index.html"


class WrittenDictionary(NamedTuple):
    entries: int
    spoken: int
    checked: int
    problems: list[Problem]

    def __str__(self) -> str:
        return f"{counted(self.entries, 'entry', 'entries')}, {self.spoken:,} with sound, {self.checked:,} checked"


def write_dictionary(
    snapshot: Snapshot,
    folder: Path,
    progress: Progress,
    *,
    title: str = "",
    without: Iterable[str] = (),
    checked_only: bool = False,
    spoken_only: bool = False,
    examples: bool = True,
) -> WrittenDictionary:
    if (folder / PAGE).exists() and not (folder / TABLE).exists():
        raise LexiTunerError("This page is not that of an earlier export.", "Choose another folder.", folder / PAGE)
    articles, chosen = Articles(Clips(snapshot, without)), []
    for each in progress.part("Choosing clips", 0, 0.2).each(homographs(snapshot.lexicon.every_entry())):
        checked = is_checked(snapshot.edits, each)
        if (
            (checked or not checked_only)
            and each.word[:1] not in "<["
            and (not spoken_only or any(map(articles.clip, each.entries)))
        ):
            chosen.append((each, checked))
    if not chosen:
        cause = "No entry has been checked yet." if checked_only else "No entry has a recording that may be used."
        raise LexiTunerError(cause, "Accept or keep some in the review, or export them all.")
    sounds = SoundFolder(snapshot.inputs, folder, "clips", ".mp3")

    def playing(clip: SoundFile | None) -> dict[str, Any]:
        return {"clip": sounds.named(clip), "speaker": clip.recording.speaker} if clip else {}

    entries: list[dict[str, Any]] = []
    for each, checked in sorted(chosen, key=lambda pair: (accents.unaccented(pair[0].word), pair[0].word)):
        said = [
            {"ipa": to_ipa(entry.phones, snapshot.phone_set) or " ".join(entry.phones), **playing(articles.clip(entry))}
            for entry in each.entries
            if entry.phones
        ]
        example, sense = articles.example(each) if examples else None, each.sense
        entry = {"word": each.word, "number": sense.homograph, "kind": sense.part_of_speech, "gloss": sense.gloss}
        shown = example and {"text": example.text, "translation": example.translation, **playing(example.clip)}
        entries.append(
            {
                key: value
                for key, value in (entry | {"said": said, "example": shown, "checked": checked}).items()
                if value
            }
        )
    problems = sounds.write(progress.part("", 0.2, 1))
    for part in (part for entry in entries for part in (*entry.get("said", ()), entry.get("example", {}))):
        if part.get("clip") not in sounds.files:
            part.pop("clip", None)
    spoken = sum(any("clip" in part for part in entry.get("said", ())) for entry in entries)
    written = WrittenDictionary(len(entries), spoken, sum(checked for _, checked in chosen), problems)
    _write_page(snapshot, folder, title or snapshot.settings.title or snapshot.folder.name, entries, written)
    return written


def _write_page(
    snapshot: Snapshot, folder: Path, title: str, entries: list[dict[str, Any]], written: WrittenDictionary
) -> None:
    language = (snapshot.settings.language_tag or "und").replace("_", "-")
    data = {"language": language, "marks": accents.MARKS, "letters": accents.LETTERS, "entries": entries}
    script = f"const DICTIONARY = {json.dumps(data, ensure_ascii=False, separators=(',', ':'))};\n"
    loader = jinja2.FileSystemLoader(bundled("resources") / "dictionary", encoding="utf-8")
    template = jinja2.Environment(loader=loader, autoescape=True, undefined=jinja2.StrictUndefined).get_template(PAGE)
    write_atomically(folder / "entries.js", script.encode(errors="replace"))
    write_atomically(
        folder / PAGE, template.render(title=title, written=written, today=date.today()).encode(errors="replace")
    )

"""What a folder of recordings suggests: the endings of its texts, and what its names tell."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from lexituner.formats import audio
from lexituner.formats.text import peek
from lexituner.formats.transcripts.layout import WHOLE_NAME, part_of
from lexituner.formats.transcripts.translations import TRANSLATION_SUFFIXES

_FIRST_PARTS = (r"^([^_]+)_", r"^([^-]+)-")
_MOST_SPEAKERS, _LEAST_EACH = 60, 5


def endings_beside(sounds: Sequence[Path], files: Sequence[Path]) -> list[str]:
    """Those of the text files that most recordings have, with any that are a language's code last."""
    stems, endings, examples = {sound.stem for sound in sounds}, Counter[str](), dict[str, Path]()
    for file in files:
        stem = next((each for each in (file.stem, Path(file.stem).stem) if each in stems), None)
        if stem and file.suffix.lower() not in (*audio.SUFFIXES, *audio.UNSUPPORTED, ".bak", ".npy"):
            endings[ending := file.name[len(stem) :]] += 1
            examples.setdefault(ending, file)
    usual = [each for each, count in endings.most_common() if each and 2 * count >= len(stems)]
    texts = [each for each in usual if "\0" not in peek(examples[each])]
    return sorted(texts, key=lambda each: (each.lower() in TRANSLATION_SUFFIXES, each))


def are_named_after_words(sounds: Sequence[Path]) -> bool:
    words = [part_of(sound, WHOLE_NAME) for sound in sounds]
    plain = {word for word in words if not re.search(r"\d", word)}
    return len(plain) >= max(len(words) / 10, 2) and sum(word in plain for word in words) >= 0.9 * len(words)


def speaker_pattern(sounds: Sequence[Path]) -> str | None:
    """If all lie in one folder, and their names begin in a few ways."""
    for pattern in _FIRST_PARTS if len({sound.parent for sound in sounds}) == 1 else ():
        names = Counter(found[1] if (found := re.match(pattern, sound.stem)) else "" for sound in sounds)
        if "" not in names and 1 < len(names) <= min(_MOST_SPEAKERS, len(sounds) / _LEAST_EACH):
            return pattern
    return None

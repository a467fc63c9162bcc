"""Reading a project's lexicon. A large one is kept in the cache in a form that opens ten times faster than its file."""

import numpy as np

from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons import LexiconFile, Parsed, read_lexicon
from lexituner.lexicon.entries import Lexicon
from lexituner.lexicon.phones import PhoneSet
from lexituner.project.settings import Settings
from lexituner.store.cache import Cache

STEP = "lexicon"
WORTH_CACHING = 20_000
"""Words."""
_VERSION = 1


def read(settings: Settings, cache: Cache | None = None) -> LexiconFile:
    if not settings.lexicon.exists():
        remedy = "Put it back, or say where it is with `lexituner set PROJECT --lexicon FILE`. Your edits are safe."
        raise LexiTunerError("The project's lexicon is not there.", remedy, settings.lexicon)

    def recall(digest: str) -> Parsed | None:
        if not (cache and (step := cache.load(STEP, cache.key(_VERSION, digest)))):
            return None
        lexicon = Lexicon.unpacked(step.arrays["packed"].tobytes())
        return Parsed(step.meta["format"], lexicon, PhoneSet(step.meta["phones"]))

    path = settings.lexicon
    return read_lexicon(path, format=settings.lexicon_format, encoding=settings.lexicon_encoding, recall=recall)


def keep(file: LexiconFile, cache: Cache) -> None:
    key = cache.key(_VERSION, file.digest)
    if len(file.lexicon) >= WORTH_CACHING and not cache.load(STEP, key) and (packed := file.lexicon.packed()):
        meta = {"format": file.format, "phones": file.phone_set.counts}
        cache.keep(STEP, key, {"packed": np.frombuffer(packed, np.uint8)}, meta)

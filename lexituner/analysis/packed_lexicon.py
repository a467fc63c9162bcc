"""Reading a project's lexicon. A large one is kept in the cache in a form that opens ten times faster than its file."""

from typing import NamedTuple

import numpy as np

from lexituner.analysis.inputs import Settings
from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons import LexiconFile, Parsed, read_lexicon
from lexituner.lexicon.entries import Lexicon
from lexituner.lexicon.phones import PhoneSet
from lexituner.pipeline.runner import Runner
from lexituner.pipeline.step import Job, Product, Step
from lexituner.store.cache import Cache

WORTH_CACHING = 20_000
"""Words."""


class _Text(NamedTuple):
    """While a file is being opened, only its digest is known."""

    digest: str
    file: LexiconFile | None = None


class _PackLexicon(Step[_Text, Product]):
    """It stands outside the registry of steps, since their inputs hold the lexicon that this one reads."""

    name = "lexicon"
    version = 4
    on_demand = True

    def sources(self) -> object:
        return self.inputs.digest

    def compute(self, job: Job) -> Product:
        file = self.inputs.file
        assert file
        meta = {"format": file.format, "phones": file.phone_set.counts}
        return Product({"packed": np.frombuffer(file.lexicon.packed() or b"", np.uint8)}, meta)

    def load(self, product: Product) -> Product:
        return product


def read_lexicon_file(settings: Settings, cache: Cache | None = None, *, past_limits: bool = False) -> LexiconFile:
    if not settings.lexicon.exists():
        remedy = "Put it back, or say where it is with `lexituner set PROJECT --lexicon FILE`. Your edits are safe."
        raise LexiTunerError("The project's lexicon is not there.", remedy, settings.lexicon)

    def recall(digest: str) -> Parsed | None:
        kept = Runner([_PackLexicon], cache, _Text(digest)).stored(_PackLexicon) if cache else None
        if kept is None or not len(packed := kept.arrays["packed"]):
            return None
        return Parsed(kept.meta["format"], Lexicon.unpacked(packed.tobytes()), PhoneSet(kept.meta["phones"]))

    return read_lexicon(settings.lexicon, **settings.lexicon_reading, recall=recall, past_limits=past_limits)


def keep_packed(file: LexiconFile, cache: Cache) -> None:
    if not (file.is_recalled or file.excess) and len(file.lexicon) >= WORTH_CACHING and not file.lexicon.has_senses():
        Runner([_PackLexicon], cache, _Text(file.digest, file)).get(_PackLexicon)

"""Alignments that may keep words and phones in separate files, and bringing the two together."""

import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from lexituner.corpus.alignment import SILENCES
from lexituner.errors import Problem
from lexituner.formats.alignments.drafts import POSITION, Draft
from lexituner.formats.textgrid import Span

LAYER_NAME = re.compile(r"(?i)(?:labs?[_-])?(?:phone(?:me)?s?|phn|mono(?:phones?)?|words?|wrd)(?:[_-]?lab(?:el)?s?)?")
"""Of a folder, or the end of a file's name, that says which of the two layers it holds."""


def without_layer(folders: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(name for name in folders if not LAYER_NAME.fullmatch(name))


@dataclass(frozen=True, kw_only=True)
class Layout:
    """How a format lays out its files, if words and phones may be in different ones.

    `is_listed` says that a file holds many recordings by name. Otherwise it holds one, and its layer is keyed by its
    path without the suffix. `partners` takes a file that the user named and the files beside it, and gives those that
    may hold the other layer. `without_phones` and `without_words` are the remedies if there is none. Where a file of
    one layer `is_usual`, `check` describes it by itself.
    """

    is_listed: bool
    partners: Callable[[Path, list[Path]], list[Path]]
    without_phones: str
    without_words: str
    is_usual: bool = True


@dataclass
class Layer:
    """One file's words, or its phones, by recording and channel."""

    path: Path
    spans: dict[tuple[str, str], list[Span]]

    def holds_phones(self) -> bool:
        """Told by Kaldi's position marks, else by the file's name, else by how long the intervals last."""
        spans = [span for spans in self.spans.values() for span in spans[:200] if span[2] not in SILENCES][:5000]
        if 2 * sum(1 for span in spans if POSITION.fullmatch(span[2])) > len(spans):
            return True
        folders = [name for name in self.path.absolute().parts[-3:-1] if LAYER_NAME.fullmatch(name)]
        for name in (self.path.suffix, *folders[-1:], self.path.name):
            phones, words = (bool(re.search(each, name.lower())) for each in ("phon|phn|mono", "word|wrd"))
            if phones != words:
                return phones
        lengths = sorted(end - start for start, end, _ in spans)
        return bool(lengths) and lengths[len(lengths) * 3 // 4] < 0.2


def partners(layers: list[Layer], named: Path) -> list[Layer]:
    """The layer of the file that the user named, and from those beside it only the other half of its recordings."""
    if not (own := next((layer for layer in layers if layer.path == named), None)):
        return []
    others = [layer for layer in layers if layer.holds_phones() != own.holds_phones()]
    return [
        own,
        *(Layer(each.path, {key: each.spans[key] for key in own.spans if key in each.spans}) for each in others),
    ]


def join_layers(layers: list[Layer], layout: Layout, problems: list[Problem]) -> list[Draft]:
    """Bring each recording's words and phones together. One that has only either is left with an empty list."""
    drafts: dict[tuple[str, str], Draft] = {}
    for layer in layers:
        kind, repeated = "phones" if layer.holds_phones() else "words", 0
        for (name, channel), spans in layer.spans.items():
            fresh = Draft(name if layout.is_listed else Path(name).name, layer.path, listed=layout.is_listed)
            draft = drafts.setdefault((name, channel), fresh)
            if getattr(draft, kind):
                repeated += 1
            else:
                setattr(draft, kind, sorted(spans))
        if repeated:
            cause = f"Another file has the {kind} of {repeated:,} of its recordings already."
            problems.append(Problem("aligned twice", cause, "Keep one alignment of each in the folder.", layer.path))
    for (name, channel), draft in drafts.items():
        if channel in ("B", "2") or (channel in ("A", "1") and ((name, "B") in drafts or (name, "2") in drafts)):
            draft.channel = int(channel in ("B", "2"))
            draft.speaker = f"{name}-{channel}"
    return list(drafts.values())


def complete(drafts: list[Draft], layout: Layout, problems: list[Problem]) -> list[Draft]:
    """Those that have both words and phones. The rest are listed, file by file."""
    lacking: dict[tuple[Path, str], list[str]] = defaultdict(list)
    for draft in drafts:
        if not (draft.words and draft.phones):
            lacking[draft.source, "words" if draft.phones else "phones"].append(draft.name)
    for (path, kind), names in lacking.items():
        which = names[0] if len(names) == 1 else f"{len(names):,} recordings ({', '.join(names[:2])}, …)"
        cause = f"There are {'phones' if kind == 'words' else 'words'} but no {kind} for {which}."
        remedy = layout.without_words if kind == "words" else layout.without_phones
        problems.append(Problem("skipped file", cause, remedy, path))
    return [draft for draft in drafts if draft.words and draft.phones]

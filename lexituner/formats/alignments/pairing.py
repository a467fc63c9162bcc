"""Giving each alignment its audio, its channel, its speaker and a name of its own."""

import unicodedata
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from lexituner.corpus.alignment import SILENCES, Recording
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments.drafts import Draft
from lexituner.formats.alignments.layers import without_layer
from lexituner.formats.audio import AudioInfo, audio_info, preference, read_audio
from lexituner.progress import Progress

_Place = tuple[str, ...]
_DOMINANCE = 2.0
"""How many times a speaker's energy on one channel must be that on the others, for it to be theirs."""


def place_of(draft: Draft, root: Path) -> _Place:
    """The folders from the root down to the alignment, and then its name."""
    if draft.listed:
        return tuple(draft.name.split("/"))
    return (*without_layer(draft.source.parent.relative_to(root).parts), draft.name)


def pair_audio(drafts: list[Draft], root: Path, files: list[Path], problems: list[Problem]) -> None:
    """Match by name. Between files of one name, the folders that they share with the alignment decide."""
    # By the last one and the last two parts of the path, since every folder may have a file of one name.
    by_end: dict[_Place, dict[_Place, Path]] = defaultdict(dict)
    for path in sorted(files, key=preference):
        place = _plain((*path.absolute().parent.parts, path.stem))
        for end in (place[-1:], place[-2:]):
            by_end[end].setdefault(place, path)
    seekers: dict[_Place, list[Draft]] = defaultdict(list)
    for draft in drafts:
        if draft.audio is None and draft.audio_name != "":
            own = place_of(draft, root) if draft.listed else (*draft.source.absolute().parent.parts, draft.name)
            seekers[_plain(tuple(draft.audio_name.split("/")) if draft.audio_name else own)].append(draft)
    claims: dict[Path, list[tuple[tuple[int, int], _Place]]] = defaultdict(list)
    for place in seekers:
        candidates = by_end[place[-2:]] or by_end[place[-1:]]
        ranked = sorted(((_likeness(place, other), path) for other, path in candidates.items()), reverse=True)
        if len(ranked) > 1 and ranked[0][0] == ranked[1][0]:
            cause = f"Both {ranked[0][1]} and {ranked[1][1]} could be its audio, so neither is used."
            remedy = "Keep alignments and audio in folders of the same names."
            problems.append(Problem("audio in doubt", cause, remedy, seekers[place][0].source))
        elif ranked:
            claims[ranked[0][1]].append((ranked[0][0], place))
    for path, claimants in claims.items():
        claimants.sort(reverse=True)
        if len(claimants) == 1 or claimants[0][0] > claimants[1][0]:
            for draft in seekers[claimants[0][1]]:
                draft.audio = path


def _plain(place: _Place) -> _Place:
    """File systems differ in letter case, and in how they compose accents."""
    return tuple(unicodedata.normalize("NFC", part).casefold() for part in place)


def _likeness(one: _Place, other: _Place) -> tuple[int, int]:
    pairs = zip(reversed(one), reversed(other), strict=False)
    shared_end = next((count for count, (a, b) in enumerate(pairs) if a != b), min(len(one), len(other)))
    return shared_end, len(set(one[-4:]) & set(other[-4:]))


def unpaired(drafts: list[Draft], files: list[Path]) -> list[Problem]:
    problems = [
        Problem("no audio", f"There is no audio for {name}.", "Put a file of that name in the audio folder.", source)
        for name, source in dict.fromkeys((draft.name, draft.source) for draft in drafts if draft.audio is None)
    ]
    used = {draft.audio.absolute().with_suffix("") for draft in drafts if draft.audio}
    if any(draft.listed for draft in drafts):
        used |= {path.resolve() for path in used}
    return problems + [
        Problem("no alignment", "The recording has no alignment, and is left out.", "Align it to use it.", path)
        for path in files
        if (base := path.absolute().with_suffix("")) not in used and base.resolve() not in used
    ]


def inspect_audio(drafts: list[Draft], problems: list[Problem], progress: Progress) -> dict[Path, AudioInfo]:
    """Read each file's header. A draft whose audio cannot be read goes on without."""

    def inspect(path: Path) -> AudioInfo | LexiTunerError:
        try:
            return audio_info(path)
        except LexiTunerError as error:
            return error

    paths = list(dict.fromkeys(draft.audio for draft in drafts if draft.audio))
    results = dict(zip(paths, progress.map(inspect, paths), strict=True))
    problems += [result.as_problem() for result in results.values() if isinstance(result, LexiTunerError)]
    infos = {path: result for path, result in results.items() if isinstance(result, AudioInfo)}
    problems += [problem for info in infos.values() for problem in info.problems]
    speakers: dict[tuple[Path, Path], list[Draft]] = defaultdict(list)
    for draft in drafts:
        if draft.audio not in infos:
            draft.audio = None
        elif draft.audio and infos[draft.audio].channels == 1:
            draft.channel = None
        elif draft.audio and draft.channel is None and not draft.listed:
            speakers[draft.source, draft.audio].append(draft)
    for (_, path), sharing in speakers.items():
        for draft in sharing if len(sharing) > 1 else ():
            try:
                draft.channel = _own_channel(draft, infos[path])
            except LexiTunerError as error:
                problems.append(error.as_problem("damaged audio"))
    return infos


def _own_channel(draft: Draft, info: AudioInfo) -> int | None:
    """The order of tiers need not be that of the channels, so listen to where the speaker's words are loud."""
    words = [span for span in draft.words if span[2].strip() not in SILENCES and 0 <= span[0] < span[1]]
    energy = np.zeros(info.channels)
    for channel in range(info.channels):
        recording = Recording(draft.name, "", info.duration, draft.audio, channel)
        for start, end, _ in words[:: max(1, len(words) // 30)]:
            energy[channel] += np.square(read_audio(recording, start, min(end, start + 1))[0]).sum()
    loudest = int(energy.argmax())
    return loudest if energy[loudest] > _DOMINANCE * (energy.sum() - energy[loudest]) else None


def recordings_of(drafts: list[Draft], root: Path, infos: dict[Path, AudioInfo]) -> list[Recording]:
    """A name is the file's own, or its path from the root where two folders use it. A speaker is a folder."""
    places = [place_of(draft, root) for draft in drafts]
    uses = Counter(place[-1] for place in set(places))
    folders = [place[:-1] for place in places]
    if len(set(folders)) == 1:
        # Alignments kept in one folder say nothing of speakers, but their audio may.
        heard = [draft.audio.absolute().parent.parts if draft.audio else None for draft in drafts]
        if len(set(heard) - {None}) > 1:
            folders = [theirs or own for theirs, own in zip(heard, folders, strict=True)]
    while len(set(folders)) > 1 and len({folder[-1:] for folder in folders}) == 1:
        folders = [folder[:-1] for folder in folders]
    recordings = []
    for draft, place, folder in zip(drafts, places, folders, strict=True):
        name = place[-1] if uses[place[-1]] == 1 else "/".join(place)
        speaker = draft.speaker or (folder[-1] if folder else root.absolute().name)
        start, end = draft.span or (0.0, float("inf"))
        if draft.audio:
            end = min(end, infos[draft.audio].duration)
        duration = max(0.0, end - start) if end < float("inf") else max(draft.duration or 0.0, draft.end)
        recordings.append(Recording(name, speaker, duration, draft.audio, draft.channel, start, draft.source))
    return recordings

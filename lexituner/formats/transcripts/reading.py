"""Reading transcript files, and giving each text its audio, its speaker and its place in time."""

import os
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import unquote

from lexituner.corpus.alignment import Recording
from lexituner.corpus.transcript import Transcript
from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments import pairing
from lexituner.formats.alignments.drafts import Draft
from lexituner.formats.audio import audio_files
from lexituner.formats.source import Source
from lexituner.formats.transcripts.finding import Candidate, find_transcripts
from lexituner.formats.transcripts.format import FORMATS
from lexituner.formats.transcripts.layout import Layout, named_words, with_speakers
from lexituner.formats.transcripts.likeness import is_lexicon
from lexituner.formats.transcripts.passages import AudioNames, Passage, located, without_suffix
from lexituner.formats.transcripts.timing import Placed, same_words, utterances_of
from lexituner.formats.transcripts.translations import during
from lexituner.progress import Progress

_MOST_LISTED = 20
"""Problems of one kind in one file. A list of a whole corpus may be used with a few of its recordings."""


@dataclass
class _Claim:
    """What one file has for one recording. Its `draft` is what the pairing of alignments with audio works on."""

    file: Candidate
    draft: Draft
    passages: list[Passage]

    @property
    def has_text(self) -> bool:
        return any(passage.text.strip() for passage in self.passages)

    def problem(self, kind: str, cause: str, remedy: str) -> Problem:
        return Problem(kind, cause, remedy, self.file.path, self.passages[0].line if self.passages else None)


def read_transcripts(
    audio: Path, transcripts: Path | None = None, *, encoding: str | None = None, layout: Layout | None = None
) -> tuple[list[Transcript], list[Problem]]:
    """A transcript for each recording and speaker, in the order of the audio files. Whatever is left out is listed.

    `audio` is a file, a folder of recordings or a Kaldi data folder. `transcripts` is a file or a folder; without it,
    they are sought in and beside the recordings. Only a path that does not exist raises an error.
    """
    problems, layout = list[Problem](), layout or Layout()
    if layout.word_pattern:
        found, problems = transcripts_of_words(audio, named_words(audio_files(audio), layout.word_pattern), audio)
    else:
        names, candidates, strays = find_transcripts(audio, transcripts, encoding, layout.transcript_suffix)
        claims = [claim for file in candidates for claim in _claims(file, names, encoding, problems)]
        found, problems = _of_claims(audio, names, claims, strays, problems)
    return with_speakers(found, layout.speaker_pattern, problems), problems


def transcripts_of_words(
    audio: Path, recorded: Sequence[tuple[str, str]], lexicon: Path
) -> tuple[list[Transcript], list[Problem]]:
    """The same for the sound files that a dictionary names, each with its headword."""
    names, problems = AudioNames(audio_files(audio)), list[Problem]()
    passages = [Passage(word, audio=unquote(sound).removeprefix("file:")) for sound, word in recorded]
    listing = replace(FORMATS["table"], read=lambda *_: passages, is_loose=False)
    return _of_claims(audio, names, _claims(Candidate(lexicon, listing), names, None, problems), [], problems)


def _of_claims(
    audio: Path, names: AudioNames, claims: list[_Claim], strays: list[Path], problems: list[Problem]
) -> tuple[list[Transcript], list[Problem]]:
    root = audio if audio.is_dir() else audio.parent
    by_audio = _paired(claims, names, root, problems, is_selection=not audio.is_dir() and bool(names.files))
    placed = {sound: _chosen(sound, rivals, problems) for sound, rivals in sorted(by_audio.items())}
    found = _transcripts(placed, root, problems)
    remedy = "Give it the name of its recording. In a list, check that the names are those of the audio files."
    problems += [Problem("no audio", "The file is the transcript of no recording.", remedy, path) for path in strays]
    dealt_with = {path.with_suffix("") for path in by_audio}
    for sound in {
        path.with_suffix(""): path for path in names.files if path.with_suffix("") not in dealt_with
    }.values():
        remedy = f"Put its words in {sound.stem}.lab beside it, or name the transcripts with --transcripts."
        problems.append(Problem("no transcript", "The recording has no transcript that can be used.", remedy, sound))
    return found, _abridged(problems)


def _claims(file: Candidate, names: AudioNames, encoding: str | None, problems: list[Problem]) -> list[_Claim]:
    try:
        passages = list(file.format.read(Source(file.path, encoding), names, problems))
    except LexiTunerError as error:
        problems.append(error.as_problem())
        return []
    if file.format.is_loose and is_lexicon(passages):
        cause = "The texts look like pronunciations."
        problems.append(Problem("transcripts in doubt", cause, "Check that this is not a lexicon.", file.path))
    if file.is_guess:
        cause = f"This is the only text, so it was taken for the transcript of {file.recording}."
        problems.append(Problem("transcript guessed", cause, "Give it the name of its recording.", file.path))
    by_name: dict[str | None, list[Passage]] = defaultdict(list)
    for passage in passages:
        by_name[passage.audio].append(passage)
    claims = []
    for written, own in by_name.items() or [(None, [])]:
        if written is None:
            draft = Draft(file.recording or file.path.stem, file.path)
        else:
            name = without_suffix(written)
            exact = located(written, file.path) if written in names or not names.files else None
            # The list's folder counts too, so that each speaker may have a list with the same names in it.
            place = os.path.normpath(exact.with_suffix("") if exact else file.path.absolute().parent / name)
            draft = Draft(name, file.path, listed=True, audio_name=place.replace(os.sep, "/"))
            draft.audio = None if names.files else exact
        claims.append(_Claim(file, draft, own))
    return claims


def _paired(
    claims: list[_Claim], names: AudioNames, root: Path, problems: list[Problem], *, is_selection: bool
) -> dict[Path, list[_Claim]]:
    """The claims on each audio file. With `is_selection`, the user chose one recording, so others are not missed."""
    for format in {claim.file.format.name for claim in claims}:
        pairing.pair_audio([claim.draft for claim in claims if claim.file.format.name == format], root, names.files, [])
    is_selection &= any(claim.draft.audio for claim in claims)
    folders = {path.absolute().parent.name for path in names.files}
    by_audio: dict[Path, list[_Claim]] = defaultdict(list)
    for claim in claims:
        draft = claim.draft
        folder = Path(draft.audio_name or draft.source.absolute()).parent.name
        has_folder = "/" in draft.name if draft.listed else True
        # Speakers often number their recordings alike, so the text of one must not go to the audio of another.
        is_anothers = draft.audio and has_folder and folder in folders and folder not in draft.audio.absolute().parts
        if draft.audio and not is_anothers:
            by_audio[draft.audio].append(claim)
        elif not claim.has_text and not draft.listed:
            problems.append(
                claim.problem("empty transcript", "The file has no text.", "Check that it is the right one.")
            )
        elif not draft.audio and names.has_stem(draft.name.rpartition("/")[2]):
            cause = f"More than one recording or transcript is called {draft.name}, so this one is left out."
            remedy = "Keep transcripts and audio in folders of the same names, or give each a name of its own."
            problems.append(claim.problem("audio in doubt", cause, remedy))
        elif not is_selection:
            remedy = "Put a file of that name in the audio folder, or correct the name."
            problems.append(claim.problem("no audio", f"There is no audio for {draft.name}.", remedy))
    return by_audio


def _chosen(sound: Path, rivals: list[_Claim], problems: list[Problem]) -> list[Placed]:
    """The passages to use for one audio file. Lists may share it out between them; other files each claim it whole."""
    if not (claims := [claim for claim in rivals if claim.has_text]):
        cause = f"The transcript of {sound.name} is empty."
        problems.append(rivals[0].problem("empty transcript", cause, "Type what is said, or remove the recording."))
        return []
    if len(claims) > 1:
        formats = list(FORMATS)

        def rank(claim: _Claim) -> tuple[bool, int, int]:
            suffixes = (*claim.file.format.suffixes, claim.file.path.suffix.lower())
            is_list = not claim.file.recording
            return is_list, formats.index(claim.file.format.name), 0 if is_list else suffixes.index(suffixes[-1])

        claims.sort(key=rank)
        best = [claim for claim in claims if rank(claim) == rank(claims[0])]
        used = " ".join(passage.text for claim in best for passage in claim.passages)
        for claim in claims[len(best) :]:
            if not same_words(used, " ".join(passage.text for passage in claim.passages)):
                cause = f"{sound.name} has another transcript in {best[0].file.path.name}, which is used instead."
                problems.append(claim.problem("transcribed twice", cause, "Keep only the right one."))
        if len(best) > 1 and best[0].file.recording and any(each.passages != best[0].passages for each in best):
            cause = f"{best[1].file.path.name} is a transcript of {sound.name} too, so neither is used."
            problems.append(best[0].problem("transcribed twice", cause, "Keep only the right one."))
            return []
        claims = best
    return [Placed(claim.file.path, passage) for claim in claims for passage in claim.passages if passage.text.strip()]


def _transcripts(placed: dict[Path, list[Placed]], root: Path, problems: list[Problem]) -> list[Transcript]:
    drafts: list[tuple[Draft, list[Placed]]] = []
    for sound, passages in placed.items():
        voices: dict[tuple[str | None, int | None], list[Placed]] = defaultdict(list)
        for each in passages:
            # Text without times is the whole recording's, so a second one is a rival even if it names another speaker.
            first = each.passage if each.passage.span else passages[0].passage
            voices[first.speaker and unicodedata.normalize("NFC", first.speaker), each.passage.channel].append(each)
        for (speaker, channel), own in voices.items():
            spans = [(*passage.span, passage.text) for _, passage in own if passage.span]
            drafts.append((Draft(sound.stem, own[0].path, spans, speaker=speaker, audio=sound, channel=channel), own))
    infos = pairing.inspect_audio([draft for draft, _ in drafts], problems, Progress())
    drafts = [(draft, own) for draft, own in drafts if draft.audio]
    speakers = _speakers([draft for draft, _ in drafts])
    stems = Counter(sound.stem for sound in placed)
    found = []
    for (draft, own), speaker in zip(drafts, speakers, strict=True):
        assert draft.audio
        info = infos[draft.audio]
        if (draft.channel or 0) >= info.channels:
            cause = f"{draft.audio.name} has no channel {(draft.channel or 0) + 1}."
            problems.append(
                Problem("no audio", cause, "Check that it is the right audio.", draft.source, own[0].passage.line)
            )
        elif utterances := utterances_of(own, draft.audio, info.duration, problems):
            name = draft.name if stems[draft.name] == 1 else _path_from(root, draft.audio)
            recording = Recording(name, speaker, info.duration, draft.audio, draft.channel, source=draft.source)
            free = [(*(each.span or (0.0, 0.0)), each.translation) for _, each in own if each.translation]
            translations = [during(free, start, end) for start, end, _ in utterances] if free else []
            found.append(Transcript(recording, utterances, translations))
    return found


def _speakers(drafts: list[Draft]) -> list[str]:
    """Where the file names none, the folder of the audio; or that of the transcript, if only those are in folders."""
    heard = [(draft.audio or draft.source).absolute().parent.parts for draft in drafts]
    written = [draft.source.absolute().parent.parts for draft in drafts]
    folders = written if len(set(heard)) == 1 < len(set(written)) else heard
    while len(set(folders)) > 1 and len({folder[-1:] for folder in folders}) == 1:
        folders = [folder[:-1] for folder in folders]
    speakers = [draft.speaker or "".join(folder[-1:]) for draft, folder in zip(drafts, folders, strict=True)]
    uses = Counter(zip((draft.audio for draft in drafts), speakers, strict=True))
    return [
        speaker if uses[draft.audio, speaker] == 1 or draft.channel is None else f"{speaker}-{draft.channel + 1}"
        for draft, speaker in zip(drafts, speakers, strict=True)
    ]


def _path_from(root: Path, sound: Path) -> str:
    base = sound.with_suffix("")
    return (base.relative_to(root) if base.is_relative_to(root) else base.relative_to(base.anchor)).as_posix()


def _abridged(problems: list[Problem]) -> list[Problem]:
    problems = list(dict.fromkeys(problems))
    totals = Counter((problem.path, problem.kind) for problem in problems)
    seen: Counter[tuple[Path | None, str]] = Counter()
    kept = []
    for problem in problems:
        seen[key := (problem.path, problem.kind)] += 1
        if seen[key] == _MOST_LISTED < totals[key]:
            more = totals[key] - _MOST_LISTED
            kept.append(replace(problem, cause=f"{problem.cause} The file has {more:,} more of this kind."))
        elif seen[key] <= _MOST_LISTED:
            kept.append(problem)
    return kept

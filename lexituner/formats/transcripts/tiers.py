"""Telling which tiers of a TextGrid or an ELAN file hold what was said, and whose they are."""

import re
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple, TypeAlias

from lexituner.errors import LexiTunerError, Problem
from lexituner.formats.alignments.tiers import role_of
from lexituner.formats.textgrid import Span
from lexituner.formats.transcripts.passages import Passage
from lexituner.formats.transcripts.timing import NO_WORDS, group_words
from lexituner.formats.transcripts.translations import TRANSLATION, during

_Kind: TypeAlias = Literal["utterances", "words", "numbers", "other"]

# The short names are the markers of Toolbox and FLEx. They count only in small letters, as capitals may be initials.
_KINDS: dict[_Kind, str] = {
    "other": r"""translat\w*|tradu[ckzç]\w*|[uü]e?bersetz\w*|vertaling|terjemahan|перевод|翻译|翻訳|free|literal
        |notes?|nota[sz]?|notiz\w*|comm?ent\w*|kommentar\w*|remar[kq]\w*|anmerk\w*|title|topics?|events?|noises?
        |gloss\w*|glosas?|morph\w*|lemma\w*|syll\w*|tones|tobi|breaks|prosod\w*|intonation|phonetics?|ipa|gest\w*|gaze
        |misc|silences|background|(?-i:f[tent]|ft[a-z]|g[enl]|gls|mb|ps|pos|nt|lit|cf|hn|msa|ph|tone)|(?-i:KAN|POS)""",
    "numbers": r"references?|segnum|(?-i:ref|id)",
    "utterances": r"""transcri\w*|transkri\w*|utterances?|utts?|sentences?|phrases?|ortho\w*|orth|text[eo]?s?|speech
        |ipus?|(?-i:tx|txt|trs|po)""",
}
_PATTERNS = {kind: re.compile(rf"(?<![^\W_])(?:{names})(?![^\W\d_])", re.I | re.X) for kind, names in _KINDS.items()}
_WRITING_SYSTEM = re.compile(r"-txt-.*")
_SEPARATORS = " -_:/@()[]"
_NUMBERED = re.compile(r"\S*\d\d\S*|[\W\d]+")
_SAME_TIME = 0.02
"""Seconds."""
_NAMING = "Call a tier of speech `SPEAKER - transcription`, and others `translation` or `notes`."


class TextTier(NamedTuple):
    """The fields after `spans` are ELAN's. `parent` is a tier's name. A tier `is_coded` if a list limits its labels."""

    name: str
    spans: list[Span]
    participant: str = ""
    parent: str | None = None
    type: str = ""
    is_coded: bool = False


class _Speech(NamedTuple):
    tier: TextTier
    kind: _Kind | None
    speaker: str


def has_phones(names: Sequence[str]) -> bool:
    """Whether tiers of these names make an alignment. `segments` by itself may be a tier of utterances."""
    kinds = [(name, role[1]) for name in names if (role := role_of(name))]
    has_words = any(kind == "words" for _, kind in kinds)
    return any(kind == "phones" and (has_words or "segment" not in name.lower()) for name, kind in kinds)


def speech_of(tiers: list[TextTier], path: Path, problems: list[Problem]) -> Iterator[Passage]:
    """The utterances of one tier for each speaker. A tier that is left out on a guess is listed."""
    tiers = [tier._replace(spans=[span for span in tier.spans if span[2].strip() not in NO_WORDS]) for tier in tiers]
    candidates = sorted(_candidates(tiers), key=_preference)
    if not candidates and any(tier.spans for tier in tiers):
        listed = ", ".join(repr(tier.name) for tier in tiers[:12])
        raise LexiTunerError(f"No tier seems to hold what was said. The tiers are: {listed}.", _NAMING, path)
    chosen: list[_Speech] = []
    for speech in candidates:
        if not (rival := next((other for other in chosen if _gives_way(speech, other)), None)):
            chosen.append(speech)
        elif speech.kind != "words" or speech.speaker not in ("", rival.speaker):
            cause = f"The tier {speech.tier.name!r} is left out, as {rival.tier.name!r} seems to hold what was said."
            problems.append(Problem("skipped tier", cause, _NAMING, path))
    free = [tier for tier in tiers if TRANSLATION.search(tier.name.replace("_", " "))]
    for tier, kind, speaker in chosen:
        own = [
            each for each in free if len(chosen) == 1 or each.parent == tier.name or (speaker and speaker in each.name)
        ]
        for start, end, text in group_words(tier.spans) if kind == "words" else tier.spans:
            yield Passage(
                text,
                speaker=speaker or None,
                span=(start, end),
                translation=during(own[0].spans, start, end) if own else "",
            )


def _candidates(tiers: list[TextTier]) -> Iterator[_Speech]:
    by_name = {tier.name: tier for tier in tiers}
    is_aligned = has_phones(list(by_name))
    for tier in tiers:
        family = [tier]
        while (parent := by_name.get(family[-1].parent or "")) and len(family) <= len(tiers):
            family.append(parent)
        kinds, speakers = zip(*(_role(member, is_aligned) for member in family), strict=True)
        if tier.spans and kinds[0] != "numbers" and "other" not in kinds:
            # What hangs from a tier of speech is a comment on it, unless it is plainly named as a transcription.
            if kinds[0] is None and any(
                up.spans and kind != "numbers" for up, kind in zip(family[1:], kinds[1:], strict=True)
            ):
                continue
            named = [member.participant.strip() for member in family] + list(speakers[::-1])
            yield _Speech(tier, kinds[0], next(filter(None, named), ""))


def _role(tier: TextTier, is_aligned: bool) -> tuple[_Kind | None, str]:
    """What a tier holds, if its name or its labels tell, and the speaker in its name."""
    name = _WRITING_SYSTEM.sub("", " ".join(tier.name[:200].split()))
    label, at, speaker = name.rpartition("@") if "@" in name and not role_of(name) else (name, "", "")
    aligned = role_of(name)
    is_phones = aligned[1] == "phones" and is_aligned if aligned else name.upper().endswith("-MAU")
    if tier.is_coded or is_phones:
        return "other", ""
    kind: _Kind | None = next((kind for kind, pattern in _PATTERNS.items() if pattern.search(label)), None)
    if kind != "other" and aligned:
        return "words" if aligned[1] == "words" else None, aligned[0]
    if not at:
        speaker = _PATTERNS["utterances"].sub("", _PATTERNS["numbers"].sub("", name)).strip(_SEPARATORS)
    if kind is None and _PATTERNS["other"].search(tier.type) and tier.parent:
        kind = "other"
    if kind != "other" and 2 * sum(bool(_NUMBERED.fullmatch(span[2].strip())) for span in tier.spans) > len(tier.spans):
        kind = "numbers"
    return kind, "" if speaker.lower() == "default" else speaker


def _preference(speech: _Speech) -> tuple[bool, bool, bool]:
    """The least is the likeliest. Among equals the file's order holds."""
    is_plainly_named = speech.kind == "utterances" and not speech.speaker
    return speech.kind == "words", speech.tier.parent is not None and speech.kind is None, not is_plainly_named


def _gives_way(speech: _Speech, chosen: _Speech) -> bool:
    """Whether a tier is a second view of one that was chosen, and not another speaker."""
    if speech.speaker == chosen.speaker or (
        chosen.kind == "utterances" and not chosen.speaker and not speech.tier.participant
    ):
        return True
    coarse, fine = sorted((speech.tier.spans, chosen.tier.spans), key=len)
    starts, ends = sorted(span[0] for span in fine), sorted(span[1] for span in fine)
    shared = sum(_has_time(starts, start) and _has_time(ends, end) for start, end, _ in coarse)
    are_named_apart = speech.kind == chosen.kind == "words" or (speech.tier.participant and chosen.tier.participant)
    return 2 * shared > len(coarse) and not are_named_apart


def _has_time(times: list[float], time: float) -> bool:
    return bisect_left(times, time - _SAME_TIME) < bisect_left(times, time + _SAME_TIME)

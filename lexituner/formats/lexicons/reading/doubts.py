"""Asking of what was read whether it looks like a lexicon."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from lexituner.errors import Problem
from lexituner.formats.lexicons.document import Document, spread
from lexituner.formats.lexicons.reading.choices import SETTLE_COLUMNS, SETTLE_PHONES
from lexituner.formats.lexicons.reading.kinds import NUMBER, are_tags, share
from lexituner.formats.lexicons.reading.segments import are_syllables
from lexituner.lexicon.entries import Entry

IN_DOUBT = "reading in doubt"
_FRACTION = re.compile(r"[+-]?\d*[.,]\d+(e[+-]?\d+)?|\d{4,}")
_PUNCTUATED = re.compile(r"[,;]|#[^\d]*|//.*|\S*[^\W\d],\S*|\(\S{2,}\)|\w+=\w+")
_STRAY = re.compile(r"[()\[\]<>]|[/\[(]\w\S*(?<![\])])|(?<![\[(])\w+[/\])]|\w{2,}:\w{2,}")
_CLOSED = re.compile(r""".*\w['")\]>,;]+""")
_FLAGGED = re.compile(
    r".*\$([1-7]|(verb|noun|past|abbrev|alt|only|capital|allcaps|strend|pause|sentence|text|atend).*)"
)
_NO_WORD = {
    "markers": re.compile(r"\\\w+|\w+:"),
    "in brackets": re.compile(r"\[.*\]|\(.*\)|<.*>"),
    "ids": re.compile(r"[^\W\d]{0,8}[_.-]?\d{3,}|[\w.]+([_-][\w.]*\d)+|[0-9a-f-]{32,}|[a-z]\d+", re.IGNORECASE),
    "joined to tags or signs": re.compile(r""".*[|<>"/+=\\].*|'.*'\W*"""),
}
_HEADING = re.compile(
    r"(?i)pr[oó]n[uoú]n[czs]|aussprache|uitspraak|uttal|wymowa|tran?s[ck]ri|(ph|f)on[eéè][tm]|phones$|sounds?$|reading$|ipa$|произнош|транскр|发音|読み"
)
_MOST_PHONES = 700
"""The largest real phone sets give every vowel each of its tones, and stay below this."""


def doubts(document: Document) -> Iterator[Problem]:
    """At most one problem, for the first sign that the file was not read as it was meant."""
    entries = [entry for entry in spread(document.entries) if entry.phones]
    for cause, remedy, example in _signs(entries):
        shown = f"{example.word[:40]!r} would have the phones {' · '.join(example.phones)[:80]}"
        line = document.line(document.entries.index(example))
        yield Problem(IN_DOUBT, f"This may be misread: {cause}. So {shown}.", remedy, document.path, line)
        return


def _signs(entries: Sequence[Entry]) -> Iterator[tuple[str, str, Entry]]:
    counts = Counter(phone for entry in entries for phone in entry.phones)
    is_numbered = len(entries) > 2 and share(NUMBER, [entry.word for entry in entries]) > 0.9
    if is_numbered and sum(len(entry.phones[0]) > 2 for entry in entries) > len(entries) / 2:
        yield "the words are numbers", SETTLE_COLUMNS, entries[0]
    for what, pattern in _NO_WORD.items():
        if len(entries) > 2 and share(pattern, [entry.word for entry in entries]) > 0.8:
            yield f"the words are {what}", SETTLE_COLUMNS, entries[0]
    if len(entries) > 2 and _is_heading(entries[0], counts):
        yield "the first row looks like a heading", "Remove the row, or head the columns `word` and `ipa`.", entries[0]
    if len(entries) > 2 and are_tags(["".join(entry.phones) for entry in entries]):
        yield "the phones are parts of speech", SETTLE_COLUMNS, entries[0]
    listing = [entry for entry in entries if re.search(r"[^\W\d],[^\W\d]|[ˈː]", entry.word)]
    if len(listing) > max(len(entries) / 4, 1):
        yield "the words look like transcriptions", SETTLE_COLUMNS, listing[0]
    whole = [entry for entry in entries if len(entry.phones) == 1 and _letters(entry.phones[0]) > 3]
    if len({entry.phones for entry in whole}) > max(len(entries) / 3, 2):
        yield "many entries have one long phone", SETTLE_PHONES, whole[0]
    for pattern, what in ((_FRACTION, "numbers"), (_PUNCTUATED, "tags or comments"), (_STRAY, "brackets or tags")):
        strange = {phone for phone in counts if pattern.fullmatch(phone)}
        having = [entry for entry in entries if len(entry.phones) > 1 and not strange.isdisjoint(entry.phones)]
        if len(having) > len(entries) / 20:
            yield f"{what} stand among the phones", SETTLE_COLUMNS, having[0]
    if len(closed := [entry for entry in entries if _CLOSED.fullmatch(entry.phones[-1])]) > max(0.8 * len(entries), 2):
        yield "quotes or brackets cling to the phones", "Remove them.", closed[0]
    flagged = [entry for entry in entries if "$" in (text := "".join(entry.phones)) and _FLAGGED.fullmatch(text)]
    if len(flagged) > len(entries) / 50 and not any("$" in entry.word for entry in flagged):
        yield "flags stand among the phones, as in eSpeak NG's lists", "Remove them.", flagged[0]
    numbered = [entry for entry in entries if len(entry.phones) > 2 and "".join(entry.phones[-2:]).isdecimal()]
    if len(numbered) > len(entries) / 3:
        yield "numbers follow the phones", "If they are tones, write each on its vowel, as in a1.", numbered[0]
    if are_syllables(list(counts.elements())):
        yield "each phone is a whole syllable", SETTLE_PHONES, entries[0]
    rare = {phone for phone, count in counts.items() if count == 1 and _letters(phone) > 3}
    if len(counts) > _MOST_PHONES or len(rare) > max(len(counts) / 5, 4):
        example = max(entries, key=lambda entry: max(map(_letters, entry.phones)))
        yield (
            f"{len(entries):,} entries have {len(counts):,} different phones",
            f"{SETTLE_COLUMNS} {SETTLE_PHONES}",
            example,
        )
    long = [entry for entry in entries if len(entry.phones) > 5]
    inner = {phone for entry in long for phone in entry.phones[1:-1]}
    for side, where in ((0, "first"), (-1, "last")):
        apart = [
            entry for entry in long if entry.phones[side] not in inner and not re.search("_[BE]$", entry.phones[side])
        ]
        if len(long) >= 20 and len(apart) > 0.9 * len(long):
            yield f"what stands {where} among the phones stands nowhere else", SETTLE_COLUMNS, apart[0]


def _is_heading(entry: Entry, counts: Counter[str]) -> bool:
    """It names a column of pronunciations where the word does not, or it begins with a capital that is no phone."""
    text = "".join(entry.phones)
    if _HEADING.match(text) and not _HEADING.match(entry.word):
        return True
    return text.istitle() and len(text) > 3 and not any(phone[0].isupper() for phone in counts - Counter(entry.phones))


def _letters(phone: str) -> int:
    """Modifier letters do not count, since one phone may have several."""
    return sum(sign.islower() or sign.isupper() for sign in re.sub("[ʰ-˿ᴬ-ᶿ]|_[A-Z]$", "", phone))

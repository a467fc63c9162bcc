"""The words of some texts, and what a spelling table or a G2P program makes of them."""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence

import regex

from lexituner.analysis.inputs import Settings
from lexituner.analysis.reading import Sounded
from lexituner.formats.text import read_bytes
from lexituner.lexicon.entries import Entry, Lexicon, Phones
from lexituner.lexicon.phones import PhoneSet
from lexituner.spelling.spellers import Speller, speller_named
from lexituner.store.digests import digest_of
from lexituner.wording import counted

_SHOWN = 12


def speller_of(settings: Settings) -> Speller:
    return speller_named(f"table:{settings.spelling}" if settings.spelling else settings.g2p or "")


def source_of(settings: Settings) -> str:
    """A digest, or "" if the project has no way to sound words out."""
    table = read_bytes(settings.spelling).hex() if settings.spelling and settings.spelling.exists() else None
    return digest_of(table, settings.g2p) if settings.spelling or settings.g2p else ""


def words_in(texts: Sequence[str], settings: Settings, lexicon: Lexicon | None = None, signs: str = "") -> Counter[str]:
    """With those that numbers may be read as. Words with `signs` are taken whole, whatever else those may be."""
    known = lexicon or Lexicon()
    if signs:
        own = regex.escape(signs + "’" * ("'" in signs))
        chunks = {each.lower() for text in texts for each in regex.findall(rf"[\p{{L}}\p{{M}}{own}]+", text)}
        signed = [each for each in sorted(chunks) if regex.search(f"[{own}]", each) and regex.search(r"\p{L}", each)]
        known = Lexicon([*known.every_entry(), *(Entry(each, ("?",)) for each in signed if not known.find(each))])
    reader, words = settings.reader(known), Counter[str]()
    for token, count in Counter(token for text in texts for token in reader.written(text)).items():
        readings = reader.readings(token) or [(token,)]
        for label, kind, _ in {word for reading in readings for word in reading if word.kind in ("known", "missing")}:
            words[label if lexicon or kind == "known" else label.replace("İ", "i").lower()] += count
    return words


def sounded_out(
    words: Iterable[str], speller: Speller, source: str, former: Sounded, phone_set: PhoneSet | None = None
) -> Sounded:
    """Of these words and the `former` ones. With a `phone_set`, the phones are written in that."""
    known = dict(former.phones) if former.source == source else {}
    waiting = sorted({*words, *former.phones} - known.keys())
    found = dict(zip(waiting, speller.sound_out(waiting), strict=True)) if waiting else {}
    remarks = [each for each in former.remarks if known and each[0] == "phone not in lexicon"]
    if found and phone_set and phone_set.symbols:
        from lexituner.spelling.translating import translation

        written, guessed = translation(
            sorted({phone for phones in found.values() for phone in phones}), phone_set, keeps_new=speller.is_users
        )
        found = {word: tuple(each for phone in phones for each in written[phone]) for word, phones in found.items()}
        if guessed and not remarks:
            pairs = ", ".join(f"{phone} as {' '.join(others)}" for phone, others in guessed.items())
            cause = f"The lexicon lacks some phones of {speller.title}, which are written as their nearest: {pairs}."
            remarks.append(("phone not in lexicon", cause, "Check the entries that came from it."))
    phones = known | found
    return Sounded(source, speller.title, phones, former.entered, (*_unread(phones, speller), *remarks))


def _unread(phones: dict[str, Phones], speller: Speller) -> list[tuple[str, str, str]]:
    if not (unread := [word for word, own in phones.items() if not own]):
        return []
    letters = Counter(letter for word in unread for letter in set(speller.lacks(word)))
    cause = f"{counted(len(unread), 'word')} could not be sounded out by {speller.title}: {_some(unread)}."
    remedy = f"Add rows for: {_some([each for each, _ in letters.most_common()])}." if letters else "Give them entries."
    return [("not sounded out", cause, remedy)]


def _some(texts: Collection[str]) -> str:
    return ", ".join(list(texts)[:_SHOWN]) + ", …" * (len(texts) > _SHOWN)

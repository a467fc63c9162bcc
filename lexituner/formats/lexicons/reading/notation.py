"""How one file writes its transcriptions: what parts the phones, and which signs between them are no phones."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, product

from rapidfuzz.distance import Levenshtein

from lexituner.corpus.alignment import SILENCES, UNKNOWN_SPEECH
from lexituner.formats.lexicons.reading.choices import CUTS
from lexituner.formats.lexicons.reading.segments import are_syllables, is_unspaced, split_ipa, split_xsampa
from lexituner.lexicon.alphabets import alphabet_of
from lexituner.lexicon.entries import Phones

_SIGNS = ".-+|#$=_/‿·‧~*&>‖"
"""These may mark the edge of a syllable, a morpheme or a word. Some alphabets use a few of them for phones."""
_SIGNS_ALONE = re.compile(f"[{re.escape(_SIGNS)}()\\[\\]{{}}]+")
_DISAMBIGUATION = re.compile(r"#\d+")
_PINYIN = re.compile(r"[a-zü:]+[1-6]", re.IGNORECASE)
_BETWEEN_BRACKETS = re.compile(r"(?<=[/\]])\s*(?:[,;~|]|or)?\s*(?=[/\[][^\s,;])")
_OPTIONAL = re.compile(r"[(⁽（]([^\s()⁽⁾（）]{1,3})[)⁾）]")
_MOST_OPTIONS = 3
_ASCII_STRESS = {"'": "ˈ", '"': "ˈ", ",": "ˌ", "%": "ˌ"}


@dataclass(frozen=True)
class Notation:
    """`cut` is one of CUTS, and with "spaced", `separator` may stand for the space.

    `marks` are no phones, but stay in the text when it is edited. `alternatives` parts two variants in one text.
    `stress` has the ASCII signs that stand for ˈ and ˌ. If it `has_options`, a sound in round brackets may be left out.
    """

    cut: str = "spaced"
    separator: str = " "
    marks: frozenset[str] = frozenset()
    alternatives: str = ""
    stress: str = ""
    has_options: bool = False

    @classmethod
    def of(cls, texts: Sequence[str], cut: str | None = None) -> "Notation":
        """From a sample of a file's transcriptions."""
        texts = [text for text in texts if text and text.lower() not in SILENCES | UNKNOWN_SPEECH]
        notation = cls(alternatives=_alternatives_sign(texts))
        bodies = [_unbracketed(variant)[1] for text in texts for variant in notation._variants(text)]
        if options := [found for body in bodies for found in _OPTIONAL.findall(body)]:
            sounds = _OPTIONAL.sub("", " ".join(bodies))
            if 2 * sum(each in sounds or not each.isascii() for each in options if not each.isdecimal()) > len(options):
                notation, bodies = replace(notation, has_options=True), [_written_out(body)[0] for body in bodies]
        if cut in (None, "spaced") and (separator := _separator(bodies)):
            notation, bodies = replace(notation, separator=separator), [b.replace(separator, " ") for b in bodies]
        elif (cut := cut or _cut(bodies)) != "spaced":
            return replace(notation, cut=cut, marks=_inner_signs(bodies, cut), stress=_stress_signs(bodies, cut))
        return replace(notation, marks=_marks_among([body.split() for body in bodies]))

    def __str__(self) -> str:
        parts = [CUTS[self.cut] if self.separator == " " else f"parted by {self.separator!r}"]
        parts += [f"with the marks {' '.join(marks)}"] if (marks := sorted(self.marks - {" "})) else []
        parts += ["optional sounds in brackets"] * self.has_options
        return ", ".join(parts + [f"variants parted by {self.alternatives!r}"] * bool(self.alternatives))

    def read(self, text: str) -> list[Phones]:
        """Each variant that has any phones."""
        bodies = (_unbracketed(variant)[1] for variant in self._variants(text))
        found = map(self._pieces, chain.from_iterable(map(_written_out, bodies)) if self.has_options else bodies)
        return [phones for pieces in found if (phones := tuple(phone for phone, _ in pieces if phone))]

    def write(self, phones: Phones, like: str, *, is_same_word: bool = True) -> str:
        """In the manner of the text `like`. If that is of the same word, its marks stay where they stood."""
        variants = [_unbracketed(variant) for variant in self._variants(like)] or [("", "", "")]
        variants = [
            (a, each, z) for a, body, z in variants for each in (_written_out(body) if self.has_options else [body])
        ]
        read = [(self._pieces(body), opening, closing) for opening, body, closing in variants]
        old, opening, closing = min(read, key=lambda each: Levenshtein.distance([p for p, _ in each[0] if p], phones))
        pieces = _carried_over(old if is_same_word else _without_inner_marks(old), phones)
        if self.cut == "spaced":
            written = self.separator.join(text for _, text in pieces)
            glued = (mark for mark in self._glued if f" {mark} " not in f" {like} " and self.separator == " ")
            for mark in glued:
                written = written.replace(f" {mark} ", "".join(re.findall(rf" ?{re.escape(mark)} ?", like)[:1]) or mark)
            return opening + written + closing
        signs = {_ASCII_STRESS[sign]: sign for sign in self.stress}
        texts = [text.translate(str.maketrans(signs)) for _, text in pieces]
        # A space keeps apart what would be read as one phone.
        for place in reversed(range(1, len(texts))):
            if (
                pieces[place][0]
                and pieces[place - 1][0]
                and len(self._pieces("".join(texts[place - 1 : place + 1]))) < 2
            ):
                texts[place - 1] += " "
        written = "".join(texts)
        return opening + (written if self.read(written) == [phones] else " ".join(phones)) + closing

    def parts_alike(self, phones: Phones) -> bool:
        return self.read(self.write(phones, "")) == [phones]

    def _variants(self, text: str) -> list[str]:
        if text[:1] in "/[" and len(variants := _BETWEEN_BRACKETS.split(text)) > 1:
            variants = [variant.strip() for variant in variants if variant.strip()]
            if all(_unbracketed(variant)[0] for variant in variants):
                return variants
        return [part.strip() for part in text.split(self.alternatives)] if self.alternatives else [text.strip()]

    def _pieces(self, body: str) -> list[tuple[str, str]]:
        """Each phone with its text, and each mark as an empty phone with its text."""
        if self.cut == "spaced":
            body = body.replace(self.separator, " ")
            tokens = (self._mark_pattern.sub(r" \1 ", body) if self._glued else body).split()
            return [("" if self._is_mark(token) else token, token) for token in tokens]
        pieces, stress = [], ""
        for part in self._mark_pattern.split(body) if self.marks else [body]:
            if part in self.marks:
                pieces.append(("", part))
                continue
            part = stress + part.translate(self._stress_table)
            stress = part[len(part.rstrip("ˈˌ")) :]
            pieces += [(phone, phone) for phone in _CUTTERS[self.cut](part)]
        return pieces

    def _is_mark(self, token: str) -> bool:
        return token in self.marks or ("#1" in self.marks and bool(_DISAMBIGUATION.fullmatch(token)))

    @cached_property
    def _glued(self) -> list[str]:
        return sorted(self.marks & {".", "·", "‧"})

    @cached_property
    def _mark_pattern(self) -> re.Pattern[str]:
        return re.compile(f"({'|'.join(map(re.escape, self._glued if self.cut == 'spaced' else self.marks))})")

    @cached_property
    def _stress_table(self) -> dict[int, str]:
        return {ord(sign): _ASCII_STRESS[sign] for sign in self.stress}


def _written_out(body: str) -> list[str]:
    """With and without each optional sound, the fullest first. Of very many, only all and none."""
    parts = _OPTIONAL.split(body)
    if len(parts) // 2 > _MOST_OPTIONS:
        return ["".join(parts), "".join(parts[::2])]
    return list(dict.fromkeys(map("".join, product(*((part, "")[: 1 + at % 2] for at, part in enumerate(parts))))))


def _split_sampa(text: str) -> Phones:
    signs = text.replace("ˈ", '"').replace("ˌ", "%")
    return tuple(phone if signs == text else phone.replace('"', "ˈ").replace("%", "ˌ") for phone in split_xsampa(signs))


def _split_letters(text: str) -> Phones:
    return tuple(re.findall(r"[ˈˌ]*[^\sˈˌ][\u0300-\u036f]*", text))


_CUTTERS = {"ipa": split_ipa, "x-sampa": _split_sampa, "letters": _split_letters}


def is_bracketed(text: str) -> bool:
    """As in /k æ t/ and [k æ t], but not the phone `[noise]`."""
    if len(text) < 3 or text[0] + text[-1] not in ("//", "[]"):
        return False
    return text[0] == "/" or not re.fullmatch(r"\[[A-Za-z_-]+\]|\[.*\].*\[.*\]", text)


def _unbracketed(text: str) -> tuple[str, str, str]:
    if not is_bracketed(text):
        return "", text, ""
    body = text[1:-1].strip()
    start = text.index(body, 1) if body else 1
    return text[:start], body, text[start + len(body) :]


def _without_inner_marks(pieces: list[tuple[str, str]]) -> list[tuple[str, str]]:
    places = [place for place, (phone, _) in enumerate(pieces) if phone] or [0]
    return [piece for place, piece in enumerate(pieces) if piece[0] or not places[0] < place < places[-1]]


def _carried_over(old: list[tuple[str, str]], phones: Phones) -> list[tuple[str, str]]:
    """The new phones, with each of the old marks after the counterpart of the phone that it followed."""
    former = [phone for phone, _ in old if phone]
    places = {0: 0}
    for edit in Levenshtein.opcodes(former, phones):
        shift = edit.dest_start - edit.src_start
        places |= {at + 1: min(at + 1 + shift, edit.dest_end) for at in range(edit.src_start, edit.src_end)}
    places[len(former)] = len(phones)
    marks: dict[int, list[str]] = {}
    origins: dict[int, int] = {}
    passed = 0
    for phone, text in old:
        passed += bool(phone)
        place = places[passed]
        # The mark after a syllable that has gone goes with it.
        stays = (passed in (0, len(former))) == (place in (0, len(phones)))
        if not phone and stays and origins.setdefault(place, passed) == passed:
            marks.setdefault(place, []).append(text)
    pieces = [("", text) for text in marks.get(0, [])]
    for place, phone in enumerate(phones, 1):
        pieces += [(phone, phone), *(("", text) for text in marks.get(place, []))]
    return pieces


def _alternatives_sign(texts: Sequence[str]) -> str:
    """A sign between two strings that are mostly much alike."""
    for sign in (",", ";", " ~ ", "|", " / ", "/", " or "):
        pairs = [[part.strip() for part in text.split(sign)[:2]] for text in texts if sign in text and text[0] != "/"]
        alike = sum(min(map(len, pair)) > 1 and Levenshtein.normalized_similarity(*pair) >= 0.5 for pair in pairs)
        if 3 * alike > 2 * len(pairs):
            return sign
    return ""


def _separator(bodies: Sequence[str]) -> str | None:
    """As in `k-a-t` and `K.AE1.T`."""
    if 4 * sum(" " in body for body in bodies) > len(bodies):
        return None
    for sign in ".-_|,;+/":
        if 3 * sum(sign in body.strip(sign) for body in bodies) > 2 * len(bodies):
            pieces = [piece for body in bodies for piece in body.replace(sign, " ").split()]
            single = sum(len(split_ipa(piece)) == 1 or len(split_xsampa(piece)) == 1 for piece in pieces)
            if single >= 0.75 * len(pieces) or alphabet_of(set(pieces)) in ("arpabet", "pinyin"):
                return sign
    return None


def _cut(bodies: Sequence[str]) -> str:
    pieces = [piece for body in bodies for piece in body.split() if not _SIGNS_ALONE.fullmatch(piece)]
    if sum(bool(_PINYIN.fullmatch(piece)) for piece in pieces) >= 0.9 * len(pieces):
        return "spaced"
    # Some alphabets of SAMPA's kind borrow a few signs from beyond ASCII, but IPA has no capitals.
    is_ascii = 20 * sum(not piece.isascii() for piece in pieces) < len(pieces)
    is_ascii = is_ascii or 3 * sum(bool(re.search("[A-Z@]", piece)) for piece in pieces) > len(pieces)
    if not is_ascii and (is_unspaced(bodies) or are_syllables(pieces)):
        return "ipa"
    is_single = len(bodies) > 2 and len(pieces) < 1.35 * len(bodies) and 2 * len(set(pieces)) > len(pieces)
    if not is_single or (is_ascii and alphabet_of(set(pieces)) == "arpabet"):
        return "spaced"
    cut = "x-sampa" if is_ascii and not all(re.fullmatch(r"[^A-Z0-9@:{}\\\"%]+", piece) for piece in pieces) else "ipa"
    return cut if sum(len(_CUTTERS[cut](piece)) for piece in pieces) > 1.8 * len(pieces) else "spaced"


def _inner_signs(bodies: Sequence[str], cut: str) -> frozenset[str]:
    """Of text without spaces. X-SAMPA builds phones with some signs, and other alphabets have them as letters."""
    always = ".-‿|‖·‧+#$_=" if cut == "ipa" else "" if cut == "letters" else ".-" * ("-\\" not in "".join(bodies))
    counts = Counter(sign for body in bodies for sign in set(body) if sign in _SIGNS)
    edges = Counter(sign for body in bodies for sign in {body[:1], body[-1:]})
    inner = {sign for sign in ".-+#$|" if counts[sign] > 2 and 50 * edges[sign] <= counts[sign]}
    return frozenset(sign for sign in counts if sign in always or sign in inner)


def _stress_signs(bodies: Sequence[str], cut: str) -> str:
    """In X-SAMPA an apostrophe may be palatalisation, which never begins a word."""
    starts = Counter(body[:1] for body in bodies)
    primary = [sign for sign in "'\"" if 20 * starts[sign] > len(bodies)]
    if cut == "x-sampa" and not primary and 2 * sum('"' in body for body in bodies) > len(bodies):
        primary = ['"']
    return "".join(sign + {"'": ",", '"': "%"}[sign] for sign in primary[:1])


def _marks_among(entries: Sequence[list[str]]) -> frozenset[str]:
    """A sign is a phone if it begins or ends some words, as phones do, and a mark if none or nearly all."""
    counts = Counter(token for tokens in entries for token in set(tokens))
    starts, ends = (Counter(tokens[side] for tokens in entries if tokens) for side in (0, -1))
    marks = set()
    for token, count in counts.items():
        if _DISAMBIGUATION.fullmatch(token):
            marks.add("#1")
        elif _SIGNS_ALONE.fullmatch(token) and token not in ("{", "}", "&"):
            is_inner = 50 * (starts[token] + ends[token]) <= count and (token in ".-+|#" or 10 * count > len(entries))
            if is_inner or (len(entries) > 2 and max(starts[token], ends[token]) >= 0.9 * len(entries)):
                marks.add(token)
    for dot in ".·‧":
        glued = [token for token in counts if dot in token and token != dot]
        parts = [part for token in glued for part in token.split(dot) if part]
        # In IAST's ASCII form the dot is part of a few phones. A syllable mark comes beside any.
        if 4 * len(glued) > len(counts) and 2 * sum(part in counts for part in parts) >= len(parts):
            marks.add(dot)
    return frozenset(marks)

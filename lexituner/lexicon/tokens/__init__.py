"""Cutting the text of a transcript into the words of a lexicon."""

from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple, TypeAlias

import regex

from lexituner.lexicon.entries import Lexicon
from lexituner.lexicon.tokens.compounds import cut_compound
from lexituner.lexicon.tokens.joining import Joiner
from lexituner.lexicon.tokens.spellings import APOSTROPHES, HYPHENS, TSHEG, Spellings, plain, sign_of
from lexituner.lexicon.tokens.unspaced import UNSPACED, Segmenter

Kind: TypeAlias = Literal["known", "missing", "unreadable", "noise"]


class Token(NamedTuple):
    """One word of a transcript. `ends_sentence` says that a sentence or a line ends after it.

    | kind | what it is | label |
    |---|---|---|
    | known | a word of the lexicon | the lexicon's spelling |
    | missing | a word that the lexicon lacks | in the lexicon's case and Unicode form |
    | unreadable | digits, symbols and the like, whose sound the spelling does not give | as written |
    | noise | an annotation such as [laugh], or a fragment such as re-, that the lexicon lacks | as written |
    """

    label: str
    kind: Kind
    ends_sentence: bool = False


_Tokens: TypeAlias = tuple[Token, ...]

# Unicode counts the signs that are subtracted here as punctuation, but they are read aloud.
_PUNCTUATION = r"[[\p{P}\p{Cf}\p{Cc}`´<>|~～]--[%‰٪％&＆#＃@＠§]]"
_LEAD = regex.compile(f"{_PUNCTUATION}*", regex.V1)
_TRAIL = regex.compile(f"{_PUNCTUATION}*", regex.V1 | regex.REVERSE)
_SIGNS_KEPT = 2
"""How many signs at either end of a word may be part of its entry."""
# Punctuation that parts two words with no space between them. The rest may stand within a word or a number.
_BREAK = regex.compile(
    rf"""[{HYPHENS}]{{2,}} | \.{{2,}} | (?<=\p{{Ll}}{{2}})\.(?=\p{{Lu}}\p{{Ll}})
    | (?<={UNSPACED.pattern}\p{{M}}*)\. | \.(?={UNSPACED.pattern})
    | (?!(?<=\d)[,:/٫٬]\d) [[{_PUNCTUATION}--[{HYPHENS}{APOSTROPHES}{TSHEG}.·_*()׳״\u055b\u055c\u055e\p{{Cf}}]]]
    """,
    regex.V1 | regex.VERBOSE,
)
_NO_LETTER = regex.compile(rf"[^\p{{L}}\p{{M}}\p{{Cf}}{HYPHENS}{APOSTROPHES}{TSHEG}·׳״\u055b\u055c\u055e〇]")
_LETTER = regex.compile(r"[\p{L}〇]")
_LETTERS = regex.compile(r"[\p{L}\p{M}]+")
_TERMINAL = regex.compile(r"[\p{Sentence_Terminal}…\u037e\u0f0d-\u0f12]")
_SPACED = r"[[\p{L}\p{M}]--" + UNSPACED.pattern + "]"
_ANNOTATION = regex.compile(
    rf"""( \[{{1,2}}[^\[\]]{{0,200}}\]+ | <[^\s<>][^<>]{{0,200}}> | \{{[^{{}}]{{0,200}}\}} | 【[^【】]{{0,200}}】
    | \(\([^()]{{0,200}}\)\) | (?<!{_SPACED})\([^()]{{0,60}}\)(?!{_SPACED}) | （[^（）]{{0,60}}）
    | \+\+\w+\+\+ | (?<![\w*])\*[^\s*][^*]{{0,60}}(?<!\s)\*(?![\w*]) )""",
    regex.V1 | regex.VERBOSE,
)
_OPENING = regex.compile(r"[\[<{【(（+*]")
_BROKEN_OFF = regex.compile(r"[-‐‑](?![-‐‑])")
_ASIDE_WORDS = 3
"""Round brackets with more words than this hold prose that was read aloud."""
_QUOTATION = regex.compile(r"(?<![\w’])‘(?=(\w+))((?:[^‘’]|(?<=\w)[‘’](?=\w)){1,1000}+)’(?<=(\w*)’)")
_BROKEN_WORD = regex.compile(r"(?<![\p{L}\p{M}])([\p{L}\p{M}]++)[-‐\xad][ \t]*(?:\r\n?|\n)[ \t]*([\p{L}\p{M}]+)")
_LINE_END_HYPHEN = regex.compile(r"[-‐\xad][ \t]*[\r\n]")


class Tokeniser:
    """Matches text to the lexicon as it stands when the tokeniser is made. An exact match always comes first."""

    def __init__(self, lexicon: Lexicon) -> None:
        self._spellings = Spellings(lexicon.words())
        self._find = self._spellings.find
        self._quotes_are_letters = self._spellings.writes("‘") or self._spellings.writes("’")
        self._joiner = Joiner(self._spellings, lambda chunk: entry.label if (entry := self._entry(chunk)) else None)
        # By its first word, the most words that an entry has.
        self._phrases: dict[str, int] = {}
        for first, *rest in (key.split() for key in self._spellings.by_lower if " " in key.strip()):
            self._phrases[first] = max(self._phrases.get(first, 0), 1 + len(rest))
        # Most of a text is a few words over and over.
        self._read = lru_cache(1 << 18)(self._read_chunk)
        self._phrase_length = lru_cache(1 << 18)(self._longest_phrase)

    @cached_property
    def _segmenter(self) -> Segmenter:
        return Segmenter(self._spellings)

    def tokens(self, text: str) -> list[Token]:
        """The words of a text in order, without its punctuation. The last one of each line ends a sentence."""
        if _LINE_END_HYPHEN.search(text):
            text = _BROKEN_WORD.sub(self._rejoined, text)
        tokens: list[Token] = []
        for line in text.replace("\u200b", " ").splitlines():
            if "‘" in line and not self._quotes_are_letters:
                line = _QUOTATION.sub(self._unquoted, line)
            for place, part in enumerate(self._around_annotations(line) if _OPENING.search(line) else [line]):
                if place % 2:
                    self._add_annotation(part, tokens)
                else:
                    self._add_words(part, tokens)
            _end_sentence(tokens)
        return tokens

    def _rejoined(self, broken: regex.Match[str]) -> str:
        """A word that a printer broke at the end of a line."""
        forms = (f"{broken[1]}-{broken[2]}", broken[1] + broken[2])
        return next(filter(self._find, forms), forms[0] if all(map(self._find, broken.groups())) else broken[0])

    def _unquoted(self, quotation: regex.Match[str]) -> str:
        """Curled marks that make a pair are no apostrophes, unless a word is known only with its mark, or the
        alphabet has such a letter.
        """
        first, quoted, last = quotation.groups()
        is_letter = self._spellings.has_letter_apostrophes and first != quoted
        opening = "‘" if self._find(f"'{first}") and (is_letter or not self._find(first)) else "“"
        closing = "’" if last and self._find(f"{last}'") and (is_letter or not self._find(last)) else "”"
        return opening + quoted + closing

    def _around_annotations(self, line: str) -> list[str]:
        """Text and annotations by turns. Brackets within an entry, as in the broken-off `ab[out]-`, are neither."""
        parts, reached, place = [], 0, 0
        while found := _ANNOTATION.search(line, place):
            start, end = found.span()
            before, after = line[max(0, start - 50) : start].rpartition(" ")[2], line[end : end + 50].partition(" ")[0]
            first, *rest = (before + found[0] + after).split()
            if rest and any(map(self._has_bracket, (first, rest[-1]))):
                place = start + 1
                continue
            if not _LETTER.search(before + after) or not self._entry(before + found[0] + after):
                parts += [line[reached:start], found[0]]
                reached = end
            place = end
        return [*parts, line[reached:]]

    def _has_bracket(self, chunk: str) -> bool:
        """Whether it is an entry in which a bracket is a letter, as in Buckwalter's spelling of Arabic."""
        return bool((entry := self._entry(chunk)) and set(entry.label) & set("<>{}[]*") and _LETTER.search(entry.label))

    def _add_annotation(self, annotation: str, tokens: list[Token]) -> None:
        """Round brackets may hold prose instead."""
        if found := self._find(annotation):
            tokens.append(Token(found, "known"))
            return
        words: list[Token] = []
        if annotation[0] in "(（" and annotation[1] != "(":
            self._add_words(annotation[1:-1], words)
        tokens += words if len(words) > _ASIDE_WORDS else [Token(" ".join(annotation.split()), "noise")]

    def _add_words(self, text: str, tokens: list[Token]) -> None:
        chunks = self._joiner.chunks(text)
        self._add_chunks(self._with_phrases(chunks) if self._phrases else chunks, tokens)

    def _add_chunks(self, chunks: list[str], tokens: list[Token]) -> None:
        for chunk in chunks:
            if read := self._read(chunk):
                tokens += read
            elif _TERMINAL.search(chunk):
                _end_sentence(tokens)

    def _with_phrases(self, chunks: list[str]) -> list[str]:
        """Join the chunks that make one entry, the longest first."""
        joined, place = [], 0
        while place < len(chunks):
            length = min(self._phrase_length(chunks[place]), len(chunks) - place)
            while length > 1 and not self._entry(" ".join(chunks[place : place + length])):
                length -= 1
            joined.append(" ".join(chunks[place : place + length]))
            place += length
        return joined

    def _longest_phrase(self, chunk: str) -> int:
        lead, core, trail = _edges(chunk)
        keys = (self._spellings.lower(plain(form)) for form in (core + trail, lead[-1:] + core + trail))
        return max(self._phrases.get(key, 1) for key in keys)

    def _read_chunk(self, chunk: str) -> _Tokens:
        """The tokens of what stands between two spaces."""
        entry, (lead, core, trail) = self._entry(chunk), _edges(chunk)
        is_fragment = _LETTERS.fullmatch(core) and _BROKEN_OFF.match(trail) and not _BROKEN_OFF.match(lead[-1:])
        if is_fragment and not (entry and entry.label[-1] in HYPHENS) and not UNSPACED.search(core):
            return (Token(core + trail[0], "noise", _ends_sentence(core, trail)),)
        if entry:
            return (entry,)
        if not core:
            return ()
        if breaks := [found.end() for found in _BREAK.finditer(core) if found[0] not in self._spellings.inner]:
            # Each piece keeps the punctuation after it, which may end a sentence or belong to its entry.
            cuts = [0, *(len(lead) + end for end in breaks), len(chunk)]
            pieces = [chunk[start:end] for start, end in pairwise(cuts)]
        elif UNSPACED.search(core) and len(pieces := self._segmenter.cut(core)) > 1:
            pieces[-1] += trail
        else:
            return self._unlisted(lead, core, trail)
        tokens: list[Token] = []
        self._add_chunks(pieces, tokens)
        return tuple(tokens)

    def _entry(self, chunk: str) -> Token | None:
        """The chunk as one word of the lexicon, with as much of the punctuation around it as the entry has."""
        if found := self._find(chunk):
            return Token(found, "known")
        lead, core, trail = _edges(chunk)
        if not core or not (lead or trail):
            return None
        least_before, least_after = self._letters_at_edges(lead, trail)
        choices = [
            (before, after)
            for before in range(least_before, min(len(lead), _SIGNS_KEPT) + 1)
            for after in range(least_after, min(len(trail), _SIGNS_KEPT) + 1)
        ]
        choices.sort(key=sum, reverse=True)
        if _is_quoted(lead, trail):
            choices.sort(key=lambda choice: choice[0] > 0 or (choice[1] > 0 and trail[0] in APOSTROPHES))
        for before, after in choices:
            if found := self._find(lead[len(lead) - before :] + core + trail[:after]):
                return Token(found, "known", _ends_sentence(core, trail[after:]))
        return None

    def _letters_at_edges(self, lead: str, trail: str) -> tuple[int, int]:
        """How many signs before and after a word are letters of this lexicon's alphabet: one or none."""
        if _is_quoted(lead, trail):
            return 0, 0
        return int(sign_of(lead[-1:]) in self._spellings.initials), int(sign_of(trail[:1]) in self._spellings.finals)

    def _unlisted(self, lead: str, core: str, trail: str) -> _Tokens:
        """A word that is no entry: its parts if it has hyphens or clitics, and else the word itself."""
        before, after = self._letters_at_edges(lead, trail)
        word = lead[len(lead) - before :] + core + trail[:after]
        *tokens, last = self._parts(word) or [self._lacking(word)]
        return *tokens, last._replace(ends_sentence=_ends_sentence(core, trail[after:]))

    def _parts(self, word: str) -> list[Token]:
        """The word cut at its hyphens and clitics. Empty if the lexicon has none of the parts."""
        has_clitics = "'" not in self._spellings.initials | self._spellings.finals
        parts = cut_compound(word, self._find, has_clitics=has_clitics)
        tokens = [Token(found, "known") if found else self._lacking(text) for text, found in parts]
        return tokens if any(token.kind == "known" for token in tokens) else []

    def _lacking(self, word: str) -> Token:
        spellings = self._spellings
        alphabet = spellings.initials | spellings.inner | spellings.finals
        if _LETTER.search(word) and all(sign_of(sign) in alphabet for sign in _NO_LETTER.findall(word)):
            return Token(spellings.restyled(word), "missing")
        return Token(word, "unreadable")


def _edges(chunk: str) -> tuple[str, str, str]:
    """The punctuation before, what it encloses, and the punctuation after."""
    lead, trail = _LEAD.match(chunk), _TRAIL.match(chunk)
    start, end = lead.end() if lead else 0, trail.start() if trail else len(chunk)
    return chunk[:start], chunk[start:end], chunk[max(start, end) :]


def _is_quoted(lead: str, trail: str) -> bool:
    return plain(lead[-1:]) == "'" and "'" in plain(trail)


def _ends_sentence(word: str, trail: str) -> bool:
    """The stop after an initial does not, nor that after a word with stops within it."""
    if trail[:1] == "." and ((len(word) == 1 and word.isupper()) or ("." in word and not word[-1].isdigit())):
        trail = trail[1:]
    return bool(trail and _TERMINAL.search(trail))


def _end_sentence(tokens: list[Token]) -> None:
    if tokens and not tokens[-1].ends_sentence:
        tokens[-1] = Token(tokens[-1].label, tokens[-1].kind, True)

"""Which of the fields on a line are the word and the phones, where only white space parts them."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace

from lexituner.formats.lexicons.reading.choices import Choices
from lexituner.formats.lexicons.reading.kinds import NUMBER, are_tags, mean_letters, phone_likeness, resemblance, share
from lexituner.formats.lexicons.reading.notation import Notation, is_bracketed

_COMMENTS = ("#", "//", ";", "%", "--", "!", "(", "/*")
_WHOLE = re.compile(r"\d+[.:)]?", re.ASCII)
_WRAPPED = re.compile(r"\(\S+\)|<\S+>|\{\S{2,}\}|\[\S+\]")
TAGGED_WORD = re.compile(r"([^(]+)\((?!\d+\))[^()]*\)")
_POSITION = re.compile(r".+_[BIES]")
_ROLE = re.compile(r"_|\w{2,}:\w+")
_MOST_FIELDS = 6


@dataclass(frozen=True)
class Fields:
    """The word is field `word`, or the last one if that is −1. The phones begin at `first`, and stop `after` short of
    the last field or of a `comment`. With `has_tags`, a field in brackets at either end of them is no phone.
    With `has_tagged_words`, what stands in brackets at the end of a word is no part of it.
    """

    word: int = 0
    first: int = 1
    after: int = 0
    comment: str = ""
    has_tags: bool = False
    has_tagged_words: bool = False
    notation: Notation = Notation()  # noqa: RUF009
    is_bracketed: bool = False

    @classmethod
    def of(cls, lines: Sequence[list[str]], choices: Choices) -> "Fields":
        """From a sample of lines that have two fields or more."""
        found = cls(comment=_comment_sign(lines))
        lines = [fields for line in lines if len(fields := found.uncommented(line)) > 1]
        if choices.columns:
            word, first = choices.columns
            found = (
                replace(found, word=-1, first=first, after=1)
                if word > first
                else replace(found, word=word, first=first)
            )
        elif lines:
            found = found._with_word(lines)._without_other_columns(lines)
        tagged = [line[place] for line in lines for place in found.span(line) if _WRAPPED.fullmatch(line[place])]
        plain = sum(len(found.span(line)) for line in lines) - len(tagged)
        with_phones = sum(len(found.span(line)) > 2 and any(map(_WRAPPED.fullmatch, line[1:])) for line in lines)
        if len(tagged) < plain and 50 * with_phones > len(lines):
            found = replace(found, has_tags=True)
        found = replace(
            found,
            has_tagged_words=share(TAGGED_WORD, [line[found.word] for line in lines if len(line) > found.word]) > 0.5,
        )
        texts = [" ".join(line[place] for place in found.span(line)) for line in lines]
        bracketed = 2 * sum(map(is_bracketed, texts)) > len(texts)
        return replace(found, notation=Notation.of(texts, choices.cut), is_bracketed=bracketed)

    def __str__(self) -> str:
        word = "the word last" if self.word < 0 else f"the word in field {self.word + 1}"
        parts = [word, f"the phones from field {self.first + 1}, {self.notation}"]
        parts += [f"the last {self.after} of the fields kept aside"] * (self.after > (self.word < 0))
        parts += ["tags in brackets kept aside"] * (self.has_tags or self.has_tagged_words)
        return "; ".join(parts + [f"comments after {self.comment}"] * bool(self.comment))

    def uncommented(self, line: list[str]) -> list[str]:
        if self.comment:
            for place in range(2, len(line)):
                if line[place].startswith(self.comment):
                    return line[:place]
        return line

    def span(self, line: list[str]) -> range:
        """The places of the phones on a line without its comment."""
        first, end = self.first, len(line) - self.after
        while self.has_tags and end - first > 1 and _WRAPPED.fullmatch(line[first]):
            first += 1
        while self.has_tags and end - first > 1 and _WRAPPED.fullmatch(line[end - 1]):
            end -= 1
        return range(first, end)

    def _with_word(self, lines: Sequence[list[str]]) -> "Fields":
        firsts, lasts = ([line[side] for line in lines] for side in (0, -1))
        if share(_WHOLE, firsts) >= 0.9 and all(len(line) > 2 for line in lines):
            seconds, rest = [line[1] for line in lines], {field for line in lines for field in line[2:]}
            if 2 * sum(field in rest for field in seconds) < len(seconds) and mean_letters(seconds) > 2:
                return replace(self, word=1, first=2)
        if len(lines) > 2 and share(NUMBER, lasts) < 0.5 and not are_tags(lasts):
            as_usual = phone_likeness([" ".join(line[1:]) for line in lines])
            swapped = phone_likeness([" ".join(line[:-1]) for line in lines])
            inner = {field for line in lines for field in line[1:-1]}
            is_long_last = mean_letters(lasts) > mean_letters(firsts) + 1.5 and len(inner & {*lasts}) < len(lines) / 5
            if (swapped > 2 and is_long_last and mean_letters(firsts) < 2.6) or swapped > as_usual + 1:
                return replace(self, word=-1, first=0, after=1)
        return self

    def _without_other_columns(self, lines: Sequence[list[str]]) -> "Fields":
        found, words = self, [line[self.word] for line in lines]
        for _ in range(_MOST_FIELDS):
            rests = [line[found.first : len(line) - found.after] for line in lines]
            if 10 * sum(len(rest) < 2 for rest in rests) > len(rests):
                break
            spelt = [word for rest, word in zip(rests, words, strict=True) if len(rest) > 1]
            rests = [rest for rest in rests if len(rest) > 1]
            if _is_other([rest[0] for rest in rests], [rest[1:] for rest in rests], spelt, is_last=False):
                found = replace(found, first=found.first + 1)
            elif _is_other([rest[-1] for rest in rests], [rest[:-1] for rest in rests], spelt, is_last=True):
                found = replace(found, after=found.after + 1)
            else:
                break
        return found


def _is_other(cells: list[str], rests: list[list[str]], words: Sequence[str], *, is_last: bool) -> bool:
    """Whether the fields at one end of the supposed phones are something else. Phones would recur among the `rests`."""
    counts = Counter(field for rest in rests for field in rest)
    recurring = sum(counts[cell] > 0 for cell in cells) / len(cells)
    if share(NUMBER, cells) >= 0.9:
        if are_tags([rest[0] for rest in rests]) or any(not cell.isdecimal() or len(cell) > 3 for cell in cells):
            return True
        # A number that closes each syllable is its tone. In words of one syllable it comes only last.
        is_tone = is_last and len(set(cells)) <= 9 and all(set(cell) <= set("012345678") for cell in cells)
        is_tone = is_tone and sum(map(len, rests)) < 3.5 * len(rests)
        return len(cells) > 1 and recurring < 0.5 and not is_tone
    if share(_ROLE, cells) >= 0.9 and not is_last and not recurring:
        return True
    if recurring > 0.2 or len(cells) < 3 or share(_POSITION, cells) > 0.5:
        return False
    if are_tags(cells) or (mean_letters(cells) > 2.5 and resemblance(cells, words) > 0.7):
        return True
    rest_length = mean_letters(list(counts.elements()))
    if sum(map(len, rests)) > 2 * len(rests) and mean_letters(cells) > max(2 * rest_length, 3.5):
        return True
    # Onsets of words with one syllable come only first, too. Longer words have them inside.
    return len(cells) >= 30 and recurring < 0.05 and 10 * sum(len(rest) > 6 for rest in rests) > len(rests)


def _comment_sign(lines: Sequence[list[str]]) -> str:
    """One after which come fields that are seldom found before it, or on other lines."""
    for sign in _COMMENTS:
        parted = Fields(comment=sign)
        kept = [parted.uncommented(line) for line in lines]
        comments = [line[len(own) :] for line, own in zip(lines, kept, strict=True) if len(own) < len(line)]
        said = [word for comment in comments for field in comment if (word := field.strip(sign + ")"))]
        phones = {field for own in kept for field in own[1:]}
        longer = sorted(said, key=len)[len(said) // 2 :]
        is_wordy = bool(phones) and mean_letters(longer) > max(mean_letters(list(phones)), 2)
        if is_wordy and 3 * sum(word in phones for word in said) < len(said):
            return sign
    return ""

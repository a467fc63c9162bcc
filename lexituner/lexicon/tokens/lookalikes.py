"""Spellings that differ only as keyboards and conventions do.

Of Unicode's confusables (UTS 39), only those are taken that people type for one another. Most of that list pairs
letters which tell words apart, as m and rn, or Thai ค and ด.
"""

import unicodedata

import regex

_SAME = {
    # Romanian's comma is typed as a cedilla, a caron as a breve, and some letters have twins of one shape.
    "\u0326": "\u0327",
    "ə": "ǝ",
    "đ": "ðɖ",
    "g": "ɡ",
    "ʔ": "ɂ",
    "ʒ": "ȝ",
    "ɔ": "ↄ",
    "ဝ": "၀",
    "អ": "ឣ",
    # Arabic, Persian and Urdu keyboards.
    "ی": "يى",
    "ک": "كڪ",
    "ه": "ہ",
    "ة": "ۃ",
    "'": "׳",
    '"': "״",
    # Letters that Unicode once wrote with a joiner.
    "ണ്": "ൺ",
    "ന്": "ൻ",
    "ര്": "ർ",
    "ല്": "ൽ",
    "ള്": "ൾ",
    "ত্": "ৎ",
    "เเ": "แ",
    "ເເ": "ແ",
}
_TYPED_IN_PARTS = (
    "आअा ओअाे औअाै ऑअाॅ ोाे ौाै ॉाॅ ऐएे ऍएॅ ॲअॅ",  # Devanagari: each vowel, and then its parts.
    "আঅা",
    "ਆਅਾ ਐਅੈ ਔਅੌ ਇੲਿ ਈੲੀ ਉੳੁ ਊੳੂ ਏੲੇ",
    "આઅા એઅે ઐઅૈ ઓઅાે ઔઅાૈ ઍઅૅ ઑઅાૅ ોાે ૌાૈ ૉાૅ",
    "ଆଅା",
    "ఓఒౕ ఔఒౌ",
    "ഈഇൗ ഊഉൗ ഐഎെ ഓഒാ ഔഒൗ ൈെെ",
    "ආඅා ඇඅැ ඈඅෑ ඒඑ් ෛෙෙ",
)
_TABLE = {ord(other): usual for usual, others in _SAME.items() for other in others}
_TABLE |= {ord(each[0]): each[1:] for script in _TYPED_IN_PARTS for each in script.split()}
_LATIN, _CYRILLIC = "aceijopsxyæə", "асеіјорѕхуӕә"
_AS_CYRILLIC = str.maketrans(_LATIN, _CYRILLIC)
_RUN = rf"[{_LATIN}][{_LATIN}\p{{M}}]{{0,30}}+"
_STRAY_LATIN = regex.compile(rf"(?<=\p{{Cyrillic}}\p{{M}}{{0,3}}){_RUN}|{_RUN}(?=\p{{Cyrillic}})")
_RULES = [
    (regex.compile(pattern), becomes)
    for pattern, becomes in (
        (r"(?<=[аеиоуыэюяіє]\u0308?)[\u0300\u0301]|(?<=е)\u0308", ""),  # Stress, and the dots of ё.
        (r"(?<=i)\u0307", ""),  # What most programs make of a small İ.
        (r"(?<=\p{Latin}\u0308?)\u0306", "\u030c"),
        (r"і|(?<=\p{Cyrillic})[1l]|[1l](?=\p{Cyrillic})", "ӏ"),
        (r"(o(?=.[ae])|u(?=.y))([\u0300\u0301\u0303\u0309\u0323])(.)", r"\1\3\2"),  # Vietnamese hòa and hoà.
        (r"([\u0e48-\u0e4b\u0ec8-\u0ecb])([\u0e31\u0e34-\u0e3a\u0e4d\u0eb1\u0eb4-\u0ebc\u0ecd])", r"\2\1"),
    )
]


def skeleton(text: str) -> str:
    """Of text in small letters. Two spellings with one skeleton are taken for one word."""
    if text.isascii():
        return text
    text = unicodedata.normalize("NFD", text).translate(_TABLE)
    text = _STRAY_LATIN.sub(lambda run: run[0].translate(_AS_CYRILLIC), text)
    for pattern, becomes in _RULES:
        text = pattern.sub(becomes, text)
    return text

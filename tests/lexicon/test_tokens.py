import unicodedata

import pytest
import regex
from hypothesis import given, settings
from hypothesis import strategies as st

from lexituner.lexicon.entries import Entry, Lexicon
from lexituner.lexicon.tokens import Token, Tokeniser
from lexituner.lexicon.tokens.spellings import Spellings

MARKS = {"known": "{}", "missing": "?{}", "unreadable": "#{}", "noise": "~{}"}
GLOTTAL = "ʻana ana ʻokina ʻaina ʻohana ʻolelo ʻike ʻi"
TONES = "ma1 ma3 ni3 hao3 shi4 ni3hao3"


def tokeniser(words):
    """Words are parted by spaces, and a + stands for a space within one."""
    return Tokeniser(Lexicon(Entry(word.replace("+", " "), ("x",)) for word in words.split()))


def read(words, text):
    return "|".join(MARKS[token.kind].format(token.label) for token in tokeniser(words).tokens(text))


def nfd(text):
    return unicodedata.normalize("NFD", text)


@pytest.mark.parametrize(
    ("words", "text", "expected"),
    [
        ("THE CAT", "The cat sat", "THE|CAT|?SAT"),
        ("the cat", "THE Cat Sat", "the|cat|?sat"),
        ("US us Essen essen Paris", "US us Us Essen ESSEN paris Lyon", "US|us|us|Essen|essen|Paris|?Lyon"),
        ("ılık ilik ışık istanbul internet", "ILIK İLİK Işık İstanbul Internet", "ılık|ilik|ışık|istanbul|internet"),
        ("ILIK İLİK", "ılık ilik iğne", "ILIK|İLİK|?İĞNE"),
        ("ışık", "Irmak", "?ırmak"),
        ("istanbul", "İstanbul", "istanbul"),
        ("straße masse", "STRASSE STRAẞE Maße", "straße|straße|?maße"),
        ("STRASSE", "Straße", "STRASSE"),
        ("οδός", "ΟΔΟΣ Οδός οδος", "οδός|οδός|?οδος"),
        ("café", nfd("Café née"), "café|?née"),
        (nfd("café"), "Café née", nfd("café|?née")),
        ("fine ok", "ﬁne ＯＫ fi\xadne \u200ffine\u200e", "fine|ok|fine|fine"),
        ("میروم کتاب", "می\u200cروم کتـــاب", "میروم|کتاب"),
    ],
)
def test_case_and_unicode_forms_are_matched_to_the_lexicon(words, text, expected):
    assert read(words, text) == expected


@pytest.mark.parametrize(
    ("words", "text", "expected"),
    [
        ("a b", "«a», ¿b? „a“ — b… a* _b_ a—b a--b a/b a,b a...b", "|".join("ab" * 8)),
        ("a b", "a، b؟ a। b። a፡b", "a|b|a|b|a|b"),
        ("ինչու", "Ինչո՞ւ։", "ինչու"),
        ("ng'ombe ombe ng", "'Ng’ombe' ng'ambo", "ng'ombe|?ng'ambo"),
        ("'tis so", "’Tis so. “'Tis so,” 'so' ‘’tis’", "'tis|so|'tis|so|so|'tis"),
        ("'cause cause and", "'cause 'cause' ‘Cause and cause’ 'zorb'", "'cause|cause|cause|and|cause|?zorb"),
        (GLOTTAL, "'ana ‘ana ana ʻAna 'ana' 'ula Kaua'i", "ʻana|ʻana|ana|ʻana|ana|?ʻula|?kauaʻi"),
        ("ana", "ʻana", "?ʻana"),
        ("mr. e.g. u.s. us z b", "Mr. (e.g., U.S. z.B. us) U.S., us.", "mr.|e.g.|u.s.|#z.B|us|u.s.|us"),
        ("end next", "end.Next", "end|next"),
        ("col·lega", "col·lega il·lus", "col·lega|?il·lus"),
        ("l' homme l aujourd'hui", "L’homme, l'inconnu aujourd’hui", "l'|homme|l'|?inconnu|aujourd'hui"),
        ("dog 's s", "dog's Zorb's", "dog|'s|?zorb|'s"),
        ("dog s", "dog's", "?dog's"),
        (
            "well known well-known",
            "well‐known known-well well-zorbed zig-zag",
            "well-known|known|well|well|?zorbed|?zig-zag",
        ),
        ("a -t-il c' est à-dire", "a-t-il c'est-à-dire", "a|-t-il|c'|est|à-dire"),
        ("check in -in", "check-in", "check|in"),
        ("example well known", "exam-\r\nple well-\nknown", "example|well|known"),
    ],
)
def test_punctuation_falls_away_unless_the_lexicon_writes_it(words, text, expected):
    assert read(words, text) == expected


@pytest.mark.parametrize(
    ("words", "text", "expected"),
    [
        (
            "a",
            "12 3.14, 1,000 12:30 $5 50% & b2b 1990-95 ٣ ½",
            "#12|#3.14|#1,000|#12:30|#$5|#50%|#&|#b2b|#1990-95|#٣|#½",
        ),
        ("covid", "COVID-19", "covid|#19"),
        ("3d c++ & at&t 7 !xoo", "3D, C++. & AT&T 7 !Xoo", "3d|c++|&|at&t|7|!xoo"),
        (TONES, "Ma1, ma³ ma2 2024", "ma1|ma3|?ma2|#2024"),
        ("a:ka ba:ka ka:ka da:ka ta:ka ma ka", "ma:ka ma: ka", "?ma:ka|ma|ka"),
        (
            "a laughs",
            "[door slams] a<unk> {NS}, (laughs) (( a )) ++UM++",
            "~[door slams]|a|~<unk>|~{NS}|~(laughs)|~(( a ))|~++UM++",
        ),
        ("{LG} <unk> [noise]", "{lg} <UNK>. [noise]", "{LG}|<unk>|[noise]"),
        ("a b", "a (b a b a) b", "a|b|a|b|a|b"),
        ("ab[out]- ab", "ab[out]- ab[x]", "ab[out]-|ab|~[x]"),
        ("cause be", "(be)cause", "#be)cause"),
    ],
)
def test_digits_signs_and_annotations_are_never_guessed(words, text, expected):
    # Not by `read`, for which a + is a space.
    lexicon = Lexicon(Entry(word, ("x",)) for word in words.split())
    assert "|".join(MARKS[token.kind].format(token.label) for token in Tokeniser(lexicon).tokens(text)) == expected


@pytest.mark.parametrize(
    ("words", "text", "expected"),
    [
        ("研究 研究生 生命 起源 生", "研究生命起源。", "研究|生命|起源"),
        ("研究 研究生 生命 命", "研究生 命", "研究生|命"),
        ("我 买 了 t恤 件", "我买了3件T恤，犇犇iPhone（笑）", "我|买|了|#3|件|t恤|?犇犇|?iphone|~（笑）"),
        ("き よ う は コーヒー コ", "きょうは「コーヒー」コー", "?きょ|う|は|コーヒー|?コー"),
        ("ฉัน กิน ข้าว น้ำ ก น", "ฉันกินข้าวน้\u0e4d\u0e32 เก กา กี", "ฉัน|กิน|ข้าว|น้ำ|?เก|?กา|?กี"),
        ("ខ្ញុំ ទៅ ស រ", "ខ្ញុំទៅ\u200bស្រ", "ខ្ញុំ|ទៅ|?ស្រ"),
        ("မြန်မာ စာ က", "မြန်မာစာကန်", "မြန်မာ|စာ|?ကန်"),
        ("བཀྲ་ཤིས བདེ་ལེགས་ ལ", "བཀྲ་ཤིས་བདེ་ལེགས། ལམ་", "བཀྲ་ཤིས|བདེ་ལེགས་|?ལམ"),
        ("sun flower 학교 에", "sunflower 학교에", "?sunflower|?학교에"),
    ],
)
def test_only_scripts_without_spaces_are_cut_by_the_lexicon(words, text, expected):
    assert read(words, text) == expected


def test_the_longest_entry_of_several_words_wins_but_not_across_punctuation():
    words = "new york new+york new+york+city việt_nam st.+louis"
    assert read(words, "“New York City,” new  York. New, York") == "new york city|new york|new|york"
    assert read(words, "Việt Nam St. Louis new\nyork") == "việt_nam|st. louis|new|york"


def test_sentences_end_at_stops_and_lines_but_not_at_abbreviations():
    tokens = tokeniser("mr. 好").tokens('Mr. J. Brown came, "late." Why ? Rain 3.5 fell\n\n好。好，好 [cough]. End')
    ends = [token.label for token in tokens if token.ends_sentence]
    assert ends == ["late", "why", "fell", "好", "[cough]", "end"]


def test_an_empty_lexicon_and_an_empty_text():
    assert tokeniser("").tokens("Word 字") == [Token("Word", "missing"), Token("字", "missing", True)]
    assert tokeniser("a").tokens(" \n… ") == []


@settings(max_examples=300, deadline=None)
@given(st.text("ab1 \n'’‘ʼ-_.,()[]<>研究กเา\u0301\u200d་ལ%|"))
def test_no_letter_or_digit_is_lost_or_made_up(text):
    tokens = tokeniser("a ab 'b a' b. a+b 研究 ก").tokens(text)
    letters = regex.compile(r"[ab1研究กเาལ]")
    assert letters.findall(nfd("".join(token.label for token in tokens))) == letters.findall(text)
    assert all(token.label for token in tokens)


@pytest.mark.parametrize(
    ("words", "text", "expected"),
    [
        ("'ama ama tuna' tuna le", "le ‘ama tuna’ le", "le|'ama|tuna'|le"),
        ("the re red pre-", "the re- red, pre- re-!", "the|~re-|red|pre-|~re-"),
        ("well laughs i", "well *laughs* I *clears throat*", "well|~*laughs*|i|~*clears throat*"),
        ("<lY >mAm *hb Albyt", "*hb <lY Albyt >mAm", "*hb|<lY|Albyt|>mAm"),
        ("it it's s dog do don't said i am", "it 's dog 's do n't said 'I am'", "it's|?dog's|don't|said|i|am"),
        ("l eau l'eau qu'il il d", "l' eau qu' il d' eau", "l'eau|qu'il|?d'eau"),
        ("dogs' tails 's it", "dogs' tails it 's", "dogs'|tails|it|'s"),
        ("z.B. z B ja", "z. B. ja. Ja.", "z.B.|ja|ja"),
        ("می\u200cروم من می روم", "من می روم، می من", "من|می\u200cروم|می|من"),
        ("și țara", "Şi ţara", "și|țara"),
        ("کتاب یک", "يك كتاب", "یک|کتاب"),
        ("замок стои́т", "За́мок стоит", "замок|стои́т"),
        ("за́мок замо́к", "замок замо́к", "?замок|замо́к"),
        ("hoà thúy", "hòa thuý", "hoà|thúy"),
        ("iyi ışık", "i̇yi", "iyi"),
        ("resume ma", "résumé mà", "?résumé|?mà"),
    ],
)
def test_text_does_not_land_on_another_word(words, text, expected):
    assert read(words, text) == expected


@pytest.mark.parametrize(
    ("entry", "typed"),
    [
        ("आम", "\u0905\u093eम"),
        ("और", "\u0905\u094cर"),
        ("को", "क\u093e\u0947"),
        ("ਇਹ", "\u0a72\u0a3fਹ"),
        ("കൈ", "ക\u0d46\u0d46"),
        ("ဝင်", "\u1040င်"),
        ("زکوٰۃ", "زکوٰ\u0629"),
        ("мій", "м" + "i" + "й"),
        ("сорок", "copo" + "к"),
        ("ӕмӕ", "æ" + "м" + "æ"),
        ("чӑваш", "ч" + "ă" + "ваш"),
        ("кӏант", "к" + "I" + "ант"),
    ],
)
def test_a_word_that_is_typed_with_other_code_points_finds_its_entry(entry, typed):
    assert entry != typed and Spellings([entry, "other"]).find(typed) == entry


@pytest.mark.parametrize(("entry", "typed"), [("modern", "modem"), ("ดำ", "คำ"), ("сор", "cop"), ("आम", "अम")])
def test_letters_that_only_look_alike_are_kept_apart(entry, typed):
    assert Spellings([entry, "other"]).find(typed) is None

import pytest

from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons import read_lexicon
from lexituner.formats.lexicons.reading.segments import split_ipa, split_xsampa

PLS = '<lexicon version="1.0" xmlns="http://www.w3.org/2005/01/pronunciation-lexicon" alphabet="{}">{}</lexicon>'
READ = ["read: R IY D", "read: R EH D", "cat: K AE T"]
WEIGHTED = ["read: R IY D 1.0", "read: R EH D 0.5", "cat: K AE T 1.0"]


def described(file):
    return [f"{word}: {' '.join(phones)}" + ("" if p is None else f" {p}") for word, phones, p in file.lexicon]


@pytest.mark.parametrize(
    ("format", "content", "expected"),
    [
        ("cmudict", ";;; a b\r\nread  R IY D\r\nread(1)  R EH D\r\ncat  K AE T\r\n", READ),
        ("sphinx", "## a b\nread R IY D # now\nread(2) R EH D\n\n  cat K AE T  ", READ),
        ("sphinx", "read\tR IY D\rread(2)\tR EH D\rcat\tK AE T\r", READ),
        ("kaldi", "# my own words\nread R IY D\nread R EH D\ncat\xa0K AE T\n", READ),
        ("mfa", "read\tR IY D\nread\tR\tEH\tD\ncat K AE T\n", READ),
        ("mfa", "read\t1\tR IY D\nread\t.5\t0.1\t1.2\t1\tR EH D\ncat\t1.0\t0.2\tK AE T\n", WEIGHTED),
        ("kaldi-prob", "read 1 R IY D\nread 5e-01 R EH D\ncat 1 K AE T\n", WEIGHTED),
        ("kaldi-silprob", "read 1 0.2 1 1 R IY D\nread 0.5 0.2 1.1 0.9 R EH D\ncat 1 0.3 1 1 K AE T\n", WEIGHTED),
        ("htk", "read [r] 1.0 R IY D sp\n'read' [] 0.5 R EH D sp\nc\\141t 1.0 K AE T sp\n", WEIGHTED),
        ("tsv", "Word\tPronunciation\nread\tR IY D\nread\tR EH D\ncat\tK AE T\n", READ),
        ("tsv", "read\tR IY D\tverb\nread\tR EH D\tverb\ncat\tK AE T\tnoun\n", READ),
        ("tsv", "R IY D\tné\nK AE T\tcafé\n", ["né: R IY D", "café: K AE T"]),
        ("mfa", "Weekly report\n\nread\tR IY D\nread\tR EH D\ncat\tK AE T\n", READ),
        ("csv", "read,R IY D,1\nread,R EH D,0.5\ncat,K AE T,n/a\n", [*WEIGHTED[:2], READ[2]]),
        ("csv", "read,R IY D\nread,R EH D\n,\ncat,K AE T\n", READ),
        ("csv", "read,R,IY,D,\nread,R,EH,D,\ncat,K,AE,T,\n", READ),
        ("csv", "1,read,verb,R IY D\n2,read,verb,R EH D\n3,cat,noun,K AE T\n", READ),
        ("csv", 'sep=;\n"Phones";"Note";"Word"\n"R IY D";"a\nb";"read"\n"R EH D";;"read"\n"K AE T";;"cat"\n', READ),
        ("csv", "My list;;\n;;\nWort;Aussprache;p\nread;R IY D;1\nread;R EH D;0,5\ncat;K AE T;100%\n", WEIGHTED),
        ("csv", "read;R IY D;1,0\nread;R EH D;0,5\ncat;K AE T;1,0\n", WEIGHTED),
        (
            "cmudict",
            "#HASH  HH\n;SEMI  S\n(PAREN  P\n(PAREN(1)  B\n",
            ["#HASH: HH", ";SEMI: S", "(PAREN: P", "(PAREN: B"],
        ),
        ("mfa", "ul\t5 u\nun\t9~\ny\t1\nyb\t1 b\n", ["ul: 5 u", "un: 9~", "y: 1", "yb: 1 b"]),
        ("mfa", "yb\t0.5\t1 b\nby\t1.0\tb 1\n", ["yb: 1 b 0.5", "by: b 1 1.0"]),
        ("mfa", 'ab\t" a b\nbe\t"b e\n', ['ab: " a b', 'be: "b e']),
        ("mfa", "new york\tn u j\nسلام\ts a l\n你好\tn i˨˩˦\n", ["new york: n u j", "سلام: s a l", "你好: n i˨˩˦"]),
        ("htk", '\\\'EM ah m\nCAF\\303\\211 k ey\n"A B" r\\\\ b\n', ["'EM: ah m", "CAFÉ: k ey", "A B: r\\ b"]),
        ("htk", "'EM ah m sp\n'N' n sp\nEND [] sil\n", ["'EM: ah m", "N: n", "END: sil"]),
        ("tsv", "cat\t/k æ t/\nshe\t[ʃ i]\n", ["cat: k æ t", "she: ʃ i"]),
        ("mfa", "cat\tk a t\n\tk e t\ndog\td o g\n", ["cat: k a t", "dog: d o g"]),
        ("tsv", "cat\t/ˈkæt/\neither\t/ˈiðɚ/, /ˈaɪðɚ/\n", ["cat: ˈk æ t", "either: ˈi ð ɚ", "either: ˈaɪ ð ɚ"]),
    ],
)
def test_formats_are_recognised_by_content(write, format, content, expected):
    file = read_lexicon(write("words", content))
    assert (file.format, described(file)) == (format, expected)
    assert file.render(file.lexicon) == (content.encode(), [])


@pytest.mark.parametrize(
    ("alphabet", "phoneme", "phones"),
    [
        ("ipa", "təˈmɑː.t&#x259;ʊ", "t ə ˈm ɑː t əʊ"),
        ("x-sampa", 't@"mA:.r\\', 't @ "m A: r\\'),
        ("x-cmu", "T AH0", "T AH0"),
    ],
)
def test_each_grapheme_of_a_lexeme_gets_its_phonemes_cut_into_phones(write, alphabet, phoneme, phones):
    lexeme = f"<lexeme><grapheme>a&amp;b</grapheme><grapheme> c </grapheme><phoneme>{phoneme}</phoneme></lexeme>"
    assert described(read_lexicon(write("a", PLS.format(alphabet, lexeme)))) == [f"a&b: {phones}", f"c: {phones}"]


def test_ipa_keeps_ties_diacritics_and_tones_with_their_letters():
    assert split_ipa("t͡sʰã̠ː˧˥ n̩ʷ") == ("t͡sʰ", "ã̠ː˧˥", "n̩ʷ")
    assert split_ipa("ˈ.tʃa\u200dɛ²¹ ʃ") == ("ˈtʃ", "a\u200dɛ²¹", "ʃ")
    assert split_ipa("किताब") == ("कि", "ता", "ब")
    assert split_xsampa("t_hA:r\\`tS") == ("t_h", "A:", "r\\`", "tS")


def test_phones_are_never_normalised(write):
    assert described(read_lexicon(write("a", "x\tpʰ e\u0303 \u1ebd\n"))) == ["x: pʰ e\u0303 \u1ebd"]


def test_bad_lines_are_listed_by_number_and_kept(write):
    content = "né n e\nlonely\nété e t e\nné n e\n".encode() + b"caf\xe9 k a\n" + b"x " * 6000 + b"\n"
    file = read_lexicon(write("a.dict", content))
    assert [(problem.kind, problem.line) for problem in file.problems] == [
        ("word without phones", 2),
        ("skipped line", 5),
        ("skipped line", 6),
        ("duplicate entry", 4),
    ]
    assert file.render(file.lexicon)[0] == content


def test_a_title_is_not_an_entry_and_a_lone_phone_is_pointed_out(write):
    entries = "".join(f"cat{'s' * number} K AE T\n" for number in range(60))
    file = read_lexicon(write("a.dict", f"Project pronunciation dictionary\n{entries}slip K EA T\n"))
    assert [(problem.kind, problem.line) for problem in file.problems] == [("skipped line", 1), ("phone used once", 62)]
    assert file.entry_count == 61


def test_the_format_can_be_named(write):
    path = write("a", "f(2) e f\n")
    assert (read_lexicon(path).lexicon.words(), read_lexicon(path, format="kaldi").lexicon.words()) == (["f"], ["f(2)"])


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no entries"),
        ("the 120\ncat 14\nsat 3\n", "numbers where phones belong"),
        ("cat\ndog\n", "'cat' has no phones"),
        ('File type = "ooTextFile"\n', "Praat"),
        ("".join(f"some sentence{number} follows\n" for number in range(40)), "does not look like a lexicon"),
        ('<!DOCTYPE lexicon [<!ENTITY a "b">]><lexicon>&a;</lexicon>', "entities"),
        ('<!DOCTYPE lexicon [<!ENTITY a SYSTEM "other.txt">]><lexicon>&a;</lexicon>', "entities"),
        ("<lexicon>" + "<a>" * 100, "nested"),
        ("<lexicon><lexeme></lexicon>", "not well formed"),
        ("<?xml version='1.0'?><speak/>", "not a PLS"),
    ],
)
def test_what_is_not_a_lexicon_is_refused_for_its_reason(write, content, cause):
    with pytest.raises(LexiTunerError, match=cause):
        read_lexicon(write("a", content))


@pytest.mark.parametrize(
    ("name", "format", "entries"),
    [
        ("lexicons/arabic_mfa.dict", "mfa", 14202),
        ("lexicons/cmudict-0.7b", "cmudict", 134373),
        ("lexicons/cmudict.dict", "sphinx", 135166),
        ("lexicons/english_us_mfa.dict", "mfa", 69337),
        ("lexicons/korean_mfa.dict", "mfa", 21013),
        ("lexicons/mandarin_pinyin.dict", "mfa", 2003),
        ("lexicons/test_extra_annotations.txt", "mfa", 7),
        ("lexicons/test_frclitics.txt", "mfa", 11),
        ("lexicons/test_mixed_format_dictionary.txt", "mfa", 88),
        ("lexicons/test_xsampa.txt", "mfa", 412),
        ("lexicons/vietnamese_mfa.dict", "mfa", 3635),
        ("htk/dict", "htk", 17),
        ("htk/dict-tri", "htk", 17),
    ],
)
def test_real_lexicons_are_read_whole_and_come_back_byte_for_byte(shared, name, format, entries):
    path = shared / "formats" / name
    file = read_lexicon(path)
    assert (file.format, file.entry_count) == (format, entries)
    assert file.render(file.lexicon)[0] == path.read_bytes()

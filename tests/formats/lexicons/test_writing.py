import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons import read_lexicon
from lexituner.formats.lexicons.format import writable
from lexituner.lexicon.entries import Entry, Lexicon

PLS = """<?xml version="1.0"?>
<p:lexicon xmlns:p="http://www.w3.org/2005/01/pronunciation-lexicon" alphabet="ipa">
  <!-- né -->
  <p:lexeme role="a>b">
    <p:grapheme>cat</p:grapheme>
    <p:phoneme prefer="true">kæt</p:phoneme>
  </p:lexeme>
  <p:lexeme><p:grapheme>gray</p:grapheme><p:grapheme>grey</p:grapheme><p:phoneme>ɡɹeɪ</p:phoneme></p:lexeme>
</p:lexicon>
"""


def edited(file, word, *variants):
    """Each variant is its phones, or its phones and probability."""
    lexicon = file.lexicon.copy()
    pairs = [(variant, None) if isinstance(variant, str) else variant for variant in variants]
    lexicon.set_entries(word, [Entry(word, tuple(phones.split()), probability) for phones, probability in pairs])
    return lexicon


@pytest.mark.parametrize(
    ("before", "edit", "after"),
    [
        ("a  X Y\r\na(1)  Z\r\nb  X Y", ("b", "X Y", "Z"), "a  X Y\r\na(1)  Z\r\nb  X Y\r\nb(1)  Z"),
        ("a X # why\nb Y\na(2) Z  \n", ("a", "W", "Z"), "a W # why\nb Y\na(2) Z  \n"),
        ("a X\na(2) Y\na(3) Z\n", ("a", "Y", "Z"), "a Y\na(3) Z\n"),
        ("a X\na(2) Y\n", ("a", "Z", "X", "Y"), "a Z\na(3) X\na(2) Y\n"),
        ("a X\na(2) Y\n\nb Z\n", ("a",), "\nb Z\n"),
        ("a X\na(2) Y\nc Z\nd Z\n", ("b", "Y", "Z"), "a X\na(2) Y\nb Y\nb(2) Z\nc Z\nd Z\n"),
        ("z X\na Y\nm Z\n# end\n", ("b", "Y"), "z X\na Y\nm Z\nb Y\n# end\n"),
        ("a\t0.990\t0.1\t1\t1.0\tx y\n", ("a", ("z y", 0.99)), "a\t0.990\t0.1\t1\t1.0\tz y\n"),
        ("a\tx y\nb\tx y\n", ("a", ("x y", 1.0), ("z", 1e-05)), "a\t1.0\tx y\na\t0.00001\tz\nb\tx y\n"),
        ("a 1 x\nb 0.5 y\n", ("c", "z"), "a 1 x\nb 0.5 y\nc 1.0 z\n"),
        ("a 1 0.2 1 1 x\nb 0.5 0.2 1 1 y\n", ("c", "z"), "a 1 0.2 1 1 x\nb 0.5 0.2 1 1 y\nc 1.0 0.5 1.0 1.0 z\n"),
        ("A     x y sp\nBB    y x sp\n", ("'C", "z"), "A     x y sp\nBB    y x sp\n\\'C   z sp\n"),
        ("A [a] x sp\nA [a] x sil\n", ("A", "y", "y"), "A [a] y sp\nA [a] y sil\n"),
        ("\\303\\251 [] x\n", ("ü", "y"), "\\303\\251 [] x\n\\303\\274 [ü] y\n".replace("ü", "\\303\\274")),
        ('"word";"phones";"n"\n"a";"x y";7\n', ("a", "x z"), '"word";"phones";"n"\n"a";"x z";7\n'),
        ("word;phones;p\na;x y;0,5\n", ("b;", ("z", 0.25)), 'word;phones;p\na;x y;0,5\n"b;";z;0,25\n'),
        ("a,x,y,z\nb,y,x,\nc,x,z,y\nd,z,y,x\n", ("a", "w"), "a,w,,\nb,y,x,\nc,x,z,y\nd,z,y,x\n"),
        ("a\t/ʃiz/, /ʃɪz/\n", ("a", "ʃ i z", "ʃ u z"), "a\t/ʃiz/\na\t/ʃuz/\n"),
        (PLS, ("cat", "k ɑ t"), PLS.replace("kæt", "kɑt")),
        (PLS, ("cat", "k æ t", "t ʃ"), PLS.replace("kæt<", "kæt</p:phoneme>\n    <p:phoneme>t.ʃ<")),
        (PLS, ("cat",), PLS[: PLS.index("  <p:lexeme role")] + PLS[PLS.index("  <p:lexeme><") :]),
        (PLS, ("gray",), PLS.replace("<p:grapheme>gray</p:grapheme>", "")),
    ],
)
def test_an_edit_changes_its_own_lines_in_the_file_s_own_style(write, before, edit, after):
    file = read_lexicon(write("words", before))
    assert file.render(edited(file, *edit)) == (after.encode(), [])


def test_a_spelling_that_shares_a_lexeme_is_edited_alone(write):
    file = read_lexicon(write("a.pls", PLS))
    again = read_lexicon(write("b.pls", file.render(edited(file, "grey", "ɡ ɹ i"))[0])).lexicon
    assert (again.spelled_out("gray"), again.spelled_out("grey")) == (["ɡ ɹ eɪ"], ["ɡ ɹ i"])


def test_the_encoding_stays_until_it_cannot_hold_an_edit(write):
    file = read_lexicon(write("a.dict", "DÉJÀ  D EY\n".encode("latin-1")))
    assert file.render(edited(file, "DÉJÀ", "D IY")) == ("DÉJÀ  D IY\n".encode("latin-1"), [])
    content, problems = file.render(edited(file, "ŁÓDŹ", "W UW"))
    assert content.decode() == "DÉJÀ  D EY\nŁÓDŹ  W UW\n" and "UTF-8" in problems[0].cause


def test_what_the_own_format_cannot_hold_is_said(write):
    file = read_lexicon(write("a.dict", "a X\na(2) Y\n"))
    assert "cannot hold probabilities" in file.render(edited(file, "a", ("X", 1.0), ("Y", 0.5)))[1][0].cause
    with pytest.raises(LexiTunerError, match="new york"):
        file.render(edited(file, "new york", "X"))


SOURCE = "'em\t0.8\t0.1\t1.2\t0.9\tAH M\n'em\t0.2\tEH M\nnew york\tN UW\nnew york\tN UW\n"


@pytest.mark.parametrize(
    ("to", "expected", "lost"),
    [
        ("cmudict", "'em  AH M\n'em(1)  EH M\nnew_york  N UW\n", ["hold prob", "silence", "spaces", "once"]),
        ("sphinx", "'em AH M\n'em(2) EH M\nnew_york N UW\n", ["hold prob", "silence", "spaces", "once"]),
        ("kaldi", "'em AH M\n'em EH M\nnew_york N UW\n", ["hold prob", "silence", "spaces", "once"]),
        ("kaldi-prob", "'em 1.0 AH M\n'em 0.25 EH M\nnew_york 1.0 N UW\n", ["silence", "spaces", "once"]),
        ("htk", "\\'em 0.8 AH M\n\\'em 0.2 EH M\n\"new york\" 1.0 N UW\n", ["silence", "once"]),
        (
            "kaldi-silprob",
            "'em 1.0 0.1 1.2 0.9 AH M\n'em 0.25 0.1 1.2 0.9 EH M\nnew_york 1.0 0.5 1.0 1.0 N UW\n",
            ["spaces", "once"],
        ),
        (
            "tsv",
            "word\tpronunciation\tprobability\n'em\tAH M\t0.8\n'em\tEH M\t0.2\nnew york\tN UW\t\n",
            ["silence", "once"],
        ),
    ],
)
def test_converting_says_what_the_target_cannot_hold(write, to, expected, lost):
    file = read_lexicon(write("a.dict", SOURCE))
    content, problems = file.render(file.lexicon, to)
    assert content.decode() == expected
    assert len(problems) == len(lost) and all(
        part in problem.cause for part, problem in zip(lost, problems, strict=True)
    )


def test_pocketsphinx_loads_the_sphinx_export_with_every_variant(write):
    pocketsphinx = pytest.importorskip("pocketsphinx")
    file = read_lexicon(write("a.dict", SOURCE))
    sphinx = read_lexicon(write("b.dict", file.render(file.lexicon, "sphinx")[0]))
    path = write("c.dict", sphinx.render(edited(sphinx, "'em", "EH M", "M"))[0])
    decoder = pocketsphinx.Decoder(dict=str(path), lm=None, loglevel="FATAL")
    assert [decoder.lookup_word(word) for word in ("'em", "'em(3)", "new_york")] == ["EH M", "M", "N UW"]


WORDS = st.text("abÉß'\"-.<&,(語ש", min_size=1, max_size=5)
SYMBOLS = ["AH0", "t", "ʃ", "tʃ", "r\\", "@", "{", "5", "aː", '"a']
PHONES = st.lists(st.sampled_from(SYMBOLS), min_size=1, max_size=4)
VARIANTS = st.dictionaries(WORDS, st.lists(PHONES.map(tuple), max_size=3, unique=True), max_size=5)


def pronunciations(lexicon):
    return {word: lexicon.pronunciations(word) for word in lexicon.words()}


@pytest.mark.parametrize("format", writable())
@settings(derandomize=True, deadline=None, max_examples=40)
@given(VARIANTS, VARIANTS)
def test_any_lexicon_survives_converting_and_then_editing(tmp_path_factory, format, words, edits):
    path = tmp_path_factory.getbasetemp() / "property"
    path.write_bytes(f"seed\t{' '.join(SYMBOLS)}\n".encode())
    seed = read_lexicon(path)
    lexicon = Lexicon([*seed.lexicon, *(Entry(word, phones) for word in words for phones in words[word])])
    path.write_bytes(seed.render(lexicon, format)[0])
    file = read_lexicon(path, format=format)
    assert pronunciations(file.lexicon) == pronunciations(lexicon)
    for word, variants in zip([*list(words)[::2], *edits], edits.values(), strict=False):
        lexicon.set_entries(word, [Entry(word, phones) for phones in variants])
    path.write_bytes(file.render(lexicon)[0])
    assert pronunciations(read_lexicon(path, format=format).lexicon) == pronunciations(lexicon)


@pytest.mark.parametrize("to", writable())
@pytest.mark.parametrize(
    "name", ["test_xsampa.txt", "vietnamese_mfa.dict", "mandarin_pinyin.dict", "test_frclitics.txt"]
)
def test_real_lexicons_keep_their_entries_through_every_format_unnamed(shared, write, name, to):
    file = read_lexicon(shared / "formats/lexicons" / name)
    again = read_lexicon(write("converted", file.render(file.lexicon, to)[0]))
    assert pronunciations(again.lexicon) == pronunciations(file.lexicon)

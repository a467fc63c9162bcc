"""What is written for another program is what that program reads, or else the user is told."""

import pytest

from lexituner.formats.lexicons import read_lexicon
from lexituner.lexicon.entries import Entry, Lexicon


def converted(cli, path, to, *options):
    outcome = cli("convert", path, out := path.with_name("out"), "--to", to, *options)
    return out.read_text("utf-8"), outcome.err


def test_saving_lexicon_txt_keeps_kaldis_other_lexicons_in_step(write, tmp_path, cli):
    path = write("dict/lexicon.txt", "a AH\na EY\nbe B IY\n")
    weighted = write("dict/lexiconp.txt", "a 1.0 AH\na 0.25 EY\nbe 1.0 B IY\n")
    silent = write(
        "dict/lexiconp_silprob.txt", "a 1.0 0.2 1.1 0.9 AH\na 0.25 0.3 1.0 1.0 EY\nbe 1.0 0.5 1.0 1.0 B IY\n"
    )
    cli("new", project := tmp_path / "project", "--lexicon", path)
    cli("accept", project, "a", "IY", "--replace", "EY")
    cli("accept", project, "bay", "B EY")
    cli("save", project)
    assert weighted.read_text("utf-8") == "a 1.0 AH\na 0.25 IY\nbe 1.0 B IY\nbay 1.0 B EY\n"
    without_numbers = [[line.split()[0], *line.split()[5:]] for line in silent.read_text("utf-8").splitlines()]
    assert without_numbers == [line.split() for line in path.read_text("utf-8").splitlines()]
    write("other/lexiconp.txt", "a 1.0 AH\n")
    assert "Kaldi will refuse" in cli("export", project, tmp_path / "other" / "lexicon.txt").err


@pytest.mark.parametrize(
    ("content", "to", "warning"),
    [
        ("<s> SIL\ncat K AE T\n", "kaldi", "Kaldi reserves the words of 1 entry ('<s>')"),
        ("us AH S\nUS Y UW EH S\n", "mfa", "merges words that differ only in case"),
        ("ice cream\tAY S K R IY M\ncat\tK AE T\nat\tAE T\n", "mfa", "takes all after a space for phones"),
        ("CAT K AE T\nBUT B AH T\n", "sphinx", "small letters only"),
        ("cat K AE1 T\nbut B AH1 T\n", "sphinx", "no phones with stress"),
        ("cat K AE T # an animal\nbut B AH T\n", "sphinx", "takes a comment for phones"),
    ],
)
def test_what_the_other_tool_would_refuse_is_said(write, cli, content, to, warning):
    assert warning in converted(cli, write("words.dict", content), to)[1]


def test_the_advised_options_give_pocketsphinx_what_it_needs(write, cli):
    path = write("words.dict", "CAT  K AE1 T\nBUT  B AH1 T\n")
    assert converted(cli, path, "sphinx", "--lower-case", "--no-stress") == ("cat K AE T\nbut B AH T\n", "")


@pytest.mark.parametrize(("to", "line"), [("mfa", "unir\t1.0\t0.5\t1.0\t1.0\t1 n i R"), ("htk", "unir 1.0 1 n i R")])
def test_a_first_phone_that_is_a_digit_comes_after_all_the_numbers(write, cli, to, line):
    path = write("words.csv", "word,phones\nbrun,b R 1\nunir,1 n i R\nri,R i\n")
    assert line in converted(cli, path, to)[0].splitlines()
    file = read_lexicon(path.with_name("out"), format=to)
    assert file.lexicon.pronunciations("unir") == [("1", "n", "i", "R")]
    lexicon = file.lexicon.copy()
    lexicon.set_entries("ri", [Entry("ri", ("1", "n", "i", "R"))])
    assert line.replace("unir", "ri") in file.render(lexicon)[0].decode().splitlines()


def test_a_pls_edit_keeps_role_and_prefer_when_the_word_leaves_a_shared_lexeme(write):
    lexemes = (
        '<lexeme role="c:V"><grapheme>reed</grapheme><grapheme>read</grapheme>'
        '<phoneme>rid</phoneme><phoneme prefer="true">riːd</phoneme></lexeme>'
        '<lexeme role="c:VD"><grapheme>red</grapheme><grapheme>read</grapheme><phoneme>rɛd</phoneme></lexeme>'
    )
    file = read_lexicon(write("words.pls", f'<lexicon alphabet="ipa">{lexemes}</lexicon>'))
    lexicon = file.lexicon.copy()
    lexicon.set_entries("read", [Entry("read", ("r", vowel, "d")) for vowel in ("i", "iː", "e")])
    saved = file.render(lexicon)[0].decode()
    assert '<lexeme role="c:V"><grapheme>read</grapheme><phoneme>rid</phoneme><phoneme prefer="true">riːd<' in saved
    assert '<lexeme role="c:VD"><grapheme>read</grapheme><phoneme>red</phoneme></lexeme>' in saved
    assert "cannot hold comments" in file.render(lexicon, "kaldi")[1][0].cause


def test_a_synthesiser_gets_only_the_edited_words_and_no_spaces(write, tmp_path, cli):
    path = write("words.dict", "chip CH IH1 P\nship SH IH1 P\nnutshell N AH1 CH EH2 L\ntip T IH1 P\n")
    cli("new", project := tmp_path / "project", "--lexicon", path)
    cli("accept", project, "nutshell", "N AH1 T SH EH2 L CH", "--replace", "N AH1 CH EH2 L")
    assert (
        "1 edited word" in cli("export", project, out := tmp_path / "out.pls", "--to", "pls", "--ipa", "--changed").out
    )
    assert " " not in out.read_text("utf-8").partition("<phoneme>")[2].partition("<")[0]
    assert [(entry.word, len(entry.phones)) for entry in read_lexicon(out).lexicon] == [("nutshell", 7)]


def test_a_word_is_found_by_the_form_that_nfkc_gives_it():
    assert Lexicon([Entry("น\u0e49\u0e33", ("n", "a", "m"))]).find("น\u0e49\u0e4d\u0e32") == "น\u0e49\u0e33"

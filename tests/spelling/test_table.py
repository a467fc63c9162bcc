import unicodedata

import pytest

from lexituner.errors import LexiTunerError
from lexituner.spelling.drafting import coverage, first_table, likely_groups
from lexituner.spelling.table import Row, SpellingTable, read_table, write_table

TABLE = (
    "Grapheme\tIPA\tAfter\tBefore\tNote\n"
    "a\ta\ne\te\ni\ti\nn\tn\ng\tɡ\nng\tŋ\t\t\tone sound\nc\tk\nc\ts\t\te i\nx\tk s\nh\tNULL\n'\tʔ\n"
    "e$\tə\ns\ts\ns\tz\ta e i\ta e i\n◌̀\t◌̀\n:\tː\n"
)


@pytest.fixture
def path(tmp_path):
    (tmp_path / "spelling.tsv").write_text(TABLE, "utf-8")
    return tmp_path / "spelling.tsv"


@pytest.mark.parametrize(
    ("word", "phones"),
    [
        ("Nganga", "ŋ a ŋ a"),
        ("cica", "s i k a"),
        ("cìca", "s ì k a"),
        ("haxe", "a k s ə"),
        ("sasas", "s a z a s"),
        ("a’a-na:", "a ʔ a n aː"),
        (unicodedata.normalize("NFD", "nà"), "n à"),
    ],
)
def test_groups_contexts_and_marks(path, word, phones):
    assert read_table(path).parse(word).phones == tuple(phones.split())


def test_an_accent_or_a_letter_without_a_row_is_never_passed_over(path):
    parse = read_table(path).parse("nába")
    assert (parse.phones, parse.uncovered) == ((), ["á", "b"])


@pytest.mark.parametrize(
    ("content", "encoding"),
    [
        ("sh\tʃ\r\na\ta\r\n", "utf-16"),
        ('IPA,Grapheme\n"ʃ",sh\na,a\n', "utf-8-sig"),
        ("Letter;Sound\n\nsh;ʃ\na;a", "utf-8"),
    ],
)
def test_tables_as_spreadsheets_save_them(path, content, encoding):
    path.write_bytes(content.encode(encoding))
    assert read_table(path).parse("sha").phones == ("ʃ", "a")


@pytest.mark.parametrize(
    ("content", "line", "told"),
    [
        ("a\ta\nA\tɑ\n", 2, "another sound in line 1"),
        ("a a\n", 1, "letters and a sound"),
        ("Grapheme\tIPA\n", 1, "no rows"),
    ],
)
def test_a_wrong_table_is_explained(path, content, line, told):
    path.write_text(content, "utf-8")
    with pytest.raises(LexiTunerError, match=told) as raised:
        read_table(path)
    assert (raised.value.path, raised.value.line) == (path, line)


def test_writing_keeps_other_columns_and_refuses_what_could_not_be_read(path):
    table = read_table(path)
    write_table(path, table)
    assert (read_table(path).rows, read_table(path).other_titles) == (table.rows, ("Note",))
    with pytest.raises(LexiTunerError, match="another sound"):
        write_table(path, SpellingTable([Row("a", "a"), Row("a", "e")]))
    assert read_table(path).rows == table.rows


def test_a_first_table_reads_every_word_and_suggests_its_groups():
    words = dict.fromkeys(["shama", "masha", "shimi", "isha", "shumu", "sama", "mus'a", "asta"], 1)
    table = first_table(words)
    assert coverage(table, words).covered == len(words)
    assert likely_groups(table, words) == ["sh"]
    lacking = coverage(SpellingTable([row for row in table.rows if row.letters != "u"]), words)
    assert lacking.uncovered == {"u": ["shumu", "mus'a"]}

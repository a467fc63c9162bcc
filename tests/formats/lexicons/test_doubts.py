"""A file of a kind that no reader knows is read right, or is said to be in doubt. One past a limit is refused."""

import gzip
import subprocess
import sys

import pytest

from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons import read_lexicon
from lexituner.lexicon.entries import Entry
from lexituner.lexicon.limits import LONGEST_PRONUNCIATION, MOST_SYMBOLS
from tests.dictionaries import dictionary_project

WORDS = {"kasa": "k a s a", "lumi": "l u m i", "sano": "s a n o", "milu": "m i l u", "noka": "n o k a"}
SAVINGS = [("utf-8", "\n"), ("utf-8-sig", "\r\n"), ("utf-16", "\r\n"), ("utf-8", "\r")]


def lines(form):
    return "".join(form.format(word, phones, 101 + at) + "\n" for at, (word, phones) in enumerate(WORDS.items()))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (lines("{2}\t[{0}]\t{1}"), "in brackets"),
        (lines("w_{2} {1}"), "ids"),
        (lines("say: {1}"), "markers"),
        (lines("{0}/NN {1}"), "joined to tags"),
        (lines("{0} {1}>"), "cling"),
        (lines("{0} {1} $noun $u"), "flags"),
        (lines("{0} {1} 1 1 2 2"), "numbers follow"),
        (lines("{0} {1}") + "lumo l u m o $verb\n", "flags"),
        (lines("{0} {1}") + "lumo l u [m o\nsuno s u n) o\n", "brackets"),
        ("nihao ni3 hao3\nmama ma1 ma5\nzaijian zai4 jian4\n", "syllable"),
        ("Sana\tÄäntäminen\nkasa\tkɑsɑ\nlumi\tlumi\nsano\tsɑno\nnoka\tnokɑ\n", "heading"),
    ],
)
def test_the_result_is_doubted_with_its_cause(write, text, cause):
    assert [cause in each.cause for each in read_lexicon(write("a.txt", text)).problems if "doubt" in each.kind] == [
        True
    ]


@pytest.mark.parametrize(("encoding", "end"), SAVINGS)
@pytest.mark.parametrize("form", ["{0}  /{1}/", "{0} [{1}]", "{0} pos:NN {1}", "{0} _ {1}"])
def test_slashes_and_roles_are_no_phones_and_stay_when_saved(write, form, encoding, end):
    text = lines(form).replace("\n", end)
    file = read_lexicon(write("a.txt", text.encode(encoding)))
    assert {entry.word: " ".join(entry.phones) for entry in file.lexicon} == WORDS and not file.problems
    (edited := file.lexicon.copy()).set_entries("lumi", [Entry("lumi", ("l", "o", "m", "i"))])
    assert file.render(edited)[0] == text.replace("l u m i", "l o m i").encode(encoding)


@pytest.mark.parametrize("sign", "\t;,")
def test_an_optional_sound_gives_two_variants_of_which_one_can_be_edited(write, sign):
    text = "button\t/bʌt(ə)n/\nlemon\t/lɛmən/\nnet\t/nɛt/\nbut\t/bʌt/\n".replace("\t", sign)
    file = read_lexicon(write("a.csv", text))
    assert file.lexicon.spelled_out("button") == ["b ʌ t ə n", "b ʌ t n"]
    (edited := file.lexicon.copy()).set_entries("button", [Entry("button", tuple("bʌtn"))])
    assert file.render(edited)[0].decode() == text.replace("(ə)", "")


def test_a_lexicon_with_a_column_of_ids_is_not_taken_for_a_transcript(cli, write):
    (row,) = cli("check", write("a.tsv", lines("w{2}\t{0}\t{1}")), "--format", "json").rows
    assert row["entries"] == len(WORDS)


def test_syllables_in_slashes_are_cut_into_phones(write):
    file = read_lexicon(write("a.txt", "ba lô\t/ba˧˧ lo˧˧/\nni lông\t/ni˧˧ loŋ˧˧/\nla bàn\t/la˧˧ ban˧˨/\n"))
    assert file.lexicon.spelled_out("la bàn") == ["l a˧˧ b a n˧˨"]


def test_a_line_break_in_a_cell_of_phones_adds_none(write):
    file = read_lexicon(write("a.csv", lines("{0},{1}") + 'lumo,"l u m o\nl o m o"\n'))
    assert "lumo" not in file.lexicon and [each.line for each in file.problems] == [6]


def test_an_ending_that_cannot_be_written_is_refused(cli, write, tmp_path):
    outcome = cli("convert", write("a.dict", lines("{0} {1}")), tmp_path / "b.json")
    assert outcome.status == 1 and "as .json" in outcome.err and not (tmp_path / "b.json").exists()


_CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_DATA, (1 << 30, 1 << 30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
from lexituner.cli import main
main(["check", sys.argv[1]])
"""
TOO_LARGE = {
    "lines.dict.gz": (lambda: gzip.compress(b"a b\n" * 30_000_000, 1), "lines, the limit"),
    "wide.dict.gz": (lambda: gzip.compress((b"a" + b" b" * 200 + b"\n") * 300_000, 1), "times its size"),
    "long.dict": (lambda: lines("{0} {1}") + "long" + " a" * 4900, "line 6: 'long' has 4,900 phones"),
    "varied.dict": (
        lambda: "".join(f"{'a' * (n % 9)}{n} a {chr(0x4E00 + n)}\n" for n in range(5000)),
        "different phones",
    ),
}


@pytest.mark.skipif(sys.platform != "linux", reason="caps memory as Linux does")
@pytest.mark.parametrize("name", TOO_LARGE)
def test_a_file_past_a_limit_is_refused_within_a_cap_on_memory_and_time(write, name, monkeypatch):
    monkeypatch.setenv("OPENBLAS_NUM_THREADS", "1")
    make, cause = TOO_LARGE[name]
    done = subprocess.run([sys.executable, "-c", _CAPPED, write(name, make())], capture_output=True, text=True)
    assert done.returncode == 1 and cause in done.stderr


def test_an_edit_past_a_limit_is_refused(project):
    with pytest.raises(LexiTunerError, match="the limit is"):
        project.accept("cat", ["K"] * (LONGEST_PRONUNCIATION + 1))
    rows = [
        (f"w{row}", " ".join(chr(0x4E00 + 100 * row + n) for n in range(100))) for row in range(MOST_SYMBOLS // 100)
    ]
    with pytest.raises(LexiTunerError, match="different phones"):
        project.accept_all(rows, new_phones=True)
    assert not project.changes()


def test_a_dataset_of_several_files_is_read_back_before_it_is_saved(tmp_path, monkeypatch):
    project, table = dictionary_project(tmp_path, "cldf"), tmp_path / "words.csv"
    before = table.read_bytes()
    project.replace("mashi", old="m a ʃ i", new="m a ʃ u")
    monkeypatch.setattr("lexituner.formats.lexicons.known.cldf.patched", lambda text, _: text.replace("maʃi", "ma"))
    with pytest.raises(LexiTunerError, match="nothing was written"):
        project.save_lexicon()
    assert table.read_bytes() == before


def test_the_longest_entry_that_is_allowed_has_a_risk(project):
    project.accept("cat", longest := ["K", "AE", "T"] * (LONGEST_PRONUNCIATION // 3))
    risks = [project.collisions.risk("cat", form, replaces="K AE T") for form in (longest, " ".join(longest))]
    assert risks[0] == risks[1] and not risks[0].new_homophones

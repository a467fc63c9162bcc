"""Files that hold more than words and phones, or hold them in another way than the toolkits do."""

import bz2
import gzip
import io
import lzma
import random
import shutil
import subprocess
import sys
import sysconfig

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexituner.errors import LexiTunerError
from lexituner.formats import packed
from lexituner.formats.lexicons import read_lexicon
from lexituner.lexicon.entries import Entry

WORDS = [("bass", "B AE1 S"), ("bass", "B EY1 S"), ("basin", "B EY1 S AH0 N"), ("nest", "N EH1 S T")]
WORDS += [("taste", "T EY1 S T"), ("absent", "AE1 B S AH0 N T"), ("tenant", "T EH1 N AH0 N T")]
TAGS = ["NOUN", "ADJ", "NOUN", "NOUN", "VERB", "ADJ", "NOUN"]
LAYOUTS = {
    "counter": "{word} {variant} {phones}",
    "rank first": "{rank} {word} {phones}",
    "count last": "{word} {phones} {count}",
    "count between": "{word}\t{count}\t{phones}",
    "score last": "{word}\t{phones}\t-{rank}.25",
    "score between": "{word} -{rank}.25 {phones}",
    "tag between": "{word} {tag} {phones}",
    "tag in brackets": "{word} ({tag}) {phones}",
    "tag on the word": "{word}({tag}) # {syllabified} #",
    "tag last": "{word}\t{phones}\t{tag}",
    "output form": "{word}\t{title}\t{phones}",
    "hash comment": "{word} {phones} # checked against recording",
    "slash comment": "{word} {phones} // checked against recording",
    "semicolon comment": "{word} {phones} ; checked against recording",
    "swapped": "{phones}\t{word}",
    "swapped with spaces": "{phones} {word}",
    "slashes": "{word}\t/{phones}/",
    "hyphens": "{word} {hyphenated}",
    "bars": "{word}|{tag}|{phones}",
    "syllables": "{word} {syllabified}",
    "word edges": "{word} {phones} |",
}


def laid_out(layout):
    lines = []
    for place, ((word, phones), tag) in enumerate(zip(WORDS, TAGS, strict=True)):
        fields = {"word": word, "phones": phones, "tag": tag, "title": word.title(), "rank": place + 1}
        fields |= {"variant": 1 + (place == 1), "count": 1200 - 171 * place, "hyphenated": phones.replace(" ", "-")}
        fields["syllabified"] = phones.replace(" S AH0", " . S AH0").replace(" N AH0", " . N AH0")
        lines.append(layout.format(**fields) + "\n")
    return "".join(lines)


def entries(lexicon):
    return [(entry.word, " ".join(entry.phones)) for entry in lexicon]


def edited(file, **words):
    lexicon = file.lexicon.copy()
    for word, variants in words.items():
        lexicon.set_entries(word, [Entry(word, tuple(phones.split())) for phones in variants])
    return lexicon


@pytest.mark.parametrize("layout", LAYOUTS.values(), ids=list(LAYOUTS))
def test_what_is_no_phone_is_kept_aside_and_survives_an_edit(write, layout):
    file = read_lexicon(write("words.txt", laid_out(layout)))
    assert (entries(file.lexicon), file.problems) == (WORDS, [])
    saved = file.render(edited(file, tenant=["T EY1 N AH0 N T"]))[0].decode()
    assert saved == laid_out(layout).replace("T EH1", "T EY1").replace("T-EH1", "T-EY1")


@pytest.mark.parametrize(
    ("content", "expected"),
    [
        ("Rose 'ro:-z@\nHose 'ho:-z@\nBach 'bax\nSchiff 'SIf\n", "ˈr o: z @"),
        ("mela\tmela,mɛla\npesca\tpeska,pɛska\nsole\tsole\nvino\tvino\n", "m e l a"),
        ("MELON  ˈmɛlən\nMELT  ˈmɛlt\nMILL  ˈmɪl\n", "ˈm ɛ l ə n"),
        ("ortho\tphon\tcgram\nsapin\tsap5\tNOM\nbrun\tbR1\tADJ\njeu\tZ2\tNOM\nfleur\tfl9R\tNOM\n", "s a p 5"),
        ("sapin\tsap5\npont\tp§\nbrun\tbR1\nrond\tR§\njeudi\tZ2di\nfleur\tfl9R\n", "s a p 5"),
        ('("asta" n (((a1 s) 1) ((t a) 0) ((s) 0)))\n', "a1 s t a0 s"),
        ("#see|http://a.b\nlid|L IH D|N\ndill|D IH L|N\nill|IH L|A\n", "L IH D"),
        ("new\xa0york n u j O k\nyoke j o k\nnook n u k\nkey k i\n", "n u j O k"),
    ],
)
def test_phones_are_cut_as_the_file_writes_them(write, content, expected):
    assert entries(read_lexicon(write("words.txt", content)).lexicon)[0][1] == expected


def test_a_second_column_of_phones_is_flagged_and_the_named_option_settles_it(write, cli):
    path = write("two.tsv", "".join(f"{word}\t{phones}\t{phones.lower()}\n" for word, phones in WORDS))
    (problem,) = read_lexicon(path).problems
    assert (problem.kind, "--lexicon-columns" in problem.remedy) == ("reading in doubt", True)
    file = read_lexicon(path, columns="1,3")
    assert (entries(file.lexicon)[0], file.problems) == (("bass", "b ae1 s"), [])
    shown = cli("check", path, "--lexicon-columns", "1,3").out
    assert "b · ae1 · s" in shown and "the phones in column 3" in shown and "Phones, commonest first: " in shown


@pytest.mark.parametrize("layout", ["counter", "tag between", "score last", "hash comment", "hyphens", "swapped"])
def test_a_wrong_format_that_is_forced_is_doubted(write, layout):
    random.seed(1)
    phones = [" ".join(random.choices(["P", "T", "K", "S", "M", "N", "AA", "IY", "UW", "EH"], k=7)) for _ in range(40)]
    fields = {"variant": 1, "tag": "NOUN", "rank": 3}
    words = ["".join(random.choices("ptksmnaiue", k=7)) for _ in phones]
    lines = (
        LAYOUTS[layout].format(word=word, phones=each, hyphenated=each.replace(" ", "-"), **fields).replace("\t", " ")
        for word, each in zip(words, phones, strict=True)
    )
    assert read_lexicon(write("words.txt", "\n".join(lines)), format="kaldi").problems[0].kind == "reading in doubt"


def test_real_dictionaries_raise_no_alarm_whole_or_in_tens(shared, write):
    paths = [*(shared / "formats" / "lexicons").glob("[!t]*"), *(shared / "corpora").glob("*/lexicon-clean.dict")]
    assert len(paths) > 10
    for path in paths:
        file = read_lexicon(path)
        assert "reading in doubt" not in {problem.kind for problem in file.problems}, path
        lines = [line for line in path.read_bytes().splitlines() if not line.startswith(b";;;")]
        for seed in range(8):
            few = read_lexicon(write(path.name, b"\n".join(random.Random(seed).sample(lines, 10))))
            assert not few.problems, (path, seed)
            assert all(entry.phones in file.lexicon.pronunciations(entry.word) for entry in few.lexicon), (path, seed)


@pytest.mark.parametrize("folder", ["cases", "cases/more"])
def test_the_shared_cases_are_read_right(shared, folder):
    command = shutil.which("lexituner", path=sysconfig.get_path("scripts"))
    checked = subprocess.run(
        [sys.executable, shared / "cases" / "check", shared / folder, "--command", command], capture_output=True
    )
    assert checked.returncode == 0, checked.stdout.decode()


@pytest.mark.parametrize("module", [gzip, bz2, lzma])
def test_a_compressed_lexicon_is_saved_compressed_and_exported_as_named(write, tmp_path, module):
    file = read_lexicon(write("words.packed", module.compress(laid_out("{word} {phones}").encode())))
    lexicon = edited(file, nest=["N EY1 S T"])
    assert b"nest N EY1 S T\n" in module.decompress(file.render(lexicon)[0])
    assert b"nest N EY1 S T\n" in file.exported(lexicon, tmp_path / "out.txt")[0]
    assert b"nest N EY1 S T\n" in gzip.decompress(file.exported(lexicon, tmp_path / "out.txt.gz")[0])


def test_a_file_that_unpacks_beyond_the_limit_is_refused(write):
    path = write("big.dict.gz", gzip.compress(b"a b\n" * (1 << 20), 1) * ((packed.MAX_UNPACKED >> 22) + 1))
    with pytest.raises(LexiTunerError, match="larger than 256 MiB"):
        read_lexicon(path)


def workbook(rows):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Entries")
    for row in rows:
        sheet.append(row)
    sheet["B2"].font = openpyxl.styles.Font(bold=True)
    book.save(content)
    return content.getvalue()


ROWS = [["word", "phones", "length"], *([*each, f"=LEN(A{row})"] for row, each in enumerate(WORDS, 2))]


def test_a_workbook_keeps_its_other_sheets_formulas_and_formatting(write):
    file = read_lexicon(write("words.xlsx", workbook(ROWS)))
    assert entries(file.lexicon) == WORDS
    changes = {"bass": ["B AH0 S"], "nest": ["N EH1 S T", "N EH1 S", "N EY1 S"], "=SUM(1)": ["S AH0 N"]}
    book = openpyxl.load_workbook(io.BytesIO(file.render(edited(file, **changes))[0]))
    sheet = book["Entries"]
    assert [row[:2] for row in sheet.values][1:6] == [
        ("bass", "B AH0 S"),
        WORDS[2],
        *(("nest", p) for p in changes["nest"]),
    ]
    assert [cell.value for cell in sheet[7]] == ["taste", "T EY1 S T", "=LEN(A7)"]
    assert (sheet["A10"].value, sheet["A10"].data_type) == ("=SUM(1)", "s")
    assert sheet["B2"].font.bold and book.worksheets[0]["A1"].value == "Read me first"


FESTIVAL = """;; additions
(lex.add.entry
 '("basin" n (((b ey) 1) ((s ax n) 0))))
("nest" v (((n eh s t) 1)))
("stab" nil (((s t ae b) 1)))
"""
SINGING = """# for the alto
entries:
  - {grapheme: no, phonemes: [n, ow]}  # YAML's false
  - grapheme: "yes"
    phonemes:
      - y
      - eh
  - grapheme: own
    phonemes: [ow, n]
"""


def test_festival_syllables_are_rebuilt_round_the_vowels(write):
    file = read_lexicon(write("words.scm", FESTIVAL))
    assert entries(file.lexicon)[0] == ("basin", "b ey1 s ax0 n")
    saved = file.render(edited(file, basin=["b ae0 n s t ey1"]))[0].decode()
    assert saved == FESTIVAL.replace("((b ey) 1) ((s ax n) 0)", "((b ae n) 0) ((s t ey) 1)")


def test_yaml_scalars_stay_text_and_tags_run_nothing(write, tmp_path):
    file = read_lexicon(write("words.yaml", SINGING))
    assert entries(file.lexicon) == [("no", "n ow"), ("yes", "y eh"), ("own", "ow n")]
    assert file.render(edited(file, yes=["y eh n"]))[0].decode() == SINGING.replace("- eh\n", "- eh\n      - n\n")
    tagged = f"  - {{grapheme: a, phonemes: !!python/object/apply:os.mkdir ['{tmp_path / 'made'}']}}\n"
    assert len(read_lexicon(write("tagged.yaml", SINGING + tagged)).lexicon) == 4
    assert not (tmp_path / "made").exists()


def test_speakers_dictionaries_are_joined_and_each_gets_its_own_corrections(write, tmp_path, cli):
    write("d/north.dict", "bath\tb a T\ncat\tk a t\n")
    write("d/south.dict", "bath\tb A T\ncat\tk a t\n")
    path = write("speakers.yaml", "ann: d/north.dict\ndefault: d/south.dict\nbo: nonnative\n")
    assert entries(read_lexicon(path).lexicon) == [("bath", "b A T"), ("bath", "b a T"), ("cat", "k a t")]
    cli("new", project := tmp_path / "project", "--lexicon", path)
    cli("accept", project, "bath", "b a t", "--replace", "b a T")
    cli("accept", project, "tab", "t a b")
    assert "written as one" in cli("export", project, tmp_path / "all.dict").err
    assert "tab\tt a b" in (tmp_path / "all.dict").read_text("utf-8")
    cli("save", project)
    assert (tmp_path / "d/north.dict").read_text("utf-8") == "bath\tb a t\ncat\tk a t\n"
    assert (tmp_path / "d/south.dict").read_text("utf-8") == "bath\tb A T\ncat\tk a t\ntab\tt a b\n"
    with pytest.raises(LexiTunerError, match=r"gone\.dict") as refused:
        read_lexicon(write("broken.yaml", "ann: d/north.dict\nbo: gone.dict\n"))
    assert refused.value.line == 2


EDITABLE = {name: laid_out(layout).encode() for name, layout in LAYOUTS.items()}
EDITABLE |= {"festival": FESTIVAL.encode(), "openutau": SINGING.encode(), "xlsx": workbook(ROWS)}


@pytest.mark.parametrize("name", EDITABLE)
@settings(derandomize=True, deadline=None, max_examples=15)
@given(data=st.data())
def test_any_edits_are_read_back(tmp_path_factory, name, data):
    path = tmp_path_factory.getbasetemp() / "edited"
    path.write_bytes(EDITABLE[name])
    file = read_lexicon(path)
    halves = st.sampled_from([" ".join(entry.phones) for entry in file.lexicon])
    variants = st.lists(halves | st.tuples(halves, halves).map(" ".join), max_size=3, unique=True)
    words = st.sampled_from([*file.lexicon.words()[1:], "né", "o'er", "null"])
    lexicon = edited(file, **data.draw(st.dictionaries(words, variants, max_size=2)))
    path.write_bytes(file.render(lexicon)[0])
    again = read_lexicon(path).lexicon
    assert {word: again.pronunciations(word) for word in again.words()} == {
        word: lexicon.pronunciations(word) for word in lexicon.words()
    }

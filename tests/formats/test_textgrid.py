import shutil
import subprocess
from itertools import pairwise
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.errors import LexiTunerError
from lexituner.formats.text import read_text
from lexituner.formats.textgrid import parse_textgrid, write_textgrid

SHORT = """File type = "ooTextFile"
Object class = "TextGrid"

-0
2
<exists>
2
"TextTier"
"tones [1]"
0 2 1
0.5 "H*"
"IntervalTier" ! a comment with a 7 and a "quote
"words"
0 2 2
0 1e0 "say ""hi"" ! xmin = 3
twice"
1 2 ""
"""
SPOKEN = Alignment(
    Recording("a", "Zoë", 2.0),
    [Interval(0.5, 1.0, 'say "ʃi"')],
    [Interval(0.5, 0.7000000001, "ʃ"), Interval(0.7, 1.0, "iː")],
)


def test_the_short_form_with_quotes_comments_and_points():
    tiers, end = parse_textgrid(SHORT, Path("a"))
    assert (tiers, end) == ([("words", [(0, 1, 'say "hi" ! xmin = 3\ntwice'), (1, 2, "")])], 2)


@pytest.mark.parametrize(
    ("old", "new", "cause", "line"),
    [
        ('1 2 ""\n', "", "cut short", 17),
        ("0 2 2", "0 2 1", "more tiers or intervals", 17),
        ("1e0", "1x0", "where a number belongs", 15),
        ("0 2 2", "0 2 99999999999", "cut short", 18),
    ],
)
def test_damage_is_refused_with_its_line(old, new, cause, line):
    with pytest.raises(LexiTunerError, match=cause) as refusal:
        parse_textgrid(SHORT.replace(old, new), Path("a"))
    assert refusal.value.line == line


@settings(derandomize=True, deadline=None, max_examples=50)
@given(st.lists(st.integers(0, 10**7), unique=True, min_size=2), st.text(min_size=1))
def test_what_is_written_is_read_back(tmp_path_factory, edges, label):
    path = tmp_path_factory.getbasetemp() / "property.TextGrid"
    intervals = [Interval(start / 1000, end / 1000, label) for start, end in pairwise(sorted(edges))][::2]
    write_textgrid(path, [Alignment(Recording("a", "", 1.0), intervals, intervals)])
    tiers, _ = parse_textgrid(path.read_bytes().decode(), path)
    assert [span for span in tiers[1].spans if span[2]] == intervals


def test_praatio_reads_what_is_written(tmp_path):
    textgrid = pytest.importorskip("praatio.textgrid")
    write_textgrid(tmp_path / "a.TextGrid", [SPOKEN])
    grid = textgrid.openTextgrid(str(tmp_path / "a.TextGrid"), includeEmptyIntervals=False, reportingMode="error")
    assert [tuple(entry) for entry in grid.getTier("phones").entries] == [(0.5, 0.7, "ʃ"), (0.7, 1.0, "iː")]


@pytest.mark.skipif(not shutil.which("praat"), reason="Praat is not installed")
@pytest.mark.parametrize("form", ["text file", "short text file"])
def test_praat_opens_what_is_written_and_we_read_what_it_saves(tmp_path, form):
    other = Alignment(Recording("a", "Bo", 2.0), [Interval(1.0, 2.0, "a")], [Interval(1.0, 2.0, "ə")])
    ours, theirs, script = tmp_path / "ours.TextGrid", tmp_path / "theirs.TextGrid", tmp_path / "copy.praat"
    write_textgrid(ours, [SPOKEN, other])
    script.write_bytes(f'Read from file: "{ours}"\nSave as {form}: "{theirs}"\n'.encode())
    subprocess.run(["praat", "--run", "--no-pref-files", script], check=True, timeout=60)
    tiers, end = parse_textgrid(read_text(theirs).content, theirs)
    assert (tiers, end) == parse_textgrid(read_text(ours).content, ours)
    assert tiers[0] == ("Zoë - words", [(0, 0.5, ""), (0.5, 1, 'say "ʃi"'), (1, 2, "")])

import csv
import io

from hypothesis import given, settings
from hypothesis import strategies as st

from lexituner.formats.tables import split_rows, unquote, write_csv


def test_text_that_looks_like_a_formula_stays_text_and_numbers_stay_numbers(tmp_path):
    write_csv(tmp_path / "t.csv", ["word", "z"], [["=1+1", -2.5], ["@ n", "-3"], ["-ing", None], ["né, ça", 1]])
    expected = "\ufeffword,z\r\n'=1+1,-2.5\r\n'@ n,-3\r\n'-ing,\r\n\"né, ça\",1\r\n"
    assert (tmp_path / "t.csv").read_bytes().decode() == expected


def test_a_quote_that_is_never_closed_belongs_to_its_word():
    rows = [[unquote(cell) for cell in cells] for cells, _ in split_rows('"QUOTE\tK W\n"UNQUOTE\tAH N\n', "\t")]
    assert rows == [['"QUOTE', "K W"], ['"UNQUOTE', "AH N"]]


@settings(derandomize=True, deadline=None)
@given(st.lists(st.lists(st.text('ab",;\n '), min_size=2, max_size=4), max_size=5))
def test_rows_are_read_as_the_csv_module_wrote_them(rows):
    written = io.StringIO(newline="")
    csv.writer(written).writerows(rows)
    found = list(split_rows(written.getvalue(), ","))
    assert [[unquote(cell) for cell in cells] for cells, _ in found] == [[c.strip() for c in row] for row in rows]
    assert "".join(",".join(cells) + end for cells, end in found) == written.getvalue()

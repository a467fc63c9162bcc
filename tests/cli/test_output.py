import json

import numpy as np

from lexituner.cli.options import TableFormat
from lexituner.cli.output import print_table, warn
from lexituner.errors import Problem

COLUMNS = ["word", "phones", "n", "z"]
ROWS = [["[b]中文", ("ʈʂ", "ʊ"), np.int32(3), np.float32(-1.25)], ["a\tb\x1b", ("a",), 12, float("nan")]]


def test_json_has_plain_numbers_and_null_for_none(capsys):
    print_table(COLUMNS, ROWS, TableFormat.JSON)
    assert json.loads(capsys.readouterr().out) == [
        {"word": "[b]中文", "phones": "ʈʂ ʊ", "n": 3, "z": -1.25},
        {"word": "a\tb\x1b", "phones": "a", "n": 12, "z": None},
    ]


def test_tsv_has_a_header_and_a_line_per_row(capsys):
    print_table(COLUMNS, ROWS, TableFormat.TSV)
    assert capsys.readouterr().out == "word\tphones\tn\tz\n[b]中文\tʈʂ ʊ\t3\t-1.25\na b \ta\t12\t\n"


def test_a_table_lines_up_wide_letters_and_shows_markup_as_text(capsys):
    print_table(COLUMNS, ROWS, TableFormat.TABLE, limit=1)
    assert capsys.readouterr().out.splitlines() == [
        "word     phones  n       z",
        "-------  ------  -  ------",
        "[b]中文  ʈʂ ʊ    3  -1.250",
    ]


def test_a_thousand_like_problems_do_not_bury_another(capsys):
    warn([*[Problem("skipped file", "Bad.")] * 1000, Problem("conflict", "Rare.")])
    lines = capsys.readouterr().err.splitlines()
    assert len(lines) == 7 and "Rare." in lines[5] and "995 more" in lines[6]

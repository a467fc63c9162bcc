"""Whatever points at a row follows it when entries come and go."""

import io
from datetime import datetime

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.formatting.rule import FormulaRule
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.table import Table

from lexituner.errors import LexiTunerError
from lexituner.formats.lexicons import read_lexicon
from lexituner.formats.lexicons.known import workbook
from lexituner.lexicon.entries import Entry

ENTRIES = {"cat": "K AE T", "dog": "D AO G", "fish": "F IH SH", "goat": "G OW T", "hen": "HH EH N", "pig": "P IH G"}


def book():
    sheet = (made := openpyxl.Workbook()).active
    sheet.title = "My lex"
    for row in [("word", "pronunciation", "other"), *ENTRIES.items()]:
        sheet.append(row)
    return made


def saved(made, path, **variants):
    """`variants` has each edited word's pronunciations. Returns the new workbook and the warnings."""
    made.save(path)
    lexicon = (file := read_lexicon(path)).lexicon.copy()
    for word, own in variants.items():
        lexicon.set_entries(word, [Entry(word, tuple(each.split())) for each in own])
    content, problems = file.render(lexicon)
    return openpyxl.load_workbook(io.BytesIO(content)), problems


def test_a_merged_heading_moves_and_hides_no_entry(tmp_path):
    (made := book()).active.insert_rows(4)
    made.active["A4"] = "Section two"
    made.active.merge_cells("A4:C4")
    sheet = saved(made, tmp_path / "a.xlsx", cat=["K AE T", "K AA T"])[0].active
    assert (str(sheet.merged_cells), sheet["B4"].value, sheet["A5"].value) == ("A5:C5", "D AO G", "Section two")


@pytest.mark.parametrize(("cat", "merged"), [([], ""), (["K AE T", "K AA T"], "C2:C4")])
def test_a_note_over_two_words_outlives_the_first_and_takes_in_its_variant(tmp_path, cat, merged):
    (made := book()).active["C2"] = "pets"
    made.active.merge_cells("C2:C3")
    sheet = saved(made, tmp_path / "a.xlsx", cat=cat)[0].active
    assert (str(sheet.merged_cells), sheet["C2"].value) == (merged, "pets")


def test_formulas_names_links_and_tables_follow_the_rows(tmp_path):
    sheet, other = (made := book()).active, made.create_sheet("Stats")
    sheet["C4"], sheet["C5"].hyperlink, sheet["C6"].hyperlink = '=LEN(A4)*Stats!A3&"A4"', "goat.wav", "hen.wav"
    other["A1"], other["A2"], other["A3"], other["A4"] = (
        "='My lex'!$B$4",
        "=COUNTA('My lex'!A2:A7)",
        "=A4",
        "='My lex'!A6",
    )
    made.defined_names["fish"] = DefinedName("fish", attr_text="'My lex'!$A$4")
    sheet.add_table(Table(displayName="T", ref="A1:C7"))
    sheet.row_dimensions[4].height = 40
    now, problems = saved(made, tmp_path / "a.xlsx", cat=["K AE T", "K AA T"], hen=[], zoo=["Z UW"])
    sheet = now["My lex"]
    assert sheet["C5"].value == '=LEN(A5)*Stats!A3&"A4"' and sheet.row_dimensions[5].height == 40
    assert [cell.value for cell in now["Stats"]["A"]] == ["='My lex'!$B$5", "=COUNTA('My lex'!A2:A8)", "=A4", "=#REF!"]
    assert [(row[0].value, row[2].hyperlink.target) for row in sheet if row[2].hyperlink] == [("goat", "goat.wav")]
    assert (sheet.tables["T"].ref, now.defined_names["fish"].attr_text) == ("A1:C8", "'My lex'!$A$5")
    assert "#REF!" in problems[0].cause


@pytest.mark.parametrize(
    ("cells", "formula", "edits", "expected"),
    [
        ("B4:B7", "LEN($A4)>$C$5", {"cat": ["K AE T", "K AA T"]}, ("B5:B8", "LEN($A5)>$C$6")),
        ("B2:B7", "LEN($A2)>$C$5", {"cat": []}, ("B2:B6", "LEN($A2)>$C$4")),
        ("A3:A7", "COUNTIF($A$3:$A3,A3)>1", {"cat": []}, ("A2:A6", "COUNTIF($A$2:$A2,A2)>1")),
    ],
)
def test_a_rule_for_cells_goes_on_looking_at_their_own_rows(tmp_path, cells, formula, edits, expected):
    sheet = (made := book()).active
    sheet.conditional_formatting.add(cells, FormulaRule([formula]))
    sheet.add_data_validation(DataValidation("custom", formula1=formula, sqref=cells))
    now, problems = saved(made, tmp_path / "a.xlsx", **edits)
    [colouring], [check] = now.active.conditional_formatting, now.active.data_validations.dataValidation
    assert (str(colouring.sqref), *colouring.rules[0].formula) == (str(check.sqref), check.formula1) == expected
    assert not problems


@settings(max_examples=15, deadline=None, derandomize=True)
@given(st.dictionaries(st.sampled_from([*ENTRIES, "ant", "eel", "zoo"]), st.integers(0, 3), max_size=4))
def test_each_row_keeps_its_own_cells_through_any_edits(tmp_path_factory, counts):
    made = book()
    for number in range(2, 8):
        made.active.cell(number, 3, f"=A{number}")
    edits = {word: [ENTRIES.get(word, "Z UW"), "K AE G", "D IH T"][:count] for word, count in counts.items()}
    sheet = saved(made, tmp_path_factory.mktemp("any") / "a.xlsx", **edits)[0].active
    pointing = {row[0].value: row[2].value == f"=A{row[0].row}" for row in sheet.iter_rows(2) if row[2].value}
    assert pointing == {word: True for word in ENTRIES if counts.get(word, 1)}


@pytest.mark.parametrize("row", [(datetime(2024, 3, 1), "M AA R CH"), ("either", "IY DH ER\nAY DH ER")])
def test_a_date_and_a_cell_of_two_lines_are_listed_and_left_as_they_are(tmp_path, row):
    (made := book()).active.append(row)
    now, _ = saved(made, path := tmp_path / "a.xlsx", cat=["K AA T"])
    file = read_lexicon(path)
    assert file.lexicon.words() == list(ENTRIES) and [(p.kind, p.line) for p in file.problems] == [("skipped line", 8)]
    assert (now.active["A8"].value, now.active["B8"].value) == row


def test_a_writer_that_loses_an_entry_is_stopped(tmp_path, monkeypatch):
    monkeypatch.setattr(workbook.MovedRows, "_move_cells", lambda self: None)
    with pytest.raises(LexiTunerError, match=r"'dog'.*nothing was written"):
        saved(book(), tmp_path / "a.xlsx", cat=["K AE T", "K AA T"])

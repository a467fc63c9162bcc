import pytest

from lexituner.errors import LexiTunerError
from tests.spoken import spoken_project


@pytest.fixture(scope="module")
def varied(tmp_path_factory):
    said = [("ann", "K AA T")] * 3 + [("ann", "K AE T"), ("bob", "K AE T"), ("bob", "K AE T"), ("cy", "K AA T")]
    sayings = [(speaker, "cot", phones) for speaker, phones in said]
    project = spoken_project(tmp_path_factory.mktemp("varied"), sayings)
    project.accept("cot", "K AE T")
    return project


def of_first_variant(shares):
    return {each.group: (each.instances, each.out_of) for each in shares if each.pronunciation == ("K", "AA", "T")}


def test_by_speaker(varied):
    assert of_first_variant(varied.shares()) == {"ann": (3, 4), "bob": (0, 2), "cy": (1, 1)}


def test_by_a_column_of_a_table_as_a_spreadsheet_saves_it(varied, tmp_path):
    (table := tmp_path / "people.csv").write_bytes("Région;Name\r\nNord;ANN\r\nNord;bob\r\n".encode("utf-8-sig"))
    assert of_first_variant(varied.shares("cot", speakers=table, by="région")) == {
        "Nord": (3, 6),
        "(not in the table)": (1, 1),
    }
    with pytest.raises(LexiTunerError, match="no column 'age'"):
        varied.shares(speakers=table, by="age")


def test_two_rows_for_a_speaker_are_refused_with_the_line(varied, tmp_path):
    (table := tmp_path / "people.csv").write_text("speaker,age\nann,20\nann,30\n", "utf-8")
    with pytest.raises(LexiTunerError, match="two rows") as raised:
        varied.shares(speakers=table, by="age")
    assert raised.value.line == 3

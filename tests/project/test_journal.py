import json
from contextlib import suppress

from hypothesis import given, settings
from hypothesis import strategies as st

from lexituner.project.project import Project
from lexituner.project.records import decode, encode


def test_a_journal_cut_at_any_byte_keeps_its_whole_lines_and_takes_more(project):
    path = project.folder / "edits.jsonl"
    project.accept("cat", "K AA T")
    first = len(path.read_bytes())
    project.replace("cot", old="K AA T", new="K AH T")
    whole = path.read_bytes()
    for size in range(first + 1, len(whole) - 1):
        path.write_bytes(whole[:size])
        torn = Project.open(project.folder)
        assert [(problem.kind, problem.line) for problem in torn.warnings()] == [("unfinished edit", 2)]
        torn.accept("pat", "P AA T")
        again = Project.open(project.folder)
        assert [change.word for change in again.changes()] == ["cat", "pat"]
        assert torn.warnings() == again.warnings() == []


def test_a_journal_saved_by_a_windows_editor_loses_nothing(project):
    path = project.folder / "edits.jsonl"
    project.accept("cat", "K AA T")
    project.accept("cot", "K AH T")
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n").rstrip())
    project.accept("pat", "P AA T")
    again = Project.open(project.folder)
    assert (len(again.changes()), again.warnings()) == (3, [])


def test_a_damaged_line_is_named_and_its_undo_hits_no_other_edit(project):
    path = project.folder / "edits.jsonl"
    project.accept("cat", "K AA T")
    project.accept("cot", "K AH T")
    project.undo()
    project.accept("pat", "P AA T")
    lines = path.read_bytes().split(b"\n")
    lines[1] = b"\0" * len(lines[1])
    path.write_bytes(b"\n".join(lines))
    again = Project.open(project.folder)
    assert [change.word for change in again.changes()] == ["cat", "pat"]
    assert [(problem.kind, problem.line) for problem in again.warnings()] == [("damaged edit", 2)]


values = st.recursive(st.none() | st.floats() | st.sampled_from(["", "open", "A B"]), lambda inner: st.lists(inner))
edits = st.fixed_dictionaries(
    {"edit": st.just("1"), "time": st.just(""), "label": st.just(""), "changes": values, "reviews": values}
)
documents = edits | st.fixed_dictionaries({"file": st.dictionaries(st.just("word"), values)}) | values


@settings(derandomize=True, database=None, deadline=None)
@given(st.binary() | documents.map(lambda document: json.dumps(document).encode()))
def test_any_line_is_refused_or_comes_back_the_same(line):
    record = None
    with suppress(ValueError):
        record = decode(line)
    assert record is None or decode(encode(record)) == record

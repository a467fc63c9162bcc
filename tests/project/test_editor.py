import shutil
import tempfile
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, precondition, rule

from lexituner.errors import LexiTunerError
from lexituner.lexicon.edits import add_variant, remove_variant, set_variants
from lexituner.project.project import Project
from tests import factories


def rewrite(project, old, new):
    path = project.settings.lexicon
    assert old.encode() in path.read_bytes()
    path.write_bytes(path.read_bytes().replace(old.encode(), new.encode()))


def test_undo_restores_a_replaced_pronunciation_and_its_status(project):
    project.replace("houses", old="HH AW S IH Z", new="HH AW Z IH Z")
    assert project.review("houses").status == "accepted"
    project.undo()
    assert project.lexicon.spelled_out("houses") == ["HH AW S IH Z"]
    assert project.review("houses").status == "open"


def test_edits_reviews_and_the_redo_stack_survive_reopening(project):
    project.accept("cat", "K AA T")
    project.set_note("cot", 'said "ɒ"\nin two lines\u2028\ud800')
    project.set_status("cot", "postponed")
    project.delete("pat", "P AE T")
    project.undo()
    again = Project.open(project.folder)
    assert again.lexicon.spelled_out("cat") == ["K AE T", "K AA T"]
    assert again.review("cot") == ("postponed", 'said "ɒ"\nin two lines\u2028\ud800')
    assert again.redo().label == "Delete pat: P AE T"
    assert "pat" not in again.lexicon


def test_an_edit_that_changes_nothing_is_no_step(project):
    project.accept("cat", "K AE T")
    project.set_status("cat", "open")
    assert project.undo() is None
    assert project.redo() is None


def test_a_batch_is_one_step_even_with_two_changes_to_one_word(project):
    lexicon = project.lexicon
    batch = [
        add_variant(lexicon, "read", ("R", "AE", "D")),
        remove_variant(lexicon, "read", ("R", "EH", "D")),
        remove_variant(lexicon, "cut", ("K", "AH", "T")),
    ]
    project.apply(batch, "Tune")
    assert lexicon.spelled_out("read") == ["R IY D", "R AE D"]
    project.undo()
    assert project.changes() == []


def test_new_probabilities_alone_do_not_count_as_a_review(project):
    project.apply([set_variants(project.lexicon, "a", {("AH",): 1.0, ("EY",): 0.25})], "Probabilities")
    assert project.review("a").status == "open"
    assert [entry.probability for entry in Project.open(project.folder).lexicon.entries("a")] == [1.0, 0.25]


def test_a_subscriber_finds_the_edit_in_the_models_already(project):
    heard, search = [], project.search
    project.subscribe(lambda words: heard.append((words, [entry.word for entry in search.find("K AA T", "phones")])))
    project.accept("CAT", "k aa t")
    assert heard == [({"cat"}, ["cat", "cot"])]


def test_two_programs_see_and_keep_each_others_edits(project):
    other, heard = Project.open(project.folder), []
    project.subscribe(heard.append)
    other.accept("cat", "K AA T")
    assert project.refresh() == {"cat"} == heard[0]
    other.accept("cat", "K AH T")
    project.accept("cat", "K EH T")
    assert Project.open(project.folder).lexicon.spelled_out("cat") == ["K AE T", "K AA T", "K AH T", "K EH T"]
    assert other.undo().label == "Add cat: K EH T"


def test_edits_carry_over_to_a_lexicon_that_changed_elsewhere(project):
    project.replace("houses", old="HH AW S IH Z", new="HH AW Z IH Z")
    rewrite(project, "bat B AE T\n", "bad B AE D\n")
    assert project.refresh() == {"bad", "bat"}
    for opened in (project, Project.open(project.folder)):
        assert opened.lexicon.spelled_out("houses") == ["HH AW Z IH Z"]
        assert "bad" in opened.lexicon and "bat" not in opened.lexicon
        assert opened.warnings() == []


def test_a_conflict_keeps_both_sides_and_is_shown_until_the_word_is_reviewed(project):
    project.replace("cat", old="K AE T", new="K EH T")
    rewrite(project, "cat K AE T", "cat K IH T")
    project = Project.open(project.folder)
    project.accept("pat", "P AA T")
    [conflict] = Project.open(project.folder).warnings()
    assert "from [K AE T] to [K EH T] in this project, but to [K IH T] in the file" in conflict.cause
    assert project.lexicon.spelled_out("cat") == ["K EH T", "K IH T"]
    project.set_status("cat", "accepted")
    assert Project.open(project.folder).warnings() == []


def test_saving_changes_only_the_edited_line_and_can_be_undone(project):
    project.replace("cat", old="K AE T", new="K EH T")
    project.save_lexicon()
    assert project.settings.lexicon.read_text("utf-8") == factories.WORDS.replace("cat K AE T", "cat K EH T")
    [backup] = [path for path in project.settings.lexicon.parent.glob("words*") if path.name != "words.dict"]
    assert backup.read_text("utf-8") == factories.WORDS
    project = Project.open(project.folder)
    assert (project.unsaved(), project.warnings(), len(project.changes())) == ([], [], 1)
    project.undo()
    assert [change.added for change in project.unsaved()] == [[("K", "AE", "T")]]


def test_a_saved_edit_that_someone_reverts_in_the_file_is_told_of_and_can_be_made_again(project):
    project.replace("cat", old="K AE T", new="K EH T")
    project.save_lexicon()
    rewrite(project, "cat K EH T", "cat K AE T")
    project = Project.open(project.folder)
    assert project.lexicon.spelled_out("cat") == ["K AE T"]
    assert [(each.kind, "(cat)" in each.cause) for each in project.warnings()] == [("saved edits lost", True)]
    assert project.restore() == ["cat"]
    assert (project.lexicon.spelled_out("cat"), project.warnings(), len(project.unsaved())) == (["K EH T"], [], 1)
    project.undo()
    assert project.lexicon.spelled_out("cat") == ["K AE T"]


def test_the_older_copy_can_be_left_to_stand(project, cli):
    project.replace("cat", old="K AE T", new="K EH T")
    project.save_lexicon()
    rewrite(project, "cat K EH T", "cat K AE T")
    assert "older copy" in cli("changes", project.folder).err
    assert cli("restore", project.folder, "--dismiss").status == 0
    project = Project.open(project.folder)
    assert (project.lexicon.spelled_out("cat"), project.warnings(), project.review("cat").status) == (
        ["K AE T"],
        [],
        "open",
    )


def test_saving_keeps_a_line_added_to_the_file_since_opening(project):
    project.delete("cut", "K AH T")
    rewrite(project, "red R EH D\n", "red R EH D\ntack T AE K\n")
    project.save_lexicon()
    saved = project.settings.lexicon.read_text("utf-8")
    assert "tack T AE K" in saved and "cut" not in saved


def test_a_lexicon_that_became_unreadable_is_told_and_not_overwritten(project):
    project.settings.lexicon.write_bytes(b"\0\1\2" * 50)
    project.accept("cat", "K AA T")
    assert [problem.kind for problem in project.warnings()] == ["lexicon unreadable"]
    with pytest.raises(LexiTunerError, match="not overwritten"):
        project.save_lexicon()


def test_a_deleted_lexicon_is_written_again_by_saving(project):
    project.settings.lexicon.unlink()
    project.save_lexicon()
    assert project.settings.lexicon.read_text("utf-8") == factories.WORDS


class Edits(RuleBasedStateMachine):
    """Two programs on one project, against the obvious model: a whole copy of the lexicon at each step."""

    programs = st.integers(0, 1)
    words = st.sampled_from(["cat", "read", "new"])
    phones = st.sampled_from(["K AE T", "R EH D", "R IY D", "AH"])

    def __init__(self):
        super().__init__()
        self.folder = Path(tempfile.mkdtemp())
        first = factories.lexicon_project(self.folder)
        self.projects = [first, Project.open(first.folder)]
        self.past, self.future = [self.state_of(first)], []

    def teardown(self):
        shutil.rmtree(self.folder)

    @staticmethod
    def state_of(project):
        return {word: set(project.lexicon.spelled_out(word)) for word in ["cat", "read", "new", "pat"]}

    def expect(self, word, pronunciations):
        if pronunciations != self.past[-1][word]:
            self.past.append(self.past[-1] | {word: pronunciations})
            self.future.clear()

    def usable(self, program, phones):
        self.projects[program].refresh()
        return set(phones.split()) <= self.projects[program].phone_set.counts.keys()

    @rule(program=programs, word=words, phones=phones)
    def accept(self, program, word, phones):
        if self.usable(program, phones):
            self.projects[program].accept(word, phones)
            self.expect(word, self.past[-1][word] | {phones})

    @rule(program=programs, word=words, new=phones)
    def replace(self, program, word, new):
        if (known := self.past[-1][word]) and self.usable(program, new):
            self.projects[program].replace(word, old=min(known), new=new)
            self.expect(word, known - {min(known)} | {new})

    @rule(program=programs, word=words)
    def delete(self, program, word):
        if known := self.past[-1][word]:
            self.projects[program].delete(word, max(known))
            self.expect(word, known - {max(known)})

    @precondition(lambda self: len(self.past) > 1)
    @rule(program=programs)
    def undo(self, program):
        self.projects[program].undo()
        self.future.append(self.past.pop())

    @precondition(lambda self: self.future)
    @rule(program=programs)
    def redo(self, program):
        self.projects[program].redo()
        self.past.append(self.future.pop())

    @rule(program=programs)
    def reopen(self, program):
        self.projects[program] = Project.open(self.projects[program].folder)

    @rule(program=programs)
    def save(self, program):
        self.projects[program].save_lexicon()
        assert self.projects[program].unsaved() == []

    @rule(program=programs)
    def refresh(self, program):
        self.projects[program].refresh()
        assert self.state_of(self.projects[program]) == self.past[-1]

    @invariant()
    def the_disk_has_it_all(self):
        reopened = Project.open(self.projects[0].folder)
        assert self.state_of(reopened) == self.past[-1]
        assert (len(reopened.history.done), len(reopened.history.undone)) == (len(self.past) - 1, len(self.future))
        assert reopened.warnings() == []


TestEdits = Edits.TestCase
TestEdits.settings = settings(max_examples=40, stateful_step_count=25, deadline=None, derandomize=True, database=None)


def test_probabilities_that_the_format_cannot_hold_leave_nothing_to_save(project):
    project.apply([set_variants(project.lexicon, "cat", {("K", "AE", "T"): 0.5})], "Weigh")
    files = set(project.settings.lexicon.parent.iterdir())
    assert project.unsaved() == []
    assert "probabilities" in project.save_lexicon()[0].cause
    assert set(project.settings.lexicon.parent.iterdir()) == files

import pytest


def table(folder, text):
    (path := folder / "new.tsv").write_text(text, "utf-8")
    return path


@pytest.mark.parametrize(
    "text", ["cat\tK EH T\tK AE T\nkit\tK IH T\n", "New,Word,Replaces\r\nK EH T,cat,K AE T\r\nK IH T,kit,\r\n"]
)
def test_a_table_is_accepted_as_one_step(cli, project, tmp_path, text):
    text = text.replace(",", "\t")
    assert cli("accept", project.folder, "--file", table(tmp_path, text)).status == 0
    project.refresh()
    assert [project.lexicon.spelled_out(word) for word in ("cat", "kit")] == [["K EH T"], ["K IH T"]]
    project.undo()
    assert project.lexicon.spelled_out("cat") == ["K AE T"] and "kit" not in project.lexicon


def test_a_bad_row_is_named_and_nothing_is_changed(cli, project, tmp_path):
    outcome = cli("accept", project.folder, "--file", table(tmp_path, "kit\tK IH T\ncat\tK QQ T\n"))
    project.refresh()
    assert outcome.status == 1 and "line 2" in outcome.err and "kit" not in project.lexicon


def test_new_words_collide_with_each_other(cli, project, tmp_path):
    new = table(tmp_path, "sight\tS AY T\nsite\tS AY T\n")
    rows = cli("collide", project.folder, "--file", new, "--format", "json").rows
    assert [list(row.values())[0:3:2] for row in rows if row["homophone"]] == [["sight", "site"], ["site", "sight"]]


@pytest.mark.parametrize("kind", ["table", "tsv", "json"])
def test_a_table_that_is_cut_short_says_so(cli, sample, kind):
    outcome, total = (
        cli("instances", sample.folder, "the", "--limit", 2, "--format", kind),
        sample.evidence.instances("the"),
    )
    assert f"2 of {len(total)}" in outcome.err


def test_a_strict_check_fails_on_what_is_otherwise_a_warning(cli, tmp_path):
    path = table(tmp_path, "cat\tK AE T\ncat\tK AE T\nbat\tB AE T\n")
    assert cli("check", path).status == 0 and cli("check", path, "--strict").status != 0

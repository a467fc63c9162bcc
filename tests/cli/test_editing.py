from tests import factories


def test_a_session_of_edits_from_new_to_export(cli, tmp_path):
    (tmp_path / "words.dict").write_bytes(factories.WORDS.encode())
    folder, out = tmp_path / "project", tmp_path / "out.dict"
    assert "12 words in sphinx format" in cli("new", folder, "--lexicon", tmp_path / "words.dict").out
    accepted = cli("accept", folder, "Houses", "hh aw z ih z", "--replace", "HH AW S IH Z")
    assert accepted == (0, "houses: HH AW Z IH Z\n", "")
    assert cli("delete", folder, "a", "EY").out == "a: AH\n"
    assert cli("undo", folder).out == "Undone: Delete a: EY\n"
    assert [row["state"] for row in cli("history", folder, "--format", "json").rows] == ["undone", "done"]
    cli("review", folder, "houses", "--note", "voiced")
    assert cli("changes", folder, "--format", "json").rows == [
        {"word": "houses", "before": "HH AW S IH Z", "after": "HH AW Z IH Z", "saved": False, "note": "voiced"}
    ]
    assert cli("redo", folder).status == 1
    assert cli("export", folder, out).status == 0
    assert out.read_bytes() == factories.WORDS.replace("AW S IH", "AW Z IH").encode()
    assert (tmp_path / "words.dict").read_bytes() == factories.WORDS.encode()


def test_accepting_a_new_homophone_warns(cli, project):
    outcome = cli("accept", project.folder, "cat", "K AA T")
    assert outcome.status == 0 and "cat is now a homophone of cot" in outcome.err


def test_a_conflict_is_told_by_any_command_until_it_is_settled(cli, project):
    project.replace("cat", old="K AE T", new="K EH T")
    project.settings.lexicon.write_bytes(factories.WORDS.replace("K AE T", "K IH T").encode())
    assert "but to [K IH T] in the file" in cli("search", project.folder, "cat").err
    assert [row["kind"] for row in cli("problems", project.folder, "--format", "json").rows] == ["conflict"]
    cli("review", project.folder, "cat", "--status", "kept")
    assert cli("search", project.folder, "cat").err == ""


def test_a_lexicon_that_has_moved_is_set_again_with_its_edits(cli, project, tmp_path):
    project.accept("cat", "K EH T")
    project.settings.lexicon.rename(tmp_path / "moved.dict")
    assert "lexituner set PROJECT --lexicon FILE" in cli("changes", project.folder).err
    assert "moved.dict" in cli("set", project.folder, "--lexicon", tmp_path / "moved.dict").out
    assert "K EH T" in cli("changes", project.folder).out

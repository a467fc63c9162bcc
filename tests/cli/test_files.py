from lexituner.bundled import bundled

SPANISH = bundled("sample_projects") / "spanish"


def test_convert_keeps_the_format_and_the_bytes_unless_told_otherwise(cli, tmp_path):
    source, out = tmp_path / "in", tmp_path / "out"
    source.write_bytes(b";;; note\r\nCAF\xc9  K AE0 F EY1\r\nCAF\xc9(1)  K AE2 F EY1\r\n")
    assert cli("convert", source, out).status == 0 and out.read_bytes() == source.read_bytes()
    result = cli("convert", source, out, "--to", "sphinx", "--no-stress")
    assert out.read_bytes().decode() == "CAFÉ K AE F EY\n" and "comments" in result.err
    assert (tmp_path / "out.bak").read_bytes() == source.read_bytes()
    cli("convert", source, out, "--to", "pls", "--ipa")
    assert 'alphabet="ipa"' in out.read_bytes().decode() and "<phoneme>kæfˈeɪ<" in out.read_bytes().decode()


def test_convert_writes_nothing_for_an_unknown_format(cli, tmp_path):
    result = cli("convert", SPANISH / "lexicon.dict", tmp_path / "out", "--to", "docx")
    assert result.status == 1 and "kaldi-prob" in result.err and not list(tmp_path.iterdir())


def test_check_has_a_row_for_each_file(cli):
    files = ["lexicon.dict", "alignments/ana/ana-01.TextGrid", "audio/ana/ana-01.ogg"]
    lexicon, alignment, audio = cli("check", *(SPANISH / name for name in files), "--format", "json").rows
    assert (lexicon["format"], lexicon["entries"]) == ("mfa", (SPANISH / files[0]).read_bytes().count(b"\n"))
    assert (alignment["format"], alignment["words"], alignment["phones"]) == ("textgrid", 9, 35)
    assert (audio["file"], audio["format"]) == (str(SPANISH / files[2]), "ogg")


def test_check_goes_on_after_a_bad_file_and_then_fails(cli, tmp_path):
    result = cli("check", tmp_path / "absent", SPANISH / "lexicon.dict", "--format", "tsv")
    assert (result.status, len(result.out.splitlines())) == (1, 3) and "absent: There is no such file" in result.err


def test_check_counts_a_lone_ctm_and_says_what_it_lacks(cli, tmp_path):
    (tmp_path / "words.ctm").write_bytes(b"u 1 0.00 0.30 <eps>\nu 1 0.30 0.40 cat\n")
    result = cli("check", tmp_path / "words.ctm", "--format", "json")
    assert (result.rows[0]["words"], result.rows[0]["phones"]) == (1, 0) and "no phones" in result.err

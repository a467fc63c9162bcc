import json

import numpy as np
import pytest

from lexituner.corpus.alignment import Recording
from lexituner.errors import LexiTunerError
from lexituner.formats.posteriors import open_posteriors
from lexituner.formats.posteriors.writing import write_posteriors

PHONES = ["sil", "a", "tʃ"]
TRUTH = np.random.default_rng(0).dirichlet(np.ones(3), 20).repeat(10, axis=0).astype(np.float32)
U = Recording("u", "ann", 2.0)


@pytest.fixture
def listed(write):
    return write("phones.txt", "\n".join(PHONES))


@pytest.fixture
def kaldi():
    return pytest.importorskip("kaldi_native_io")


def assert_true(path, tolerance=1e-3):
    source = open_posteriors(path)
    assert (source.phones, source.frame_shift([U])) == (PHONES, 0.01)
    assert np.exp(source.read(U)) == pytest.approx(TRUTH, abs=tolerance)


@pytest.mark.parametrize(
    "values",
    [TRUTH, np.log(TRUTH), np.log(TRUTH) + 7, TRUTH.astype(np.float16), TRUTH.T, TRUTH[None], np.asfortranarray(TRUTH)],
    ids=["probabilities", "logs", "logits", "half", "transposed", "batch", "fortran"],
)
def test_values_of_any_kind_become_log_probabilities(listed, tmp_path, values):
    np.save(tmp_path / "u.npy", values)
    assert_true(tmp_path)


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("labels.txt", "sil a tʃ\n"),
        ("post.phones", "\ufeffsil\r\na\r\ntʃ\r\n\r\n"),
        ("phones.txt", "<eps> 0\ntʃ 3\nsil 1\na 2\n#0 4\n"),
        ("columns.csv", "id,phone\n0,sil\n1,a\n2,tʃ\n"),
        ("vocab.json", json.dumps({"a": 1, "sil": 0, "tʃ": 2})),
        ("post/tokens.json", json.dumps(PHONES)),
    ],
)
def test_the_list_of_columns_is_found_in_its_usual_forms(write, tmp_path, name, content):
    write(name, content)
    write("post/readme", "")
    np.save(tmp_path / "post/u.npy", TRUTH)
    assert_true(tmp_path / "post")


@pytest.mark.parametrize(
    "states",
    [
        "sil_1\na_1\ntʃ_1\nsil_2\na_2\ntʃ_2",
        "sil 0 3\na 1 4\ntʃ 2 5",
        "0 sil\n1 a\n2 tʃ\n3 sil\n4 a\n5 tʃ",
        "p sil\nq a\nr tʃ\ns sil\nt a\nu tʃ",
    ],
)
def test_states_are_summed_into_phones(listed, write, tmp_path, states):
    write("pdf2phone.txt", states)
    np.savez_compressed(tmp_path / "p.npz", u=np.log(np.hstack([TRUTH * 0.25, TRUTH * 0.75])))
    assert_true(tmp_path / "p.npz")


@pytest.mark.parametrize("name", ["p.npz", "p.ark"])
def test_what_is_written_opens_again_by_itself(tmp_path, name):
    write_posteriors(tmp_path / name, PHONES, [("other one", TRUTH[:50]), ("u", TRUTH)])
    assert_true(tmp_path / name)
    assert len(open_posteriors(tmp_path / name).read(Recording("other one", "", 0.5))) == 50


def test_kaldi_and_numpy_read_what_is_written(kaldi, tmp_path):
    for name in ("p.ark", "p.npz"):
        write_posteriors(tmp_path / name, PHONES, [("u", TRUTH)])
    with kaldi.SequentialFloatMatrixReader(f"ark:{tmp_path}/p.ark") as reader, np.load(tmp_path / "p.npz") as arrays:
        assert {key: matrix.tolist() for key, matrix in reader} == {"u": TRUTH.tolist()} == {"u": arrays["u"].tolist()}


@pytest.mark.parametrize("mode", ["ark", "ark,t"])
@pytest.mark.parametrize("writer", ["FloatMatrixWriter", "DoubleMatrixWriter", "PosteriorWriter"])
def test_kaldi_s_own_archives_and_scripts_are_read(kaldi, listed, tmp_path, mode, writer):
    values = TRUTH.astype(float) if "Double" in writer else TRUTH
    values = [list(enumerate(row)) for row in TRUTH.tolist()] if "Posterior" in writer else values
    with getattr(kaldi, writer)(f"{mode},scp:{tmp_path}/p.ark,{tmp_path}/p.scp") as archive:
        archive.write("first", values[:7])
        archive.write("u", values)
    assert_true(tmp_path / "p.ark")
    assert_true(tmp_path / "p.scp")


@pytest.mark.parametrize("method", ["kSpeechFeature", "kTwoByteAuto", "kOneByteAuto"])
def test_compressed_archives_are_read(kaldi, listed, tmp_path, method):
    with kaldi.CompressedMatrixWriter(f"ark:{tmp_path}/p.ark") as archive:
        for name in ("first", "u"):
            archive.write(name, TRUTH, getattr(kaldi.CompressionMethod, method))
    assert_true(tmp_path / "p.ark", tolerance=0.01)


def test_sparse_ids_count_from_the_symbol_table_s_epsilon(write):
    write("phones.txt", "<eps> 0\nsil 1\na_B 2\na_E 3\n#0 4\n")
    source = open_posteriors(write("p.post", "u [ 1 1 ] [ 2 0.5 3 0.25 1 0.25 ] [ ]\n"))
    assert source.phones == ["sil", "a"]
    assert np.exp(source.read(U)) == pytest.approx(np.array([[1, 0], [0.25, 0.75], [0.5, 0.5]]))


@pytest.mark.parametrize("shift", [0.01, 0.02, 0.03])
def test_the_frame_shift_is_worked_out_and_a_recording_that_differs_is_named(listed, tmp_path, shift):
    recordings = [Recording(name, "", 200 * shift + 0.02) for name in ("a", "b", "odd", "absent")]
    np.savez(tmp_path / "p.npz", a=TRUTH, b=TRUTH, odd=TRUTH[:100])
    source = open_posteriors(tmp_path / "p.npz")
    assert (source.frame_shift(recordings), source.read(recordings[3])) == (shift, None)
    with pytest.raises(LexiTunerError, match=r"odd lasts .* 100 frames"):
        source.read(recordings[2])


def test_one_name_in_two_folders_is_told_apart(listed, tmp_path):
    for speaker, frames in (("ann", 10), ("bob", 20)):
        (tmp_path / speaker).mkdir()
        np.save(tmp_path / speaker / "u.npy", TRUTH[:frames])
    source = open_posteriors(tmp_path)
    assert (len(source.read(Recording("bob/u", "bob", 1))), len(source.read(U))) == (20, 10)


SPIKES = np.eye(3)[[0, 0, 0, 1, 0, 0, 0, 2] * 25]


@pytest.mark.parametrize(
    ("arrays", "cause"),
    [
        ({"u": TRUTH}, "Nothing says which phone"),
        ({"u": TRUTH, "phones": ["a", "b"]}, "3 columns, but the list names 2"),
        ({"u": TRUTH, "phones": np.array(PHONES, object)}, "pickled"),
        ({"u": SPIKES, "phones": ["a", "b", "<pad>"]}, "calls its blank, column 1, 'a'"),
        ({"u": TRUTH * np.nan, "phones": PHONES}, "not numbers"),
        ({"u": TRUTH[:, 0], "phones": PHONES}, "row of numbers"),
        ({"v": TRUTH, "phones": PHONES}, "names such as 'v'"),
        ({"u": TRUTH[:115], "phones": PHONES}, "u lasts 2.00 s but has 115 frames"),
    ],
)
def test_posteriors_that_would_give_nonsense_are_refused(tmp_path, arrays, cause):
    np.savez(tmp_path / "p.npz", **arrays)
    with pytest.raises(LexiTunerError, match=cause):
        source = open_posteriors(tmp_path / "p.npz")
        source.frame_shift([U])
        source.read(U)


def test_an_utterance_without_frames_is_listed_and_the_others_are_read(listed, write):
    source = open_posteriors(write("p.post", "v \nu [ 1 1 ]\n"))
    assert len(source.read(U)) == len(source.faults()) == 1


def test_a_command_in_a_script_is_never_run(listed, write, tmp_path):
    with pytest.raises(LexiTunerError, match="never run"):
        open_posteriors(write("p.scp", f"u touch {tmp_path}/ran |\n"))
    assert not (tmp_path / "ran").exists()


def test_a_header_that_claims_too_much_is_refused_before_anything_is_allocated(listed, write, tmp_path):
    with (tmp_path / "u.npy").open("wb") as file:
        np.lib.format.write_array_header_1_0(file, {"descr": "<f4", "fortran_order": False, "shape": (10**12, 3)})
    with pytest.raises(LexiTunerError, match="limit"):
        open_posteriors(tmp_path / "u.npy")
    with pytest.raises(LexiTunerError, match="cut short"):
        open_posteriors(write("p.ark", b"u \0BFM \4\xff\xff\xff\x7f\4\xff\xff\xff\x7f"))


@pytest.mark.parametrize("values", [-np.log(TRUTH), np.log10(TRUTH), 100 * TRUTH], ids=["costs", "log10", "per cent"])
def test_rarer_scales_are_known_by_what_adds_up_to_one(listed, tmp_path, values):
    np.save(tmp_path / "u.npy", values)
    assert_true(tmp_path)


def test_a_padding_column_that_never_wins_is_not_ctc(tmp_path):
    np.savez(tmp_path / "p.npz", u=np.pad(TRUTH, [(0, 0), (0, 1)]), phones=[*PHONES, "[PAD]"])
    assert_true(tmp_path / "p.npz")


def test_an_unusual_frame_shift_is_taken_only_when_it_is_stated(listed, write, tmp_path):
    np.save(tmp_path / "u.npy", TRUTH[:160])
    with pytest.raises(LexiTunerError, match="160 frames"):
        open_posteriors(tmp_path).frame_shift([U])
    write("frame_shift", "0.0125\n")
    assert open_posteriors(tmp_path).frame_shift([U]) == 0.0125


def test_posteriors_may_outlast_an_alignment_that_stops_at_its_last_word(listed, tmp_path):
    np.save(tmp_path / "u.npy", TRUTH)
    assert open_posteriors(tmp_path).frame_shift([Recording("u", "", 1.6, source=tmp_path / "u.csv")]) == 0.01


@pytest.mark.parametrize(("names", "blank"), [(["<pad>", "a", "b", "|"], 0), (["a", "b", "|"], 3)])
def test_a_ctc_spike_fills_the_frames_round_it_and_a_long_blank_is_a_pause(tmp_path, names, blank):
    """The second list is as NeMo's, which leaves out the blank."""
    a, b, gap = (column for column in range(4) if column != blank)
    best = np.full(100, blank)
    best[[20, 26, 29, 80]] = a, b, gap, a
    np.savez(tmp_path / "p.npz", u=12 * np.eye(4)[best], phones=names)
    source = open_posteriors(tmp_path / "p.npz")
    assert source.is_ctc and source.frame_shift([U]) == 0.02
    heard = "".join(source.phones[column][0] for column in source.read(U).argmax(axis=1)).replace("<", ".")
    assert heard == "." * 17 + "a" * 8 + "b" * 8 + "." * 44 + "a" * 10 + "." * 13


def test_a_range_in_a_script_is_honoured(tmp_path, listed, write):
    write_posteriors(tmp_path / "p.ark", PHONES, [("u", np.vstack([TRUTH[::-1], TRUTH]))])
    assert_true(write("cut/p.scp", "u p.ark:2[200:399]\n"))


def test_a_name_that_is_not_utf_8_is_written_with_its_bytes_spelt_out(tmp_path):
    write_posteriors(tmp_path / "a.npz", ["sil", "a"], [("caf\udce9", np.eye(2))])
    assert np.load(tmp_path / "a.npz").files == ["phones", "caf\\xe9"]

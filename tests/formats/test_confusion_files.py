import gzip

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lexituner.errors import LexiTunerError
from lexituner.formats.arpa import read_ngrams
from lexituner.formats.openfst import write_symbols
from lexituner.formats.recognised import read_recognised, word_groups

ARPA = """Made by hand.
\\data\\
ngram 1=3
ngram 2=2
ngram 3=1

\\1-grams:
-1.0\tA\t-0.5
-2.0\tTEST\t-0.25
-3.0\t1984

\\2-grams:
-0.5\tA TEST\t-0.125
-0.7\tTEST A

\\3-grams:
-0.1\tA TEST A

\\end\\
"""


@pytest.fixture
def file(tmp_path):
    def write(content):
        (tmp_path / "file").write_bytes(content if isinstance(content, bytes) else content.encode())
        return tmp_path / "file"

    return write


@pytest.mark.parametrize("content", [ARPA, ARPA.replace("\n", "\r\n").encode("utf-16"), gzip.compress(ARPA.encode())])
def test_a_language_model_backs_off(file, content):
    model = read_ngrams(file(content))
    for words, power in {"a": -1, "a test": -0.5, "a test a": -0.1, "a test 1984": -3.375, "x a test": -0.5}.items():
        *history, word = words.split()
        assert model.probability(word, history) == pytest.approx(10**power, rel=1e-5)
    assert model.probability("x") == 0


@pytest.mark.parametrize(
    "content", ["the 2\nThe 1\n1984 1\n", "   3 the\n   1 1984\n", "word;count\nthe;3\n1984;1\nx;0"]
)
def test_counts_in_any_layout(file, content):
    model = read_ngrams(file(content))
    assert [model.probability(word, ["the"]) for word in ("the", "1984")] == pytest.approx([0.75, 0.25])


@pytest.mark.parametrize(
    ("content", "line"),
    [
        (ARPA.replace("\\end\\\n", ""), 18),
        (ARPA.replace("-0.7\tTEST A\n", ""), 18),
        (ARPA.replace("-2.0", "2.0"), 9),
        (ARPA.replace("-0.5\tA TEST\t-0.125", "-0.5\tA"), 13),
        ("the 3\nof many\n", 2),
        ("the -3\nof 2\n", 1),
        ("cat K AE T\n", 1),
        ("", None),
        (gzip.compress(ARPA.encode())[:-20], None),
    ],
)
def test_a_damaged_model_is_refused_at_its_line(file, content, line):
    with pytest.raises(LexiTunerError) as refused:
        read_ngrams(file(content))
    assert refused.value.line == line


@pytest.mark.parametrize(
    "content",
    [
        "a test\tattest\ncat\t\n",
        "Reference\tRecognised\r\n\r\na test\tsil attest\t\r\ncat\t\r\n",
        "id\tref\thyp\nu1\ta test\tattest\nu2\tcat\t\n",
    ],
)
def test_transcripts_in_any_layout(file, content):
    assert read_recognised(file(content)) == [(["a", "test"], ["attest"]), (["cat"], [])]


@pytest.mark.parametrize(
    ("content", "line"), [("a test attest\n", 1), ("a\tb\nc d\n", 2), ("a\tb\tc\td\n", 1), ("\n", None)]
)
def test_transcripts_without_two_columns_are_refused(file, content, line):
    with pytest.raises(LexiTunerError) as refused:
        read_recognised(file(content))
    assert refused.value.line == line


@settings(derandomize=True, deadline=None)
@given(
    st.integers(0, len(ARPA)), st.integers(0, 30), st.binary(max_size=8) | st.sampled_from([b"nan", b"-inf", b"1e999"])
)
def test_damage_gives_a_result_or_a_message(tmp_path_factory, start, length, noise):
    path = tmp_path_factory.getbasetemp() / "damaged-model"
    path.write_bytes(ARPA.encode()[:start] + noise + ARPA.encode()[start + length :])
    for read in (
        lambda: [read_ngrams(path).probability("a", ["a", "test"])],
        lambda: [0 for _ in read_recognised(path)],
    ):
        try:
            assert all(0 <= value <= 1 for value in read())
        except LexiTunerError as error:
            assert error.path == path


def test_groups_of_words():
    assert word_groups("yes, all  right;yes\n\nno\tnever,\n") == [["yes", "all right"], ["no", "never"]]
    assert word_groups("go back\nstop") == [["go back"], ["stop"]]
    assert word_groups("yes okay\nno", synonyms=True) == [["yes", "okay"], ["no"]]
    assert word_groups("yes no") == [["yes", "no"]]


def test_symbols_stay_distinct(tmp_path):
    assert write_symbols(tmp_path / "s", ["<eps>", "a b", "a_b"]) == ["<eps>", "<eps>_", "a_b", "a_b_"]

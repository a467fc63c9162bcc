import pytest

from lexituner.corpus.alignment import Alignment, Interval, Recording
from lexituner.formats.textgrid import write_textgrid


def aligned(folder, labels, edges, name="one"):
    folder.mkdir()
    phones = list(map(Interval, edges, edges[1:], labels.split()))
    alignment = Alignment(Recording(name, "ann", 1.0), [Interval(edges[0], edges[-1], "cat")], phones)
    write_textgrid(folder / f"{name}.TextGrid", [alignment])
    return folder


@pytest.mark.parametrize("labels", ["K AE1 T", "k æ t"])
def test_a_case_worked_on_paper_in_any_alphabet(cli, tmp_path, labels):
    both = (
        aligned(tmp_path / "a", "K AE T", [0.1, 0.2, 0.3, 0.4]),
        aligned(tmp_path / "b", labels, [0.1, 0.26, 0.3, 0.42]),
    )
    found = {row["phone"]: row for row in cli("compare", *both, "--format", "json").rows}
    assert (found["(all)"]["mean_ms"], found["(all)"]["within_20_ms"]) == pytest.approx((140 / 6, 4 / 6), abs=0.01)
    assert (found["K"]["start_shift_ms"], found["K"]["end_shift_ms"]) == pytest.approx((0, 60))
    (place,) = cli("compare", *both, "--places", "--format", "json").rows
    assert (place["word"], place["time"], place["other_time"]) == ("cat", 0.2, 0.26)


def test_a_phone_that_only_one_has_is_passed_over(cli, tmp_path):
    both = aligned(tmp_path / "a", "K AE T", [0.1, 0.2, 0.3, 0.4]), aligned(tmp_path / "b", "AE T", [0.2, 0.3, 0.4])
    whole = cli("compare", *both, "--format", "json").rows[0]
    assert (whole["instances"], whole["mean_ms"]) == (2, 0)


def test_other_speech_is_refused(cli, tmp_path):
    both = aligned(tmp_path / "a", "K", [0.1, 0.2]), aligned(tmp_path / "b", "K", [0.1, 0.2], "two")
    outcome = cli("compare", *both)
    assert outcome.status == 1 and "no recording in common" in outcome.err

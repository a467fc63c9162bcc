import numpy as np

from lexituner.arrays import private_copy


def test_a_private_copy_of_a_mapped_array_leaves_its_file_alone(tmp_path):
    np.save(tmp_path / "a.npy", np.arange(9))
    mapped = np.asarray(np.load(tmp_path / "a.npy", mmap_mode="r"))
    for view in (mapped, mapped[2:], mapped[::-1]):
        copy = private_copy(view)
        assert copy.tolist() == view.tolist()
        copy[:] = -1
    assert np.load(tmp_path / "a.npy").tolist() == mapped.tolist() == list(range(9))

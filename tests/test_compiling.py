import subprocess
import sys

KERNEL = """
from lexituner.arrays import kernel
from other import STEP, twice

@kernel
def outer(number):
    return twice(number) + STEP

print(outer(5))
"""
OTHER = "from lexituner.arrays import kernel\nSTEP = {}\n@kernel\ndef twice(number):\n    return {} * number\n"


def test_stored_code_is_not_used_once_a_kernel_or_constant_of_another_file_has_changed(tmp_path):
    (tmp_path / "outer.py").write_text(KERNEL, "utf-8")
    for step, factor in [(1, 2), (1, 30), (400, 30)]:
        (tmp_path / "other.py").write_text(OTHER.format(step, factor), "utf-8")
        said = subprocess.run([sys.executable, "-B", tmp_path / "outer.py"], capture_output=True, text=True, check=True)
        assert int(said.stdout) == 5 * factor + step


def test_a_quick_start_leaves_out_scipys_algebra_which_can_still_be_imported(tmp_path):
    (tmp_path / "other.py").write_text(OTHER.format(1, 2), "utf-8")
    start = "import sys\nfrom lexituner.compiling import prefer_quick_start\nprefer_quick_start()\n"
    end = "print('scipy.linalg' in sys.modules)\nimport scipy.linalg\nprint(scipy.linalg.det([[3.0]]))\n"
    (tmp_path / "outer.py").write_text(start + KERNEL + end, "utf-8")
    said = subprocess.run([sys.executable, "-B", tmp_path / "outer.py"], capture_output=True, text=True, check=True)
    assert said.stdout.split() == ["11", "False", "3.0"]
